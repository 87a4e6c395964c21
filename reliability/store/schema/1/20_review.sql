-- Only ever appended to; a failure's newest row stands. A null `relevant` withdraws the earlier
-- decisions, which leaves the failure as its log has it.
CREATE TABLE decisions (
    id BIGINT NOT NULL,
    -- Decisions made in one click share an action, and are undone together.
    action_id BIGINT NOT NULL,
    failure_id BIGINT NOT NULL,
    category VARCHAR,
    relevant BOOLEAN,
    reason VARCHAR NOT NULL,
    decided_by VARCHAR NOT NULL,
    decided_at TIMESTAMP NOT NULL
);

-- The user's own cause codes, in lower case, each standing for a category.
CREATE TABLE cause_codes (
    code VARCHAR PRIMARY KEY,
    category VARCHAR NOT NULL
);
