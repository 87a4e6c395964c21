"""What happens if a second system fails: how likely is an outage, and how long would it last?"""

import math
from dataclasses import dataclass

from reliability.analysis.questions.what_if import system_rates
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.domain import quantities as show
from reliability.stats.outage import FirstOutage, outages_an_hour, paper_outage_probability

_ONE_IN_A_MILLION = 1e-6


@dataclass(frozen=True)
class OutageRisk:
    """A configuration's outages, at the planning rate. An outage is any time with too few systems working.

    ``probability`` is the exact chance of at least one in ``period_hours``, starting with every system
    working. ``paper_probability`` is McCollin and Disney's approximation, given only where every group has
    one spare. ``survives`` is how many systems can be down at once, wherever they are, with no outage.
    """

    period_hours: float
    probability: float
    conservative_probability: float
    paper_probability: float | None
    outages_a_year: float
    mean_hours_to_first: float
    mean_outage_hours: float | None
    survives: int
    has_common_cause: bool
    limit: float | None

    @property
    def within_limit(self) -> bool | None:
        return None if self.limit is None else self.probability <= self.limit

    @property
    def sentence(self) -> str:
        """The chance of an outage, and how long one lasts."""
        parts = [f"The chance of an outage in {period_words(self.period_hours)} is {odds(self.probability)}."]
        if self.limit is not None:
            side = "within" if self.within_limit else "above"
            parts.append(f"That is {side} the limit of {show.percent(self.limit)}.")
        if self.mean_outage_hours:
            parts.append(f"An outage would last {show.duration(self.mean_outage_hours)} on average.")
        return " ".join(parts)

    @property
    def frequency_sentence(self) -> str | None:
        if not self.outages_a_year or self.mean_hours_to_first == math.inf:
            return None
        return (
            f"In the long run there are {show.figure(self.outages_a_year, 2)} outages a year, and the first "
            f"comes after {show.duration(self.mean_hours_to_first)} on average."
        )

    @property
    def tolerance_sentence(self) -> str:
        """What it takes to cause an outage."""
        if self.survives == 0:
            return "There is a group with no spare, so a single failure there is an outage."
        shock = " So is any failure with a common cause." if self.has_common_cause else ""
        if self.survives == 1:
            return (
                "One failure is covered by a spare. A second in the same group, before the first is "
                f"repaired, is an outage.{shock}"
            )
        return (
            f"A second failure is covered too. Having {self.survives + 1:,} systems down at once in the "
            f"same group is an outage.{shock}"
        )

    @property
    def paper_sentence(self) -> str | None:
        if self.paper_probability is None:
            return None
        ratio = self.probability / self.paper_probability if self.paper_probability else 0
        gap = f", {show.figure(ratio, 2)} times too low" if ratio >= 1.5 else ""
        return (
            f"For comparison only: McCollin and Disney's approximation gives "
            f"{chance(self.paper_probability)}{gap}. It counts only the periods in which exactly one system "
            "fails, so it is not used in any verdict."
        )


def outage_risk(result: StudyResult, option: ConfigurationResult) -> OutageRisk:
    """The exact chance of an outage in the study's period, with outages a year and the time to the first."""
    blocks, period_hours = option.configuration.blocks, result.study.period_hours
    planning = (blocks, system_rates(option, "planning"), result.mttr_hours)
    first = FirstOutage.of(*planning)
    conservative = FirstOutage.of(blocks, system_rates(option, "conservative"), result.mttr_hours)
    frequency = outages_an_hour(*planning)
    return OutageRisk(
        period_hours=period_hours,
        probability=first.chance_within(period_hours),
        conservative_probability=conservative.chance_within(period_hours),
        paper_probability=paper_outage_probability(*planning, period_hours),
        outages_a_year=frequency * show.HOURS_PER_YEAR,
        mean_hours_to_first=first.mean_hours,
        mean_outage_hours=option.unavailability / frequency if frequency else None,
        survives=min(block.spares for block in blocks),
        has_common_cause=any(block.common_cause for block in blocks),
        limit=result.study.search.outage_limit,
    )


def chance(probability: float | None) -> str:
    """A percentage, down to one in a million. The model's assumptions don't bear smaller ones."""
    tiny = probability is not None and probability < _ONE_IN_A_MILLION
    return "< 0.0001%" if tiny else show.percent(probability)


def odds(probability: float) -> str:
    """``3.15% (about 1 in 32)``."""
    if probability < _ONE_IN_A_MILLION:
        return "less than one in a million"
    if probability < 0.2:
        one_in = float(f"{1 / probability:.2g}")
        return f"{chance(probability)} (about 1 in {one_in:,.0f})"
    return "over 99.9%" if probability == 1 else chance(probability)


def period_words(hours: float) -> str:
    """``a year``, ``5 years`` or ``720 h``."""
    years, rest = divmod(hours, show.HOURS_PER_YEAR)
    if rest:
        return show.hours(hours)
    return "a year" if years == 1 else show.counted(int(years), "year")
