"""The Weibull likelihood, arranged so that a fit is a search in one dimension.

Write the cumulative hazard as H = exp(level + shape·x), where x = ln(age/oldest) is never above zero, so
nothing overflows. With r failures at known ages,

    ln L = r(level + ln shape) + shape·Σx − Σ spans [H(exit) − H(entry)] + Σ intervals ln(1 − exp(−ΔH)).

For a given shape, one pass over the spans gives all that is needed for any level.
"""

import math
from functools import cached_property

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel

from reliability.stats.life.data import LifeData
from reliability.stats.life.risk_set import Floats


class Likelihood:
    def __init__(self, data: LifeData) -> None:
        ran, late = (data.exit > data.entry) & (data.units > 0), data.entry > 0
        edges, weights = (data.exit, data.units) if ran.all() else (data.exit[ran], data.units[ran])
        if (late := late & ran).any():
            edges = np.concatenate([edges, data.entry[late]])
            weights = np.concatenate([weights, -data.units[late]])
        self.log_oldest = math.log(max(edges.max(initial=0), data.interval_end.max(initial=0)))
        self.edges = np.log(edges) - self.log_oldest
        self.weights = weights
        self.exact_failures = float(data.failure_count.sum())
        self.sum_of_logs = float(data.failure_count @ (np.log(data.failure_age) - self.log_oldest))
        self.interval_count = data.interval_count
        self.interval_end = np.log(data.interval_end) - self.log_oldest
        self.interval_ratio = data.interval_start / data.interval_end
        # A start at zero only ever meets a factor of zero, so any finite logarithm will do for it.
        self.interval_start = self.interval_end + np.log(
            np.where(self.interval_ratio, self.interval_ratio, 1)
        )

    def at(self, shape: float) -> "Slice":
        return Slice(self, shape)


class Slice:
    """The likelihood at one shape, as a function of the level."""

    def __init__(self, likelihood: Likelihood, shape: float) -> None:
        self.likelihood = likelihood
        self.shape = shape
        self._exposure = _weighted_powers(likelihood.edges, likelihood.weights, shape)
        self._start_share = likelihood.interval_ratio**shape
        self._log_gaps = shape * likelihood.interval_end + np.log1p(-self._start_share)

    def log_likelihood(self, level: float) -> float:
        data = self.likelihood
        total = data.exact_failures * (level + math.log(self.shape)) + self.shape * data.sum_of_logs
        if data.interval_count.size:
            log_gaps = level + self._log_gaps
            total += float(data.interval_count @ (log_gaps + np.log(exprel(-np.exp(log_gaps)))))
        return total - math.exp(level) * self._exposure[0]

    @cached_property
    def best_level(self) -> float:
        data = self.likelihood
        failures = data.exact_failures + data.interval_count.sum()
        highest = math.log(failures / self._exposure[0])
        if not data.interval_count.size:
            return highest
        # An interval's pull on the level, y/(exp(y) − 1), lies between 1 − y/2 and 1.
        lowest = math.log(failures / (self._exposure[0] + data.interval_count @ np.exp(self._log_gaps) / 2))

        def slope(level: float) -> float:
            pull = data.interval_count @ (1 / exprel(np.exp(level + self._log_gaps)))
            return float(data.exact_failures + pull - math.exp(level) * self._exposure[0])

        return float(brentq(slope, lowest - 0.01, highest + 0.01, xtol=1e-14))

    @property
    def best(self) -> float:
        """The profile log-likelihood of this shape."""
        return self.log_likelihood(self.best_level)

    @property
    def log_scale(self) -> float:
        return self.likelihood.log_oldest - self.best_level / self.shape

    def slopes(self) -> tuple[float, Floats]:
        """At the best level: the slope in the shape, and the information matrix of (level, shape)."""
        data, level, shape = self.likelihood, self.best_level, self.shape
        total, first, second = (math.exp(level) * moment for moment in self._exposure)
        gaps = np.exp(level + self._log_gaps)
        pull = 1 / exprel(gaps)
        bend = pull * (gaps + pull)
        growth, curve = (
            (data.interval_end**power - data.interval_start**power * self._start_share)
            / (1 - self._start_share)
            for power in (1, 2)
        )
        count = data.interval_count
        slope = data.exact_failures / shape + data.sum_of_logs - first + count @ (pull * growth)
        mixed = first + count @ ((bend - pull) * growth)
        in_shape = data.exact_failures / shape**2 + second + count @ (bend * growth**2 - pull * curve)
        return float(slope), np.array([[total + count @ (bend - pull), mixed], [mixed, in_shape]])

    def levels_at(self, log_likelihood: float) -> tuple[float, float]:
        """The two levels at which the likelihood has fallen to this value."""
        if self.best <= log_likelihood:
            return self.best_level, self.best_level

        def excess(level: float) -> float:
            return self.log_likelihood(level) - log_likelihood

        def crossing(step: float) -> float:
            while excess(self.best_level + step) > 0:
                step *= 2
            return float(brentq(excess, self.best_level, self.best_level + step))

        return crossing(-1), crossing(1)


# Blocks of this many numbers stay in the processor's cache from one operation to the next.
_BLOCK = 16_384
# Far below any exposure that matters, yet high enough for its reciprocal to be finite.
_LEAST_EXPOSURE = 1e-250


def _weighted_powers(logs: Floats, weights: Floats, shape: float) -> tuple[float, float, float]:
    """Σ w·exp(shape·x), and its first two derivatives in the shape."""
    total = first = second = 0.0
    for start in range(0, len(logs), _BLOCK):
        block = logs[start : start + _BLOCK]
        terms = np.exp(shape * block)
        terms *= weights[start : start + _BLOCK]
        total += float(terms.sum())
        terms *= block
        first += float(terms.sum())
        terms *= block
        second += float(terms.sum())
    return max(total, _LEAST_EXPOSURE), first, second
