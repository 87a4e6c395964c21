"""MTBF, failures and fleet size, period by period."""

from dataclasses import dataclass
from datetime import date
from itertools import accumulate

import numpy as np
from pydantic import Field

from reliability.analysis.trends.calendar import MONTHS, Step, period_name, period_starts
from reliability.domain import quantities as show
from reliability.domain.model import Model
from reliability.domain.scope import Scope
from reliability.domain.tally import Tally
from reliability.stats.life.counts import control_limits
from reliability.stats.mtbf import MtbfEstimate, estimate_mtbf
from reliability.store.documents import Shelf
from reliability.store.periods import Period, first_day, period_tallies
from reliability.store.workspace import Workspace

MOST_PERIODS = 120
ROLLING_MONTHS = 12


class MtbfTarget(Model):
    hours: float | None = Field(default=None, gt=0)


_TARGETS = Shelf("MTBF target", MtbfTarget)


@dataclass(frozen=True)
class PeriodFigures:
    """``rolling`` covers the twelve months to the period's end, and ``cumulative`` all time until then."""

    name: str
    start: date
    end: date
    tally: Tally
    cumulative: MtbfEstimate
    rolling: MtbfEstimate
    expected: float
    lower_limit: int
    upper_limit: int

    @property
    def in_control(self) -> bool:
        return self.lower_limit <= self.tally.relevant <= self.upper_limit


@dataclass(frozen=True)
class OverTime:
    """``undated`` is hours and failures that have no place on the calendar."""

    step: Step
    confidence: float
    periods: tuple[PeriodFigures, ...]
    undated: Tally

    @property
    def has_hours(self) -> bool:
        return bool(self.periods and self.periods[-1].cumulative.lower)

    @property
    def sentence(self) -> str:
        if not self.has_hours:
            return "There are no dated operating hours by this day, so there is nothing to follow over time."
        last = self.periods[-1]
        if len(self.periods) * MONTHS[self.step] <= ROLLING_MONTHS or last.rolling.lower is None:
            return f"Since the start, MTBF is {self._words(last.cumulative)}."
        return (
            f"Over the last twelve months MTBF is {self._words(last.rolling)}. "
            f"Since the start it is {self._words(last.cumulative)}."
        )

    def against(self, target: float) -> str:
        """Met if even the lower bound since the start reaches the target, and missed if the MTBF doesn't."""
        if not self.has_hours:
            return ""
        so_far = self.periods[-1].cumulative
        if (so_far.lower or 0) >= target:
            outcome = f"met at {show.percent(self.confidence)} confidence"
        else:
            outcome = (
                "missed on the evidence so far" if (so_far.mtbf or target) < target else "not proven yet"
            )
        return f"Taking all the hours, the target of {show.hours(target)} is {outcome}."

    @property
    def control_sentence(self) -> str:
        outside = [period.name for period in self.periods if not period.in_control]
        if not outside:
            return f"Every {self.step}'s failures are within what chance allows at a constant rate."
        return (
            f"{show.counted(len(outside), self.step)} had more or fewer failures than chance allows at a "
            f"constant rate: {', '.join(outside[-6:])}{' and earlier ones' if len(outside) > 6 else ''}."
        )

    @property
    def caveats(self) -> tuple[str, ...]:
        if not self.undated.hours:
            return ()
        return (
            f"{show.hours(self.undated.hours)} from service summaries or undated meters can't be placed in "
            "time and are left out, so these figures differ from the MTBF page's.",
        )

    def _words(self, estimate: MtbfEstimate) -> str:
        if estimate.mtbf:
            return show.hours(estimate.mtbf)
        level = show.percent(self.confidence)
        return f"at least {show.hours_at_least(estimate.lower)} (no failure, {level} confidence)"


def over_time(workspace: Workspace, scope: Scope, step: Step, confidence: float) -> OverTime:
    """The latest `MOST_PERIODS` periods. The control limits are for the rate of all of them together."""
    with workspace.read():
        first = first_day(workspace, scope)
        starts = period_starts(first, scope.as_of, step, MOST_PERIODS) if first else ()
        found = period_tallies(workspace, scope, starts)
    tallies = [period.tally for period in found.periods]
    running_totals = list(accumulate(tallies, lambda *both: Tally.sum("", both), initial=found.earlier))[1:]
    expected = _expected_failures(found.periods)
    lower, upper = control_limits(expected)
    window = ROLLING_MONTHS // MONTHS[step]

    def estimate(tally: Tally) -> MtbfEstimate:
        return estimate_mtbf(max(tally.hours, 0), tally.relevant, confidence)

    periods = tuple(
        PeriodFigures(
            name=period_name(period.start, step),
            start=period.start,
            end=period.end,
            tally=period.tally,
            cumulative=estimate(running_totals[index]),
            rolling=estimate(Tally.sum("", tallies[max(0, index + 1 - window) : index + 1])),
            expected=float(expected[index]),
            lower_limit=int(lower[index]),
            upper_limit=int(upper[index]),
        )
        for index, period in enumerate(found.periods)
    )
    return OverTime(step, confidence, periods, found.undated)


def _expected_failures(periods: tuple[Period, ...]) -> np.ndarray:
    hours = np.array([max(period.tally.hours, 0) for period in periods], dtype=float)
    if not hours.any():
        return hours
    # The as-of day's failures count but its hours don't, which matters in a period only days old.
    hours[-1] *= 1 + 1 / (periods[-1].end - periods[-1].start).days
    return np.asarray(hours / hours.sum() * sum(period.tally.relevant for period in periods))


def mtbf_target(workspace: Workspace, product: str) -> tuple[float | None, int]:
    """The MTBF that a product is meant to reach, if one is set, and the version to save an edit against."""
    saved = _TARGETS.get(workspace, product.lower())
    return (saved.body.hours, saved.version) if saved else (None, 0)


def save_mtbf_target(workspace: Workspace, product: str, hours: float | None, *, version: int) -> None:
    _TARGETS.save(workspace, product.lower(), MtbfTarget.checked(hours=hours), version=version)
