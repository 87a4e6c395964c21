"""The steps between a study's inputs and its result, for a reader who wants to check the arithmetic."""

from reliability.stats.mtbf import MtbfEstimate, chi_square, estimate_mtbf
from reliability.stats.series import SeriesUnit

MEDIAN_CHI_SQUARE = chi_square(0.5, 2)


def unit_estimate(unit: SeriesUnit, confidence: float) -> MtbfEstimate:
    return estimate_mtbf(unit.hours, unit.failures, confidence)
