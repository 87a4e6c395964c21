"""The failure rate of units in series, each known from its own limited evidence."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from scipy.special import gammaincinv

from reliability.domain.quantities import MILLION
from reliability.domain.tally import Tally
from reliability.stats.checks import check_confidence, check_positive
from reliability.stats.mtbf import planning_rate


@dataclass(frozen=True)
class SeriesUnit:
    """``quantity`` like units whose rate is pooled from ``evidence``, or else is ``assumed_rate``.

    Tallies with the same name are the same evidence, wherever they appear. Rates are for one unit, per
    million hours.
    """

    name: str
    quantity: int
    evidence: tuple[Tally, ...] = ()
    assumed_rate: float = 0

    @property
    def hours(self) -> float:
        return sum(tally.hours for tally in self.evidence)

    @property
    def failures(self) -> int:
        return sum(tally.relevant for tally in self.evidence)

    @property
    def observed_rate(self) -> float:
        return MILLION * self.failures / self.hours if self.evidence else self.assumed_rate

    @property
    def planning_rate(self) -> float:
        return planning_rate(self.hours, self.failures) if self.evidence else self.assumed_rate


@dataclass(frozen=True)
class FayFeuer:
    """y = Σ w·r, v = Σ w²·r and m = max w, which give a gamma with mean y + m and variance v + m²."""

    observed: float
    variance: float
    largest: float
    assumed: float
    confidence: float

    @property
    def shape(self) -> float:
        return (self.observed + self.largest) / self.scale

    @property
    def scale(self) -> float:
        return (self.variance + self.largest**2) / (self.observed + self.largest)

    @property
    def upper_limit(self) -> float:
        return self.assumed + self.scale * float(gammaincinv(self.shape, self.confidence))


@dataclass(frozen=True)
class SeriesRates:
    """Three rates per million hours, from the best case to the one that ``confidence`` supports.

    ``driver`` names the unit whose next failure would raise them most; none does if all are assumed.
    """

    units: tuple[SeriesUnit, ...]
    confidence: float
    observed: float
    planning: float
    conservative: float
    driver: str | None = None
    fay_feuer: FayFeuer | None = None


def series_rates(units: Sequence[SeriesUnit], confidence: float) -> SeriesRates:
    """Add up the units' rates, and bound the sum. Assumes constant rates.

    The observed rate is y = Σ w·r over independent Poisson counts r, where a count's weight w sums
    quantity/hours over every unit that draws on it, so shared evidence is never taken as independent.
    The conservative rate is the larger of the planning rate and Fay and Feuer's upper limit: the
    quantile of a gamma with mean y + m and variance Σ w²·r + m², where m is the largest weight.
    Assumed rates are added to all three as constants.
    """
    check_confidence(confidence)
    measured = [unit for unit in units if unit.evidence]
    weights: defaultdict[Tally, float] = defaultdict(float)
    for unit in measured:
        check_positive(**{f"hours of {unit.name}": unit.hours})
        for tally in unit.evidence:
            weights[tally] += MILLION * unit.quantity / unit.hours

    observed = sum(unit.quantity * unit.observed_rate for unit in units)
    planning = sum(unit.quantity * unit.planning_rate for unit in units)
    if not measured:
        return SeriesRates(tuple(units), confidence, observed, planning, planning)

    limit = FayFeuer(
        observed=sum(weight * tally.relevant for tally, weight in weights.items()),
        variance=sum(weight**2 * tally.relevant for tally, weight in weights.items()),
        largest=max(weights.values()),
        assumed=sum(unit.quantity * unit.assumed_rate for unit in units if not unit.evidence),
        confidence=confidence,
    )
    driver = max(measured, key=lambda unit: (max(map(weights.__getitem__, unit.evidence)), -unit.hours))
    conservative = max(planning, limit.upper_limit)
    return SeriesRates(tuple(units), confidence, observed, planning, conservative, driver.name, limit)
