-- A row an imported file of the parts library. `kind` is the name of its kind of table.
CREATE TABLE library_files (
    id INTEGER PRIMARY KEY,
    kind VARCHAR NOT NULL,
    file VARCHAR NOT NULL,
    sheet VARCHAR,
    imported_by VARCHAR NOT NULL,
    imported_at TIMESTAMP NOT NULL
);

-- A record has failures with hours or miles, or else only a rate. Of the files that have one description,
-- quality, environment and source, only the newest counts; the others' rows are kept in case it is removed.
CREATE TABLE part_records (
    file_id INTEGER NOT NULL,
    source_row INTEGER NOT NULL,
    description VARCHAR NOT NULL,
    quality VARCHAR,
    environment VARCHAR,
    source VARCHAR NOT NULL,
    failures BIGINT,
    hours DOUBLE,
    miles DOUBLE,
    population BIGINT,
    rate_per_million_hours DOUBLE,
    part_number VARCHAR,
    details VARCHAR
);

-- With neither quantity nor percent, the source names the mode without saying how often it occurs.
-- Of the files that have one part and source, only the newest counts.
CREATE TABLE mode_records (
    file_id INTEGER NOT NULL,
    source_row INTEGER NOT NULL,
    part VARCHAR NOT NULL,
    mode VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    quantity BIGINT,
    percent DOUBLE,
    detail VARCHAR
);

-- Every version of every component entry. The newest row of a name stands, unless it is `withdrawn`.
CREATE TABLE component_entries (
    id BIGINT NOT NULL,
    file_id INTEGER,
    name VARCHAR NOT NULL,
    body VARCHAR NOT NULL,
    withdrawn BOOLEAN NOT NULL,
    reason VARCHAR NOT NULL,
    saved_by VARCHAR NOT NULL,
    saved_at TIMESTAMP NOT NULL
);
