"""Is each product's failure rate constant, as its MTBF bounds assume?"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from types import MappingProxyType

from reliability.analysis.trends.fleet import AgedFleet, aged_fleets
from reliability.domain import quantities as show
from reliability.domain.scope import Scope
from reliability.stats.life.constant_rate import FEWEST_TO_TRUST, Kind, judge_rate
from reliability.stats.life.trend import TrendTest
from reliability.store.cache import cached
from reliability.store.workspace import Workspace

# What was seen, and what it means for the MTBF figure.
_WORDS = {
    Kind.EARLY_LIFE: (
        "Units fail more often when they are new",
        "MTBF is an average: too good for new units, and too harsh for those that have run in.",
    ),
    Kind.WEARING_OUT: (
        "Units fail more often as they get older",
        "MTBF and its lower bound are too good for the older units, and will fall as the fleet ages.",
    ),
    Kind.IMPROVING: (
        "Failures have become less frequent over time",
        "If the failure log is complete up to this date, today's units do better than the MTBF says.",
    ),
    Kind.WORSENING: (
        "Failures have become more frequent over time",
        "MTBF and its lower bound are too good for the fleet as it is today.",
    ),
}
_URGENCY = (
    Kind.WEARING_OUT,
    Kind.WORSENING,
    Kind.EARLY_LIFE,
    Kind.IMPROVING,
    Kind.STEADY,
    Kind.TOO_LITTLE_DATA,
    Kind.NO_DATES,
)


@dataclass(frozen=True)
class Finding:
    """``sentence`` names no customer, batch or serial, so it can go to any customer."""

    product: str
    kind: Kind
    sentence: str
    by_age: TrendTest | None
    by_date: TrendTest | None

    @property
    def contradicts_constant_rate(self) -> bool:
        return self.kind in _WORDS

    @property
    def depends_on_age(self) -> bool:
        return self.kind in (Kind.EARLY_LIFE, Kind.WEARING_OUT)


def rate_findings(workspace: Workspace, as_of: date) -> Mapping[str, Finding]:
    """A finding for every product, by its name.

    A product whose rate is constant is found otherwise in at most 5% of cases, all tests together.
    """
    return findings_within(workspace, Scope(as_of))


@cached
def findings_within(workspace: Workspace, scope: Scope) -> Mapping[str, Finding]:
    fleets = aged_fleets(workspace, scope, "batch")
    return MappingProxyType({fleet.product: finding_of(fleet) for fleet in fleets})


def most_pressing_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (_URGENCY.index(finding.kind), finding.product.lower()))


def headline(findings: Sequence[Finding]) -> str:
    """All the findings in a sentence."""
    changing = [finding for finding in findings if finding.contradicts_constant_rate]
    steady = sum(finding.kind is Kind.STEADY for finding in findings)
    if len(changing) == 1:
        return f"The failure rate of {changing[0].product} is not constant, so read its MTBF with care."
    if changing:
        return (
            f"{len(changing):,} of {len(findings):,} products don't have a constant failure rate, so read "
            "their MTBF with care."
        )
    if steady:
        untested = " that has enough data to test" if steady < len(findings) else ""
        return f"The failure rate is steady for every product{untested}."
    if all(finding.kind is Kind.NO_DATES for finding in findings):
        return "A service summary has no dates, so it can't show a trend."
    return "There are too few dated failures to show a trend yet."


def finding_of(fleet: AgedFleet) -> Finding:
    if not fleet.record.has_deliveries:
        sentence = (
            "A service summary has no dates, so the constant failure rate that the MTBF bounds assume "
            "can't be tested."
        )
        return Finding(fleet.product, Kind.NO_DATES, sentence, None, None)
    # Failures and running units on different clocks would show a trend whatever the truth.
    by_age = fleet.trend_by_age() if fleet.meter_ratio is None else None
    by_date = fleet.trend_by_date()
    kind = judge_rate(by_age, by_date)
    return Finding(fleet.product, kind, _sentence(kind, by_age, by_date, fleet), by_age, by_date)


def _sentence(kind: Kind, by_age: TrendTest | None, by_date: TrendTest | None, fleet: AgedFleet) -> str:
    aged, dated = (test.failures if test else 0 for test in (by_age, by_date))
    if kind is Kind.STEADY:
        clocks = [
            name for name, count in (("with age", aged), ("over time", dated)) if count >= FEWEST_TO_TRUST
        ]
        return (
            f"{show.counted(max(aged, dated), 'failure')} show no clear change in the failure rate "
            f"{' or '.join(clocks)}, so the MTBF and its bounds stand."
        )
    if kind is Kind.TOO_LITTLE_DATA:
        return f"{_too_few(max(aged, dated), fleet)} The MTBF bounds assume that it is constant."
    seen, meaning = _WORDS[kind]
    on_age = kind in (Kind.EARLY_LIFE, Kind.WEARING_OUT)
    test = by_age if on_age else by_date
    return f"{seen}{_evidence(test, kind, on_age) if test else ''}. {meaning}"


def _too_few(placed: int, fleet: AgedFleet) -> str:
    if not fleet.counts.logged and not fleet.counts.in_summary:
        return "With no relevant failure, there is nothing to show whether the failure rate changes."
    if placed < fleet.counts.logged + fleet.counts.in_summary:
        failures = f"Too few failures can be placed in time ({placed:,})"
    else:
        failures = f"{show.counted(placed, 'failure')} {'is' if placed == 1 else 'are'} too few"
    return f"{failures} to show whether the failure rate changes."


def _evidence(test: TrendTest, kind: Kind, on_age: bool) -> str:
    rising = kind in (Kind.WEARING_OUT, Kind.WORSENING)
    share = test.in_last_quarter if rising else test.in_first_quarter
    # A trend can be real and yet not show in this one quarter.
    if share < 0.3:
        return ""
    quarter = ("oldest" if rising else "youngest") if on_age else ("latest" if rising else "earliest")
    return f": {share:.0%} of the failures came in the {quarter} 25% of the operating hours"
