"""Sheets written a row at a time, in which the look of a cell says what kind of figure it is."""

import math
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from reliability.domain.reports import Paper
from reliability.report.workbook.formulas import Formula

WHOLE = "#,##0"
RATE = "#,##0.0000"
TINY = "0.000E+00"
GENERAL = "General"
PERCENT = "0.0##%"

Rule = Mapping[str, object]

_LINE_POINTS = 15
_TALLEST_ROW_POINTS = 409
_PAPER_CODES = {"A4": 9, "Letter": 1}
_CELL = {"valign": "top", "bottom": 1, "bottom_color": "#d9dfe6"}
_LOOKS: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": "#173a5e", "text_wrap": True, "valign": "top"},
    "heading": {"bold": True, "font_size": 12, "font_color": "#173a5e", "text_wrap": True, "valign": "top"},
    "note": {"text_wrap": True, "valign": "top", "font_color": "#3d4855"},
    "header": {"bold": True, "text_wrap": True, "font_color": "#ffffff", "bg_color": "#173a5e"},
    "text": {**_CELL, "text_wrap": True},
    "formula": _CELL,
    "result": {**_CELL, "bold": True},
    "input": {**_CELL, "font_color": "#0b3fbf", "bg_color": "#fff8d6"},
    "fixed": {**_CELL, "italic": True, "font_color": "#4a5563", "bg_color": "#e9ecf0"},
}


def between(least: float, most: float, *, whole: bool = False) -> Rule:
    """What an input may hold."""
    kind = "whole number" if whole else "number"
    return {
        "validate": "integer" if whole else "decimal",
        "criteria": "between",
        "minimum": least,
        "maximum": most,
        "error_message": f"Enter a {kind} from {least:,.15g} to {most:,.15g}.",
    }


def one_of(*choices: str) -> Rule:
    return {"validate": "list", "source": list(choices)}


class Sheet:
    """``widths`` are the columns', in characters. Paragraphs run across the first ``text_columns``."""

    def __init__(
        self, book: Any, name: str, widths: Sequence[int], paper: Paper, *, text_columns: int | None = None
    ) -> None:
        self.book = book
        self.name = name
        self.widths = widths
        self.cells = book.add_worksheet(name)
        self._text_columns = text_columns or len(widths)
        self._next_row = 0
        self._formats: dict[tuple[str, str, str], Any] = {}
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width)
        self.cells.hide_gridlines(2)
        self.cells.set_paper(_PAPER_CODES[paper])
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)
        self.cells.set_footer("&L&A&RPage &P of &N")

    def format(self, look: str, number: str = GENERAL, align: str = "left") -> Any:
        key = (look, number, align)
        if key not in self._formats:
            indent = {"indent": 1} if align == "left" and look in ("text", "header") else {}
            self._formats[key] = self.book.add_format(
                {**_LOOKS[look], "num_format": number, "align": align, **indent}
            )
        return self._formats[key]

    def row(self) -> "Row":
        self._next_row += 1
        return Row(self, self._next_row - 1)

    def paragraph(self, text: str, look: str = "note") -> None:
        self.row().wide(text, self._text_columns, look)

    def heading(self, text: str, *notes: str) -> None:
        if self._next_row:
            self.row()
        self.paragraph(text, "heading")
        for note in notes:
            self.paragraph(note)

    def header(self, *titles: str, texts: int = 1, freeze: bool = False) -> None:
        """A table's head. Its first ``texts`` columns hold words, the others figures."""
        row = self.row()
        for place, title in enumerate(titles):
            row.text(title, "header", "left" if place < texts else "right")
        if freeze:
            self.cells.freeze_panes(self._next_row, 1)
            self.cells.repeat_rows(row.index)


class Row:
    """Each call fills the next cell. One that holds a figure comes back as a reference to it."""

    def __init__(self, sheet: Sheet, index: int, column: int = 0) -> None:
        self.sheet = sheet
        self.index = index
        self._column = column
        self._lines = 1.0

    def text(self, text: str, look: str = "text", align: str = "left") -> Formula:
        self._make_room(text, self.sheet.widths[self._column])
        self.sheet.cells.write_string(self.index, self._column, text, self.sheet.format(look, "@", align))
        return self._advance(text)

    def wide(self, content: str | Formula, columns: int, look: str = "note") -> None:
        """Words over several columns."""
        cells, style = self.sheet.cells, self.sheet.format(look)
        cells.merge_range(self.index, self._column, self.index, self._column + columns - 1, "", style)
        if isinstance(content, Formula):
            cells.write_formula(self.index, self._column, self._local(content), style, content.value)
        else:
            cells.write_string(self.index, self._column, content, style)
            width = sum(self.sheet.widths[self._column : self._column + columns])
            self._make_room(content, width, {"title": 1.5, "heading": 1.15}.get(look, 1))
        self._column += columns

    def day(self, day: date) -> None:
        self.sheet.cells.write_datetime(
            self.index, self._column, day, self.sheet.format("text", "yyyy-mm-dd")
        )
        self._column += 1

    def input(self, value: float | str, number: str, rule: Rule, *, name: str | None = None) -> Formula:
        """A cell for the reader to change. Formulas call it by its ``name``, if it is given one."""
        self.sheet.cells.data_validation(self.index, self._column, self.index, self._column, dict(rule))
        reference = self._constant(value, "input", number)
        if name is None:
            return reference
        place = xl_rowcol_to_cell(self.index, self._column - 1, row_abs=True, col_abs=True)
        self.sheet.book.define_name(name, f"={self.sheet.name}!{place}")
        return Formula(name, value)

    def fixed(self, value: float | str | None, number: str = GENERAL) -> Formula:
        """A figure that does not follow the inputs."""
        exists = isinstance(value, str) or (value is not None and math.isfinite(value))
        return self._constant(value if exists and value is not None else "–", "fixed", number)

    def formula(self, formula: Formula, number: str = GENERAL, look: str = "formula") -> Formula:
        value = formula.value if isinstance(formula.value, str) else float(formula.value)
        style = self.sheet.format(look, number, "right")
        self.sheet.cells.write_formula(self.index, self._column, self._local(formula), style, value)
        return self._advance(value)

    def gap(self, columns: int) -> None:
        self._column += columns

    def reserve(self, columns: int) -> "Row":
        """The next cells, to be filled later."""
        self.gap(columns)
        return Row(self.sheet, self.index, self._column - columns)

    def skip(self, columns: int = 1) -> None:
        """Empty cells within a table."""
        for _ in range(columns):
            self.text("")

    def _local(self, formula: Formula) -> str:
        return formula.text.replace(f"{self.sheet.name}!", "")

    def _constant(self, value: float | str, look: str, number: str) -> Formula:
        cells = self.sheet.cells
        write = cells.write_string if isinstance(value, str) else cells.write_number
        write(self.index, self._column, value, self.sheet.format(look, number, "right"))
        return self._advance(value)

    def _advance(self, value: object) -> Formula:
        self._column += 1
        return Formula(f"{self.sheet.name}!{xl_rowcol_to_cell(self.index, self._column - 1)}", value)

    def _make_room(self, text: str, width: float, size: float = 1) -> None:
        # A spreadsheet never fits a row to merged cells, nor to any other until it is edited.
        lines = size * sum(math.ceil(1.1 * size * len(line) / (width - 1)) or 1 for line in text.split("\n"))
        if lines > self._lines:
            self._lines = lines
            self.sheet.cells.set_row(self.index, min(_TALLEST_ROW_POINTS, _LINE_POINTS * lines + 2))
