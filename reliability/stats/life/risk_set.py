"""How many units were being watched at each age.

A unit is at risk on (entry, exit]. So one that leaves at the very age of a failure was at risk of it, and
one that enters at that age was not. Every estimator here keeps to that.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class RiskSet:
    """``units[i]`` are at risk from ``ages[i]`` to the next, by when all of them had run ``time[i]``."""

    ages: Floats
    units: Floats
    time: Floats

    @classmethod
    def of(cls, entry: Floats, exit: Floats, units: Floats) -> Self:
        # Starting from zero gives even an empty fleet a row to look up.
        ages, changes = summed(np.concatenate([[0.0], entry, exit]), np.concatenate([[0.0], units, -units]))
        at_risk = np.maximum(np.cumsum(changes), 0)
        return cls(ages, at_risk, np.concatenate([[0.0], np.cumsum(at_risk[:-1] * np.diff(ages))]))

    @property
    def total_time(self) -> float:
        return float(self.time[-1])

    def at_risk(self, ages: Floats) -> Floats:
        return self.units[np.maximum(np.searchsorted(self.ages, ages) - 1, 0)]

    def time_until(self, ages: Floats) -> Floats:
        """The total time on test: all the time that was run at ages up to each of these."""
        return np.asarray(np.interp(ages, self.ages, self.time))

    def share_until(self, ages: Floats) -> Floats:
        return self.time_until(ages) / self.total_time


def summed(values: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The distinct values, ascending, and the total weight of each."""
    distinct, positions = np.unique(values, return_inverse=True)
    return distinct, totals(positions, weights, len(distinct))


def totals(positions: Indices, weights: Floats, length: int) -> Floats:
    """The weights that fall in each of ``length`` positions, added up."""
    return np.bincount(positions, weights, length).astype(float, copy=False)
