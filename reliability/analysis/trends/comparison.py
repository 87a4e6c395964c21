"""Does any batch, customer or revision fail more often than the others?"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial

import numpy as np

from reliability.analysis.trends.fleet import TOLERABLE_WITHOUT_AGE, AgedFleet, aged_fleet, labels
from reliability.domain import quantities as show
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.tally import Tally
from reliability.stats.life.constant_rate import FALSE_ALARM_RATE
from reliability.stats.life.counts import Outliers, find_outliers
from reliability.stats.life.curves import mean_cumulative_function
from reliability.stats.life.risk_set import Floats, totals
from reliability.stats.mtbf import MtbfEstimate, estimate_mtbf
from reliability.store.cache import cached
from reliability.store.tallies import tallies
from reliability.store.workspace import Workspace


class Standing(StrEnum):
    WORSE = "worse"
    MAY_BE_AGE = "differs, but age may explain it"
    IN_LINE = "in line"
    BETTER = "better"


@dataclass(frozen=True)
class ComparedGroup:
    """``rate_ratio`` is its failure rate over that of the other groups, less any that are worse."""

    tally: Tally
    estimate: MtbfEstimate
    standing: Standing
    rate_ratio: float | None
    p_value: float

    @property
    def evidence(self) -> str:
        failures = f"{show.counted(self.tally.relevant, 'failure')} in {show.hours(self.tally.hours)}"
        if self.rate_ratio is None:
            return f"has had {failures}, and the others none"
        return f"fails {show.figure(self.rate_ratio, 2)} times as often as the others ({failures})"


@dataclass(frozen=True)
class Comparison:
    """``groups`` have the worst first. ``left_out`` failures are in none that has a name and hours."""

    by: str
    groups: tuple[ComparedGroup, ...]
    left_out: int

    def standing(self, standing: Standing) -> tuple[ComparedGroup, ...]:
        return tuple(group for group in self.groups if group.standing is standing)

    @property
    def sentence(self) -> str:
        if len(self.groups) < 2:
            return f"There is nothing to compare: fewer than two values of “{self.by}” have operating hours."
        if worse := self.standing(Standing.WORSE):
            others = f" {len(worse) - 1:,} more also stand out." if len(worse) > 2 else ""
            others = f" {worse[1].tally.name} also stands out." if len(worse) == 2 else others
            return f"{self.by.capitalize()} {worse[0].tally.name} {worse[0].evidence}.{others}"
        if self.standing(Standing.MAY_BE_AGE):
            return f"Failure rates differ by {self.by}, but the ages of the units may explain that."
        return f"No {self.by} fails more often than chance explains."

    @property
    def caveats(self) -> tuple[str, ...]:
        failures = show.counted(self.left_out, "relevant failure")
        return (f"{failures} left out, whose {self.by} is not recorded or has no hours.",) * bool(
            self.left_out
        )


@cached
def compare(workspace: Workspace, scope: Scope, product: str, by: str, confidence: float) -> Comparison:
    """Where all groups share one rate, any is called worse or better in at most 5% of comparisons."""
    groups = tallies(workspace, scope.where("product", product), by).groups
    fleet = partial(aged_fleet, workspace, scope, product, by)
    return compare_groups(groups, fleet, by, confidence, FALSE_ALARM_RATE)


def compare_groups(
    groups: Sequence[Tally],
    fleet: Callable[[], AgedFleet],
    by: str,
    confidence: float,
    false_alarm_rate: float,
) -> Comparison:
    """A group stands out only if it does so both per hour and against other units of the same ages.

    ``fleet`` fetches the ages, split by the same column. That is costly, and needed only if a group differs.
    """
    tested = [group for group in groups if group.hours > 0 and group.name != NOT_RECORDED]
    failures = np.array([group.relevant for group in tested], dtype=float)
    hours = np.array([group.hours for group in tested], dtype=float)
    per_hour = find_outliers(failures, hours, false_alarm_rate)
    flagged = (per_hour.worse | per_hour.better).any()
    same_age = (flagged and _at_the_same_ages(tested, fleet(), false_alarm_rate)) or per_hour
    usual = ~per_hour.worse
    other_failures = failures[usual].sum() - failures * usual
    other_hours = hours[usual].sum() - hours * usual

    def compared(index: int, group: Tally) -> ComparedGroup:
        others = other_failures[index]
        ratio = float(group.relevant / group.hours * other_hours[index] / others) if others else None
        estimate = estimate_mtbf(group.hours, group.relevant, confidence)
        standing = _standing(per_hour, same_age, index)
        return ComparedGroup(group, estimate, standing, ratio, float(per_hour.p_values[index]))

    ranked = sorted(
        (compared(index, group) for index, group in enumerate(tested)),
        key=lambda each: (each.standing is not Standing.WORSE, -each.tally.relevant / each.tally.hours),
    )
    return Comparison(by, tuple(ranked), sum(group.relevant for group in groups) - round(failures.sum()))


def _standing(per_hour: Outliers, same_age: Outliers, index: int) -> Standing:
    if per_hour.worse[index]:
        return Standing.WORSE if same_age.worse[index] else Standing.MAY_BE_AGE
    if per_hour.better[index]:
        return Standing.BETTER if same_age.better[index] else Standing.MAY_BE_AGE
    return Standing.IN_LINE


def _at_the_same_ages(groups: Sequence[Tally], fleet: AgedFleet, false_alarm_rate: float) -> Outliers | None:
    """The same test, with each group's hours replaced by the failures that the whole fleet has at its ages.

    Without it, the oldest batch of anything that wears out would be called bad. ``None`` where too few
    failures have an age to tell.
    """
    counts, histories, record = fleet.counts, fleet.histories, fleet.record
    at_age_zero = counts.dead_on_arrival + counts.before_service
    if counts.in_summary or not counts.with_age or counts.share_without_age > TOLERABLE_WITHOUT_AGE:
        return None
    mcf = mean_cumulative_function(histories)
    expected = histories.span_units * (mcf.at(histories.exit) - mcf.at(histories.entry))
    new_units = histories.span_units * (histories.entry == 0)
    if new_units.any():
        expected = expected + at_age_zero * new_units / new_units.sum()
    placed = record.failures["in_scope"] & ~np.isnan(record.failures["age"])

    def by_group(texts: np.ndarray, weights: Floats) -> Floats:
        names, codes = labels(texts)
        sums = dict(zip(map(str.lower, names), totals(codes, weights, len(names)), strict=True))
        return np.array([sums.get(group.name.lower(), 0.0) for group in groups])

    observed = by_group(record.failures["label"][placed], record.failures["quantity"][placed])
    return find_outliers(observed, by_group(record.spans["label"], expected), false_alarm_rate)
