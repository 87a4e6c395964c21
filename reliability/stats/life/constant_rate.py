"""One verdict on the constant-rate assumption, from several tests that share one false-alarm rate."""

from enum import StrEnum

from scipy.special import ndtri

from reliability.stats.life.trend import TrendTest

FALSE_ALARM_RATE = 0.05
TESTS = 3
FEWEST_TO_TEST = 5
FEWEST_TO_TRUST = 10

# Units get older as the calendar moves on, so one cause often trips both clocks. Age is the usual one, and
# the calendar has to fit clearly better: by this much in z², a likelihood ratio of about seven.
_CALENDAR_MARGIN = 4


class Kind(StrEnum):
    STEADY = "steady"
    IMPROVING = "improving"
    WORSENING = "getting worse"
    EARLY_LIFE = "early-life failures"
    WEARING_OUT = "wearing out"
    TOO_LITTLE_DATA = "too little data"
    NO_DATES = "no dates"


def judge_rate(by_age: TrendTest | None, by_date: TrendTest | None) -> Kind:
    """Combine the Laplace and early-life tests by age with the Laplace test by date.

    Each runs at a third of `FALSE_ALARM_RATE` (Bonferroni), so a constant rate is called anything but
    steady at most that often.
    """
    signals: list[tuple[float, Kind]] = []
    if by_age and by_age.failures >= FEWEST_TO_TEST:
        if _significant(by_age.p_value):
            signals.append((by_age.laplace**2, Kind.WEARING_OUT if by_age.laplace > 0 else Kind.EARLY_LIFE))
        if _significant(by_age.early_p_value):
            signals.append((float(ndtri(by_age.early_p_value)) ** 2, Kind.EARLY_LIFE))
    if by_date and by_date.failures >= FEWEST_TO_TEST and _significant(by_date.p_value):
        kind = Kind.WORSENING if by_date.laplace > 0 else Kind.IMPROVING
        signals.append((by_date.laplace**2 - _CALENDAR_MARGIN, kind))
    if signals:
        return max(signals)[1]
    enough = any(test and test.failures >= FEWEST_TO_TRUST for test in (by_age, by_date))
    return Kind.STEADY if enough else Kind.TOO_LITTLE_DATA


def _significant(p_value: float) -> bool:
    return p_value <= FALSE_ALARM_RATE / TESTS
