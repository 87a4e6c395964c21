"""Finding what is wrong with a worksheet's numbers, without refusing the worksheet."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from reliability.domain import quantities as show
from reliability.domain.worksheets import Column, Row, RowProblem, name_key

# Shares rounded to a tenth of a per cent stay within this of one.
RATIO_TOLERANCE = 0.005
# Far beyond any real rate, count or time, and small enough that no product of them overflows.
LARGEST_NUMBER = 1e12
ROWS_NAMED = 8

Member = TypeVar("Member")


def unread_header(column: Column) -> str:
    """The column that keeps the text of a file's cell which was not a number or a date."""
    return f"Unread: {column.label}"


@dataclass
class Checker:
    """Collects a worksheet's problems while its figures are worked out."""

    columns: Sequence[Column]
    problems: list[RowProblem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._typed = [each for each in self.columns if each.type in ("number", "share", "date")]

    def report(self, row: Row, column: str, message: str) -> None:
        self.problems.append(RowProblem(row, column, message))

    def bad_cells(self, row: Row) -> set[str]:
        """Report each number or date of the row that can't be used, and return their columns."""
        bad = set()
        for column in self._typed:
            if fault := _fault(row, column):
                self.report(row, column.name, fault)
                bad.add(column.name)
        return bad

    def check_ratios(self, rows: Sequence[Row]) -> None:
        """Report one item's mode ratios unless they add up to one.

        Two items may share a name, so they may also add up within each reference.
        """
        if adds_up(rows) or all(map(adds_up, grouped(rows, lambda row: name_key(row.reference)))):
            return
        numbers = ", ".join(str(row.number) for row in rows[:ROWS_NAMED]) + ", …" * (len(rows) > ROWS_NAMED)
        total = math.fsum(row.mode_ratio or 0 for row in rows)
        self.report(
            rows[0],
            "mode_ratio",
            f"The mode ratios of {rows[0].subject or 'the item'} add up to {show.figure(total, 4)}, not 1 "
            f"({'row' if len(rows) == 1 else 'rows'} {numbers}).",
        )

    def in_order(self) -> tuple[RowProblem, ...]:
        return tuple(sorted(self.problems, key=lambda problem: problem.row.number))


def grouped(members: Iterable[Member], key: Callable[[Member], Hashable]) -> list[list[Member]]:
    """In order of first appearance."""
    groups: dict[Hashable, list[Member]] = defaultdict(list)
    for member in members:
        groups[key(member)].append(member)
    return list(groups.values())


def repeats_modes(rows: Sequence[Row]) -> bool:
    """Whether an item's ratios add up only when each mode counts once, as where it has a row a cause."""
    once = {(name_key(row.mode), row.mode_ratio): row for row in rows}
    return not adds_up(rows) and adds_up(list(once.values()))


def adds_up(rows: Sequence[Row]) -> bool:
    return abs(math.fsum(row.mode_ratio or 0 for row in rows) - 1) <= RATIO_TOLERANCE


def _fault(row: Row, column: Column) -> str | None:
    value = getattr(row, column.name)
    if value is None:
        written = row.extra and row.extra.get(unread_header(column))
        wanted = "date" if column.type == "date" else "number"
        return (
            f"{column.label} was “{written}” in the file, which is not a clear {wanted}." if written else None
        )
    if column.type == "share" and not 0 <= value <= 1:
        return f"{column.label} is {value:g}; it must be from 0 to 1, such as 0.35 for 35%."
    if column.type == "number" and value < 0:
        return f"{column.label} is {value:g}; it can't be negative."
    if column.type == "number" and value > LARGEST_NUMBER:
        return f"{column.label} is {value:g}, which is too large to be right."
    return None
