"""Failure rates by safety class, and the probability of failure on demand (IEC 61508)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reliability.domain.errors import InputError
from reliability.domain.fmeda import HOURS_PER_FIT, VOTINGS, Effect, Voting
from reliability.stats.checks import check_not_negative, check_positive

# Above this λDU·T the first-order formulas are no longer close.
APPROXIMATION_LIMIT = 0.1


@dataclass(frozen=True)
class ClassRates:
    """In FIT."""

    safe_detected: float = 0
    safe_undetected: float = 0
    dangerous_detected: float = 0
    dangerous_undetected: float = 0
    no_effect: float = 0

    @property
    def dangerous(self) -> float:
        return self.dangerous_detected + self.dangerous_undetected

    @property
    def safety_related(self) -> float:
        return self.safe_detected + self.safe_undetected + self.dangerous

    @property
    def total(self) -> float:
        return self.safety_related + self.no_effect

    @property
    def safe_failure_fraction(self) -> float | None:
        """(SD + SU + DD) / (SD + SU + DD + DU). Failures with no effect are left out."""
        covered = self.safe_detected + self.safe_undetected + self.dangerous_detected
        return covered / self.safety_related if self.safety_related else None

    @property
    def diagnostic_coverage(self) -> float | None:
        """DD / (DD + DU)."""
        return self.dangerous_detected / self.dangerous if self.dangerous else None


def classify(fit: float, effect: Effect, coverage: float) -> ClassRates:
    """A mode's rate in its class, of which the share ``coverage`` is detected."""
    check_not_negative(fit=fit)
    _check_share(coverage=coverage)
    detected = fit * coverage
    if effect is Effect.SAFE:
        return ClassRates(safe_detected=detected, safe_undetected=fit - detected)
    if effect is Effect.DANGEROUS:
        return ClassRates(dangerous_detected=detected, dangerous_undetected=fit - detected)
    return ClassRates(no_effect=fit)


def summed(rates: Iterable[ClassRates]) -> ClassRates:
    return ClassRates(*map(math.fsum, zip(*(vars(each).values() for each in rates), strict=True)))


@dataclass(frozen=True)
class DemandFailure:
    """The two parts of an average probability of failure on demand, and the terms behind them."""

    independent: float
    common_cause: float
    channel_down_hours: float
    group_down_hours: float
    undetected_per_test: float

    @property
    def probability(self) -> float:
        return min(1, self.independent + self.common_cause)

    @property
    def approximation_holds(self) -> bool:
        return self.undetected_per_test <= APPROXIMATION_LIMIT


def demand_failure(
    rates: ClassRates,
    voting: Voting,
    *,
    proof_test_hours: float,
    repair_hours: float,
    common_cause: float = 0,
) -> DemandFailure:
    """The average probability of failure on demand of identical channels (IEC 61508-6 Annex B).

    With T between proof tests, repair time R and t(k) = (1 − DC)(T/k + R) + DC·R, it is λD·t(2) for 1oo1
    and twice that for 2oo2. For 1oo2 it is 2L²·t(2)·t(3) + CC, and for 2oo3 6L²·t(2)·t(3) + CC, where
    L = (1 − β/2)λDD + (1 − β)λDU and CC = (β/2)λDD·R + β·λDU(T/2 + R).

    It assumes low demand, constant rates, and a proof test that finds every undetected failure.
    """
    if voting not in VOTINGS:
        raise InputError(f"voting is {voting!r}; it must be one of: {', '.join(VOTINGS)}.")
    check_positive(proof_test_hours=proof_test_hours)
    check_not_negative(repair_hours=repair_hours)
    _check_share(common_cause=common_cause)
    detected = rates.dangerous_detected / HOURS_PER_FIT
    undetected = rates.dangerous_undetected / HOURS_PER_FIT
    hidden = 1 - (rates.diagnostic_coverage or 0)
    channel_down, group_down = (hidden * proof_test_hours / k + repair_hours for k in (2, 3))
    if voting in ("1oo1", "2oo2"):
        independent, common = (1 if voting == "1oo1" else 2) * (detected + undetected) * channel_down, 0.0
    else:
        own_rate = (1 - common_cause / 2) * detected + (1 - common_cause) * undetected
        independent = (2 if voting == "1oo2" else 6) * own_rate**2 * channel_down * group_down
        common = common_cause * (
            detected * repair_hours / 2 + undetected * (proof_test_hours / 2 + repair_hours)
        )
    return DemandFailure(independent, common, channel_down, group_down, undetected * proof_test_hours)


def sil_band(probability: float) -> int | None:
    """n where 10^−(n+1) ≤ PFD < 10^−n. There is no band above 4, and none from 0.1 up."""
    check_not_negative(probability=probability)
    # Twelve digits keep float noise from lifting a figure on a boundary into the better band.
    rounded = float(f"{probability:.12g}")
    return next((band for band in (4, 3, 2, 1) if rounded < float(f"1e-{band}")), None)


def _check_share(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= value <= 1:
            raise InputError(f"{name} is {value!r}; it must be from 0 to 1, such as 0.9 for 90%.")
