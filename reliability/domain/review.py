"""Reviewing failures: which of them a question is about, and what the review tells of them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from functools import reduce
from operator import xor
from typing import Self

from reliability.domain.categories import Category
from reliability.domain.errors import InputError

NO_SUGGESTION = "No suggestion"
UNMATCHED = "(unmatched)"


class Standing(StrEnum):
    UNREVIEWED = "Unreviewed"
    COUNTED = "Counted"
    EXCLUDED = "Excluded"


@dataclass(frozen=True)
class QueueFilter:
    """The failures that pass every condition given. Each word of ``search`` has to occur in the row.

    ``columns`` pairs ``product``, ``customer``, ``batch``, ``category`` or a kept column with its allowed
    values. Failures after ``as_of`` or out of warranty enter no figure, and need ``beyond_figures``.
    """

    as_of: date
    standing: Standing | None = None
    search: str = ""
    columns: tuple[tuple[str, tuple[str, ...]], ...] = ()
    suggested: str | None = None
    failed_from: date | None = None
    failed_to: date | None = None
    failure_ids: tuple[int, ...] | None = None
    beyond_figures: bool = False


@dataclass(frozen=True)
class Selection:
    """Failures to decide on, as the user saw them. A decision is refused once ``stamp`` no longer fits.

    Each failure has a stamp that changes with its row, its standing and its suggestion. A selection's is
    the exclusive or of them all.
    """

    matching: QueueFilter
    stamp: int

    @classmethod
    def of_rows(cls, as_of: date, failure_ids: Iterable[int], stamps: Iterable[int]) -> Self:
        matching = QueueFilter(as_of, failure_ids=tuple(map(int, failure_ids)), beyond_figures=True)
        return cls(matching, reduce(xor, map(int, stamps), 0))


@dataclass(frozen=True)
class Action:
    """Decisions made in one click."""

    id: int
    summary: str
    acted_by: str
    acted_at: datetime
    can_be_undone: bool = True


def standing_words(category: str | None, relevant: bool | None) -> str:
    """``Part design (counted)``, ``Excluded``, ``Unreviewed``."""
    if relevant is None:
        return Standing.UNREVIEWED.value
    standing = Standing.COUNTED if relevant else Standing.EXCLUDED
    return f"{category} ({standing.lower()})" if category else standing.value


def checked_reason(category: Category, reason: str) -> str:
    """The reason, trimmed. An exclusion improves MTBF, so it is refused without one."""
    if not category.relevant and not any(character.isalnum() for character in reason):
        raise InputError(
            f"“{category.name}” takes a failure out of MTBF, so it needs a reason. Say what was found."
        )
    return reason.strip()
