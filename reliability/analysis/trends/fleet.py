"""A product's logs as histories by age, with an account of the failures that could not be placed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.scope import Scope
from reliability.stats.life.data import Histories, LifeData
from reliability.stats.life.risk_set import Flags, Floats, Indices, RiskSet, totals
from reliability.stats.life.trend import TrendTest, trend_test
from reliability.store.cache import cached
from reliability.store.histories import NO_HISTORY, ProductRecord, product_records
from reliability.store.workspace import Workspace

# With a greater share of failures lacking an age, figures by age are noticeably too good.
TOLERABLE_WITHOUT_AGE = 0.1
# Meters that differ from the calendar by more than this factor can't be mixed with it.
_TOLERABLE_METER_RATIO = 1.25


@dataclass(frozen=True)
class FailureCounts:
    """Where a product's relevant failures went. Only ``with_age`` enter the analyses by age."""

    with_age: int
    without_age: int
    dead_on_arrival: int
    before_service: int
    in_summary: int

    @property
    def logged(self) -> int:
        return self.with_age + self.without_age + self.dead_on_arrival + self.before_service

    @property
    def share_without_age(self) -> float:
        return self.without_age / (self.with_age + self.without_age or 1)


class AgedFleet:
    """One product's units, ready for the statistics."""

    def __init__(self, record: ProductRecord) -> None:
        self.record = record
        self.product = record.product
        failures = record.failures
        self._counted: Flags = failures["in_scope"]
        self.aged: Flags = self._counted & (failures["age"] > 0) & ~failures["before_service"]

    @cached_property
    def counts(self) -> FailureCounts:
        failures = self.record.failures
        in_service = self._counted & ~failures["before_service"]

        def total(rows: Flags) -> int:
            return int(failures["quantity"][rows].sum())

        return FailureCounts(
            with_age=total(self.aged),
            without_age=total(in_service & np.isnan(failures["age"])),
            dead_on_arrival=total(in_service & (failures["age"] == 0)),
            before_service=total(self._counted & failures["before_service"]),
            in_summary=self.record.summary_failures,
        )

    @cached_property
    def histories(self) -> Histories:
        spans, failures = self.record.spans, self.record.failures
        span_of, failure_of = self._numbering
        units = np.zeros(max(span_of.max(initial=-1), failure_of.max(initial=-1)) + 1)
        # A failure that its lot had no unit left for has no span, and stands for itself.
        units[failure_of] = failures["quantity"]
        units[span_of] = spans["units"]
        return Histories(
            units=units,
            span_of=span_of,
            entry=spans["entry"],
            exit=spans["exit"],
            failure_of=failure_of[self.aged],
            failure_age=failures["age"][self.aged],
            failure_count=failures["quantity"][self.aged],
            reported=self.record.reporting_fraction,
        )

    def lives(self, of_kind: Flags | None = None) -> LifeData:
        """Each unit's life to its first failure, or its first among the failure rows marked ``of_kind``.

        A unit that was dead on arrival, or that failed before it came into the scope, has no such life left.
        """
        failures = self.record.failures
        of_kind = np.ones_like(self.aged) if of_kind is None else of_kind
        uncounted = of_kind & ~self.aged & ~np.isnan(failures["age"])
        ended_at = np.full(len(self.histories.units), np.inf)
        np.minimum.at(ended_at, self._numbering[1][uncounted], failures["age"][uncounted])
        return self.histories.with_failures(of_kind[self.aged]).first_failures(ended_at)

    @cached_property
    def calendar(self) -> RiskSet:
        """The fleet's operating hours along the calendar."""
        spans = self.record.calendar
        return RiskSet.of(spans["entry"], spans["exit"], spans["duty"])

    @property
    def dated_failures(self) -> tuple[Floats, Floats]:
        """The moment and count of each failure whose unit's hours are in `calendar`."""
        failures = self.record.failures
        dated = self._counted & failures["on_calendar"] & ~failures["before_service"]
        return failures["moment"][dated], failures["quantity"][dated]

    def trend_by_age(self, of_kind: Flags | None = None) -> TrendTest | None:
        failures = self.record.failures
        rows = self.aged if of_kind is None else self.aged & of_kind
        return _tested(self.histories.risk_set, failures["age"][rows], failures["quantity"][rows])

    def trend_by_date(self) -> TrendTest | None:
        return _tested(self.calendar, *self.dated_failures)

    def failure_kinds(self, column: str, *, fewest: int) -> dict[str, Flags]:
        """The failure rows of each ``part`` or ``mode`` that has at least ``fewest`` failures with an age."""
        names, codes = labels(self.record.failures[column])
        counts = totals(codes[self.aged], self.histories.failure_count, len(names))
        return {names[code]: codes == code for code in np.flatnonzero(counts >= fewest) if names[code]}

    @cached_property
    def meter_ratio(self) -> float | None:
        """Meter readings at failure over the hours counted for those units, where the two disagree."""
        failures = self.record.failures
        both = self.aged & failures["from_meter"] & (failures["calendar_age"] > 0)
        if 2 * both.sum() <= self.aged.sum():
            return None
        ratio = float(failures["age"][both].sum() / failures["calendar_age"][both].sum())
        return None if 1 / _TOLERABLE_METER_RATIO <= ratio <= _TOLERABLE_METER_RATIO else ratio

    @property
    def caveats(self) -> tuple[str, ...]:
        """What a reader must know before trusting a figure by age."""
        counts = self.counts
        left_out = (
            (counts.without_age, "with no age, for want of a known serial, lot or meter reading"),
            (counts.dead_on_arrival, "dead on arrival"),
            (counts.before_service, "dated before the unit entered service"),
            (counts.in_summary if self.record.has_deliveries else 0, "from a service summary"),
        )
        parts = [f"{show.counted(count, 'failure')} {reason}" for count, reason in left_out if count]
        found = [f"Counted in MTBF but left out of the figures by age: {'; '.join(parts)}."] if parts else []
        if counts.share_without_age > TOLERABLE_WITHOUT_AGE:
            found.append(
                f"{show.percent(counts.share_without_age, 2)} of the failures have no age, so the curves by "
                "age and the lives look better than they are."
            )
        if self.meter_ratio is not None:
            found.append(
                f"Meters at failure read {show.percent(self.meter_ratio, 2)} of the hours counted for those "
                "units, so failed and running units are aged on different clocks and the figures by age are "
                "distorted. Correct the running hours a day, or log every unit's meter."
            )
        return tuple(found)

    @cached_property
    def _numbering(self) -> tuple[Indices, Indices]:
        """The position of each span's and each failure's history. A merged span is a history of its own."""
        of_spans, of_failures = self.record.spans["history"], self.record.failures["history"]
        merged = of_spans == NO_HISTORY
        known, positions = np.unique(np.concatenate([of_spans, of_failures]), return_inverse=True)
        span_of, failure_of = np.split(positions, [len(of_spans)])
        span_of[merged] = len(known) + np.arange(merged.sum())
        return span_of, failure_of


@cached
def aged_fleets(workspace: Workspace, scope: Scope, by: str) -> tuple[AgedFleet, ...]:
    return tuple(map(AgedFleet, product_records(workspace, scope, by)))


def aged_fleet(workspace: Workspace, scope: Scope, product: str, by: str = "batch") -> AgedFleet:
    for fleet in aged_fleets(workspace, scope, by):
        if fleet.product.lower() == product.strip().lower():
            return fleet
    raise InputError(f"There is no product “{product}” in the logs.")


def labels(texts: np.ndarray) -> tuple[list[str], Indices]:
    """The distinct texts regardless of letter case, as first spelled, and which of them each text is."""
    seen: dict[str, tuple[int, str]] = {}
    codes = {text: seen.setdefault(text.lower(), (len(seen), text))[0] for text in dict.fromkeys(texts)}
    return [name for _, name in seen.values()], np.fromiter(map(codes.__getitem__, texts), dtype=np.intp)


def _tested(risk_set: RiskSet, moments: Floats, counts: Floats) -> TrendTest | None:
    return trend_test(risk_set, moments, counts) if counts.size and risk_set.total_time else None
