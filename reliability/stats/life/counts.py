"""Exact tests and limits for counts of failures: between groups, and from period to period."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, pdtr, pdtrik

from reliability.stats.life.risk_set import Flags, Floats

# What lies beyond three standard deviations on one side of a normal curve, as on any control chart.
BEYOND_A_LIMIT = 0.00135


@dataclass(frozen=True, eq=False)
class Outliers:
    """For each group, whether it stands out, and its p-value after correction for the number of tests."""

    worse: Flags
    better: Flags
    p_values: Floats


def at_least(counts: Floats, total: float, shares: Floats) -> Floats:
    """The binomial chance of each count or more, out of ``total``."""
    tail = betainc(np.maximum(counts, 1), total - counts + 1, np.clip(shares, 0, 1))
    return np.where(counts > 0, tail, 1.0)


def find_outliers(failures: Floats, exposure: Floats, false_alarm_rate: float) -> Outliers:
    """Test each group's rate against that of the others together.

    If all share one rate then, given the total, a group's failures are binomial with its share of the
    exposure. The two-sided p-value is twice the smaller tail, multiplied by the number of groups
    (Bonferroni). Groups found worse are set aside and the rest tested again, so that one bad batch doesn't
    make every other look good. Where all are alike, any is flagged with chance ``false_alarm_rate`` at most.
    """
    worse, better = np.zeros((2, len(failures)), dtype=bool)
    p_values = np.ones(len(failures))
    left = np.flatnonzero(exposure > 0)
    while len(left) > 1:
        counts, shares = failures[left], exposure[left] / exposure[left].sum()
        total = float(counts.sum())
        high, low = at_least(counts, total, shares), at_least(total - counts, total, 1 - shares)
        p_values[left] = np.minimum(1, 2 * len(left) * np.minimum(high, low))
        flagged = p_values[left] <= false_alarm_rate
        worse[left] = flagged & (high < low)
        if not worse[left].any():
            better[left] = flagged
            break
        left = left[~worse[left]]
        p_values[left] = 1
    return Outliers(worse, better, p_values)


def control_limits(expected: Floats) -> tuple[Floats, Floats]:
    """The least and most failures that are in control: Poisson, with at most `BEYOND_A_LIMIT` beyond each."""
    return _poisson_quantile(BEYOND_A_LIMIT, expected), _poisson_quantile(1 - BEYOND_A_LIMIT, expected)


def _poisson_quantile(probability: float, means: Floats) -> Floats:
    above = np.ceil(np.nan_to_num(pdtrik(probability, means)))
    below = np.maximum(above - 1, 0)
    return np.where(pdtr(below, means) >= probability, below, above)
