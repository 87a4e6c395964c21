"""The record of imports and changes by hand, and undoing any one of them."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from reliability.domain.errors import StaleEditError
from reliability.domain.imports import BY_HAND, HistoryEntry, ImportOutcome
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, ReadOptions
from reliability.store.cache import cached_on_logs
from reliability.store.database import Database
from reliability.store.imports import renames, statements
from reliability.store.imports.logs import LOGS, logs_fed_by
from reliability.store.workspace import Workspace

HAND_FILE = "Entered by hand"

_NEXT_ID = (
    "(SELECT coalesce(max(id), 0) + 1 FROM (SELECT id FROM imports UNION SELECT id FROM undone_imports))"
)
_READINGS = f"""
    SELECT id, kind, file, sheet, fingerprint, imported_at, headers, mapping, answers,
        added + updated + already_there AS row_count
    FROM imports WHERE kind <> '{BY_HAND}'"""


@dataclass(frozen=True)
class PastReading:
    """How an imported table was read. ``answers`` is JSON."""

    id: int
    kind: str
    file: str
    sheet: str | None
    fingerprint: str
    imported_at: datetime
    headers: Sequence[str]
    mapping: Mapping[str, str]
    answers: str
    row_count: int

    @property
    def options(self) -> ReadOptions:
        answers = json.loads(self.answers)
        return ReadOptions(
            mapping=dict.fromkeys(answers.get("unmatched", ())) | dict(self.mapping),
            date_order=answers.get("date_order"),
            decimal=answers.get("decimal"),
            encoding=answers.get("encoding"),
        )

    def was_read_like(self, table: CheckedTable, options: ReadOptions) -> bool:
        """An answer that was given only once was not needed, or the other reading would have been refused."""
        then = self.options
        answers = ({then.date_order, options.date_order}, {then.decimal, options.decimal})
        return (
            (self.kind, self.mapping, self.row_count) == (table.kind.name, table.mapping, table.row_count)
            and all(len(given - {None}) <= 1 for given in answers)
            and options.encoding in (None, then.encoding)
        )


def same_file(database: Database, table: CheckedTable) -> PastReading | None:
    found = database.records(
        PastReading,
        f"{_READINGS} AND fingerprint = $fingerprint AND sheet IS NOT DISTINCT FROM $sheet",
        fingerprint=table.fingerprint,
        sheet=table.sheet,
    )
    return found[0] if found else None


@cached_on_logs
def past_readings(workspace: Workspace) -> tuple[PastReading, ...]:
    """Newest first. An undone import is left out: a wrong reading may be why it was undone."""
    with workspace.read() as database:
        return database.records(PastReading, f"{_READINGS} ORDER BY id DESC")


@cached_on_logs
def entries(workspace: Workspace) -> tuple[HistoryEntry, ...]:
    """Newest first."""
    with workspace.read() as database:
        return database.records(
            HistoryEntry,
            """SELECT * EXCLUDE (fingerprint, kept_columns, headers, mapping, answers)
            FROM (FROM imports UNION ALL BY NAME FROM undone_imports) ORDER BY id DESC""",
        )


def logs_revision(workspace: Workspace) -> str:
    with workspace.read() as database:
        return str(database.value("SELECT logs_revision FROM workspace"))


def record_import(
    workspace: Workspace, table: CheckedTable, options: ReadOptions, notes: Sequence[Problem]
) -> int:
    """Enter a table as if all its rows were new, and return the entry's id."""
    answers = {
        "unmatched": [name for name, header in options.mapping.items() if header is None],
        "date_order": options.date_order,
        "decimal": options.decimal,
        "encoding": options.encoding,
    }
    with workspace.read() as database:
        import_id = _record(
            database,
            kind=table.kind.name,
            file=table.file,
            sheet=table.sheet,
            fingerprint=table.fingerprint,
            kept_columns=list(statements.other_columns(table.headers, table.mapping)),
            imported_by=workspace.user,
            headers=list(table.headers),
            mapping={"key": list(table.mapping), "value": list(table.mapping.values())},
            answers=json.dumps(answers),
            added=table.row_count,
            set_aside=table.set_aside_count,
        )
        if notes:
            database.execute(
                "INSERT INTO reading_notes SELECT $id, unnest($rows), unnest($headers), unnest($messages)",
                id=import_id,
                rows=[note.row for note in notes],
                headers=[note.column for note in notes],
                messages=[note.message for note in notes],
            )
    return import_id


