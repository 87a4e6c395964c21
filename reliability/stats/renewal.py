"""Parts with a Weibull life that are replaced when they fail: how many fail, and what life that implies."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.domain.errors import InputError, NoEstimateError
from reliability.stats.checks import check_not_negative, check_positive

LEAST_SHAPE, MOST_SHAPE = 0.5, 10

_STEPS = 2000
# Mean lives after which the renewal function is a straight line, for every shape allowed.
_SETTLED = 40

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class PopulationLife:
    """The Weibull scale α at which ``population`` positions have ``failures`` in ``hours`` between them."""

    failures: int
    population: int
    hours: float
    shape: float
    age_ratio: float

    @property
    def hours_each(self) -> float:
        return self.hours / self.population

    @property
    def scale_hours(self) -> float:
        return self.hours_each / self.age_ratio

    @property
    def mean_hours(self) -> float:
        return self.scale_hours * mean_life(self.shape)


def mean_life(shape: float) -> float:
    """MTTF/α = Γ(1 + 1/shape)."""
    return math.gamma(1 + 1 / shape)


def renewals(age_ratio: float, shape: float) -> float:
    """M(t/α): the failures expected at one position by age t, each replaced at once by a new part.

    It solves M(t) = F(t) + ∫ M(t − s) dF(s), whose asymptote is t/μ + (σ²/μ² − 1)/2.
    """
    check_not_negative(age_ratio=age_ratio)
    _check_shape(shape)
    mean = mean_life(shape)
    if age_ratio > _SETTLED * mean:
        return age_ratio / mean + math.gamma(1 + 2 / shape) / (2 * mean**2) - 1
    return float(_renewal_curve(age_ratio, shape)[-1])


def apparent_rate(last_age_ratio: float, shape: float, points: int = 200) -> tuple[Floats, Floats]:
    """Ages t/α, and the rate dM/dt there in failures per α. It settles at α/MTTF."""
    check_positive(last_age_ratio=last_age_ratio)
    _check_shape(shape)
    every = _STEPS // points
    ages = np.linspace(0, last_age_ratio, _STEPS + 1)[::every]
    return (ages[1:] + ages[:-1]) / 2, np.diff(_renewal_curve(last_age_ratio, shape)[::every]) / np.diff(ages)


def life_from_population(failures: int, population: int, hours: float, shape: float) -> PopulationLife:
    """Find t/α at which M equals failures/population; then α = (hours/population)/(t/α).

    Assumes a known shape, and that every part was new at the start and ran the same hours.
    """
    # Slow to import, and only this function needs it.
    from scipy.optimize import brentq

    check_positive(population=population, hours=hours)
    check_not_negative(failures=failures)
    _check_shape(shape)
    if not failures:
        raise NoEstimateError("Nothing has failed, so the record can't say when these parts wear out.")
    each = failures / population
    # M lies between t/μ − 1 and F/(1 − F), which brackets the age.
    youngest, oldest = math.log1p(each) ** (1 / shape) / 2, 2 * mean_life(shape) * (each + 1)
    log_age = brentq(
        lambda log_age: math.log(renewals(math.exp(log_age), shape) / each),
        math.log(youngest),
        math.log(oldest),
        xtol=1e-9,
    )
    return PopulationLife(failures, population, hours, shape, math.exp(log_age))


def _renewal_curve(last_age_ratio: float, shape: float) -> Floats:
    """M on an even grid, from M(t) = F(t) + ∫ F(t − s) dM(s) with F taken at each step's midpoint."""
    ages = np.linspace(0, last_age_ratio, _STEPS + 1)
    failed = -np.expm1(-(ages[1:] ** shape))
    failed_midway = -np.expm1(-(((ages[1:] + ages[:-1]) / 2) ** shape))
    gains, so_far = np.zeros(_STEPS), 0.0
    for step in range(_STEPS):
        from_replacements = gains[:step] @ failed_midway[step:0:-1]
        gains[step] = (failed[step] + from_replacements - so_far) / (1 - failed_midway[0])
        so_far += gains[step]
    return np.concatenate(([0.0], np.cumsum(gains)))


def _check_shape(shape: float) -> None:
    if not LEAST_SHAPE <= shape <= MOST_SHAPE:
        raise InputError(f"shape is {shape!r}; it must be from {LEAST_SHAPE} to {MOST_SHAPE}.")
