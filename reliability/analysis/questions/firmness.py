"""How firm is the verdict: what drives it, and what would it take to overturn it?"""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context

import numpy as np

from reliability.analysis.questions.what_if import Case, badness, products_behind, system_rates, with_more
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult, assess_configuration
from reliability.analysis.studies.evidence import Evidence
from reliability.domain import quantities as show
from reliability.domain.study import Verdict
from reliability.stats.redundancy import unavailability
from reliability.stats.thresholds import first_count, last_value

MOST_FURTHER_FAILURES = 10**9
_MTTR_RANGE = (1e-9, 1e12)
_RATE_RANGE = (1e-15, 1e15)
_CURVE_POINTS = 41


@dataclass(frozen=True)
class UnitMargin:
    """``further_failures`` of this unit alone, with no more hours, leave the verdict as it is.

    It is ``None`` where no number would change it: the verdict is already missed, or has room for any.
    """

    unit: str
    hours: float
    failures: int
    further_failures: int | None


@dataclass(frozen=True)
class SystemMargin:
    """The highest rate of a system that meets the target, with any others at their planning rates.

    It is ``None`` where those others miss the target by themselves.
    """

    system: str
    planning_rate: float
    conservative_rate: float
    break_even_rate: float | None

    @property
    def break_even_mtbf(self) -> float | None:
        return self.break_even_rate and show.MILLION / self.break_even_rate


@dataclass(frozen=True)
class Challenge:
    """The outcome if the customer rejects every exclusion, and the unmatched failures count too.

    The unmatched ones are charged to the product where they do most harm.
    """

    exclusions: int
    unmatched: int
    charged_to: str | None
    outcome: ConfigurationResult


@dataclass(frozen=True)
class Firmness:
    """``driver`` is the unit with the thinnest evidence, in the system that causes most downtime.

    A break-even MTTR is the longest, in hours, that meets the target; the conservative one keeps it met.
    """

    verdict: Verdict
    mttr_hours: float
    driver: str | None
    units: tuple[UnitMargin, ...]
    systems: tuple[SystemMargin, ...]
    break_even_mttr: float | None
    conservative_break_even_mttr: float | None
    challenge: Challenge

    @property
    def holds_if_challenged(self) -> bool:
        return self.challenge.outcome.verdict is self.verdict

    @property
    def sentence(self) -> str:
        """How many more failures the verdict survives."""
        if not self.units:
            return "Every rate here is assumed, so no failure in the field changes the verdict."
        if self.verdict is Verdict.MISSED:
            return "The target is missed even at the observed rates, so more failures would only confirm it."
        limits = {
            unit.unit: unit.further_failures for unit in self.units if unit.further_failures is not None
        }
        if not limits:
            return "No number of further failures would change the verdict."
        weakest = min(limits, key=lambda unit: (limits[unit], unit != self.driver))
        worse = Verdict.NOT_PROVEN if self.verdict is Verdict.MET else Verdict.MISSED
        if limits[weakest] == 0:
            return f"One more failure of {weakest} would change the verdict, to “{worse}” or worse."
        return (
            f"The verdict stays “{self.verdict}” through {show.counted(limits[weakest], 'more failure')} "
            f"of {weakest}{', the unit with least room' if len(self.units) > 1 else ''}."
        )

    @property
    def driver_sentence(self) -> str | None:
        for unit in self.units:
            if unit.unit == self.driver:
                return (
                    f"{unit.unit} drives the verdict: it rests on {show.hours(unit.hours)} in service, "
                    "the thinnest evidence for the weight it carries."
                )
        return None

    @property
    def mttr_sentence(self) -> str:
        if self.break_even_mttr is None or self.conservative_break_even_mttr is None:
            return "No repair is quick enough to meet the target."
        if self.break_even_mttr == math.inf:
            return "The target is met however long repairs take."
        return (
            "For a verdict of “met”, repairs must average no more than "
            f"{show.hours_at_least(self.conservative_break_even_mttr)}; at the planning rate the target "
            f"allows {show.hours_at_least(self.break_even_mttr)}. "
            f"The study takes {show.hours(self.mttr_hours)}."
        )

    @property
    def mtbf_sentence(self) -> str:
        return " ".join(map(_mtbf_sentence, self.systems))

    @property
    def challenge_sentence(self) -> str:
        challenge = self.challenge
        counted = [
            *([show.counted(challenge.exclusions, "excluded failure")] if challenge.exclusions else []),
            *([show.counted(challenge.unmatched, "unmatched failure")] if challenge.unmatched else []),
        ]
        if not counted:
            return "No failure of these units is excluded or unmatched, so the customer has none to dispute."
        change = "is still" if self.holds_if_challenged else "becomes"
        charged = f" Unmatched failures are charged to {challenge.charged_to}, where they do most harm."
        return (
            f"If the customer counts the {' and the '.join(counted)} too, the verdict {change} "
            f"“{challenge.outcome.verdict}”.{charged if challenge.unmatched else ''}"
        )

    @property
    def sentences(self) -> tuple[str, ...]:
        """The whole answer, the main finding first."""
        details = (self.driver_sentence, self.mttr_sentence, self.mtbf_sentence, self.challenge_sentence)
        return (self.sentence, *filter(None, details))


