"""The field data that a study rests on."""

from dataclasses import dataclass
from datetime import date

from reliability.analysis.data_quality import LogState, caveats, log_state
from reliability.domain.errors import InputError
from reliability.domain.scope import Scope
from reliability.domain.study import Study
from reliability.domain.tally import Tally
from reliability.stats.series import SeriesUnit
from reliability.store.product_names import new_name
from reliability.store.tallies import RepairTimes, repair_times, tallies
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Evidence:
    """The tallies of the products that a study draws on, from the whole fleet.

    It holds no rows, so a what-if is a changed copy of it. ``repairs`` is filled where MTTR is logged.
    """

    as_of: date
    products: tuple[Tally, ...]
    unmatched: Tally
    repairs: RepairTimes | None
    logs: LogState

    @property
    def caveats(self) -> tuple[str, ...]:
        """What a reader must know about this evidence before trusting a verdict."""
        return caveats(
            self.logs,
            unreviewed=sum(tally.unreviewed for tally in self.products),
            unmatched=self.unmatched.failures,
            unmatched_are="not counted in this study",
        )

    def units_of(self, study: Study, system: str) -> tuple[SeriesUnit, ...]:
        by_name = {tally.name.lower(): tally for tally in self.products}
        units = []
        for name, quantity in study.systems[system].items():
            source = study.units.get(name)
            pool = tuple(dict.fromkeys(by_name[product.lower()] for product in products_of(study, name)))
            units.append(SeriesUnit(name, quantity, pool, (source and source.rate_per_million_hours) or 0))
        return tuple(units)

    def mttr_hours(self, study: Study) -> float:
        if study.mttr_source == "typed" and study.mttr_hours:
            return study.mttr_hours
        repairs = self.repairs
        logged = repairs and (repairs.mean_hours if study.mttr_source == "mean" else repairs.worst_hours)
        if not logged:
            raise InputError(
                f"mttr_source is “{study.mttr_source}”, but no relevant failure of this study's products "
                "has repair_hours. Log them, or type an MTTR."
            )
        return logged


def products_of(study: Study, unit: str) -> tuple[str, ...]:
    """The products whose field data give a unit its rate: none where the rate is typed."""
    return study.units[unit].pool if unit in study.units else (unit,)


def gather_evidence(workspace: Workspace, study: Study, as_of: date) -> Evidence:
    """Refuses a study that names an unknown product, or a unit that has no hours."""
    with workspace.read():
        fleet = tallies(workspace, Scope(as_of), "product")
        known = {tally.name.lower(): tally for tally in fleet.groups}
        used: dict[Tally, None] = {}
        for system, units in study.systems.items():
            for unit in units:
                used |= dict.fromkeys(_pool(workspace, study, system, unit, known, as_of))
        scope = Scope(as_of).where("product", *(tally.name for tally in used))
        return Evidence(
            as_of=as_of,
            products=tuple(used),
            unmatched=fleet.unmatched,
            repairs=None if study.mttr_source == "typed" else repair_times(workspace, scope),
            logs=log_state(workspace),
        )


def _pool(
    workspace: Workspace, study: Study, system: str, unit: str, known: dict[str, Tally], as_of: date
) -> list[Tally]:
    field = f"units.{unit}.pool" if unit in study.units else f"systems.{system}"
    products = products_of(study, unit)
    for product in products:
        if product.lower() not in known:
            if renamed := new_name(workspace, product):
                raise InputError(
                    f"{field}: “{product}” is now called “{renamed}”. Choose that under Systems and units."
                )
            names = ", ".join(tally.name for tally in list(known.values())[:20]) or "no products"
            raise InputError(
                f"{field}: “{product}” is not a product in the logs, which have {names}. "
                "Correct the name, or give the unit a typed rate."
            )
    pool = [known[product.lower()] for product in products]
    if pool and not any(tally.hours for tally in pool):
        raise InputError(
            f"{field}: “{unit}” has no operating hours by {as_of}, so it has no failure rate. "
            "Pool it with similar products, or give it a typed rate."
        )
    return pool
