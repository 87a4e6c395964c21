"""What has come back, from which shipments and why, and what will come back next."""

from dataclasses import dataclass
from datetime import date
from itertools import accumulate

import numpy as np

from reliability.analysis.trends.ageing import ageing
from reliability.analysis.trends.calendar import MONTHS, Step, months_later, period_name
from reliability.analysis.trends.findings import findings_within
from reliability.analysis.trends.fleet import aged_fleet
from reliability.analysis.trends.life import interval_words
from reliability.domain import quantities as show
from reliability.domain.errors import InputError, NoEstimateError
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.tally import Tally
from reliability.stats.checks import check_not_negative
from reliability.stats.life.forecast import Forecast, Running, forecast_at_constant_rate, forecast_by_age
from reliability.stats.life.weibull import Estimate
from reliability.store.cache import cached
from reliability.store.returns import Cause, failures_by, shipments, units_running
from reliability.store.tallies import tallies
from reliability.store.workspace import Workspace

CAUSES: tuple[Cause, ...] = ("part", "mode", "category")
MOST_COHORTS = 48
MOST_PERIODS_AHEAD = 120


@dataclass(frozen=True)
class Cohort:
    """A row of a Nevada chart. ``returns`` are by period of age, from ``first_age`` to the latest reached."""

    name: str
    shipped: int
    returns: tuple[int, ...]
    first_age: int = 1


@dataclass(frozen=True)
class ParetoBar:
    name: str
    failures: int
    share: float
    cumulative_share: float


@dataclass(frozen=True)
class ReturnsForecast:
    """``periods`` names those of ``figures``, ``horizon`` is their span in words, and ``basis`` the model."""

    figures: Forecast
    periods: tuple[str, ...]
    horizon: str
    units: int
    basis: str

    def cost(self, per_return: float) -> Estimate:
        check_not_negative(cost_per_return=per_return)
        total = self.figures.total
        return Estimate(*(per_return and per_return * each for each in (total.value, *total.interval)))

    def sentence(self, cost_per_return: float | None = None) -> str:
        total, level = self.figures.total, show.percent(self.figures.confidence)
        said = (
            f"Expect about {show.figure(total.value, 2)} returns in the next {self.horizon} from the "
            f"{show.counted(self.units, 'unit')} in service ({level} interval {interval_words(total)})."
        )
        if not cost_per_return:
            return said
        cost = self.cost(cost_per_return)
        return f"{said} They would cost about {show.figure(cost.value)} ({interval_words(cost)})."


