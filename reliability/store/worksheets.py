"""Worksheets, stored a row at a time. An edit is refused only if the very cell it changes is stale."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Generic
from uuid import uuid4

from reliability.domain.errors import StaleEditError
from reliability.domain.worksheets import (
    AnyHeading,
    AnyRow,
    Cell,
    CellEdit,
    Conflict,
    Entry,
    StaleCellsError,
    name_key,
    with_cells,
)
from reliability.store.database import Database
from reliability.store.workspace import Workspace

_THESE_ROWS = "worksheet = $key AND number IN (SELECT unnest($numbers::INTEGER[]))"


@dataclass(frozen=True)
class Binder(Generic[AnyHeading, AnyRow]):
    """The stored worksheets of one kind. ``kind`` is part of the file format, and never changes."""

    kind: str
    settings_model: type[AnyHeading]
    row_model: type[AnyRow]

    def entries(self, workspace: Workspace) -> tuple[Entry[AnyHeading], ...]:
        with workspace.read() as database:
            stored = database.execute(
                "SELECT key, version, settings FROM worksheets WHERE kind = $kind", kind=self.kind
            ).fetchall()
        entries = (
            Entry(key, version, self.settings_model.model_validate_json(s)) for key, version, s in stored
        )
        return tuple(sorted(entries, key=lambda entry: name_key(entry.name)))

    def entry(self, workspace: Workspace, key: str) -> Entry[AnyHeading]:
        for entry in self.entries(workspace):
            if entry.key == key:
                return entry
        raise StaleEditError(f"That {self.kind} worksheet has been deleted.")

    def rows(
        self, workspace: Workspace, key: str, numbers: Sequence[int] | None = None
    ) -> tuple[AnyRow, ...]:
        """All of a worksheet's rows in the order of their numbers, or just those with these."""
        with workspace.read() as database:
            stored = database.column(
                f"""SELECT cells FROM worksheet_rows
                WHERE worksheet = $key AND $numbers IS NULL OR {_THESE_ROWS} ORDER BY number""",
                key=key,
                numbers=numbers and list(numbers),
            )
        return tuple(map(self.row_model.model_validate_json, stored))

    def free_name(self, workspace: Workspace, name: str) -> str:
        """``name``, or if that is taken, the same with a number after it."""
        taken = {name_key(entry.name) for entry in self.entries(workspace)}
        names = (name[:190], *(f"{name[:190]} ({number})" for number in range(2, len(taken) + 2)))
        return next(each for each in names if name_key(each) not in taken)

    def create(
        self, workspace: Workspace, settings: AnyHeading, rows: Sequence[AnyRow] = ()
    ) -> Entry[AnyHeading]:
        entry = Entry(uuid4().hex[:12], 1, settings)
        with workspace.write(changes_logs=False) as database:
            self._refuse_taken_name(workspace, entry)
            database.execute(
                "INSERT INTO worksheets VALUES ($key, $kind, 1, $settings, 0)",
                key=entry.key,
                kind=self.kind,
                settings=settings.model_dump_json(),
            )
            self.add_rows(workspace, entry.key, rows)
        return entry

    def save_settings(self, workspace: Workspace, shown: Entry[AnyHeading], settings: AnyHeading) -> None:
        with workspace.write(changes_logs=False) as database:
            if self.entry(workspace, shown.key).version != shown.version:
                raise StaleEditError(
                    f"The settings of “{shown.name}” were changed elsewhere after you opened them, so yours "
                    "were not saved. Save again to replace those with yours."
                )
            self._refuse_taken_name(workspace, Entry(shown.key, shown.version, settings))
            database.execute(
                "UPDATE worksheets SET version = version + 1, settings = $settings WHERE key = $key",
                key=shown.key,
                settings=settings.model_dump_json(),
            )

    def delete(self, workspace: Workspace, key: str) -> None:
        with workspace.write(changes_logs=False) as database:
            database.execute("DELETE FROM worksheet_rows WHERE worksheet = $key", key=key)
            database.execute("DELETE FROM worksheets WHERE key = $key", key=key)

    def add_rows(self, workspace: Workspace, key: str, rows: Sequence[AnyRow]) -> tuple[AnyRow, ...]:
        """Append rows, and return them as numbered. Each keeps its own number if that is still to come."""
        with workspace.write(changes_logs=False) as database:
            self.entry(workspace, key)
            last = database.value("SELECT last_number FROM worksheets WHERE key = $key", key=key)
            numbered = []
            for row in rows:
                last = max(last + 1, row.number)
                numbered.append(row.model_copy(update={"number": last}))
            database.execute("UPDATE worksheets SET last_number = $last WHERE key = $key", key=key, last=last)
            self._put(workspace, database, key, numbered)
        return tuple(numbered)

    def edit(self, workspace: Workspace, key: str, edits: Sequence[CellEdit]) -> None:
        """Make all the edits, or raise a `StaleCellsError` with those that another change has overtaken."""
        with workspace.write(changes_logs=False) as database:
            self.entry(workspace, key)
            rows = {row.number: row for row in self.rows(workspace, key, [edit.number for edit in edits])}
            cells: dict[int, dict[str, Cell]] = defaultdict(dict)
            conflicts = []
            for edit in edits:
                row = rows.get(edit.number)
                if row is None or row.cell(edit.column) not in (edit.before, edit.after):
                    conflicts.append(Conflict(edit, row))
                cells[edit.number][edit.column] = edit.after
            if conflicts:
                raise StaleCellsError(conflicts)
            self._put(workspace, database, key, [with_cells(rows[each], cells[each]) for each in cells])

    def delete_rows(self, workspace: Workspace, key: str, shown: Sequence[AnyRow]) -> None:
        """Delete rows, unless one of them is no longer as it was ``shown``."""
        numbers = [row.number for row in shown]
        with workspace.write(changes_logs=False) as database:
            seen = dict(zip(numbers, shown, strict=True))
            for row in self.rows(workspace, key, numbers):
                if row != seen[row.number]:
                    raise StaleEditError(f"{row.label} has changed since, so no row was deleted.")
            database.execute(f"DELETE FROM worksheet_rows WHERE {_THESE_ROWS}", key=key, numbers=numbers)

    def restore_rows(self, workspace: Workspace, key: str, deleted: Sequence[AnyRow]) -> None:
        """Put deleted rows back under their own numbers."""
        with workspace.write(changes_logs=False) as database:
            self.entry(workspace, key)
            present = {row.number for row in self.rows(workspace, key, [row.number for row in deleted])}
            self._put(workspace, database, key, [row for row in deleted if row.number not in present])

    def _put(self, workspace: Workspace, database: Database, key: str, rows: Sequence[AnyRow]) -> None:
        # One JSON array is far quicker to hand over than thousands of parameters.
        array = f"[{','.join(row.model_dump_json(exclude_defaults=True) for row in rows)}]"
        numbers = [row.number for row in rows]
        database.execute(f"DELETE FROM worksheet_rows WHERE {_THESE_ROWS}", key=key, numbers=numbers)
        database.execute(
            """INSERT INTO worksheet_rows SELECT $key, (cells ->> 'number')::INTEGER, cells, $user, $now
            FROM (SELECT unnest($array::JSON::JSON[]) AS cells)""",
            key=key,
            array=array,
            user=workspace.user,
            now=datetime.now(),
        )

    def _refuse_taken_name(self, workspace: Workspace, entry: Entry[AnyHeading]) -> None:
        for other in self.entries(workspace):
            if other.key != entry.key and name_key(other.name) == name_key(entry.name):
                raise StaleEditError(
                    f"There is already an {self.kind} worksheet called “{other.name}”. Choose another name."
                )
