-- One row. The revisions change with every write, and key the caches.
CREATE TABLE workspace (
    schema_version INTEGER NOT NULL,
    revision UUID NOT NULL,
    logs_revision UUID NOT NULL
);
INSERT INTO workspace VALUES (0, uuid(), uuid());

-- Small named records, each stored whole as JSON: studies, keyword rules, the company's details.
-- `version` goes up with each save, so that an edit of an outdated copy can be refused.
CREATE TABLE documents (
    kind VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    version INTEGER NOT NULL,
    body VARCHAR NOT NULL,
    saved_by VARCHAR NOT NULL,
    saved_at TIMESTAMP NOT NULL,
    PRIMARY KEY (kind, name)
);
