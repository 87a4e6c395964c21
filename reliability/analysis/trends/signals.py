"""What in the trends needs attention. Only what chance is unlikely to explain gets through."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

import numpy as np

from reliability.analysis.trends.calendar import period_name, period_starts
from reliability.analysis.trends.comparison import Standing, compare_groups
from reliability.analysis.trends.fleet import AgedFleet, aged_fleet, aged_fleets
from reliability.domain import quantities as show
from reliability.domain.problems import Attention
from reliability.domain.scope import Scope
from reliability.stats.life.constant_rate import FALSE_ALARM_RATE, FEWEST_TO_TEST
from reliability.stats.life.counts import at_least
from reliability.store.cache import cached
from reliability.store.histories import clock_hours
from reliability.store.returns import columns_in_use, tallies_within_products
from reliability.store.tallies import split_columns
from reliability.store.workspace import Workspace

RECENT_MONTHS = 3
MOST_NAMED = 3

_KINDS_OF_SIGNAL = 3
_REVISION_HEADERS = ("revision", "rev", "rev.", "design revision", "version")


def attention(workspace: Workspace, as_of: date) -> list[Attention]:
    """Bad batches, revisions and customers' fleets, parts that wear out, and recent months out of control.

    Where every product has one constant rate, the whole workspace raises any in at most 5% of cases.
    """
    return [Attention(message, "trends") for message in signals_within(workspace, Scope(as_of))]


@cached
def signals_within(workspace: Workspace, scope: Scope) -> tuple[str, ...]:
    fleets = [each for each in aged_fleets(workspace, scope, "batch") if each.counts.logged >= FEWEST_TO_TEST]
    return tuple(
        f"{fleet.product}: {message}"
        for fleet in fleets
        for message in product_signals(workspace, scope, fleet, FALSE_ALARM_RATE / len(fleets))
    )


def product_signals(
    workspace: Workspace, scope: Scope, fleet: AgedFleet, false_alarm_rate: float
) -> list[str]:
    """The false-alarm rate is shared equally between the kinds of signal, and again between their tests."""
    budget = false_alarm_rate / _KINDS_OF_SIGNAL
    return [
        *_bad_groups(workspace, scope, fleet.product, _columns_to_compare(workspace), budget),
        *_worn_parts(fleet, budget),
        *_bad_months(fleet, scope.as_of, budget),
    ]


def _columns_to_compare(workspace: Workspace) -> tuple[str, ...]:
    revisions = [column for column in split_columns(workspace) if column.lower() in _REVISION_HEADERS]
    return columns_in_use(workspace, ("batch", *revisions[:1], "customer"))


def _bad_groups(
    workspace: Workspace, scope: Scope, product: str, columns: Sequence[str], budget: float
) -> list[str]:
    """Only the first column that shows any: a bad batch also drags down its revision and its customers."""
    for column in columns:
        groups = tallies_within_products(workspace, scope, column).get(product, [])
        fleet = partial(aged_fleet, workspace, scope, product, column)
        compared = compare_groups(groups, fleet, column, show.DEFAULT_CONFIDENCE, budget / len(columns))
        if worse := compared.standing(Standing.WORSE):
            subject = "the fleet at" if column == "customer" else column.lower()
            named = [f"{subject} {group.tally.name} {group.evidence}." for group in worse[:MOST_NAMED]]
            more = len(worse) - MOST_NAMED
            return [*named, f"{more:,} more by {column} also fail too often."] if more > 0 else named
    return []


def _worn_parts(fleet: AgedFleet, budget: float) -> Iterator[str]:
    if fleet.meter_ratio is not None:
        return
    parts = fleet.failure_kinds("part", fewest=FEWEST_TO_TEST)
    for part, rows in parts.items():
        test = fleet.trend_by_age(rows)
        if test and test.rising_p_value <= budget / len(parts):
            half = np.median(fleet.record.failures["age"][rows & fleet.aged])
            yield (
                f"the part “{part}” is wearing out. Its {test.failures:,} failures grow more frequent with "
                f"age, and half came after {show.hours(float(f'{half:.2g}'))}."
            )


def _bad_months(fleet: AgedFleet, as_of: date, budget: float) -> Iterator[str]:
    """Given the total, a month's failures are binomial with its share of the hours."""
    starts = period_starts(date.min, as_of, "month", RECENT_MONTHS)
    moments, counts = fleet.dated_failures
    if not fleet.calendar.total_time or not starts:
        return
    # The as-of day has failures but no hours yet, so it is left out.
    edges = np.array([clock_hours(day) for day in (*starts, as_of)])
    failed_by = np.array([counts[moments < edge].sum() for edge in edges])
    failures, shares, total = np.diff(failed_by), np.diff(fleet.calendar.share_until(edges)), failed_by[-1]
    chances = at_least(failures, total, shares)
    high = [
        f"{period_name(start, 'month')} had {show.counted(round(count), 'failure')} where about "
        f"{show.figure(share * total, 2)} were expected"
        for start, count, share, chance in zip(starts, failures, shares, chances, strict=True)
        if share > 0 and chance <= budget / len(starts)
    ]
    if high:
        yield f"{', and '.join(high)}."
