"""Dealing with the rows that an import could not read."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from reliability.analysis.logs.corrections import checked_reason
from reliability.analysis.logs.imports import TableImport, import_tables, preview_import
from reliability.analysis.logs.remembered import KINDS
from reliability.analysis.uploads import rows_as_written
from reliability.domain.errors import DateOrderError, DecimalMarkError, InputError, StaleEditError
from reliability.domain.imports import SET_ASIDE_BECAUSE, SET_ASIDE_FROM, ImportChoices, ImportOutcome
from reliability.domain.tables import Upload
from reliability.ingest import read_table
from reliability.store.imports import set_aside
from reliability.store.imports.history import PastReading, past_readings
from reliability.store.imports.set_aside import SetAsideRow, open_counts, open_rows
from reliability.store.workspace import Workspace

__all__ = ["SetAsideRow", "dismiss", "enter_corrected", "open_counts", "open_rows", "open_table", "own_cells"]


def open_table(workspace: Workspace, import_id: int, limit: int | None, offset: int = 0) -> pd.DataFrame:
    """The rows as written, with their reasons. Corrected and imported, this table settles them."""
    rows = open_rows(workspace, import_id, limit, offset)
    return rows_as_written(
        [{SET_ASIDE_FROM: row.place, SET_ASIDE_BECAUSE: row.reason} for row in rows],
        [own_cells(row) for row in rows],
    )


def own_cells(row: SetAsideRow) -> dict[str, str | None]:
    """A row that comes from such a table has two cells that are not the user's."""
    return {name: cell for name, cell in row.cells.items() if name not in (SET_ASIDE_FROM, SET_ASIDE_BECAUSE)}


def dismiss(workspace: Workspace, import_id: int, rows: Sequence[int] | None, reason: str) -> int:
    """Accept that some set-aside rows of an import, or with no ``rows`` all of them, stay out."""
    return set_aside.dismiss(workspace, import_id, rows, checked_reason(reason))


def enter_corrected(workspace: Workspace, row: SetAsideRow, cells: Mapping[str, str | None]) -> ImportOutcome:
    """Import a set-aside row with its cells retyped, just as if its file had had them."""
    reading = next((each for each in past_readings(workspace) if each.id == row.import_id), None)
    if reading is None:
        raise StaleEditError("The import of this row has been undone in the meantime. Nothing was changed.")
    typed = _read(row, cells, reading)
    if preview_import(workspace, [typed]).outcomes[0].undecided:
        typed = replace(typed, choices=ImportChoices(lookalikes="add"))
    with workspace.write():
        (outcome,) = import_tables(workspace, [typed])
        if outcome.import_id is None or outcome.replaces:
            raise StaleEditError(
                "This row has been corrected elsewhere in the meantime. Nothing was changed."
            )
        set_aside.record_typed(workspace, row, outcome.import_id)
    return outcome


def _read(row: SetAsideRow, cells: Mapping[str, str | None], reading: PastReading) -> TableImport:
    text = io.StringIO()
    written = dict.fromkeys(reading.headers) | {
        name: cells[name] for name in reading.headers if name in cells
    }
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([written, written.values()])
    options = replace(reading.options, encoding=None)
    try:
        table = read_table(Upload(row.file, text.getvalue().encode()), [KINDS[reading.kind]], options)
    except DateOrderError:
        raise InputError("Write this row's dates as year-month-day, like 2024-01-31.") from None
    except DecimalMarkError:
        raise InputError("Write this row's numbers without thousands separators, like 1234 or 1.5.") from None
    if not table.row_count:
        raise InputError(f"The row still can't be read. {' '.join(each.message for each in table.problems)}")
    # As one more sheet of its file, it is never taken for a twin that the same file holds.
    sheet = f"{row.place}, corrected"
    return TableImport(replace(table, fingerprint=reading.fingerprint, sheet=sheet, notes=()), options)