def returns_by_shipment(workspace: Workspace, scope: Scope, step: Step) -> tuple[Cohort, ...]:
    """The latest `MOST_COHORTS` shipment periods. Age 0 is the period of the shipment itself."""
    cohorts = []
    for shipment in shipments(workspace, scope, step)[-MOST_COHORTS:]:
        months = 12 * (scope.as_of.year - shipment.start.year) + scope.as_of.month - shipment.start.month
        last = min(months // MONTHS[step], max([MOST_COHORTS, *shipment.returns]))
        returns = tuple(shipment.returns.get(age, 0) for age in range(last + 1))
        cohorts.append(Cohort(period_name(shipment.start, step), shipment.shipped, returns, first_age=0))
    return tuple(cohorts)


def untraced_failures(workspace: Workspace, scope: Scope, step: Step) -> int:
    """Relevant failures that belong to no dated shipment."""
    with workspace.read():
        traced = sum(sum(shipment.returns.values()) for shipment in shipments(workspace, scope, step))
        return sum(group.relevant for group in tallies(workspace, scope, "product").groups) - traced


def shipments_sentence(cohorts: tuple[Cohort, ...]) -> str:
    if not cohorts:
        return "No delivery has a date on or before this day."
    returned, shipped = sum(sum(each.returns) for each in cohorts), sum(each.shipped for each in cohorts)
    said = f"{show.counted(shipped, 'unit')} shipped since {cohorts[0].name}"
    if not returned:
        return f"No relevant failure is traced to the {said}."
    most = max(cohorts, key=lambda each: sum(each.returns))
    return (
        f"{show.counted(returned, 'relevant failure')} came from the {said}. The shipments of {most.name} "
        f"had the most: {sum(most.returns):,} from {show.counted(most.shipped, 'unit')}."
    )


def pareto(workspace: Workspace, scope: Scope, cause: Cause, *, relevant_only: bool) -> tuple[ParetoBar, ...]:
    """Failures by part, mode or category, the commonest first and those with none recorded last."""
    rows = failures_by(workspace, scope, cause, relevant_only=relevant_only)
    running = list(accumulate(count for _, count in rows))
    return tuple(
        ParetoBar(name, count, count / running[-1], so_far / running[-1])
        for (name, count), so_far in zip(rows, running, strict=True)
    )


def pareto_sentence(bars: tuple[ParetoBar, ...], cause: Cause) -> str:
    if not bars:
        return "There are no failures to rank."
    if bars[0].name == NOT_RECORDED:
        return f"No failure has its {cause} recorded."
    total = show.counted(sum(bar.failures for bar in bars), "failure")
    return f"The commonest {cause} is “{bars[0].name}”, with {bars[0].failures:,} of {total}."


@cached
def forecast_returns(
    workspace: Workspace,
    scope: Scope,
    product: str,
    confidence: float,
    *,
    months: int = 12,
    relevant_only: bool = False,
) -> ReturnsForecast:
    """Returns from the units now in service, while they stay in service and under warranty.

    It follows the rate by age where that has been shown to change, and is otherwise at the MTBF.
    """
    if not 1 <= months <= MOST_PERIODS_AHEAD:
        raise InputError(f"months is {months!r}; it must be from 1 to {MOST_PERIODS_AHEAD}.")
    fleet = aged_fleet(workspace, scope, product)
    groups = units_running(workspace, scope).get(fleet.product)
    whole = tallies(workspace, scope, "product").groups
    tally = Tally.sum(product, (each for each in whole if each.name == fleet.product))
    if groups is None:
        raise NoEstimateError("No unit is in service and under warranty on this day, so none can come back.")
    if not tally.hours:
        raise NoEstimateError("There are no operating hours yet to base a forecast on.")
    ends = [months_later(scope.as_of, month) for month in range(months + 1)]
    elapsed = np.minimum([24 * (end - scope.as_of).days for end in ends], groups["hours_left"][:, np.newaxis])
    running = Running(
        units=groups["units"] * fleet.record.reporting_fraction,
        ages=groups["age"][:, np.newaxis] + groups["duty"][:, np.newaxis] * elapsed,
        repaired=not fleet.record.scrapped_on_failure,
    )
    excluded = 0 if relevant_only else tally.non_relevant
    by_age = findings_within(workspace, scope)[fleet.product].depends_on_age
    if by_age and (fit := ageing(workspace, scope, product, confidence).power_law.fit):
        multiplier = 1 + (fleet.counts.without_age + excluded) / fit.failures
        figures, basis = forecast_by_age(running, fit, multiplier=multiplier), _by_age(fit.shape, multiplier)
    else:
        seen = tally.relevant + excluded
        figures = forecast_at_constant_rate(running, tally.hours, seen, confidence)
        basis = f"It assumes the rate so far: {show.counted(seen, 'return')} in {show.hours(tally.hours)}."
    return ReturnsForecast(
        figures=figures,
        periods=tuple(map(date.isoformat, ends[1:])),
        horizon="month" if months == 1 else f"{months} months",
        units=round(groups["units"].sum()),
        basis=basis,
    )


def _by_age(shape: Estimate, multiplier: float) -> str:
    said = f"It follows each unit's age along the fitted power law, whose shape is {show.figure(shape.value)}"
    if multiplier == 1:
        return f"{said}."
    return f"{said}, and adds {show.percent(multiplier - 1, 2)} for the returns that the fit leaves out."
