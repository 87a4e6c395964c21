"""How many failures the units now running will have in the coming periods."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import betainc

from reliability.stats.checks import check_confidence
from reliability.stats.life.risk_set import Floats
from reliability.stats.life.weibull import Estimate, Weibull, WeibullFit

_MOST_FAILURES = 10**12


@dataclass(frozen=True, eq=False)
class Running:
    """Groups of ``units``. A row of ``ages`` is a group's age now, then at the end of each coming period."""

    units: Floats
    ages: Floats
    repaired: bool

    def expected(self, life: Weibull) -> Floats:
        """Failures by the end of each period: ΔH a unit if repaired, and 1 − exp(−ΔH) if not."""
        hazard = life.cumulative_hazard(self.ages)
        gained = hazard[:, 1:] - hazard[:, :1]
        return self.units @ (gained if self.repaired else -np.expm1(-gained))


@dataclass(frozen=True)
class Forecast:
    """Failures in each period, and from now to the end of each, with two-sided prediction intervals."""

    periods: tuple[Estimate, ...]
    cumulative: tuple[Estimate, ...]
    confidence: float

    @property
    def total(self) -> Estimate:
        return self.cumulative[-1]


def forecast_by_age(running: Running, fit: WeibullFit, *, multiplier: float = 1) -> Forecast:
    """From a fitted curve. The interval allows for chance, and for doubt about both shape and scale.

    ``multiplier`` is the returns to expect for each failure of the kind that was fitted.
    """
    weights, lives = zip(*fit.alternatives(), strict=True)
    per_failure = multiplier / fit.failures * np.array([running.expected(life) for life in lives])
    predictive = _Predictive(np.array(weights), per_failure, fit.failures)
    return predictive.forecast(multiplier * running.expected(fit.distribution), running, fit.confidence)


def forecast_at_constant_rate(running: Running, hours: float, failures: int, confidence: float) -> Forecast:
    """From r failures in T hours. With none, the expected count uses the planning rate, ln 2/T."""
    check_confidence(confidence)
    counted = failures or math.log(2)
    expected = running.expected(Weibull(1, math.log(hours / counted)))
    return _Predictive(np.ones(1), expected[np.newaxis] / counted, failures).forecast(
        expected, running, confidence
    )


@dataclass(frozen=True, eq=False)
class _Predictive:
    """A mixture of negative binomials: Poisson counts whose rate is itself known only from r failures.

    ``per_failure`` has a row for each of ``weights``: the count to expect for each failure seen so far. As
    in the chi-square interval, the upper limit takes r + 1.
    """

    weights: Floats
    per_failure: Floats
    failures: int

    def forecast(self, expected: Floats, running: Running, confidence: float) -> Forecast:
        most = math.inf if running.repaired else math.ceil(running.units.sum())
        return Forecast(
            self._by_period()._estimates(np.diff(expected, prepend=0), confidence, most),
            self._estimates(expected, confidence, most),
            confidence,
        )

    def _by_period(self) -> Self:
        return type(self)(self.weights, np.diff(self.per_failure, prepend=0), self.failures)

    def _estimates(self, expected: Floats, confidence: float, most: float) -> tuple[Estimate, ...]:
        return tuple(
            Estimate(
                min(most, float(value)),
                min(most, self._quantile((1 - confidence) / 2, self.failures, odds)),
                min(most, self._quantile((1 + confidence) / 2, self.failures + 1, odds)),
            )
            for value, odds in zip(expected, np.maximum(self.per_failure.T, 0), strict=True)
        )

    def _quantile(self, probability: float, size: int, odds: Floats) -> float:
        def reached(count: int) -> bool:
            return not size or bool(self.weights @ betainc(size, count + 1, 1 / (1 + odds)) >= probability)

        limit = 1
        while not reached(limit):
            if (limit := 4 * limit) > _MOST_FAILURES:
                return math.inf
        return bisect_left(range(limit), True, key=reached)
