"""A predicted rate held against the rate that a product shows in the field."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from reliability.analysis.parts.fleet import product_tally
from reliability.domain import quantities as show
from reliability.domain.quantities import DEFAULT_CONFIDENCE, MILLION
from reliability.stats.checks import check_not_negative
from reliability.stats.mtbf import estimate_mtbf
from reliability.store.workspace import Workspace


class Finding(StrEnum):
    """Where a prediction lies against the field rate and its interval."""

    OPTIMISTIC = "optimistic"
    POSSIBLY_OPTIMISTIC = "possibly optimistic"
    CONSISTENT = "consistent"
    CONSERVATIVE = "conservative"
    UNTESTED = "untested"


@dataclass(frozen=True)
class FieldRate:
    """A product's r/T per million hours, with its two-sided interval. Without hours they are ``None``."""

    product: str
    hours: float
    failures: int
    confidence: float
    rate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class FieldComparison:
    """``predicted_rate`` is per million hours, as the field's figures are."""

    predicted_rate: float
    field: FieldRate

    @property
    def ratio(self) -> float | None:
        """The prediction over the field rate: above 1 is on the safe side."""
        return self.predicted_rate / self.field.rate if self.field.rate else None

    @property
    def finding(self) -> Finding:
        field = self.field
        if field.rate is None or field.lower is None or field.upper is None:
            return Finding.UNTESTED
        if self.predicted_rate < field.lower:
            return Finding.OPTIMISTIC
        if self.predicted_rate < field.rate * (1 - 1e-9):
            return Finding.POSSIBLY_OPTIMISTIC
        return Finding.CONSISTENT if self.predicted_rate <= field.upper else Finding.CONSERVATIVE

    @property
    def optimistic(self) -> bool:
        """Whether the field rate is above the prediction by more than chance explains."""
        return self.finding is Finding.OPTIMISTIC

    @property
    def sentence(self) -> str:
        field = self.field
        if self.finding is Finding.UNTESTED:
            return f"{field.product} has no operating hours yet, so the prediction can't be checked."
        opening = {
            Finding.OPTIMISTIC: "The prediction is optimistic",
            Finding.POSSIBLY_OPTIMISTIC: "The prediction may be optimistic, or the field unlucky",
            Finding.CONSISTENT: "The prediction agrees with the field",
            Finding.CONSERVATIVE: "The prediction is conservative",
        }[self.finding]
        bounds = f"{show.percent(field.confidence)} interval {show.figure(field.lower)} to "
        seen = show.figure(field.rate) if field.failures else f"no failure in {show.hours(field.hours)}"
        return (
            f"{opening}: it gives {show.figure(self.predicted_rate)} failures per million hours, and "
            f"{field.product} shows {seen} in the field ({bounds}{show.figure(field.upper)})."
        )


def product_rate(
    workspace: Workspace, as_of: date, product: str, confidence: float = DEFAULT_CONFIDENCE
) -> FieldRate:
    """A product's field rate under its own settings. Refuses a product that the logs lack."""
    tally = product_tally(workspace, as_of, product)
    shortest, longest = estimate_mtbf(tally.hours, tally.relevant, confidence).interval
    if shortest is None:
        return FieldRate(tally.name, tally.hours, tally.relevant, confidence, None, None, None)
    return FieldRate(
        product=tally.name,
        hours=tally.hours,
        failures=tally.relevant,
        confidence=confidence,
        rate=MILLION * tally.relevant / tally.hours,
        lower=MILLION / longest if longest else 0,
        upper=MILLION / shortest,
    )


def compare_with_field(
    workspace: Workspace,
    as_of: date,
    product: str,
    predicted_rate: float,
    confidence: float = DEFAULT_CONFIDENCE,
) -> FieldComparison:
    """Hold ``predicted_rate``, per million hours, against a product's field rate and its interval."""
    check_not_negative(predicted_rate=predicted_rate)
    return FieldComparison(predicted_rate, product_rate(workspace, as_of, product, confidence))
