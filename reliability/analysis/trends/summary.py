"""Every product's trend at once, for the command line and the Python API."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.trends.ageing import Ageing, ageing
from reliability.analysis.trends.findings import Finding, findings_within
from reliability.analysis.trends.returns import ReturnsForecast, forecast_returns
from reliability.analysis.trends.signals import signals_within
from reliability.domain.errors import NoEstimateError
from reliability.domain.quantities import DEFAULT_CONFIDENCE
from reliability.domain.scope import Scope
from reliability.stats.mtbf import MtbfEstimate
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class ProductTrend:
    finding: Finding
    ageing: Ageing
    mtbf: MtbfEstimate
    forecast: ReturnsForecast | None


@dataclass(frozen=True)
class FleetTrends:
    """``unmatched`` failures belong to no product, and so to no trend."""

    as_of: date
    products: tuple[ProductTrend, ...]
    signals: tuple[str, ...]
    unmatched: int
    caveats: tuple[str, ...]


def fleet_trends(
    workspace: Workspace,
    as_of: date | None = None,
    confidence: float = DEFAULT_CONFIDENCE,
    *,
    where: Mapping[str, str | Sequence[str]] | None = None,
    months: int = 12,
) -> FleetTrends:
    """Each product's finding, its failures by age, and its returns in the ``months`` to come.

    ``where`` keeps only the units whose columns have the given values, as in `fleet_mtbf`.
    """
    with workspace.read():
        fleet = fleet_mtbf(workspace, as_of, confidence, where=where)
        scope, findings = fleet.scope, findings_within(workspace, fleet.scope)
        products = tuple(
            ProductTrend(
                findings[group.name],
                ageing(workspace, scope, group.name, confidence),
                group.estimate,
                _forecast(workspace, scope, group.name, confidence, months),
            )
            for group in sorted(fleet.groups, key=lambda group: group.name.lower())
        )
        signals = signals_within(workspace, scope)
    return FleetTrends(scope.as_of, products, signals, fleet.unmatched, fleet.caveats)


def _forecast(
    workspace: Workspace, scope: Scope, product: str, confidence: float, months: int
) -> ReturnsForecast | None:
    try:
        return forecast_returns(workspace, scope, product, confidence, months=months)
    except NoEstimateError:
        return None
