"""What an assessed FMECA worksheet holds, and its finding in words."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Literal

from reliability.domain.fmeca import RANKS, FmecaRow, FmecaSettings, Status, Zone
from reliability.domain.quantities import counted
from reliability.domain.worksheets import Cell, RowProblem

Moment = Literal["before", "now", "after"]


@dataclass(frozen=True)
class Risk:
    """A mode's ranks as they count in the RPN, and its classes, numbered from 1. Any may be unknown."""

    ranks: tuple[int | None, ...]
    severity_class: int | None
    frequency_class: int | None
    zone: Zone | None

    @property
    def rpn(self) -> int | None:
        known = [rank for rank in self.ranks if rank is not None]
        return math.prod(known) if len(known) == len(RANKS) else None


@dataclass(frozen=True)
class RatedMode:
    """A row with its figures. ``after`` is there once its action has a rank after.

    ``mode_rate`` is per million hours, and ``probability`` the chance of the mode in the worksheet's period.
    """

    row: FmecaRow
    before: Risk
    after: Risk | None
    status: Status | None
    mode_rate: float | None
    probability: float | None
    suggested_occurrence: str | None
    criticality: float | None

    @property
    def now(self) -> Risk:
        """An action lowers the risk only when it is done."""
        return self.after if self.after and self.status is Status.DONE else self.before

    @property
    def rpn(self) -> int | None:
        return self.before.rpn

    @property
    def rpn_after(self) -> int | None:
        return self.after.rpn if self.after else None

    @property
    def reduction(self) -> float | None:
        return 1 - self.rpn_after / self.rpn if self.rpn and self.rpn_after is not None else None

    @property
    def pending(self) -> bool:
        return self.status in (Status.OPEN, Status.IN_PROGRESS)

    def cell(self, column: str) -> Cell:
        """One of the row's cells, or one of its results."""
        if column == "title":
            return self.row.title
        if column == "zone":
            return self.now.zone and self.now.zone.signed
        if column in ("rpn", "rpn_after", "reduction", "suggested_occurrence", "criticality"):
            result: Cell = getattr(self, column)
            return result
        return self.row.cell(column)

    def overdue(self, as_of: date) -> bool:
        return self.pending and self.row.due is not None and self.row.due < as_of

    def risk(self, moment: Moment) -> Risk:
        """``after`` is as it would be with every action done that is not cancelled."""
        if moment == "after" and self.after and self.status is not Status.CANCELLED:
            return self.after
        return self.before if moment == "before" else self.now


@dataclass(frozen=True)
class ItemCriticality:
    """Cr: the sum of an item's mode criticalities within one severity class."""

    path: tuple[str, ...]
    severity_class: int
    criticality: float
    modes: int


@dataclass(frozen=True)
class Fmeca:
    """A worksheet with everything that follows from it. ``modes`` has one for each row, blank or not."""

    settings: FmecaSettings
    modes: tuple[RatedMode, ...]
    items: tuple[ItemCriticality, ...]
    problems: tuple[RowProblem, ...]

    @property
    def rows(self) -> tuple[FmecaRow, ...]:
        return tuple(mode.row for mode in self.modes)

    @property
    def filled(self) -> list[RatedMode]:
        return [mode for mode in self.modes if mode.row.item or mode.row.mode]

    @property
    def actions(self) -> list[RatedMode]:
        """The modes that have an action: those still to do first, by their dates."""
        acted_on = (mode for mode in self.modes if mode.status)
        return sorted(acted_on, key=lambda mode: (not mode.pending, mode.row.due or date.max))

    def actions_sentence(self, as_of: date) -> str:
        actions = self.actions
        if not actions:
            return "There are no corrective actions yet."
        done = [mode for mode in actions if mode.status is Status.DONE]
        counts = (
            f"{len(done):,} done, {sum(mode.pending for mode in actions):,} still to do, "
            f"{sum(mode.overdue(as_of) for mode in actions):,} overdue"
        )
        rated = [mode for mode in done if mode.reduction is not None]
        before, after = sum(mode.rpn or 0 for mode in rated), sum(mode.rpn_after or 0 for mode in rated)
        gain = f" Those done took their modes' RPN from {before:,} to {after:,}." if rated else ""
        return f"{counted(len(actions), 'corrective action')}: {counts}.{gain}"

    def by_rpn(self) -> list[RatedMode]:
        """Those with an RPN, highest today first."""
        return sorted((mode for mode in self.modes if mode.now.rpn is not None), key=_priority)

    def by_risk(self) -> list[RatedMode]:
        """The worst zone first, then by RPN. Those not yet ranked come last."""
        worst_first = [*reversed(Zone), None]
        return sorted(self.filled, key=lambda mode: (worst_first.index(mode.now.zone), *_priority(mode)))

    def matrix(self, moment: Moment = "now") -> Counter[tuple[int, int]]:
        """How many modes each severity class and frequency class has."""
        risks = (mode.risk(moment) for mode in self.modes)
        return Counter(
            (r.severity_class, r.frequency_class) for r in risks if r.severity_class and r.frequency_class
        )

    @property
    def sentence(self) -> str:
        if not (total := len(self.filled)):
            return "This worksheet has no failure modes yet."
        zones = Counter(mode.now.zone for mode in self.filled if mode.now.zone)
        if not zones:
            return f"{counted(total, 'failure mode')} listed. Rank severity and occurrence to see the risk."
        modes = counted(zones.total(), "failure mode" if zones.total() == total else "ranked failure mode")
        if worst := zones[Zone.UNACCEPTABLE]:
            unanswered = sum(each.now.zone is Zone.UNACCEPTABLE and not each.pending for each in self.modes)
            finding = f"{worst:,} of {modes} {'is' if worst == 1 else 'are'} not acceptable"
            which = "it" if worst == 1 else "them" if unanswered == worst else f"{unanswered:,} of them"
            finding += f", and no action is under way for {which}." if unanswered else "."
        elif zones[Zone.ALARP]:
            finding = f"Of {modes}, none is unacceptable, "
            finding += f"and {zones[Zone.ALARP]:,} should be reduced where practicable."
        else:
            finding = f"The risk is acceptable in {'all ' * (zones.total() > 1)}{modes}."
        top = next(iter(self.by_rpn()), None)
        return f"{finding} The highest RPN is {top.now.rpn:,}, for {top.row.title}." if top else finding

    def caveats(self, as_of: date) -> tuple[str, ...]:
        unplaced = sum(mode.now.zone is None for mode in self.filled)
        said = []
        if overdue := sum(mode.overdue(as_of) for mode in self.modes):
            said.append(f"{counted(overdue, 'action is', 'actions are')} overdue.")
        if 0 < unplaced < len(self.filled):
            lacking = counted(unplaced, "mode lacks", "modes lack")
            said.append(f"{lacking} a severity or occurrence, so may hide a risk.")
        return tuple(said)


def _priority(mode: RatedMode) -> tuple[int, int]:
    return -(mode.now.rpn or 0), -(mode.now.ranks[0] or 0)
