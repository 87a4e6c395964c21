"""A checked table as a worksheet's cells. No row is dropped for a bad cell, and no cell without a word."""

import json
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic

from reliability.analysis.worksheets.checks import ROWS_NAMED, unread_header
from reliability.domain.categories import spelling_key
from reliability.domain.errors import InputError
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, ReadOptions, Source, TableKind
from reliability.domain.worksheets import SETTINGS_HEADER, AnyHeading, AnyRow, Column, RowProblem
from reliability.ingest import check_mapping_used, read_table, records

SMALLEST_USUAL_PERCENTAGE = 5


@dataclass(frozen=True)
class Imported(Generic[AnyHeading, AnyRow]):
    """What a file holds. ``problems`` are those beyond the reader's own, which the table has."""

    settings: AnyHeading
    rows: tuple[AnyRow, ...]
    problems: tuple[Problem, ...]


@dataclass
class Draft:
    """A row on its way in. ``results`` are the file's own figures for what fieldrel works out.

    ``unread`` has the header and text under which each unreadable cell will be kept. A row that
    fieldrel exported is ``whole``: what it leaves blank is not taken from the row above.
    """

    number: int
    cells: dict[str, Any]
    extra: dict[str, str]
    results: dict[str, str]
    whole: bool
    unread: dict[str, tuple[str, str]] = field(default_factory=dict)

    def inherit(self, above: "Draft", *names: str) -> None:
        """Fill blank cells from the row above. One that could not be read there can't be read here."""
        for name in names:
            if name in self.cells or name in self.unread:
                continue
            if name in above.cells:
                self.cells[name] = above.cells[name]
            elif name in above.unread:
                self.unread[name] = above.unread[name]


@dataclass
class Sheet:
    """The drafts of a table's rows, and what there is to say about them."""

    table: CheckedTable
    drafts: list[Draft] = field(default_factory=list)
    stated_settings: dict[str, Any] = field(default_factory=dict)
    remarks: list[Problem] = field(default_factory=list)

    def remark(self, row: int | None, column: str | None, message: str) -> None:
        header = self.table.mapping.get(column, column) if column else None
        self.remarks.append(Problem(self.table.file, row, header, message))

    def remark_on_rows(self, drafts: Sequence[Draft], column: str, message: str) -> None:
        """One remark for many rows, which are named at its end."""
        if drafts:
            numbers = ", ".join(str(draft.number) for draft in drafts[:ROWS_NAMED])
            more = f" and {len(drafts) - ROWS_NAMED:,} more" if len(drafts) > ROWS_NAMED else ""
            self.remark(
                drafts[0].number, column, f"{message} ({'rows' if drafts[1:] else 'row'} {numbers}{more})."
            )

    def settings(self, model: type[AnyHeading], name: str) -> AnyHeading:
        """Those that the file was exported with, if it was."""
        try:
            return model.checked(**{"name": name[:200].strip() or "Worksheet", **self.stated_settings})
        except InputError as error:
            raise InputError(f"{self.table.file}, hidden column “{SETTINGS_HEADER}”: {error}") from None

    def rows(self, model: type[AnyRow]) -> tuple[AnyRow, ...]:
        return tuple(
            model.checked(number=each.number, extra=each.extra | dict(each.unread.values()), **each.cells)
            for each in self.drafts
        )

    def imported(
        self, settings: AnyHeading, rows: tuple[AnyRow, ...], found: Sequence[RowProblem]
    ) -> Imported[AnyHeading, AnyRow]:
        told = {(note.row, note.column) for note in self.table.notes}
        for problem in found:
            if (problem.row.number, self.table.mapping.get(problem.column, "")) not in told:
                self.remark(problem.row.number, problem.column, problem.message)
        return Imported(settings, rows, tuple(sorted(self.remarks, key=lambda each: each.row or 0)))


def read_file(file: str | Source, kind: TableKind, options: ReadOptions | None) -> CheckedTable:
    table = read_table(Path(file) if isinstance(file, str) else file, (kind,), options)
    check_mapping_used((table,), options)
    return table


def read_sheet(table: CheckedTable, columns: Sequence[Column], results: Sequence[Column]) -> Sheet:
    """A draft for each row. The file's own figures for ``results`` are set apart from its other columns."""
    sheet = Sheet(table)
    spellings = {spelling_key(name): each.name for each in results for name in (each.label, *each.synonyms)}
    worked_out = {header: spellings.get(spelling_key(header)) for header in table.kept_columns}
    for record in records(table):
        extra = {header: text for header, text in dict(record["extra"] or {}).items() if text}
        settings = extra.pop(SETTINGS_HEADER, None)
        if settings and not sheet.stated_settings:
            sheet.stated_settings = _stated_settings(settings)
        stated = {name: extra.pop(header) for header, name in worked_out.items() if name and header in extra}
        cells = {
            each.name: value.date() if each.type == "date" else value
            for each in columns
            if (value := record[each.name]) is not None
        }
        sheet.drafts.append(Draft(record["source_row"], cells, extra, stated, whole=bool(settings)))
    for column in columns:
        if column.type in ("number", "share", "date"):
            _keep_unread(sheet, column)
        if column.type == "share":
            _from_percentages(sheet, column)
    return sheet


def _stated_settings(text: str) -> dict[str, Any]:
    try:
        settings = json.loads(text)
    except (ValueError, RecursionError):
        return {}
    return settings if isinstance(settings, dict) else {}


def _keep_unread(sheet: Sheet, column: Column) -> None:
    """An empty cell has a meaning, such as a ratio of one, which a cell that says "TBD" must not take on."""
    header = sheet.table.mapping.get(column.name)
    complaints = {note.row: note.message for note in sheet.table.notes if header and note.column == header}
    for draft in sheet.drafts:
        if draft.number in complaints and column.name not in draft.cells:
            quoted = re.match("“(.+)”", complaints[draft.number], re.DOTALL)
            draft.unread[column.name] = (unread_header(column), quoted[1] if quoted else "?")


def _from_percentages(sheet: Sheet, column: Column) -> None:
    """A stray 1.5 among fractions is a mistake, but a column of 30s and 70s is in per cent."""
    drafts = [draft for draft in sheet.drafts if draft.cells.get(column.name, 0) > 0 and not draft.whole]
    figures = [draft.cells[column.name] for draft in drafts]
    if figures and statistics.median_low(figures) >= SMALLEST_USUAL_PERCENTAGE:
        for draft in drafts:
            draft.cells[column.name] /= 100
        sheet.remark(None, column.name, "The figures in this column were read as percentages.")
