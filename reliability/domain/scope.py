"""Which part of the logs a question is about."""

from dataclasses import dataclass
from datetime import date

NOT_RECORDED = "(not recorded)"


@dataclass(frozen=True)
class Scope:
    """The logs up to ``as_of``, narrowed to the rows that match every filter.

    A filter is a column (``product``, ``customer``, ``batch`` or a kept column) and its allowed values.
    """

    as_of: date
    filters: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def where(self, column: str, *values: str) -> "Scope":
        """A narrower scope: only the rows whose ``column`` has one of ``values``."""
        return Scope(self.as_of, (*self.filters, (column, values)))
