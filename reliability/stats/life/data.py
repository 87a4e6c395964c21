"""The two forms that failures by age come in: each unit's whole history, and lives that end at a failure."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.domain.errors import InputError
from reliability.stats.life.risk_set import Flags, Floats, Indices, RiskSet, summed


def _none() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class LifeData:
    """Spans of age that units ran through, and the failures.

    ``units`` ran from each ``entry`` to its ``exit``. A failure is at a ``failure_age``, or somewhere after
    an ``interval_start`` and by its ``interval_end``; the span of such a unit stops at the interval's start.
    """

    entry: Floats
    exit: Floats
    units: Floats
    failure_age: Floats
    failure_count: Floats
    interval_start: Floats = field(default_factory=_none)
    interval_end: Floats = field(default_factory=_none)
    interval_count: Floats = field(default_factory=_none)
    dead_on_arrival: int = 0

    @classmethod
    def from_ages(
        cls,
        ages: ArrayLike,
        failed: ArrayLike,
        quantity: ArrayLike = 1,
        *,
        entry: ArrayLike = 0,
        last_working: ArrayLike | None = None,
    ) -> Self:
        """A row a unit, or ``quantity`` alike, each failed or still running at its age.

        ``entry`` is the age at which the watch began. Where a failure was only found at its age,
        ``last_working`` is when the unit was last known to work. A failure at age zero is counted as dead
        on arrival and left out.
        """
        exit = _checked("ages", ages)
        entered, units = (
            np.broadcast_to(_checked(name, values), exit.shape)
            for name, values in (("entry", entry), ("quantity", quantity))
        )
        survived = exit if last_working is None else _checked("last_working", last_working)
        if np.any(entered > survived) or np.any(survived > exit):
            raise InputError("A unit's ages must be in order: entry, last_working, then its own age.")
        rows = np.flatnonzero(np.asarray(failed, dtype=bool) & (units > 0))
        start, end, count = survived[rows], exit[rows], units[rows]
        exact, between = (start == end) & (end > 0), start < end
        return cls(
            entry=entered,
            exit=survived,
            units=units,
            failure_age=end[exact],
            failure_count=count[exact],
            interval_start=start[between],
            interval_end=end[between],
            interval_count=count[between],
            dead_on_arrival=round(count[end == 0].sum()),
        )

    @property
    def failures(self) -> int:
        return int(self.failure_count.sum() + self.interval_count.sum())

    @property
    def total_time(self) -> float:
        """All the time that the units are known to have run."""
        return float(self.units @ (self.exit - self.entry))


@dataclass(frozen=True, eq=False)
class Histories:
    """Units that may fail more than once. History ``i`` stands for ``units[i]`` identical ones.

    Each has any number of spans in which it was watched, and of failures; ``span_of`` and ``failure_of``
    give the history that each belongs to. ``reported`` is the share of failures that are heard of, and
    scales the number at risk.
    """

    units: Floats
    span_of: Indices
    entry: Floats
    exit: Floats
    failure_of: Indices
    failure_age: Floats
    failure_count: Floats
    reported: float = 1

    @classmethod
    def from_events(
        cls, watched_until: ArrayLike, failure_of: ArrayLike, failure_age: ArrayLike, *, entry: ArrayLike = 0
    ) -> Self:
        """Single units with one span each. ``failure_of`` holds positions in ``watched_until``."""
        exit, ages = _checked("watched_until", watched_until), _checked("failure_age", failure_age)
        return cls(
            units=np.ones(len(exit)),
            span_of=np.arange(len(exit)),
            entry=np.broadcast_to(_checked("entry", entry), exit.shape),
            exit=exit,
            failure_of=np.asarray(failure_of, dtype=np.intp),
            failure_age=ages,
            failure_count=np.ones(len(ages)),
        )

    @property
    def failures(self) -> int:
        return int(self.failure_count.sum())

    @property
    def span_units(self) -> Floats:
        return self.units[self.span_of] * self.reported

    @cached_property
    def risk_set(self) -> RiskSet:
        return RiskSet.of(self.entry, self.exit, self.span_units)

    def with_failures(self, kept: Flags) -> Self:
        """The same units with only some of their failures."""
        return replace(
            self,
            failure_of=self.failure_of[kept],
            failure_age=self.failure_age[kept],
            failure_count=self.failure_count[kept],
        )

    def every_failure(self) -> LifeData:
        """All failures over all spans. A Weibull likelihood on these is the power-law process's."""
        return LifeData(self.entry, self.exit, self.span_units, *summed(self.failure_age, self.failure_count))

    def first_failures(self, ended_at: Floats | None = None) -> LifeData:
        """Each unit's life up to its first failure.

        ``ended_at`` gives, for each history, an age at which its life ended in a way that is not to count,
        such as a failure before this watch began.
        """
        first = np.full(len(self.units), np.inf)
        np.minimum.at(first, self.failure_of, self.failure_age)
        end = first if ended_at is None else np.minimum(first, ended_at)
        watched = np.bincount(self.span_of, minlength=len(self.units)) > 0
        failed = watched & np.isfinite(first) & (first == end)
        exit = np.minimum(self.exit, end[self.span_of])
        return LifeData(
            np.minimum(self.entry, exit), exit, self.span_units, *summed(first[failed], self.units[failed])
        )


def _checked(name: str, values: ArrayLike) -> Floats:
    numbers = np.asarray(values, dtype=float)
    if numbers.size and not (numbers.min() >= 0 and numbers.max() < np.inf):
        bad = numbers[~((numbers >= 0) & (numbers < np.inf))].flat[0]
        raise InputError(f"{name} has {bad:g}; each must be a finite number, zero or more.")
    return numbers
