"""MTBF and its chi-square bounds, for a constant failure rate."""

from dataclasses import dataclass

from reliability.domain.quantities import DEFAULT_CONFIDENCE, HOURS_PER_YEAR, MILLION
from reliability.stats.checks import check_confidence, check_count, check_not_negative


@dataclass(frozen=True)
class MtbfEstimate:
    """An MTBF in hours, with the evidence behind it. A figure that the evidence can't give is ``None``.

    ``lower`` is one-sided and ``interval`` two-sided, both at ``confidence``. ``planning_rate`` is per
    million hours.
    """

    hours: float
    failures: int
    confidence: float
    failure_terminated: bool
    mtbf: float | None
    lower: float | None
    interval: tuple[float | None, float | None]
    planning_rate: float | None

    @property
    def fit(self) -> float | None:
        """The planning rate in failures per thousand million hours."""
        return None if self.planning_rate is None else 1000 * self.planning_rate

    @property
    def annual_failure_rate(self) -> float | None:
        """Failures per unit in 8,760 operating hours, at the planning rate."""
        return None if self.planning_rate is None else self.planning_rate * HOURS_PER_YEAR / MILLION

    @property
    def lower_degrees_of_freedom(self) -> int:
        return _lower_degrees_of_freedom(self.failures, self.failure_terminated)

    @property
    def lower_chi_square(self) -> float:
        return chi_square(self.confidence, self.lower_degrees_of_freedom)


def estimate_mtbf(
    hours: float, failures: int, confidence: float = DEFAULT_CONFIDENCE, *, failure_terminated: bool = False
) -> MtbfEstimate:
    """Estimate MTBF from T operating hours and r failures, assuming a constant failure rate.

    MTBF is T/r. At confidence C the one-sided lower bound is 2T/χ²(C; 2r+2), and the two-sided interval
    runs from 2T/χ²((1+C)/2; 2r+2) to 2T/χ²((1−C)/2; 2r), open above when nothing has failed. Where the
    watch ended at a failure rather than on a date, the lower bounds take 2r degrees of freedom.
    """
    check_not_negative(hours=hours)
    check_count(failures=failures)
    check_confidence(confidence)
    if hours == 0:
        return MtbfEstimate(hours, failures, confidence, failure_terminated, None, None, (None, None), None)
    degrees = _lower_degrees_of_freedom(failures, failure_terminated)
    return MtbfEstimate(
        hours=hours,
        failures=failures,
        confidence=confidence,
        failure_terminated=failure_terminated,
        mtbf=hours / failures if failures else None,
        lower=2 * hours / chi_square(confidence, degrees),
        interval=(
            2 * hours / chi_square((1 + confidence) / 2, degrees),
            2 * hours / chi_square((1 - confidence) / 2, 2 * failures) if failures else None,
        ),
        planning_rate=planning_rate(hours, failures),
    )


def planning_rate(hours: float, failures: int) -> float:
    """Failures per million hours: r/T, or the 50% bound χ²(0.5; 2)/2T where nothing has failed."""
    return MILLION * (failures or chi_square(0.5, 2) / 2) / hours


def chi_square(probability: float, degrees_of_freedom: float) -> float:
    """The left-tail quantile χ²(p; v). ``scipy.stats`` has it too, but takes a second to import."""
    # Imported late, so that a command can be reading its logs while this loads.
    from scipy.special import gammaincinv

    return 2 * float(gammaincinv(degrees_of_freedom / 2, probability))


def _lower_degrees_of_freedom(failures: int, failure_terminated: bool) -> int:
    # A watch without failures can't have ended at one.
    return 2 * failures if failure_terminated and failures else 2 * failures + 2
