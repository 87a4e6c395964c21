"""Numbers as people write them: either decimal mark, thousands separators, units and percentages."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from reliability.domain.tables import DecimalMark
from reliability.ingest.grid import STORED_NUMBER
from reliability.ingest.units import HOURS_IN
from reliability.ingest.words import folded

_NUMBER_AND_UNIT = re.compile(r"([-+]?)([0-9.,][0-9.,' ]*?)(e[-+]?[0-9]{1,3})? ?(%|[a-z][a-z/ ]*)?\.?")
_CLOCK = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))?(?: ?(?:h|hrs?|std))?")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,9}) ?([a-z]+)\.? ?([0-5]?[0-9]) ?(?:m|mn|mins?|minute[sn]?)?")


def _form(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(rf"({grouped}|\d*)(?:[{decimal}](\d+))?")


_FORMS: Mapping[DecimalMark, re.Pattern[str]] = {"point": _form(".", ","), "comma": _form(",", ".")}


@dataclass(frozen=True)
class WrittenNumber:
    """A cell's value under each decimal mark that it makes sense with.

    ``stored`` is a number that the file held as one, which says nothing of how its text cells are written.
    """

    values: Mapping[DecimalMark, float]
    unit: str = ""
    stored: bool = False
    clock: bool = False

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.values.values())) > 1

    @property
    def proves(self) -> DecimalMark | None:
        return next(iter(self.values)) if len(self.values) == 1 and not self.stored else None

    def under(self, mark: DecimalMark) -> float:
        return self.values[mark] if mark in self.values else next(iter(self.values.values()))


def written_number(cell: str) -> WrittenNumber | None:
    text = folded(cell.removeprefix(STORED_NUMBER)).replace("−", "-").replace("’", "'")
    if len(text) > 60:
        return None
    if (span := _span_in_hours(text)) is not None:
        return WrittenNumber({"point": span, "comma": span}, "h", clock=":" in text)
    if not (parts := _NUMBER_AND_UNIT.fullmatch(text)):
        return None
    sign, digits, exponent, unit = parts.groups("")
    values = {
        mark: float(f"{sign}{re.sub('[^0-9]', '', found[1]) or 0}.{found[2] or 0}{exponent}")
        for mark, form in _FORMS.items()
        if (found := form.fullmatch(digits)) and not (exponent and not found[1].isdigit() and found[1])
    }
    if not values or not all(map(math.isfinite, values.values())):
        return None
    if cell.startswith(STORED_NUMBER):
        return WrittenNumber({"point": values["point"]}, stored=True)
    return WrittenNumber(values, unit.strip())


def _span_in_hours(text: str) -> float | None:
    """``1:30`` and ``1 h 30 min``."""
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = map(int, clock.groups("0"))
        return hours + minutes / 60 + seconds / 3600
    if (spelled := _HOURS_AND_MINUTES.fullmatch(text)) and HOURS_IN.get(spelled[2]) == 1:
        return int(spelled[1]) + int(spelled[3]) / 60
    return None
