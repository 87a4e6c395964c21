"""Tests of a constant failure rate against one that rises or falls.

Both work on the total time on test. Let u be the share of all the fleet's time that was run at ages up to
a failure's age. If the rate is constant the u are uniform on (0, 1), whenever units enter and leave. The
form that compares each unit with its own watch fails there: a unit that is scrapped when it fails always
seems to have failed late.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc, ndtr

from reliability.domain.errors import NoEstimateError
from reliability.stats.life.risk_set import Floats, RiskSet


@dataclass(frozen=True)
class TrendTest:
    """``laplace`` is above zero where the rate rises. A quarter's share is 0.25 at a constant rate."""

    failures: int
    mean_share: float
    laplace: float
    early_p_value: float
    in_first_quarter: float
    in_last_quarter: float

    @property
    def p_value(self) -> float:
        """Of the Laplace test, two-sided."""
        return 2 * float(ndtr(-abs(self.laplace)))

    @property
    def rising_p_value(self) -> float:
        return float(ndtr(-self.laplace))


def trend_test(risk_set: RiskSet, failure_ages: Floats, counts: Floats) -> TrendTest:
    """The Laplace test, z = (Σu − r/2)/√(r/12), and a test for failures that crowd into early life.

    The second is MIL-HDBK-189's: −2 Σ ln u is chi-square with 2r degrees of freedom. It sees early
    failures that wear-out later on would hide from the first, and is used for that side only.
    """
    failures = float(counts.sum())
    if not failures or not risk_set.total_time:
        raise NoEstimateError("A trend test needs operating time and at least one failure.")
    shares = risk_set.share_until(failure_ages)
    mean_share = float(counts @ shares) / failures
    # A failure before any time was run has no logarithm, and tells nothing of the rate.
    timed = shares > 0
    early = gammaincc(counts[timed].sum(), -counts[timed] @ np.log(shares[timed])) if timed.any() else 1
    return TrendTest(
        failures=round(failures),
        mean_share=mean_share,
        laplace=(mean_share - 0.5) * math.sqrt(12 * failures),
        early_p_value=float(early),
        in_first_quarter=float(counts[shares <= 0.25].sum()) / failures,
        in_last_quarter=float(counts[shares >= 0.75].sum()) / failures,
    )
