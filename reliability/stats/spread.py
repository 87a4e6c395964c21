"""How far the rate of a part in one application may lie from a merged rate (NPRD-95)."""

import math
from statistics import NormalDist

from reliability.stats.checks import check_confidence, check_not_negative

LOG_SIGMA = 1.5


def spread(rate: float, coverage: float) -> tuple[float, float]:
    """The range rate × exp(±zσ) that holds ``coverage`` of real rates, if their logarithm has σ = 1.5.

    Chi-square bounds assume one population, and so don't apply to records merged from several.
    """
    check_not_negative(rate=rate)
    check_confidence(coverage)
    factor = math.exp(LOG_SIGMA * NormalDist().inv_cdf((1 + coverage) / 2))
    return rate / factor, rate * factor
