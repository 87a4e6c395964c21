"""How likely a stretch without any event is."""

from reliability.stats.checks import check_count, check_not_negative, check_positive


def chance_of_silence(events: int, hours: float, silent_hours: float) -> float:
    """The chance of no event in ``silent_hours``, straight after ``events`` of them took ``hours``.

    It is (T / (T + s))^n. In a Poisson process the next gap over the mean of n earlier ones has the F
    distribution with 2 and 2n degrees of freedom whatever the rate, so this allows for the rate being
    estimated. It assumes a constant rate.
    """
    check_count(events=events)
    check_positive(hours=hours)
    check_not_negative(silent_hours=silent_hours)
    return (hours / (hours + silent_hours)) ** events
