"""Curves that assume no distribution: the mean cumulative function and Kaplan-Meier."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from reliability.domain.quantities import DEFAULT_CONFIDENCE
from reliability.stats.checks import check_confidence
from reliability.stats.life.data import Histories, LifeData
from reliability.stats.life.risk_set import Floats, Indices, RiskSet, summed, totals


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
    ages, failure_step = np.unique(histories.failure_age, return_inverse=True)
    failures = totals(failure_step, histories.failure_count, len(ages))
    first_step, end_step = (
        np.searchsorted(ages, edge, "right") for edge in (histories.entry, histories.exit)
    )
    units = histories.units[histories.span_of]
    watched = np.cumsum(totals(first_step, units, len(ages) + 1) - totals(end_step, units, len(ages) + 1))
    # A unit that fails at the very age at which it enters was there to fail.
    at_risk = np.maximum(watched[:-1], 1)
    variance = _lawless_nadeau(histories, failure_step, first_step, end_step, failures, at_risk)
    values = np.cumsum(failures / at_risk) / histories.reported
    errors = np.sqrt(variance) / histories.reported
    spread = np.exp(ndtri((1 + confidence) / 2) * errors / values)
    return StepCurve(ages, at_risk, failures, values, errors, values / spread, values * spread, confidence)


def _lawless_nadeau(
    histories: Histories,
    failure_step: Indices,
    first_step: Indices,
    end_step: Indices,
    failures: Floats,
    at_risk: Floats,
) -> Floats:
    """Σ S² over units, where S adds up (own failures − d/n)/n over the steps at which a unit is at risk.

    Taken literally that costs units × steps. But with A = Σ d/n², S = c − δA, where δ says whether the unit
    is at risk, and c and δ change only when it enters, leaves or fails. So Σc², Σcδ and Σδ² are running
    totals of those changes, and Σ S² = Σc² − 2AΣcδ + A²Σδ².
    """
    steps, spans = len(failures), len(first_step)
    drift = np.concatenate([[0.0], np.cumsum(failures / at_risk**2)])
    own = histories.failure_count / histories.units[histories.failure_of] / at_risk[failure_step]
    history = np.concatenate([histories.span_of, histories.span_of, histories.failure_of])
    step = np.concatenate([first_step, end_step, failure_step])
    order = np.argsort(history * (steps + 1) + step)
    history, step = history[order], step[order]
    offset_change = np.concatenate([drift[first_step], -drift[end_step], own])[order]
    presence_change = np.concatenate([np.ones(spans), -np.ones(spans), np.zeros(len(own))])[order]

    starts = np.flatnonzero(np.diff(history, prepend=-1))
    offset = np.cumsum(offset_change)
    offset -= np.repeat((offset - offset_change)[starts], np.diff(starts, append=len(history)))
    # Every span that opens also closes, so this one is back at zero between histories.
    presence = np.cumsum(presence_change)
    offset_before, presence_before = offset - offset_change, presence - presence_change
    weights = histories.units[history]

    def running(change: Floats) -> Floats:
        return np.cumsum(totals(step, weights * change, steps + 1))[:-1]

    variance = (
        running(offset**2 - offset_before**2)
        - 2 * drift[1:] * running(offset * presence - offset_before * presence_before)
        + drift[1:] ** 2 * running(presence**2 - presence_before**2)
    )
    return np.maximum(variance, 0)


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
