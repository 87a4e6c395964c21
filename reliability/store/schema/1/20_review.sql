-- One click's worth of decisions, which are undone together. An undo is an action too.
CREATE TABLE review_actions (
    id BIGINT NOT NULL,
    summary VARCHAR NOT NULL,
    undoes BIGINT,
    acted_by VARCHAR NOT NULL,
    acted_at TIMESTAMP NOT NULL
);

-- Only ever appended to; a failure's newest row stands. A null `relevant` withdraws the earlier
-- decisions, which leaves the failure as its log has it. An undo appends a copy of the decision that it
-- brings back, under that decision's own name and time.
CREATE TABLE decisions (
    id BIGINT NOT NULL,
    action_id BIGINT NOT NULL,
    failure_id BIGINT NOT NULL,
    category VARCHAR,
    relevant BOOLEAN,
    reason VARCHAR NOT NULL,
    decided_by VARCHAR NOT NULL,
    decided_at TIMESTAMP NOT NULL,
    -- How the failure stood just before, since its log may change later. Both null: unreviewed.
    replaced_category VARCHAR,
    replaced_relevant BOOLEAN
);

-- The user's own cause codes, in lower case, each standing for a category.
CREATE TABLE cause_codes (
    code VARCHAR PRIMARY KEY,
    category VARCHAR NOT NULL
);

-- Each mapping of a code, kept like a decision. A null `category` took the mapping away.
CREATE TABLE cause_code_changes (
    code VARCHAR NOT NULL,
    category VARCHAR,
    replaced_category VARCHAR,
    reason VARCHAR NOT NULL,
    changed_by VARCHAR NOT NULL,
    changed_at TIMESTAMP NOT NULL
);
