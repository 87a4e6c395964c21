"""Ranking failure modes: occurrence from a rate, and criticality."""

import math
from bisect import bisect_right

from reliability.domain.quantities import MILLION
from reliability.stats.checks import check_not_negative

# The probabilities at which ranks 2 to 10 start, in the Chrysler, Ford and General Motors FMEA manual.
OCCURRENCE_STARTS = (6.67e-6, 6.67e-5, 0.0005, 0.0025, 0.0125, 0.05, 0.125, 0.33, 0.5)


def mode_probability(mode_rate_per_million_hours: float, period_hours: float) -> float:
    """The chance that one unit has the mode in the period: 1 − exp(−λt), at a constant rate."""
    check_not_negative(mode_rate_per_million_hours=mode_rate_per_million_hours, period_hours=period_hours)
    return -math.expm1(-mode_rate_per_million_hours / MILLION * period_hours)


def occurrence_rank(probability: float) -> int:
    """The rank from 1 to 10 of a mode's probability. One on a boundary takes the higher rank."""
    check_not_negative(probability=probability)
    return 1 + bisect_right(OCCURRENCE_STARTS, probability)


def mode_criticality(
    *, effect_probability: float, mode_ratio: float, rate_per_million_hours: float, mission_hours: float
) -> float:
    """Cm = β × α × λ × t (MIL-STD-1629A): the expected number of such effects in a mission."""
    check_not_negative(
        effect_probability=effect_probability,
        mode_ratio=mode_ratio,
        rate_per_million_hours=rate_per_million_hours,
        mission_hours=mission_hours,
    )
    return effect_probability * mode_ratio * rate_per_million_hours / MILLION * mission_hours