def record_merge(database: Database, outcome: ImportOutcome, repeated: Collection[int]) -> None:
    database.execute(
        """UPDATE imports SET added = $added, updated = $updated, already_there = $already_there,
            removed = $removed,
            kept_columns = (
                SELECT list_sort(list_distinct(flatten(list(kept_columns)))) FROM imports WHERE id IN $ids
            )
        WHERE id = $id""",
        added=outcome.added,
        updated=outcome.updated,
        already_there=outcome.already_there,
        removed=outcome.removed,
        ids=[outcome.import_id, *repeated],
        id=outcome.import_id,
    )


def record_by_hand(workspace: Workspace, summary: str, **counts: int) -> int:
    with workspace.read() as database:
        return _record(
            database,
            kind=BY_HAND,
            file=HAND_FILE,
            summary=summary,
            kept_columns=[],
            imported_by=workspace.user,
            **counts,
        )


def summarise(database: Database, import_id: int, summary: str) -> None:
    database.execute("UPDATE imports SET summary = $summary WHERE id = $id", summary=summary, id=import_id)


def undo(workspace: Workspace, import_id: int) -> None:
    """Leave the logs as the other entries make them. A row that another file also holds stays."""
    with workspace.write() as database:
        kind = database.value("SELECT kind FROM imports WHERE id = $id", id=import_id)
        if kind is None:
            raise StaleEditError("That import has already been undone, perhaps in another window.")
        # A set-aside row that was retyped is an entry whose sheet is that row's place.
        retyped_rows = f"summary IS NOT NULL AND starts_with(sheet, 'import {import_id:d}, row ')"
        for retyped in database.column(f"SELECT id FROM imports WHERE {retyped_rows}"):
            undo(workspace, retyped)
        database.execute(
            """INSERT INTO undone_imports SELECT *, $user, $now FROM imports WHERE id = $id""",
            user=workspace.user,
            now=datetime.now(),
            id=import_id,
        )
        database.execute(
            f"""DELETE FROM imports WHERE id = {import_id:d};
            DELETE FROM reading_notes WHERE import_id = {import_id:d};
            DELETE FROM renames WHERE import_id = {import_id:d};
            CREATE OR REPLACE TEMP TABLE recorrected AS
            SELECT log, row_id FROM corrections WHERE {import_id:d} IN (import_id, lifted_in);
            DELETE FROM corrections WHERE import_id = {import_id:d};
            UPDATE corrections SET lifted_in = NULL WHERE lifted_in = {import_id:d}"""
        )
        _reopen_set_aside(database, import_id)
        for log in logs_fed_by(kind) or LOGS.values():
            if database.value(
                f"""CREATE OR REPLACE TEMP TABLE touched AS
                SELECT id FROM {log.name} WHERE import_id = {import_id:d}
                UNION SELECT id FROM {log.stated} WHERE import_id = {import_id:d}
                UNION SELECT row_id FROM recorrected WHERE log = '{log.name}'"""
            ):
                statements.keep_first_statements(database, log, "FROM touched")
                renames.release(database, log, "FROM touched")
                statements.rebuild(database, log, "FROM touched")
        renames.follow(database)


def _reopen_set_aside(database: Database, import_id: int) -> None:
    """A row that this import had set aside again hands its state back to the one whose place it took."""
    database.execute(
        f"""UPDATE set_aside earlier
        SET settled = later.settled, settled_in = later.settled_in, settled_row = later.settled_row
        FROM set_aside later
        WHERE later.import_id = {import_id:d}
            AND earlier.settled_in = later.import_id AND earlier.settled_row = later.source_row;
        UPDATE set_aside SET settled = false, settled_in = NULL, settled_row = NULL
        WHERE settled_in = {import_id:d};
        DELETE FROM set_aside WHERE import_id = {import_id:d}"""
    )


def _record(database: Database, **values: Any) -> int:
    values["imported_at"] = datetime.now()
    import_id: int = database.value(
        f"""INSERT INTO imports (id, {", ".join(values)})
        VALUES ({_NEXT_ID}, {", ".join(f"${column}" for column in values)}) RETURNING id""",
        **values,
    )
    return import_id
