"""The meanings of a table's date cells. The order of day and month is settled by evidence or asked for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime

from reliability.domain.errors import DateOrderError
from reliability.domain.problems import Problem
from reliability.domain.tables import DateOrder
from reliability.ingest.columns import FAR_AHEAD, Column, Fault, Meaning
from reliability.ingest.dates import DAY_OF_UNDATED_MONTH, WrittenDate, written_date
from reliability.ingest.grid import Sheet, as_written
from reliability.ingest.headers import Header
from reliability.ingest.words import folded

EARLIEST_YEAR, LATEST_YEAR = 1950, 2089

_IN_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
# What databases and spreadsheets write for an empty date.
_ZERO_DATE = re.compile(
    r"[0./: -]+|1899-12-3[01]|1900-01-0[01]|0001-01-01|1753-01-01|0?[01][./]0?[01][./]1900"
)
_STATED_ORDERS: Mapping[DateOrder, str] = {"dmy": r"\b(dd|tt|jj)[-./]?mm", "mdy": r"\bmm[-./]?dd"}
# This many different dates, all one way, show that the user's order was meant for another file.
_DATES_THAT_OVERRULE = 3

Written = Mapping[str, WrittenDate | None]


def read_dates(
    columns: Sequence[Column], unused: Sequence[Header], sheet: Sheet, stated: DateOrder | None
) -> None:
    written = [{text: written_date(text, sheet.epoch) for text in column.unusual} for column in columns]
    for column, cells in zip(columns, written, strict=True):
        order = _order(column, cells, stated, written, unused, sheet.place)
        column.meanings = {text: _meaning(column, text, cell, order) for text, cell in cells.items()}
        _note_assumptions(column, cells)


def _proofs(cells: Iterable[WrittenDate | None]) -> list[DateOrder]:
    return [cell.proves for cell in cells if cell and cell.proves]


def _order(
    column: Column,
    cells: Written,
    stated: DateOrder | None,
    all_columns: Sequence[Written],
    unused: Sequence[Header],
    place: str,
) -> DateOrder | None:
    """``None`` where every cell speaks for itself."""
    proofs = _proofs(cells.values())
    if stated:
        if stated != "ymd" and stated not in proofs and len(proofs) >= _DATES_THAT_OVERRULE:
            column.note(
                f"These dates can only be {_IN_WORDS[proofs[0]]}, and were read so despite --date-order."
            )
            return proofs[0]
        return stated
    _refuse_year_first(column, cells, place)
    doubtful = next((text for text, cell in cells.items() if cell and cell.is_ambiguous), None)
    if doubtful is None:
        return None
    orders = (
        set(proofs)
        or {order for order, form in _STATED_ORDERS.items() if re.search(form, folded(column.header.text))}
        or {order for other in all_columns for order in _proofs(other.values())}
        or {order for header in unused for order in _proofs(_dates_in(header))}
    )
    if len(orders) == 1:
        return orders.pop()
    cell = cells[doubtful]
    assert cell is not None
    either = " or ".join(_spelled(cell.moments[order]) for order in ("dmy", "mdy"))
    why = (
        "other dates in the file are written both ways" if orders else "no other date in the file settles it"
    )
    raise DateOrderError(
        f"{Problem(place, column.row_of(doubtful), column.header.name, f'“{doubtful}” could be {either}')}, "
        f"and {why}. Say which comes first with --date-order dmy (the day) or --date-order mdy (the month)."
    )


def _dates_in(header: Header) -> list[WrittenDate | None]:
    """An unused column's first cells, if they are all dates. Short ones could be version numbers."""
    cells = []
    for text in dict.fromkeys(header.sample):
        cells.append(cell := written_date(text))
        if cell is None or cell.short_year or text.isdigit():
            return []
    return cells


def _refuse_year_first(column: Column, cells: Written, place: str) -> None:
    """24-01-31 reads as 24 January 2031. Only dates in the future, or over decades, give that away."""
    short = {text: cell for text, cell in cells.items() if cell and cell.needs_order and cell.short_year}
    horizon = datetime.now() + FAR_AHEAD
    if not short or not all(cell.moments.get("ymd", datetime.max) < horizon for cell in short.values()):
        return
    year_first = [cell.moments["ymd"] for cell in short.values()]
    year_last = [cell.moments.get("dmy") or cell.moments.get("mdy") or horizon for cell in short.values()]
    is_scattered = max(year_last) - min(year_last) > 5 * max(FAR_AHEAD, max(year_first) - min(year_first))
    if is_scattered or max(year_last) >= horizon:
        text, cell = next(iter(short.items()))
        question = f"“{text}” may start with its year, and mean {_spelled(cell.moments['ymd'])}"
        raise DateOrderError(
            f"{Problem(place, column.row_of(text), column.header.name, question)}. "
            "Say what comes first with --date-order ymd, dmy or mdy."
        )


def _meaning(column: Column, text: str, cell: WrittenDate | None, order: DateOrder | None) -> Meaning:
    if folded(text) in column.blanks or _ZERO_DATE.fullmatch(text):
        return None
    if cell is None:
        return Fault("is only a year." if re.fullmatch(r"(19|20)\d\d", text) else "is not a date.")
    if not cell.needs_order:
        moment = cell.moments["ymd"]
    elif order and order not in cell.moments:
        return Fault(f"is not a date when read {_IN_WORDS[order]}, as the others are.")
    elif order or cell.proves or "dmy" in cell.moments:
        moment = cell.moments[order or cell.proves or "dmy"]
    else:
        return Fault("is not a date.")
    if (
        moment.year >= 2099
        and column.field.blanks
        and (moment.month, moment.day) in ((12, 31), (1, 1), (9, 9))
    ):
        return None
    if not EARLIEST_YEAR <= moment.year <= LATEST_YEAR:
        return Fault(f"would be in the year {moment.year}, which can't be right.")
    if moment.date() == date(1970, 1, 1):
        return Fault("is what computers write when they have no date.")
    return moment


def _note_assumptions(column: Column, cells: Written) -> None:
    moments = {text: moment for text, moment in column.meanings.items() if isinstance(moment, datetime)}
    forms = {text: cell for text in moments if (cell := cells[text])}
    if monthly := next((text for text, cell in forms.items() if cell.month_only), None):
        column.note(
            f"A month with no day is taken as the {DAY_OF_UNDATED_MONTH}th: "
            f"“{as_written(monthly)}” is {_spelled(moments[monthly])}."
        )
    if len(set(_proofs(forms.values()))) > 1:
        column.note("Some dates here have the day first and some the month. Each could be read only one way.")
    # Excel turns what it can read in its own order into dates, and leaves the rest as text.
    typed = [cell for cell in forms.values() if cell.needs_order]
    are_all_late = len(typed) >= _DATES_THAT_OVERRULE and all(cell.proves for cell in typed)
    if are_all_late and (column.highest_day_of_plain_dates() or 31) <= 12:
        column.note(
            "Every true date here is in the first 12 days of a month, and every later one is text. "
            "Excel has probably swapped day and month in the true dates. Check them against their source."
        )
    latest = max(moments.values(), default=None)
    if latest and column.field.name != "retired" and latest > datetime.now() + FAR_AHEAD:
        column.note(f"The dates here reach to {_spelled(latest)}. A row counts only once its date has come.")


def _spelled(moment: datetime) -> str:
    return f"{moment.day} {moment:%B} {moment.year}"