@dataclass(frozen=True)
class MttrPoint:
    mttr_hours: float
    unavailability: float
    conservative_unavailability: float


def firmness(result: StudyResult, option: ConfigurationResult) -> Firmness:
    """What a configuration's verdict rests on, and how far each input can move before it changes."""
    return Firmness(
        verdict=option.verdict,
        mttr_hours=result.mttr_hours,
        driver=_driver(result, option),
        units=_unit_margins(result, option),
        systems=tuple(_system_margin(result, option, system) for system in option.rates),
        break_even_mttr=_break_even_mttr(option, "planning"),
        conservative_break_even_mttr=_break_even_mttr(option, "conservative"),
        challenge=_challenge(result, option),
    )


def mttr_curve(option: ConfigurationResult, found: Firmness) -> tuple[MttrPoint, ...]:
    """Unavailability against MTTR, over a range that takes in the study's and both break-even values."""
    marks = (found.mttr_hours, found.break_even_mttr, found.conservative_break_even_mttr)
    finite = [hours for hours in marks if hours and hours < math.inf]
    return tuple(
        MttrPoint(hours, _at_mttr(option, "planning", hours), _at_mttr(option, "conservative", hours))
        for hours in map(float, np.geomspace(min(finite) / 3, max(finite) * 3, _CURVE_POINTS))
    )


def _driver(result: StudyResult, option: ConfigurationResult) -> str | None:
    rates = system_rates(option, "conservative")

    def downtime(system: str) -> float:
        blocks = (block for block in option.configuration.blocks if block.system == system)
        return unavailability(blocks, rates, result.mttr_hours)

    measured = [system for system in rates if option.rates[system].driver]
    return option.rates[max(measured, key=downtime)].driver if measured else None


def _unit_margins(result: StudyResult, option: ConfigurationResult) -> tuple[UnitMargin, ...]:
    def fatal_failure(product: str) -> int | None:
        def changes(count: int) -> bool:
            evidence = with_more(result.evidence, failures={product: count})
            return _judged(result, option, evidence).verdict is not option.verdict

        return None if option.verdict is Verdict.MISSED else first_count(changes, MOST_FURTHER_FAILURES)

    fatal = {product: fatal_failure(product) for product in products_behind(option)}
    units = {unit.name: unit for rates in option.rates.values() for unit in rates.units if unit.evidence}
    return tuple(
        UnitMargin(
            name,
            unit.hours,
            unit.failures,
            min((count - 1 for tally in unit.evidence if (count := fatal[tally.name])), default=None),
        )
        for name, unit in units.items()
    )


def _system_margin(result: StudyResult, option: ConfigurationResult, system: str) -> SystemMargin:
    planning = system_rates(option, "planning")

    def meets(rate: float) -> bool:
        down = unavailability(option.configuration.blocks, planning | {system: rate}, result.mttr_hours)
        return down <= option.allowed_unavailability

    rates = option.rates[system]
    return SystemMargin(system, rates.planning, rates.conservative, last_value(meets, *_RATE_RANGE))


def _at_mttr(option: ConfigurationResult, case: Case, mttr_hours: float) -> float:
    return unavailability(option.configuration.blocks, system_rates(option, case), mttr_hours)


def _break_even_mttr(option: ConfigurationResult, case: Case) -> float | None:
    return last_value(
        lambda hours: _at_mttr(option, case, hours) <= option.allowed_unavailability, *_MTTR_RANGE
    )


def _challenge(result: StudyResult, option: ConfigurationResult) -> Challenge:
    products = products_behind(option)
    excluded = {
        tally.name: tally.non_relevant for tally in result.evidence.products if tally.name in products
    }
    evidence = with_more(result.evidence, failures=excluded)
    unmatched = evidence.unmatched.failures
    if not (unmatched and products):
        return Challenge(sum(excluded.values()), 0, None, _judged(result, option, evidence))
    outcomes = {
        product: _judged(result, option, with_more(evidence, failures={product: unmatched}))
        for product in products
    }
    worst = max(products, key=lambda product: badness(outcomes[product]))
    return Challenge(sum(excluded.values()), unmatched, worst, outcomes[worst])


def _judged(result: StudyResult, option: ConfigurationResult, evidence: Evidence) -> ConfigurationResult:
    return assess_configuration(result.study, evidence, option.configuration)


def _mtbf_sentence(margin: SystemMargin) -> str:
    if margin.break_even_mtbf is None:
        return f"No MTBF of {margin.system} is enough, since the other systems miss the target by themselves."
    needed = f"{margin.system} needs an MTBF of at least {_hours_needed(margin.break_even_mtbf)}"
    if not margin.planning_rate:
        return f"{needed}; it is assumed never to fail."
    return (
        f"{needed}; its planning figure is {show.hours(show.MILLION / margin.planning_rate)} and its "
        f"conservative one {show.hours_at_least(show.MILLION / margin.conservative_rate)}."
    )


def _hours_needed(hours: float) -> str:
    """A requirement, rounded up to three digits or the whole hour so that it stays enough."""
    digits = max(3, len(f"{hours:.0f}"))
    return show.hours(float(Context(digits, ROUND_CEILING).create_decimal(repr(hours))))
