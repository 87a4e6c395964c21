"""Spares on the shelf, against Poisson demand."""

from scipy.special import pdtr

from reliability.domain.errors import NoEstimateError
from reliability.stats.checks import check_count, check_not_negative
from reliability.stats.thresholds import first_count

_MOST_SPARES = 10**15


def protection(spares: int, expected_demand: float) -> float:
    """The chance that Poisson demand with this mean is no more than ``spares``."""
    check_count(spares=spares)
    check_not_negative(expected_demand=expected_demand)
    return float(pdtr(spares, expected_demand))


def spares_for(level: float, expected_demand: float) -> int:
    """The fewest spares whose `protection` reaches ``level``.

    With every failed item sent for repair or replaced, the number away at any moment is Poisson with mean
    rate × mean turnaround, whatever the spread of the turnaround (Palm's theorem).
    """
    spares = first_count(lambda count: protection(count, expected_demand) >= level, _MOST_SPARES)
    if spares is None:
        raise NoEstimateError(f"No stock of spares covers a demand of {expected_demand:g} a turnaround.")
    return spares
