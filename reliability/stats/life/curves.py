"""Curves that assume no distribution: the mean cumulative function and Kaplan-Meier."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from reliability.domain.quantities import DEFAULT_CONFIDENCE
from reliability.stats.checks import check_confidence
from reliability.stats.life.data import Histories, LifeData
from reliability.stats.life.mcf_variance import Steps, lawless_nadeau_variance
from reliability.stats.life.risk_set import Floats, RiskSet, summed


@dataclass(frozen=True, eq=False)
class StepCurve:
    """A curve that steps up at each age with a failure, and its two-sided pointwise band."""

    ages: Floats
    at_risk: Floats
    failures: Floats
    values: Floats
    standard_errors: Floats
    lower: Floats
    upper: Floats
    confidence: float

    def at(self, ages: Floats) -> Floats:
        return np.concatenate([[0.0], self.values])[np.searchsorted(self.ages, ages, side="right")]


def mean_cumulative_function(histories: Histories, confidence: float = DEFAULT_CONFIDENCE) -> StepCurve:
    """The mean number of failures a unit has had by each age: M(t) = Σ d/n, with d failures among n at risk.

    The variance is Lawless and Nadeau's, which lets some units be worse than others. The band,
    M·exp(±z·se/M), stays above zero. Units are assumed to enter and leave regardless of their condition.
    """
    check_confidence(confidence)
    steps = Steps.of(histories)
    values = np.cumsum(steps.failures / steps.at_risk) / histories.reported
    errors = np.sqrt(lawless_nadeau_variance(histories, steps)) / histories.reported
    spread = np.exp(ndtri((1 + confidence) / 2) * errors / values)
    band = values / spread, values * spread
    return StepCurve(steps.ages, steps.at_risk, steps.failures, values, errors, *band, confidence)


def kaplan_meier(data: LifeData, confidence: float = DEFAULT_CONFIDENCE) -> StepCurve:
    """The share of units that have failed by each age: F(t) = 1 − Π(1 − d/n).

    The variance is Greenwood's, and the band is taken on ln(−ln(1 − F)) to stay between 0 and 1. A failure
    within an interval is placed at its end, which is exact where all units share the same intervals.
    """
    check_confidence(confidence)
    ages, failures = summed(
        np.concatenate([data.failure_age, data.interval_end]),
        np.concatenate([data.failure_count, data.interval_count]),
    )
    risk_set = RiskSet.of(
        np.concatenate([data.entry, data.interval_start]),
        np.concatenate([data.exit, data.interval_end]),
        np.concatenate([data.units, data.interval_count]),
    )
    at_risk = np.maximum(risk_set.at_risk(ages), failures)
    surviving = np.cumprod(1 - failures / at_risk)
    alive = surviving > 0
    with np.errstate(divide="ignore", invalid="ignore"):
        log_error = np.sqrt(np.cumsum(failures / (at_risk * (at_risk - failures))))
        spread = np.exp(ndtri((1 + confidence) / 2) * log_error / -np.log(surviving))
        errors = np.where(alive, surviving * log_error, 0)
        lower, upper = (np.where(alive, 1 - surviving**power, 0) for power in (1 / spread, spread))
    # Greenwood's formula has nothing to say once every unit has failed, so the last lower limit stands.
    lower = np.where(alive, lower, lower[alive][-1] if alive.any() else 0)
    upper = np.where(alive, upper, 1)
    return StepCurve(ages, at_risk, failures, 1 - surviving, errors, lower, upper, confidence)
