-- The logs as they stand. A row keeps its id through every update, so decisions stay attached to it, and
-- no id is used twice. Its import and source row are those of the newest file that holds it.
-- The large tables have no index: nothing looks a row up by key, and an index would slow every import.

-- A row a table that was imported, or a change by hand, which has the kind 'by hand' and a summary.
CREATE TABLE imports (
    id INTEGER PRIMARY KEY,
    kind VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    fingerprint VARCHAR,
    -- The other columns that its rows have, with those that they keep from earlier files.
    kept_columns VARCHAR[] NOT NULL,
    imported_by VARCHAR NOT NULL,
    imported_at TIMESTAMP NOT NULL,
    summary VARCHAR,
    -- How it was read: the file's headers, the one that each field came from, and the user's answers as JSON.
    headers VARCHAR[] NOT NULL DEFAULT [],
    mapping MAP(VARCHAR, VARCHAR) NOT NULL DEFAULT MAP {},
    answers VARCHAR NOT NULL DEFAULT '{}',
    added BIGINT NOT NULL DEFAULT 0,
    updated BIGINT NOT NULL DEFAULT 0,
    already_there BIGINT NOT NULL DEFAULT 0,
    set_aside BIGINT NOT NULL DEFAULT 0,
    removed BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE undone_imports AS
SELECT *, NULL::VARCHAR AS undone_by, NULL::TIMESTAMP AS undone_at FROM imports;

CREATE TABLE deliveries (
    id BIGINT NOT NULL,
    import_id INTEGER NOT NULL,
    source_row INTEGER,
    product VARCHAR,
    serial VARCHAR,
    quantity BIGINT,
    delivered TIMESTAMP,
    in_service TIMESTAMP,
    retired TIMESTAMP,
    hours_per_day DOUBLE,
    hours DOUBLE,
    hours_date TIMESTAMP,
    customer VARCHAR,
    batch VARCHAR,
    extra MAP(VARCHAR, VARCHAR)
);

CREATE TABLE failures (
    id BIGINT NOT NULL,
    import_id INTEGER NOT NULL,
    source_row INTEGER,
    -- Set where the failure was written on its unit's own row.
    delivery_id BIGINT,
    reference VARCHAR,
    serial VARCHAR,
    product VARCHAR,
    failed TIMESTAMP NOT NULL,
    quantity BIGINT,
    category VARCHAR,
    relevant BOOLEAN,
    description VARCHAR,
    part VARCHAR,
    mode VARCHAR,
    severity VARCHAR,
    repair_hours DOUBLE,
    returned TIMESTAMP,
    hours DOUBLE,
    customer VARCHAR,
    batch VARCHAR,
    extra MAP(VARCHAR, VARCHAR)
);

CREATE TABLE service (
    id BIGINT NOT NULL,
    import_id INTEGER NOT NULL,
    source_row INTEGER,
    product VARCHAR NOT NULL,
    reference VARCHAR,
    units BIGINT,
    hours DOUBLE NOT NULL,
    failures BIGINT NOT NULL,
    customer VARCHAR,
    extra MAP(VARCHAR, VARCHAR)
);

-- Each row as each import stated it, undone imports included. A row that only its first import has
-- touched is not here: the log itself is that statement.
CREATE TABLE deliveries_stated AS FROM deliveries;
CREATE TABLE failures_stated AS FROM failures;
CREATE TABLE service_stated AS FROM service;

-- What a person put in place of a file's value. The field 'removed' takes the whole row out of its log.
-- A correction holds until a later import lifts it, by agreeing with it or at the user's wish.
CREATE TABLE corrections (
    import_id INTEGER NOT NULL,
    log VARCHAR NOT NULL,
    row_id BIGINT NOT NULL,
    field VARCHAR NOT NULL,
    value VARCHAR,
    lifted_in INTEGER
);

-- A product's new name, which corrects the rows of later imports too.
CREATE TABLE renames (
    import_id INTEGER NOT NULL,
    old_name VARCHAR NOT NULL,
    new_name VARCHAR NOT NULL
);

-- Rows that could not be read. They are counted beside the results until `settled`: by hand, or by a
-- later import whose `settled_row` takes their place.
CREATE TABLE set_aside (
    import_id INTEGER NOT NULL,
    source_row INTEGER NOT NULL,
    header VARCHAR,
    reason VARCHAR NOT NULL,
    cells MAP(VARCHAR, VARCHAR),
    settled BOOLEAN NOT NULL DEFAULT false,
    settled_in INTEGER,
    settled_row INTEGER
);

-- Assumptions made in reading a file, and other remarks that set no row aside.
CREATE TABLE reading_notes (
    import_id INTEGER NOT NULL,
    source_row INTEGER,
    header VARCHAR,
    message VARCHAR NOT NULL
);

-- The notes that still matter: a newer export that takes over all of a file's rows brings its own.
CREATE VIEW import_notes AS
FROM reading_notes
WHERE import_id IN (
    SELECT id FROM imports WHERE added + updated + already_there = 0
    UNION SELECT DISTINCT import_id FROM deliveries
    UNION SELECT DISTINCT import_id FROM failures
    UNION SELECT DISTINCT import_id FROM service
);

CREATE TABLE product_settings (
    product_key VARCHAR PRIMARY KEY,
    hours_per_day DOUBLE NOT NULL,
    commissioning_delay_days INTEGER NOT NULL,
    life_limit_hours DOUBLE,
    warranty_months INTEGER,
    reporting_fraction DOUBLE NOT NULL,
    scrapped_on_failure BOOLEAN NOT NULL
);
