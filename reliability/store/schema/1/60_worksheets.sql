-- FMECA and FMEDA worksheets. `settings` is JSON, and `version` goes up with each change of it.
CREATE TABLE worksheets (
    key VARCHAR PRIMARY KEY,
    kind VARCHAR NOT NULL,
    version INTEGER NOT NULL,
    settings VARCHAR NOT NULL,
    -- A row's number is never used again, so an edit meant for a deleted row can't land on a new one.
    last_number INTEGER NOT NULL
);

-- A row is stored by itself, so that people editing different rows don't get in each other's way.
-- `cells` is JSON of the cells that are filled, as the user gave them.
CREATE TABLE worksheet_rows (
    worksheet VARCHAR NOT NULL,
    number INTEGER NOT NULL,
    cells VARCHAR NOT NULL,
    saved_by VARCHAR NOT NULL,
    saved_at TIMESTAMP NOT NULL
);
