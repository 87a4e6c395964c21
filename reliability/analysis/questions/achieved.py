"""After the contract is won: what availability was actually achieved?

The logs say how long units were down. They don't say which units worked together, so the availability
of a redundant configuration can only be estimated from them, never measured.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from reliability.analysis.data_quality import caveats, log_state
from reliability.analysis.questions.what_if import products_behind
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.tally import Tally
from reliability.stats.redundancy import unavailability
from reliability.stats.series import SeriesUnit
from reliability.store.downtime import DowntimeBasis as DowntimeBasis
from reliability.store.downtime import LoggedDowntime, logged_downtime, mean_downtime
from reliability.store.periods import first_day, period_tallies
from reliability.store.rows import column_values
from reliability.store.tallies import tallies
from reliability.store.workspace import Workspace

PeriodLength = Literal["month", "quarter", "year"]

MOST_PERIODS = 120
_MONTHS = {"month": 1, "quarter": 3, "year": 12}

_NO_DATED_HOURS = (
    "There are no dated operating hours here, so there is no achieved availability. It needs a delivery "
    "log with dates, and a failure log with each repair's hours or the date the unit went back."
)
_NO_DOWNTIME = (
    "No failure here has its downtime logged, so there is no achieved availability. Give the failure "
    "log a column for the hours that each repair took, or for the date the unit went back."
)
_ESTIMATE = (
    "The logs don't say which units worked together, so the configuration's figure is an estimate from the "
    "units' downtime, not a record of its outages."
)


@dataclass(frozen=True)
class Downtime:
    """The failures that stopped a unit, and their ``hours``, including those charged to ``unlogged`` ones.

    ``unit_unavailability`` is measured: downtime over downtime plus operating hours.
    ``configuration_unavailability`` is what that downtime implies for the configuration asked about.
    """

    failures: int
    unlogged: int
    hours: float
    unit_unavailability: float | None
    configuration_unavailability: float | None
    meets_target: bool | None


@dataclass(frozen=True)
class AchievedPeriod:
    """``supplier`` leaves out the failures classified as outside the supplier's control."""

    name: str
    start: date
    operating_hours: float
    all_causes: Downtime
    supplier: Downtime


@dataclass(frozen=True)
class Achieved:
    """``to_date`` is ``None``, and there are no periods, where the logs can't say; ``sentence`` says why."""

    periods: tuple[AchievedPeriod, ...]
    to_date: AchievedPeriod | None
    allowed_unavailability: float | None
    sentence: str
    caveats: tuple[str, ...] = ()


def achieved_availability(
    workspace: Workspace,
    scope: Scope,
    result: StudyResult | None = None,
    option: ConfigurationResult | None = None,
    *,
    period: PeriodLength = "quarter",
    since: date | None = None,
    downtime: DowntimeBasis = "repair",
) -> Achieved:
    """Availability from logged downtime, by calendar period and to date, for the units in ``scope``.

    With a study's ``result`` it covers the units of ``option`` (default: the featured one) and is set
    against the target. A failure's downtime is its repair hours, or else the time until it was returned;
    ``downtime="away"`` takes the longer of the two. A failure with neither is charged the study's MTTR or
    the mean logged downtime, whichever is longer.
    """
    if period not in _MONTHS or downtime not in ("repair", "away"):
        raise InputError(
            f"period is {period!r} and downtime is {downtime!r}; period must be month, quarter or year, "
            "and downtime repair or away."
        )
    option = option or (result.featured if result else None)
    allowed = option.allowed_unavailability if option else None
    products = products_behind(option) if option else ()
    chosen = scope.where("product", *products) if option else scope
    with workspace.read():
        first = first_day(workspace, chosen)
        starts = _starts(max(first, since or first), scope.as_of, _MONTHS[period]) if first else ()
        whole = period_tallies(workspace, chosen, starts) if starts else None
        if whole is None or not any(each.tally.hours for each in whole.periods):
            return Achieved((), None, allowed, _NO_DATED_HOURS)
        logged = logged_downtime(workspace, chosen, starts, downtime)
        mean_logged = mean_downtime(workspace, chosen, downtime)
        running = {name: period_tallies(workspace, scope.where("product", name), starts) for name in products}
        doubts = _doubts(workspace, chosen, whole.undated)

    if mean_logged is None and logged:
        return Achieved((), None, allowed, _NO_DOWNTIME)
    reckoner = _Reckoner(result, option, max(mean_logged or 0, result.mttr_hours if result else 0))

    def span(name: str, indices: Sequence[int]) -> AchievedPeriod:
        days = {starts[index] for index in indices}
        rows = [row for row in logged if row.start in days]
        hours = sum(whole.periods[index].tally.hours for index in indices)
        by_product = {
            product: sum(found.periods[index].tally.hours for index in indices)
            for product, found in running.items()
        }
        own = [row for row in rows if not row.outside_control]
        all_causes, supplier = (reckoner.downtime(each, hours, by_product) for each in (rows, own))
        return AchievedPeriod(name, min(days), hours, all_causes, supplier)

    to_date = span("To date", range(len(starts)))
    return Achieved(
        periods=tuple(span(name, [index]) for index, name in enumerate(_names(starts, period))),
        to_date=to_date,
        allowed_unavailability=allowed,
        sentence=_sentence(to_date, option),
        caveats=(*reckoner.caveats(to_date), *doubts),
    )


def customers(workspace: Workspace) -> tuple[str, ...]:
    return tuple(name for name in column_values(workspace, "customer") if name != NOT_RECORDED)


