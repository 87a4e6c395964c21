"""When does a part wear out, going only by how many of a population have failed?"""

from dataclasses import dataclass

from reliability.domain import quantities as show
from reliability.domain.parts import LifeUnit
from reliability.domain.quantities import MILLION
from reliability.stats.renewal import (
    LEAST_SHAPE,
    MOST_SHAPE,
    PopulationLife,
    apparent_rate,
    life_from_population,
)

__all__ = ["LEAST_SHAPE", "MOST_SHAPE", "WearOut", "wear_out"]

_LIVES_DRAWN = 4
_FEW_FAILED = 0.1


@dataclass(frozen=True)
class WearOut:
    """A characteristic life, and the rate per million that a fleet shows at each age as parts are replaced.

    For a record in miles, every figure that is named for hours is in miles.
    """

    life: PopulationLife
    unit: LifeUnit
    ages: tuple[float, ...]
    rates: tuple[float, ...]

    @property
    def settled_rate(self) -> float:
        return MILLION / self.life.mean_hours

    @property
    def recorded_rate(self) -> float:
        return MILLION * self.life.failures / self.life.hours

    @property
    def sentence(self) -> str:
        return (
            "At that shape, 63% of these parts fail by about "
            f"{show.figure(float(f'{self.life.scale_hours:.3g}'))} {self.unit}. As they are replaced "
            f"the rate settles at {show.figure(self.settled_rate)} per million {self.unit}; the record shows "
            f"{show.figure(self.recorded_rate)}."
        )

    @property
    def caveats(self) -> tuple[str, ...]:
        if self.life.failures >= _FEW_FAILED * self.life.population:
            return ()
        return (
            f"Only {show.percent(self.life.failures / self.life.population)} of the population has failed. "
            "The record may show only chance failures, so this life rests mostly on the shape assumed.",
        )


def wear_out(failures: int, population: int, hours: float, shape: float, unit: LifeUnit = "hours") -> WearOut:
    life = life_from_population(failures, population, hours, shape)
    ages, rates = apparent_rate(_LIVES_DRAWN, shape)
    return WearOut(
        life,
        unit,
        tuple((ages * life.scale_hours).tolist()),
        tuple((MILLION * rates / life.scale_hours).tolist()),
    )
