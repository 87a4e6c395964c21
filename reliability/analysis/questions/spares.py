"""How many spares should be on the shelf?"""

from collections import Counter
from dataclasses import dataclass, replace

from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.domain import quantities as show
from reliability.domain.study import Spares
from reliability.stats.series import series_rates
from reliability.stats.spares import protection, spares_for

_LEVELS_AROUND = 2


@dataclass(frozen=True)
class Stock:
    """``spares`` of one item give ``protection`` at the planning rate, with ``running`` of them in use."""

    item: str
    running: int
    expected_demand: float
    spares: int
    protection: float
    conservative_spares: int

    @property
    def levels(self) -> tuple[tuple[int, float], ...]:
        """The protection from a few spares fewer and more."""
        counts = range(max(0, self.spares - _LEVELS_AROUND), self.spares + _LEVELS_AROUND + 1)
        return tuple((count, protection(count, self.expected_demand)) for count in counts)


@dataclass(frozen=True)
class SparesPlan:
    """Two ways to stock the shelf: whole ``systems``, or the ``units`` that they are made of."""

    terms: Spares
    systems: tuple[Stock, ...]
    units: tuple[Stock, ...]

    @property
    def sentence(self) -> str:
        def holding(counts: list[int]) -> str:
            if len(self.systems) == 1:
                return show.counted(counts[0], "spare system") if counts[0] else "no spare system"
            return ", ".join(f"{n:,} of {stock.item}" for n, stock in zip(counts, self.systems, strict=True))

        planned = [stock.spares for stock in self.systems]
        cautious = [stock.conservative_spares for stock in self.systems]
        return (
            f"Hold {holding(planned)} for {show.percent(self.terms.protection, 6)} protection over a "
            f"turnaround of {show.duration(self.terms.turnaround_hours)}. "
            + (
                "That is enough at the conservative rate too."
                if cautious == planned
                else f"At the conservative rate, hold {holding(cautious)}."
            )
        )


def spares_plan(result: StudyResult, option: ConfigurationResult, terms: Spares | None = None) -> SparesPlan:
    """The spares that cover one turnaround's failures with a given chance, by ``terms`` or the study's.

    They are in addition to the installed systems. A cold standby system isn't running, so it adds no demand.
    """
    terms = terms or result.study.spares
    systems: Counter[str] = Counter()
    for block in option.configuration.blocks:
        systems[block.system] += block.count * (block.required if block.standby else block.installed)
    units: Counter[str] = Counter()
    for system, running in systems.items():
        units.update({unit: running * quantity for unit, quantity in result.study.systems[system].items()})

    def stock(item: str, running: int, planning_rate: float, conservative_rate: float) -> Stock:
        exposure = running * terms.turnaround_hours / show.MILLION
        demand = exposure * planning_rate
        spares = spares_for(terms.protection, demand)
        cautious = spares_for(terms.protection, exposure * conservative_rate)
        return Stock(item, running, demand, spares, protection(spares, demand), cautious)

    alone = {
        unit.name: series_rates([replace(unit, quantity=1)], result.study.confidence)
        for rates in option.rates.values()
        for unit in rates.units
    }
    return SparesPlan(
        terms,
        systems=tuple(
            stock(name, systems[name], rates.planning, rates.conservative)
            for name, rates in option.rates.items()
        ),
        units=tuple(
            stock(name, units[name], rates.planning, rates.conservative) for name, rates in alone.items()
        ),
    )
