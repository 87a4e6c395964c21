"""The steps between a study's inputs and its result, for a reader who wants to check the arithmetic."""

from dataclasses import dataclass

from reliability.domain.quantities import MILLION
from reliability.domain.tally import Tally
from reliability.stats.mtbf import MtbfEstimate, chi_square, estimate_mtbf
from reliability.stats.series import SeriesRates, SeriesUnit

MEDIAN_CHI_SQUARE = chi_square(0.5, 2)


@dataclass(frozen=True)
class FayFeuerTerms:
    """y = Σ w·r, v = Σ w²·r and m = max w, the gamma that they define, and its quantile."""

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
        return self.assumed + self.scale * chi_square(self.confidence, 2 * self.shape) / 2


def fay_feuer_terms(system: SeriesRates) -> FayFeuerTerms | None:
    """``None`` where every rate is assumed."""
    weights: dict[Tally, float] = {}
    for unit in system.units:
        for tally in unit.evidence:
            weights[tally] = weights.get(tally, 0) + MILLION * unit.quantity / unit.hours
    if not weights:
        return None
    return FayFeuerTerms(
        observed=sum(weight * tally.relevant for tally, weight in weights.items()),
        variance=sum(weight**2 * tally.relevant for tally, weight in weights.items()),
        largest=max(weights.values()),
        assumed=sum(unit.quantity * unit.assumed_rate for unit in system.units if not unit.evidence),
        confidence=system.confidence,
    )


def unit_estimate(unit: SeriesUnit, confidence: float) -> MtbfEstimate:
    return estimate_mtbf(unit.hours, unit.failures, confidence)
