-- The logs as they stand. A row keeps its id through every update, so decisions stay attached to it.
-- The large tables have no index: nothing looks a row up by key, and an index would slow every import.

CREATE TABLE imports (
    id INTEGER PRIMARY KEY,
    kind VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    fingerprint VARCHAR,
    kept_columns VARCHAR[] NOT NULL,
    imported_by VARCHAR NOT NULL,
    imported_at TIMESTAMP NOT NULL
);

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

-- Rows that could not be read. They are counted beside the results until `settled`.
CREATE TABLE set_aside (
    import_id INTEGER NOT NULL,
    source_row INTEGER NOT NULL,
    header VARCHAR,
    reason VARCHAR NOT NULL,
    cells MAP(VARCHAR, VARCHAR),
    settled BOOLEAN NOT NULL DEFAULT false
);

-- Assumptions made in reading a file, and other remarks that set no row aside.
CREATE TABLE import_notes (
    import_id INTEGER NOT NULL,
    source_row INTEGER,
    header VARCHAR,
    message VARCHAR NOT NULL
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
