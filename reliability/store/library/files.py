"""The library's imported files: storing their records, listing them and removing them."""

from dataclasses import dataclass
from datetime import datetime

from reliability.domain.components import COMPONENT_ENTRIES
from reliability.domain.modes import MODE_RECORDS
from reliability.domain.parts import PART_RECORDS
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, TableKind
from reliability.store.cache import cached
from reliability.store.database import Database, parquet
from reliability.store.library.search import tidied
from reliability.store.workspace import Workspace

_TABLES = {
    PART_RECORDS.name: "part_records",
    MODE_RECORDS.name: "mode_records",
    COMPONENT_ENTRIES.name: "component_entries",
}
# What a newer file supersedes. The first column is the description.
_IDENTITY = {
    PART_RECORDS.name: ("description", "quality", "environment", "source"),
    MODE_RECORDS.name: ("part", "source"),
}
_NO_RATE = "coalesce(rate_per_million_hours, 0) = 0"
_NO_EXPOSURE = "coalesce(greatest(hours, miles), 0) = 0"
# Rows that read well and still can't be used: a condition, the field at fault and why.
_FAULTS = {
    PART_RECORDS.name: (
        ("description IS NULL", "description", "The description has only commas."),
        (
            f"{_NO_RATE} AND failures IS NULL AND NOT {_NO_EXPOSURE}",
            "failures",
            "The failures are not given. Write 0 if there were none.",
        ),
        (
            f"rate_per_million_hours = 0 AND {_NO_EXPOSURE}",
            "rate_per_million_hours",
            "A rate of 0 can't be merged. Give the hours that passed without a failure.",
        ),
        (f"{_NO_RATE} AND {_NO_EXPOSURE}", "hours", "With no hours or miles there is no rate."),
    ),
    MODE_RECORDS.name: (("part IS NULL", "part", "The part has only commas."),),
}


@dataclass(frozen=True)
class LibraryFile:
    id: int
    kind: str
    file: str
    sheet: str | None
    rows: int
    imported_by: str
    imported_at: datetime


@dataclass(frozen=True)
class Stored:
    """What came of a file's rows. With ``same_as``, that earlier file has just these rows, so none is added.

    ``superseded`` counts the earlier records that these stand in for.
    """

    added: int
    problems: tuple[Problem, ...]
    set_aside: int
    superseded: int = 0
    same_as: str | None = None


def from_newest_file(kind: TableKind) -> str:
    """SQL, for QUALIFY, that is true for the records which no later file supersedes."""
    return f"file_id = max(file_id) OVER (PARTITION BY {_identity(kind)})"


@cached
def library_files(workspace: Workspace) -> tuple[LibraryFile, ...]:
    """Newest first."""
    rows = " UNION ALL ".join(f"SELECT file_id AS id FROM {name}" for name in _TABLES.values())
    with workspace.read() as database:
        return database.records(
            LibraryFile,
            f"""FROM library_files JOIN (SELECT id, count(*) AS rows FROM ({rows}) GROUP BY id) USING (id)
            ORDER BY id DESC""",
        )


def add_file(workspace: Workspace, table: CheckedTable) -> int:
    with workspace.write(changes_logs=False) as database:
        file_id: int = database.value(
            """INSERT INTO library_files
            SELECT coalesce(max(id), 0) + 1, $kind, $file, $sheet, $user, $now FROM library_files
            RETURNING id""",
            kind=table.kind.name,
            file=table.file,
            sheet=table.sheet,
            user=workspace.user,
            now=datetime.now(),
        )
    return file_id


def delete_file(workspace: Workspace, file: LibraryFile) -> None:
    with workspace.write(changes_logs=False) as database:
        database.execute(f"DELETE FROM {_TABLES[file.kind]} WHERE file_id = $id", id=file.id)
        database.execute("DELETE FROM library_files WHERE id = $id", id=file.id)


def store_records(workspace: Workspace, table: CheckedTable) -> Stored:
    """Add the usable rows of a table of part or mode records."""
    stored, identity = _TABLES[table.kind.name], _identity(table.kind)
    with workspace.write(changes_logs=False) as database:
        _stage(database, table)
        notes = _assumptions(database, table)
        faults = _remove_faults(database, table)
        count = database.value("SELECT count(*) FROM incoming")
        same_as = _file_with_same_rows(database, table, count)
        if same_as or not count:
            return Stored(0, (*faults, *notes), len(faults), same_as=same_as)
        superseded = database.value(
            f"""SELECT count(*) FROM (FROM {stored} QUALIFY {from_newest_file(table.kind)})
            WHERE [{identity}] IN (SELECT [{identity}] FROM incoming)"""
        )
        database.execute(
            f"INSERT INTO {stored} BY NAME SELECT *, $id AS file_id FROM incoming",
            id=add_file(workspace, table),
        )
    return Stored(count, (*faults, *notes), len(faults), superseded)


def _identity(kind: TableKind) -> str:
    return ", ".join(f"lower(coalesce({column}, ''))" for column in _IDENTITY[kind.name])


def _stage(database: Database, table: CheckedTable) -> None:
    """Put the rows in ``incoming``."""
    description = _IDENTITY[table.kind.name][0]
    database.execute(
        f"""CREATE OR REPLACE TEMP TABLE incoming AS
        SELECT * REPLACE ({tidied(description)} AS {description}, coalesce(source, $file) AS source)
        FROM (SELECT source_row, {", ".join(table.kind.field_names)} FROM {parquet(table.rows)})""",
        file=table.file,
    )


def _assumptions(database: Database, table: CheckedTable) -> list[Problem]:
    if table.kind == MODE_RECORDS and not {"quantity", "percent"} & table.mapping.keys():
        message = "No column was read as quantity or percent, so every mode is listed as not reported."
        return [Problem(table.file, None, None, message)]
    if "miles" not in table.mapping:
        return []
    row = database.value("SELECT min(source_row) FROM incoming WHERE hours > 0 AND miles > 0")
    message = "Where a row has both hours and miles, as this one does, only its hours are used."
    return [Problem(table.file, row, table.mapping["miles"], message)] if row else []


def _remove_faults(database: Database, table: CheckedTable) -> list[Problem]:
    found = [
        Problem(table.file, row, table.mapping.get(field), reason)
        for condition, field, reason in _FAULTS[table.kind.name]
        for row in database.column(f"DELETE FROM incoming WHERE {condition} RETURNING source_row")
    ]
    return sorted(found, key=lambda problem: problem.row or 0)


def _file_with_same_rows(database: Database, table: CheckedTable, count: int) -> str | None:
    """An earlier file that still counts in full and has the same rows, under whatever name or format."""
    # A source that is only the file's name is no part of the rows.
    row = ", ".join(name for name in table.kind.field_names if name != "source") + ", nullif(source, file)"
    same: str | None = database.value(
        f"""SELECT min(file)
        FROM (FROM {_TABLES[table.kind.name]} QUALIFY {from_newest_file(table.kind)})
        JOIN library_files f ON f.id = file_id
        GROUP BY file_id
        HAVING count(*) = $count AND sum(hash({row})) = (
            SELECT sum(hash({row})) FROM (SELECT *, $file AS file FROM incoming)
        )""",
        count=count,
        file=table.file,
    )
    return same