def customer_scope(workspace: Workspace, as_of: date, customer: str | None) -> Scope:
    """One customer's units, or else everyone's. Refuses a customer who has none."""
    if customer is None:
        return Scope(as_of)
    scope = Scope(as_of).where("customer", customer)
    if not tallies(workspace, scope, "product").groups:
        known = ", ".join(customers(workspace)[:20]) or "none"
        raise InputError(f"customer “{customer}” has no units in the logs, whose customers are: {known}.")
    return scope


@dataclass(frozen=True)
class _Reckoner:
    """Turns stoppages into availability. ``charged_hours`` stands in for a downtime that wasn't logged."""

    result: StudyResult | None
    option: ConfigurationResult | None
    charged_hours: float

    def downtime(
        self, rows: Sequence[LoggedDowntime], hours: float, running: Mapping[str, float]
    ) -> Downtime:
        down: defaultdict[str | None, float] = defaultdict(float)
        for row in rows:
            down[row.product] += row.hours + row.unlogged * self.charged_hours
        total = math.fsum(down.values())
        implied = self._implied(down, running) if hours else None
        return Downtime(
            failures=sum(row.failures for row in rows),
            unlogged=sum(row.unlogged for row in rows),
            hours=total,
            unit_unavailability=total / (total + hours) if hours else None,
            configuration_unavailability=implied,
            meets_target=None if implied is None else implied <= self._allowed,
        )

    def caveats(self, to_date: AchievedPeriod) -> Iterable[str]:
        if self.option:
            yield _ESTIMATE
            if assumed := self.option.assumed_units:
                yield f"It takes the assumed rate for {', '.join(assumed)}."
            if to_date.all_causes.configuration_unavailability is None:
                yield "Some of its units have no operating hours here, so it can't be estimated."
        if unlogged := to_date.all_causes.unlogged:
            yield (
                f"{unlogged:,} of {show.counted(to_date.all_causes.failures, 'failure')} "
                f"{'has' if unlogged == 1 else 'have'} no downtime logged. "
                f"Each is charged {show.hours(self.charged_hours)}."
            )

    @property
    def _allowed(self) -> float:
        return self.option.allowed_unavailability if self.option else 1

    def _implied(self, down: Mapping[str | None, float], running: Mapping[str, float]) -> float | None:
        """The study's own model, with each unit's rate set to give the downtime that it really had."""
        if self.result is None or self.option is None:
            return None
        mttr_hours = self.result.mttr_hours

        def rate(unit: SeriesUnit) -> float:
            if not unit.evidence:
                return unit.assumed_rate
            hours = sum(running[tally.name] for tally in unit.evidence)
            lost = sum(down.get(tally.name, 0) for tally in unit.evidence)
            return show.MILLION * lost / hours / mttr_hours if hours else math.nan

        rates = {
            system: sum(unit.quantity * rate(unit) for unit in found.units)
            for system, found in self.option.rates.items()
        }
        if any(map(math.isnan, rates.values())):
            return None
        return unavailability(self.option.configuration.blocks, rates, mttr_hours)


def _doubts(workspace: Workspace, scope: Scope, undated: Tally) -> tuple[str, ...]:
    found = tallies(workspace, scope, "product")
    doubts = caveats(
        log_state(workspace),
        unreviewed=0,
        unmatched=found.unmatched.failures,
        unmatched_are="left out" if scope.filters else "counted",
    )
    if found.unplaced:
        doubts += (f"{show.counted(found.unplaced, 'failure')} of no known unit may belong here too.",)
    if undated.hours:
        doubts += (f"{show.hours(undated.hours)} of service has no dates and is left out.",)
    return doubts


def _starts(first: date, as_of: date, months: int) -> tuple[date, ...]:
    """``first``, then each calendar period's start. The first period takes in any beyond the most shown.

    Hours stop at the start of the as-of day, so a period that would begin on it has none and is left out.
    """
    if first >= as_of:
        return ()
    after, until = ((12 * day.year + day.month - 1) // months for day in (first, as_of - timedelta(1)))
    later = (divmod(index * months, 12) for index in range(after + 1, until + 1)[1 - MOST_PERIODS :])
    return (first, *(date(year, month + 1, 1) for year, month in later))


def _names(starts: Sequence[date], period: PeriodLength) -> list[str]:
    names = [
        {"month": f"{day:%Y-%m}", "quarter": f"Q{(day.month + 2) // 3} {day:%Y}", "year": f"{day:%Y}"}[period]
        for day in starts
    ]
    return [f"Before {names[1]}", *names[1:]] if len(starts) == MOST_PERIODS else names


def _sentence(to_date: AchievedPeriod, option: ConfigurationResult | None) -> str:
    everything, supplier = to_date.all_causes, to_date.supplier
    outside = show.counted(everything.failures - supplier.failures, "failure")
    differs = everything.hours != supplier.hours
    without = f" without the {outside} outside the supplier's control"
    measured, measured_own = (show.availability(each.unit_unavailability) for each in (everything, supplier))
    sentence = f"Since {to_date.start}, single units achieved an availability of {measured}"
    sentence += f", or {measured_own}{without}." if differs else "."
    implied, own = everything.configuration_unavailability, supplier.configuration_unavailability
    if option is None or implied is None or own is None:
        return sentence
    target = show.target(option.target)
    sentence += (
        f" For {option.configuration.layout} that implies {show.availability(implied)}, which "
        f"{'meets' if everything.meets_target else 'misses'} {target}."
    )
    if differs and not everything.meets_target:
        standing = "meets it" if supplier.meets_target else "still misses it"
        sentence += f" Without those failures it is {show.availability(own)}, which {standing}."
    return sentence
