"""Findings about the data that travel beside a result instead of stopping it."""

import re
from dataclasses import dataclass
from datetime import date

_ADVICE_ON_FLAGS = re.compile(
    r" (Say|To say|To read|If|Name|Choose) [^“”]*?(with|use) --[a-z].*?\.(?= [A-Z“]|$)"
    r"| \(on the command line, with --[a-z-]+\)"
)


@dataclass(frozen=True)
class Problem:
    """Something doubtful in the input. ``row`` is numbered as the user's spreadsheet numbers it."""

    file: str | None
    row: int | None
    column: str | None
    message: str

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.file, self.row and f"row {self.row}", self.column) if part)
        return f"{place}: {self.message}" if place else self.message


@dataclass(frozen=True)
class Attention:
    """A line for the Overview. ``page`` is the address that deals with it, and ``query`` the place there.

    ``as_of`` is an as-of date that would put it right.
    """

    message: str
    page: str
    urgent: bool = False
    query: tuple[tuple[str, str], ...] = ()
    as_of: date | None = None


def without_flags(message: str) -> str:
    """The reader's advice is worded for the command line. On a page or in a report it would only puzzle."""
    return _ADVICE_ON_FLAGS.sub("", message).replace("despite --date-order", "despite the date order chosen")
