"""Bills of materials saved in a workspace, and as the rows of a table."""

from collections.abc import Iterable, Mapping
from typing import Any

from reliability.domain.bills import BILL_OF_MATERIALS, Bill, BillLine
from reliability.domain.errors import InputError
from reliability.domain.tables import CheckedTable
from reliability.ingest import records
from reliability.store.documents import Saved, Shelf
from reliability.store.workspace import Workspace

SavedBill = Saved[Bill]

_BILLS = Shelf("bill of materials", Bill)


def saved_bills(workspace: Workspace) -> tuple[SavedBill, ...]:
    return _BILLS.all(workspace)


def save_bill(workspace: Workspace, bill: Bill, *, replacing: SavedBill | None = None) -> SavedBill:
    """Store a new bill, or an edit of ``replacing``, which is refused if that has changed since."""
    return _BILLS.replace(workspace, bill.name, bill, replacing)


def delete_bill(workspace: Workspace, saved: SavedBill) -> None:
    _BILLS.delete(workspace, saved.name, version=saved.version)


def lines_from_table(table: CheckedTable) -> tuple[BillLine, ...]:
    """Refuses a table with a row that can't be read, since a bill without it would predict too little."""
    if table.set_aside_count:
        raise InputError(f"Correct the file first, so that no part is left out. {table.problems[0]}")
    if not table.row_count:
        raise InputError(f"{table.file} has headers but no parts.")
    return lines_from_rows(records(table))


def lines_from_rows(rows: Iterable[Mapping[str, Any]]) -> tuple[BillLine, ...]:
    """Skips empty rows. A refusal names the row."""
    lines = []
    for number, row in enumerate(rows, start=1):
        given = {name: row[name] for name in BILL_OF_MATERIALS.field_names if row.get(name) not in (None, "")}
        try:
            lines += [BillLine.checked(**given)] if given else []
        except InputError as error:
            raise InputError(f"Row {row.get('source_row', number)}: {error}") from None
    return tuple(lines)


def bill_rows(bill: Bill) -> list[dict[str, Any]]:
    """The lines under the headers that a bill is imported by, each with the environment that applies."""
    return [line.model_dump() | {"environment": line.environment or bill.environment} for line in bill.lines]
