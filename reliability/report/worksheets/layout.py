"""A printable sheet of titles, paragraphs and ruled tables."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from reliability.domain.worksheets import SETTINGS_HEADER, AnyRow, Cell, Column, Heading, RowProblem

# Under a title, the title block, a blank line and the headers.
FIRST_ROW = 5

_NAVY = "#173a5e"
# The most characters across a sheet of A3 that can still be read.
_LEGIBLE_WIDTH = 270
_LINE_POINTS = 13
_TALLEST_ROW_POINTS = 409
_RULED = {"border": 1, "border_color": "#c9d1da", "valign": "top", "text_wrap": True, "font_size": 10}
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": _NAVY},
    "heading": {"bold": True, "font_size": 12, "font_color": _NAVY},
    "line": {"font_color": "#3d4855"},
    "paragraph": {"text_wrap": True, "valign": "top"},
    "header": {**_RULED, "bold": True, "font_color": "#ffffff", "bg_color": _NAVY, "valign": "vcenter"},
    "cell": _RULED,
    "result": {**_RULED, "bg_color": "#eef2f6"},
    "good": {**_RULED, "bg_color": "#cfeadf"},
    "doubt": {**_RULED, "bg_color": "#fbe9bf"},
    "bad": {**_RULED, "bg_color": "#f5c9c5", "bold": True},
}


@dataclass(frozen=True)
class Shown:
    """A cell that is more than its value. With a ``formula``, the value is that formula's result."""

    value: Cell
    look: str = "result"
    number: str = "General"
    formula: str | None = None
    centred: bool = False


class Sheet:
    """Written from the top down. ``widths`` are the columns', in characters."""

    def __init__(self, book: Any, name: str, widths: Sequence[int]) -> None:
        self.cells = book.add_worksheet(name)
        self.rows_written = 0
        self._book = book
        self._widths = widths
        self._formats: dict[tuple[str, str, str], Any] = {}
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)
        self.cells.hide_gridlines(2)
        self.cells.set_landscape()
        self.cells.set_paper(8 if sum(widths) > 200 else 9)  # A3 or A4
        self.cells.set_margins(0.4, 0.4, 0.5, 0.6)
        self.cells.fit_to_pages(math.ceil(sum(widths) / _LEGIBLE_WIDTH), 0)
        self.cells.set_footer("&L&A&RPage &P of &N")

    def title(self, kind: str, heading: Heading, as_of: date) -> None:
        facts = (
            ("Product", heading.product),
            ("Drawing", heading.drawing),
            ("Revision", heading.revision),
            ("Prepared by", heading.author),
            ("As of", as_of),
        )
        self.line(f"{kind}: {heading.name}", "title")
        self.line("   ·   ".join(f"{name}: {fact}" for name, fact in facts if fact))
        self.rows_written += 1

    def line(self, text: str, look: str = "line") -> None:
        self.cells.write_string(self.rows_written, 0, text, self._format(look))
        self.rows_written += 1

    def heading(self, text: str) -> None:
        self.rows_written += 1
        self.line(text, "heading")

    def paragraph(self, text: str) -> None:
        row = self.rows_written
        self.cells.merge_range(row, 0, row, len(self._widths) - 1, "", self._format("paragraph"))
        self.line(text, "paragraph")
        self._fit(row, 1.2 * _lines(text, sum(self._widths)))

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[Cell | Shown]], *, main: bool = False
    ) -> None:
        """The sheet's ``main`` table has filters, and its headers stay in view and on every printed page."""
        top = self.rows_written
        self.row([Shown(header, "header") for header in headers])
        for cells in rows:
            self.row(cells)
        if main:
            self.cells.freeze_panes(top + 1, 0)
            self.cells.repeat_rows(top)
            self.cells.autofilter(top, 0, self.rows_written - 1, len(headers) - 1)

    def row(self, cells: Sequence[Cell | Shown]) -> None:
        lines = 1
        for column, cell in enumerate(cells):
            shown = cell if isinstance(cell, Shown) else Shown(cell, "cell")
            self._write(column, shown)
            if isinstance(shown.value, str) and self._widths[column]:
                lines = max(lines, _lines(shown.value, self._widths[column]))
        self._fit(self.rows_written, lines)
        self.rows_written += 1

    def problems(self, problems: Sequence[RowProblem]) -> None:
        if problems:
            self.heading("Open points in the worksheet")
        for problem in problems:
            self.paragraph(str(problem))

    def _write(self, column: int, cell: Shown) -> None:
        place, value = (self.rows_written, column), cell.value
        align = "center" if cell.centred else "left" if isinstance(value, str | date) else "right"
        style = self._format(cell.look, "yyyy-mm-dd" if isinstance(value, date) else cell.number, align)
        if cell.formula:
            self.cells.write_formula(*place, cell.formula, style, "" if value is None else value)
        elif value is None or value == "":
            self.cells.write_blank(*place, None, style)
        elif isinstance(value, str):
            self.cells.write_string(*place, value, style)
        elif isinstance(value, date):
            self.cells.write_datetime(*place, value, style)
        else:
            self.cells.write_number(*place, value, style)

    def _fit(self, row: int, lines: float) -> None:
        # A spreadsheet doesn't fit a row to its text until the row is edited.
        self.cells.set_row(row, min(_TALLEST_ROW_POINTS, _LINE_POINTS * lines + 4))

    def _format(self, look: str, number: str = "General", align: str = "left") -> Any:
        key = (look, number, align)
        if key not in self._formats:
            alignment = {"align": align, "indent": int(align != "center" and "border" in _LOOKS[look])}
            self._formats[key] = self._book.add_format({**_LOOKS[look], "num_format": number, **alignment})
        return self._formats[key]


@contextmanager
def workbook(file: BytesIO, title: str) -> Iterator[Any]:
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": title})
        yield book


def as_on_the_sheet(rows: Iterable[AnyRow]) -> list[AnyRow]:
    """The rows that hold something, numbered as the spreadsheet will number them."""
    filled = (row for row in rows if not row.blank)
    return [row.model_copy(update={"number": number}) for number, row in enumerate(filled, FIRST_ROW)]


def letters(columns: Sequence[Column]) -> Mapping[str, str]:
    return {column.name: xl_col_to_name(place) for place, column in enumerate(columns)}


def write_worksheet(
    book: Any,
    kind: str,
    heading: Heading,
    as_of: date,
    columns: Sequence[Column],
    rows: Iterable[Sequence[Cell | Shown]],
) -> None:
    """Every row carries the settings, hidden, so sorting or deleting rows keeps them."""
    widths = [0 if column.name == "source_key" else column.width + 3 for column in columns]
    sheet = Sheet(book, kind, [*widths, 0])
    for place, width in enumerate([*widths, 0]):
        if not width:
            sheet.cells.set_column(place, place, 20, None, {"hidden": True})
    sheet.title(kind, heading, as_of)
    named = next(place for place, column in enumerate(columns) if column.name in ("item", "component"))
    sheet.cells.repeat_columns(0, named)
    settings = heading.model_dump_json(exclude_defaults=True)
    headers = [*(column.label for column in columns), SETTINGS_HEADER]
    sheet.table(headers, ([*cells, settings] for cells in rows), main=True)
    sheet.cells.freeze_panes(FIRST_ROW - 1, named + 1)


def _lines(text: str, width: int) -> int:
    return sum(math.ceil(1.1 * len(line) / (width - 2)) or 1 for line in text.split("\n"))
