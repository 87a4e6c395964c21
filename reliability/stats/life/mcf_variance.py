"""The Lawless-Nadeau variance of the mean cumulative function, in time proportional to the data.

The variance is Σ S² over units, where S adds up (own failures − d/n)/n over the steps at which a unit is at
risk. Taken literally that costs units × steps. But with the drift A = Σ d/n², S = c − δA, where δ says
whether the unit is at risk, and the offset c and δ change only when it enters, leaves or fails. So Σc², Σcδ
and Σδ² are running totals of those changes, and Σ S² = Σc² − 2AΣcδ + A²Σδ².
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from reliability.stats.life.data import Histories
from reliability.stats.life.risk_set import Flags, Floats, Indices, totals

# At each step and one past the last, the changes in Σc², Σcδ and Σδ².
_Changes = tuple[Floats, Floats, Floats]


@dataclass(frozen=True, eq=False)
class Steps:
    """The distinct failure ages. Each span is at risk from its ``first`` step up to, but not at, its ``end``.

    ``drift[k]`` is A just before step k. Each failure is at step ``of_failure``, and adds ``own`` to c.
    """

    ages: Floats
    failures: Floats
    at_risk: Floats
    drift: Floats
    first: Indices
    end: Indices
    of_failure: Indices
    own: Floats

    @classmethod
    def of(cls, histories: Histories) -> Self:
        ages, of_failure = np.unique(histories.failure_age, return_inverse=True)
        failures = totals(of_failure, histories.failure_count, len(ages))
        first, end = _steps_until(ages, histories.entry), _steps_until(ages, histories.exit)
        units = histories.units[histories.span_of]
        watched = np.cumsum(totals(first, units, len(ages) + 1) - totals(end, units, len(ages) + 1))
        # A unit that fails at the very age at which it enters was there to fail.
        at_risk = np.maximum(watched[:-1], 1)
        drift = np.concatenate([[0.0], np.cumsum(failures / at_risk**2)])
        own = histories.failure_count / histories.units[histories.failure_of] / at_risk[of_failure]
        return cls(ages, failures, at_risk, drift, first, end, of_failure, own)

    def total(self, step: Indices, weights: Floats) -> Floats:
        return totals(step, weights, len(self.drift))


def lawless_nadeau_variance(histories: Histories, steps: Steps) -> Floats:
    """At each step. Most units are watched once and from new, and those need hardly any sorting."""
    count, failed = len(histories.units), histories.failure_of
    end = np.zeros(count, dtype=np.intp)
    end[histories.span_of] = steps.end
    plain = np.bincount(histories.span_of, minlength=count) == 1
    plain[histories.span_of[steps.first > 0]] = False
    plain[failed[steps.of_failure >= end[failed]]] = False
    changes = _from_new(histories, steps, plain, end)
    if not plain.all():
        for change, more in zip(changes, _any_history(histories, steps, ~plain), strict=True):
            np.add(change, more, out=change)
    squares, products, presence = (np.cumsum(change)[:-1] for change in changes)
    drift = steps.drift[1:]
    return np.maximum(squares - 2 * drift * products + drift**2 * presence, 0)


def _from_new(histories: Histories, steps: Steps, chosen: Flags, end: Indices) -> _Changes:
    """For histories that are at risk from the first step until their ``end``, and fail only in between."""
    units, failed = histories.units * chosen, histories.failure_of
    order = np.argsort(failed * len(steps.drift) + steps.of_failure, kind="stable")
    failed, step, own = failed[order], steps.of_failure[order], steps.own[order]
    weighted = units[failed] * own
    leaving, offset_leaving = steps.total(end, units), steps.total(end[failed], weighted)
    squares = steps.total(step, weighted * (2 * _running_totals(failed, own) - own))
    squares += steps.drift * (steps.drift * leaving - 2 * offset_leaving)
    presence = -leaving
    presence[0] += units.sum()
    return squares, steps.total(step, weighted) - offset_leaving, presence


def _any_history(histories: Histories, steps: Steps, chosen: Flags) -> _Changes:
    """Goes through each history's entries, exits and failures in order."""
    spans, failures = np.flatnonzero(chosen[histories.span_of]), np.flatnonzero(chosen[histories.failure_of])
    owner, first, end = histories.span_of[spans], steps.first[spans], steps.end[spans]
    history = np.concatenate([owner, owner, histories.failure_of[failures]])
    step = np.concatenate([first, end, steps.of_failure[failures]])
    order = np.argsort(history * len(steps.drift) + step)
    history, step = history[order], step[order]
    offset_change = np.concatenate([steps.drift[first], -steps.drift[end], steps.own[failures]])[order]
    presence_change = np.repeat([1.0, -1.0, 0.0], [len(spans), len(spans), len(failures)])[order]
    offset, presence = (_running_totals(history, change) for change in (offset_change, presence_change))
    offset_before, presence_before = offset - offset_change, presence - presence_change
    units = histories.units[history]
    return (
        steps.total(step, units * (offset**2 - offset_before**2)),
        steps.total(step, units * (offset * presence - offset_before * presence_before)),
        steps.total(step, units * (presence**2 - presence_before**2)),
    )


def _running_totals(history: Indices, changes: Floats) -> Floats:
    """Cumulative sums that start again with each history."""
    starts = np.flatnonzero(np.diff(history, prepend=-1))
    running = np.cumsum(changes)
    return running - np.repeat((running - changes)[starts], np.diff(starts, append=len(history)))


def _steps_until(ages: Floats, edges: Floats) -> Indices:
    """How many of the ages are at or below each edge."""
    counts = np.zeros(len(edges), dtype=np.intp)
    highest = edges.max(initial=0)
    if ages.size and highest >= ages[0]:
        # Searching is several times quicker in roughly ascending order, and 16 bits take no time to sort.
        order = np.argsort((edges / (highest or 1) * 65535).astype(np.uint16), kind="stable")
        counts[order] = np.searchsorted(ages, edges[order], side="right")
    return counts
