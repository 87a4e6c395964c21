-- Issued reports. Rows are only ever added, and refer to nothing outside these two tables,
-- so no later import, decision or deletion can change one.
CREATE TABLE issued_reports (
    id INTEGER PRIMARY KEY,
    kind VARCHAR NOT NULL,
    subject VARCHAR NOT NULL,
    number VARCHAR NOT NULL,
    revision INTEGER NOT NULL,
    fingerprint VARCHAR NOT NULL,
    as_of DATE NOT NULL,
    internal BOOLEAN NOT NULL,
    finding VARCHAR NOT NULL,
    version VARCHAR NOT NULL,
    issued_by VARCHAR NOT NULL,
    issued_at TIMESTAMP NOT NULL,
    -- The inputs, decisions and settings, as JSON.
    basis VARCHAR NOT NULL
);

CREATE TABLE issued_files (
    report_id INTEGER NOT NULL,
    suffix VARCHAR NOT NULL,
    content BLOB NOT NULL
);
