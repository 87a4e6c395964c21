"""Findings about the data that travel beside a result instead of stopping it."""

from dataclasses import dataclass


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
    """A line for the Overview. ``page`` is the address that deals with it, and ``query`` the place there."""

    message: str
    page: str
    urgent: bool = False
    query: tuple[tuple[str, str], ...] = ()
