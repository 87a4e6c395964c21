"""The meanings of a table's number cells. Whether 1.234 is about one or a thousand is settled or asked."""

from collections.abc import Mapping, Sequence

from reliability.domain.errors import DecimalMarkError
from reliability.domain.problems import Problem
from reliability.domain.quantities import figure
from reliability.domain.tables import DecimalMark
from reliability.ingest.columns import LARGEST_NUMBER, Column, Fault, Meaning
from reliability.ingest.grid import Sheet
from reliability.ingest.numbers import WrittenNumber, written_number
from reliability.ingest.units import HOURS_IN, PIECES, is_fraction, is_time, is_unitless, one_percent
from reliability.ingest.words import folded

_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
_PER_DAY = ("/d", "/day", "/tag", "/j", "/jour", "/dia", " per day", " a day")

Written = Mapping[str, WrittenNumber | None]


def read_numbers(columns: Sequence[Column], sheet: Sheet, stated: DecimalMark | None) -> None:
    written = [{text: written_number(text) for text in column.unusual} for column in columns]
    if not stated and any(cell and cell.is_ambiguous for cells in written for cell in cells.values()):
        for column, cells in zip(columns, written, strict=True):
            cells.update({text: written_number(text) for text in column.plain_numbers()})
    proved_anywhere = {mark for cells in written for mark in _proofs(cells)}
    for column, cells in zip(columns, written, strict=True):
        mark = stated or _mark(column, cells, proved_anywhere, sheet)
        factor = _factor(column, cells, sheet)
        units = {HOURS_IN.get(cell.unit, cell.unit) for cell in cells.values() if cell and cell.unit}
        column.meanings = {
            text: _meaning(column, text, cells[text], mark, factor, has_one_unit=len(units) == 1)
            for text in column.unusual
        }


def _proofs(cells: Written) -> set[DecimalMark]:
    return {cell.proves for cell in cells.values() if cell and cell.proves}


def _mark(column: Column, cells: Written, proved_anywhere: set[DecimalMark], sheet: Sheet) -> DecimalMark:
    doubtful = {text: cell for text, cell in cells.items() if cell and cell.is_ambiguous}
    if not doubtful:
        return "point"
    marks = _proofs(cells) or _sensible_marks(column, cells, doubtful) or proved_anywhere
    if len(marks) == 1:
        return next(iter(marks))
    text, cell = next(iter(doubtful.items()))
    if not marks and sheet.separator == ",":
        # Where the comma is the decimal mark, spreadsheets separate cells with semicolons.
        column.note(
            f"“{text}” is read as {cell.values['point']:g}, as is usual where commas separate the cells. "
            f"If it means {cell.values['comma']:g}, use --decimal comma."
        )
        return "point"
    question = f"“{text}” could be {cell.values['point']:g} or {cell.values['comma']:g}"
    raise DecimalMarkError(
        f"{Problem(sheet.place, column.row_of(text), column.header.name, question)}, and the other numbers "
        "don't settle it. Say which mark is the decimal one with --decimal point or --decimal comma."
    )


def _sensible_marks(
    column: Column, cells: Written, doubtful: Mapping[str, WrittenNumber]
) -> set[DecimalMark]:
    """The one mark under which the doubtful cells make sense, if there is just one."""
    field = column.field
    most = 1 if is_fraction(field) else 100 if field.name == "percent" else field.maximum
    # A format that writes nine as 9.000 would not leave another cell as a bare 750.
    has_bare_integers = any(text.isdigit() and int(text[:15]) > 0 for text in cells if text.isascii())

    def makes_sense(cell: WrittenNumber, mark: DecimalMark) -> bool:
        value = cell.values[mark]
        if value == max(cell.values.values()):
            limit = 100 if cell.unit == "%" else most and most / (column.factor or 1)
            return limit is None or value <= limit
        if value.is_integer():
            return not has_bare_integers
        return field.type != "count" or column.factor != 1

    marks = {mark for mark in _MARKS if all(makes_sense(cell, mark) for cell in doubtful.values())}
    return marks if len(marks) == 1 else set()


def _factor(column: Column, cells: Written, sheet: Sheet) -> float:
    name = column.field.name
    if column.factor is None:
        column.note(
            f"The unit in this header can't be converted, so the numbers are read as {name} as they are."
        )
        return 1
    numbers = [cell for cell in cells.values() if cell and not cell.unit]
    if column.factor == 1 or not numbers:
        return column.factor
    percent = one_percent(column.field)
    if (
        column.factor == percent
        and sheet.separator is None
        and all(cell.under("point") <= 1 for cell in numbers)
    ):
        # A workbook stores a cell that shows 35% as 0.35.
        return 100 * column.factor
    column.note(f"Converted to {name} from the unit in the header: 1 becomes {figure(column.factor, 4)}.")
    return column.factor


def _meaning(
    column: Column,
    text: str,
    cell: WrittenNumber | None,
    mark: DecimalMark,
    factor: float,
    *,
    has_one_unit: bool,
) -> Meaning:
    field = column.field
    if folded(text) in column.blanks:
        return None
    if field.name == "hours_per_day" and folded(text) in ("24/7", "24x7"):
        return 24
    if cell is None:
        return Fault("is not a number.")
    if cell.clock and factor != 1:
        return Fault("could be hours and minutes, or minutes and seconds.")
    scale = _scale_of_unit(column, cell.unit, has_one_unit) if cell.unit else factor
    if scale is None:
        return Fault(f"is in a unit that can't be used for {field.name}.")
    # Fifteen digits drop the noise that a conversion adds.
    value = cell.under(mark) if scale == 1 else float(f"{cell.under(mark) * scale:.15g}")
    if field.minimum is not None and value < field.minimum:
        return Fault("is negative." if value < 0 else f"is less than {field.minimum:g}.")
    if abs(value) > LARGEST_NUMBER or (field.maximum is not None and value > field.maximum):
        return Fault(f"is more than {field.maximum or LARGEST_NUMBER:,.15g}.")
    if field.type == "count":
        return round(value) if abs(value - round(value)) < 1e-9 else Fault("is not a whole number.")
    return value


def _scale_of_unit(column: Column, unit: str, is_the_only_unit: bool) -> float | None:
    field = column.field
    if unit == "%":
        return one_percent(field)
    if field.type == "count":
        return 1 if unit in PIECES else None
    if field.name == "hours_per_day":
        unit = next((unit.removesuffix(ending) for ending in _PER_DAY if unit.endswith(ending)), unit)
    if is_time(field):
        return HOURS_IN.get(unit)
    if unit == field.name:
        return 1
    # Ages are in the file's own unit, whichever that is, so long as it has only one.
    return (
        1
        if is_the_only_unit and is_unitless(field) and unit in {*HOURS_IN, "km", "miles", "cycles"}
        else None
    )
