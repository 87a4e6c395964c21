"""A product's failures by operating age: all of them, the first on each unit, and each kind apart."""

from dataclasses import dataclass
from typing import Literal

from reliability.analysis.trends.fleet import FailureCounts, aged_fleet
from reliability.analysis.trends.life import Life, life_of
from reliability.domain import quantities as show
from reliability.domain.scope import Scope
from reliability.stats.life.curves import StepCurve, mean_cumulative_function
from reliability.stats.life.trend import TrendTest
from reliability.store.cache import cached
from reliability.store.workspace import Workspace

MOST_KINDS_FITTED = 12
FEWEST_OF_A_KIND = 3


@dataclass(frozen=True, eq=False)
class Ageing:
    """``power_law`` is the Crow-AMSAA fit to every failure, and ``life`` the Weibull fit to first ones."""

    product: str
    counts: FailureCounts
    trend: TrendTest | None
    mcf: StepCurve
    power_law: Life
    life: Life
    caveats: tuple[str, ...]

    @property
    def sentence(self) -> str:
        if not self.counts.with_age:
            return "No relevant failure has an age above zero, so there is no curve to draw."
        mcf = self.mcf
        # The last steps rest on the few oldest units, so the figure quoted comes from before them.
        step = max(0, int((mcf.at_risk >= mcf.at_risk.max() / 10).nonzero()[0][-1]))
        value, lower, upper = (
            show.figure(100 * each[step], 2) for each in (mcf.values, mcf.lower, mcf.upper)
        )
        return (
            f"By an age of {show.hours(mcf.ages[step])}, there have been {value} failures per 100 units "
            f"({show.percent(mcf.confidence)} interval {lower} – {upper})."
        )


@cached
def ageing(workspace: Workspace, scope: Scope, product: str, confidence: float) -> Ageing:
    fleet = aged_fleet(workspace, scope, product)
    return Ageing(
        product=fleet.product,
        counts=fleet.counts,
        trend=fleet.trend_by_age(),
        mcf=mean_cumulative_function(fleet.histories, confidence),
        power_law=life_of(fleet.product, fleet.histories.every_failure(), confidence),
        life=life_of(fleet.product, fleet.lives(), confidence),
        caveats=fleet.caveats,
    )


@cached
def lives_by(
    workspace: Workspace, scope: Scope, product: str, column: Literal["part", "mode"], confidence: float
) -> tuple[Life, ...]:
    """A fit to each unit's first failure of each of the commonest parts or modes, the commonest first."""
    fleet = aged_fleet(workspace, scope, product)
    quantities = fleet.record.failures["quantity"]
    kinds = fleet.failure_kinds(column, fewest=FEWEST_OF_A_KIND)
    commonest = sorted(kinds, key=lambda name: -quantities[kinds[name] & fleet.aged].sum())
    return tuple(
        life_of(name, fleet.lives(kinds[name]), confidence) for name in commonest[:MOST_KINDS_FITTED]
    )
