"""Dates as people write them. 01/02/2024 has a reading for each order, and none is chosen here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from reliability.domain.tables import DateOrder
from reliability.ingest.grid import EXCEL_EPOCH, as_written
from reliability.ingest.words import folded

# A date known only by its month is put in the middle, so that the errors cancel.
DAY_OF_UNDATED_MONTH = 15
# A two-digit year is in this century unless that puts it further ahead than this.
YEARS_AHEAD = 20

_MONTH_NAMES = (
    "january januar janner janvier enero",
    "february februar fevrier febrero",
    "march marz maerz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre setiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAY = re.compile(
    r"^(mon|tues?|wed|thu(rs?)?|fri|sat|sun|[a-z]+day|[a-z]+tag|mittwoch|mo|di|mi|do|fr|sa|so|[a-z]+di|dimanche"
    r"|lunes|martes|miercoles|jueves|viernes|sabado|domingo)\b[., ]+"
)
_TIME = re.compile(
    r"(?:[ ,]+(?:at |um |a )?|(?<=\d)t)(\d{1,2}):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)?"
    r" ?(?:([ap])\.? ?m\.?|uhr|h)? ?(?:z|utc|gmt|[a-z]{1,2}[sde]t|me[s]?z)? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_COMPACT_TIME = re.compile(r"(?<=^\d{8})[t ]?([01]\d|2[0-3])([0-5]\d)([0-5]\d)?()z?$")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th|er|o)\b|\b(of|de|del|le|den|the)\b")
_SERIAL_NUMBER = re.compile(r"\d{5}([.,]\d+)?")
_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class WrittenDate:
    """A cell's meaning in each order that it makes sense in. One that needs no order has only ``ymd``."""

    moments: Mapping[DateOrder, datetime]
    needs_order: bool = False
    month_only: bool = False
    short_year: bool = False

    @property
    def is_ambiguous(self) -> bool:
        return len({self.moments[order] for order in self.moments if order != "ymd"}) > 1

    @property
    def proves(self) -> DateOrder | None:
        orders = [order for order in self.moments if order != "ymd"]
        return orders[0] if len(orders) == 1 else None


def written_date(cell: str, epoch: datetime = EXCEL_EPOCH) -> WrittenDate | None:
    text = folded(as_written(cell))
    if len(text) > 80:
        return None
    if _SERIAL_NUMBER.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86400)
        return WrittenDate({"ymd": epoch + timedelta(seconds=seconds)})
    text, time_of_day = _without_time(_WEEKDAY.sub("", text))
    text = _FILLER.sub(" ", re.sub(r"[年月日]|(?<=^\d{8})\.0$", " ", text))
    if time_of_day is None or not re.fullmatch(r"[a-z0-9 ./,'_-]+", text) or text.startswith("-"):
        return None
    parts = re.findall(r"[a-z]+|[0-9]+", text)
    names = [part for part in parts if part.isalpha()]
    if len(names) > 1 or (names and names[0] not in _MONTHS):
        return None
    numbers = [part for part in parts if part.isdigit()]
    layouts = _with_name(_MONTHS[names[0]], numbers) if names else _in_figures(numbers)
    moments = {order: day + time_of_day for order, layout in layouts.items() if (day := _day(*layout))}
    if not moments:
        return None
    year, _, day_of_month = layouts[next(iter(moments))]
    return WrittenDate(moments, "mdy" in layouts, month_only=not day_of_month, short_year=len(year) == 2)


def written_month(label: str) -> tuple[int | None, int] | None:
    """The year, if it has one, and the month of a label such as ``Jul``, ``Jul-24`` or ``2024-07-01``."""
    if month := _MONTHS.get(folded(as_written(label)).rstrip(".")):
        return None, month
    written = written_date(label)
    if written is None:
        return None
    # A month is labelled by its first day, which also settles 01/07/2024.
    days = [day for day in written.moments.values() if written.month_only or day.day == 1]
    return (days[0].year, days[0].month) if days else None


_Layouts = dict[DateOrder, tuple[str, str, str]]


def _with_name(month: int, numbers: list[str]) -> _Layouts:
    """Year, month and day, where the month is named. The day is empty where there is none."""
    match numbers:
        case [year]:
            return {"ymd": (year, str(month), "")}
        case [year, day] if len(year) == 4:
            return {"ymd": (year, str(month), day)}
        case [day, year]:
            return {"ymd": (year, str(month), day)}
    return {}


def _in_figures(numbers: list[str]) -> _Layouts:
    match numbers:
        case [run] if len(run) == 8 and run[:2] in ("19", "20", "99") and _day(run[:4], run[4:6], run[6:]):
            return {"ymd": (run[:4], run[4:6], run[6:])}
        case [run] if len(run) == 8:
            return _in_figures([run[:2], run[2:4], run[4:]])
        case [run] if len(run) == 6 and run.startswith("20"):
            return {"ymd": (run[:4], run[4:], "")}
        case [year, month] if len(year) == 4:
            return {"ymd": (year, month, "")}
        case [month, year] if len(year) == 4:
            return {"ymd": (year, month, "")}
        case [year, month, day] if len(year) == 4:
            return {"ymd": (year, month, day)}
        case [first, second, last]:
            layouts = ((last, second, first), (last, first, second), (first, second, last))
            return dict(zip(_ORDERS, layouts, strict=True))
    return {}


def _day(year: str, month: str, day: str) -> datetime | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if 2000 + number <= date.today().year + YEARS_AHEAD else 1900
    try:
        return datetime(number, int(month), int(day or DAY_OF_UNDATED_MONTH))
    except ValueError:
        return None


def _without_time(text: str) -> tuple[str, timedelta | None]:
    """The time is taken as the clock showed it, so that an offset never moves a date to another day."""
    if not (found := _TIME.search(text) or _COMPACT_TIME.search(text)):
        return re.sub(r"(?<=^\d{4}-\d\d-\d\d)(z|[-+]\d\d:\d\d)$", "", text), timedelta()
    hour, minute, second, half = found.groups("0")
    hours = int(hour) % 12 + 12 * (half == "p") if half in ("a", "p") and int(hour) <= 12 else int(hour)
    time_of_day = timedelta(hours=hours, minutes=int(minute), seconds=int(second))
    return text[: found.start()], time_of_day if hours < 24 else None
