"""A study: a customer's availability target and the configurations that might meet it."""

from collections import Counter
from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from reliability.domain.model import Model
from reliability.domain.quantities import DEFAULT_CONFIDENCE, HOURS_PER_YEAR

MOST_INSTALLED = 1000

Name = Annotated[str, Field(min_length=1, max_length=200)]
Count = Annotated[int, Field(ge=1, le=1_000_000, strict=True)]
Cost = Annotated[float, Field(ge=0)]
Risk = Annotated[float, Field(ge=0.001, lt=0.5)]


class Verdict(StrEnum):
    MET = "met"
    NOT_PROVEN = "not proven"
    MISSED = "missed"


class Block(Model):
    """``count`` groups in series, each working while ``required`` of its ``installed`` systems work."""

    system: Name
    required: Count
    installed: Annotated[Count, Field(le=MOST_INSTALLED)]
    count: Count = 1
    standby: bool = False
    crews: Count | None = None
    common_cause: float = Field(default=0, ge=0, le=1)

    @model_validator(mode="after")
    def _enough_installed(self) -> Self:
        if self.required > self.installed:
            raise ValueError(f"required ({self.required}) is more than installed ({self.installed}).")
        return self

    @property
    def spares(self) -> int:
        """In each group."""
        return self.installed - self.required

    @property
    def layout(self) -> str:
        """``2 × 10 of 11``, with whatever sets this block apart from plain active redundancy."""
        notes = [
            *(["cold standby"] if self.standby else []),
            *([f"{self.crews} crew{'s' * (self.crews > 1)}"] if self.crews else []),
            *([f"common cause {100 * self.common_cause:g}%"] if self.common_cause else []),
        ]
        groups = f"{self.count} × " if self.count > 1 else ""
        return f"{groups}{self.required} of {self.installed}" + (f" ({', '.join(notes)})" if notes else "")


class Configuration(Model):
    """Blocks in series."""

    name: Name
    blocks: tuple[Block, ...] = Field(min_length=1)

    @property
    def installed(self) -> int:
        return sum(block.installed * block.count for block in self.blocks)

    @property
    def required(self) -> int:
        return sum(block.required * block.count for block in self.blocks)

    @property
    def title(self) -> str:
        """The name with the layout, unless the name says that already."""
        return self.name if self.layout in self.name else f"{self.name}: {self.layout}"

    @property
    def systems(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(block.system for block in self.blocks))

    @property
    def layout(self) -> str:
        mixed = len(self.systems) > 1
        return " + ".join(f"{b.layout} {b.system}" if mixed else b.layout for b in self.blocks)


class UnitSource(Model):
    """Where a unit's rate comes from when it isn't the field data of the product with its name."""

    pool: tuple[Name, ...] = ()
    rate_per_million_hours: float | None = Field(default=None, ge=0, le=1e9)
    basis: Literal["assumption", "prediction"] = "assumption"
    note: str = ""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if bool(self.pool) == (self.rate_per_million_hours is not None):
            raise ValueError("give either pool or rate_per_million_hours.")
        if 0 < (self.rate_per_million_hours or 0) < 1e-12:
            raise ValueError(
                "rate_per_million_hours is too small to mean anything; write 0 or at least 1e-12."
            )
        return self


class Costs(Model):
    """What a configuration costs. Without prices, every system costs 1, so fewest is cheapest."""

    systems: dict[Name, Cost] = Field(default_factory=dict)
    per_group: Cost = 0

    @property
    def given(self) -> bool:
        return bool(self.systems or self.per_group)

    def of_block(self, block: Block) -> float:
        return block.count * (block.installed * self.systems.get(block.system, 1) + self.per_group)

    def of(self, configuration: Configuration) -> float:
        return sum(map(self.of_block, configuration.blocks))


class Need(Model):
    """Systems of one kind that must work, for the search to divide into equal groups and give spares.

    A group's size is the number of systems it requires. With no ``group_sizes``, every size is tried.
    """

    system: Name
    required: Count
    group_sizes: tuple[Count, ...] = ()
    standby: bool = False
    crews: Count | None = None
    common_cause: float = Field(default=0, ge=0, le=1)

    @model_validator(mode="after")
    def _groups_are_equal(self) -> Self:
        possible = possible_group_sizes(self.required)
        if uneven := [size for size in self.group_sizes if size not in possible]:
            raise ValueError(
                f"group_sizes: {self.required} required can't be divided into groups of {uneven[0]}. "
                f"Choose from {', '.join(map(str, possible))}."
            )
        return self

    @property
    def sizes(self) -> tuple[int, ...]:
        return self.group_sizes or possible_group_sizes(self.required)

    def block(self, size: int, spares: int) -> Block:
        return Block(
            system=self.system,
            required=size,
            installed=size + spares,
            count=self.required // size,
            standby=self.standby,
            crews=self.crews,
            common_cause=self.common_cause,
        )


class Search(Model):
    """What a layout must provide. ``outage_limit`` caps the chance of an outage in the study's period."""

    needs: tuple[Need, ...] = ()
    outage_limit: float | None = Field(default=None, gt=0, lt=1)


class Spares(Model):
    """``protection`` is the chance that the shelf covers every failure during one turnaround."""

    turnaround_hours: float = Field(default=720, gt=0, le=1e6)
    protection: float = Field(default=0.95, gt=0, lt=1)


class ContractMtbf(Model):
    """An MTBF promised for the system or unit named by ``of``, and the terms of a test to demonstrate it."""

    hours: float = Field(ge=1, le=1e12)
    of: Name | None = None
    discrimination_ratio: float = Field(default=3, ge=1.05, le=100)
    supplier_risk: Risk = 0.1
    customer_risk: Risk = 0.1


class Study(Model):
    """Everything the user decides about one customer's requirement. The evidence is in the workspace.

    ``systems`` maps each system's name to its units and how many of each it has in series.
    The names in ``search`` and ``contract_mtbf`` are checked when those questions are asked, so that
    they never stand in the way of renaming a system.
    """

    name: Name = "Study"
    customer: str = ""
    target: float = Field(gt=0, lt=1)
    target_per: Literal["product", "system"] = "product"
    mttr_source: Literal["typed", "mean", "worst"] = "typed"
    mttr_hours: float | None = Field(default=None, gt=0, le=1e6)
    confidence: float = Field(default=DEFAULT_CONFIDENCE, ge=0.5, lt=1)
    period_hours: float = Field(default=HOURS_PER_YEAR, gt=0, le=1e7)
    systems: dict[Name, Annotated[dict[Name, Count], Field(min_length=1)]] = Field(min_length=1)
    units: dict[Name, UnitSource] = Field(default_factory=dict)
    costs: Costs = Costs()
    configurations: tuple[Configuration, ...] = ()
    search: Search = Search()
    spares: Spares = Spares()
    contract_mtbf: ContractMtbf | None = None

    @field_validator("systems", mode="before")
    @classmethod
    def _no_unit_twice(cls, systems: object) -> object:
        # Names are trimmed, after which one of two that differ only in spaces would vanish.
        for units in (systems, *systems.values()) if isinstance(systems, dict) else ():
            names = Counter(str(name).strip() for name in units) if isinstance(units, dict) else Counter()
            if repeated := [name for name, times in names.items() if times > 1]:
                raise ValueError(f"“{repeated[0]}” is listed more than once.")
        return systems

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        if self.mttr_source == "typed" and self.mttr_hours is None:
            raise ValueError("mttr_hours is missing: give the hours a repair takes, or set mttr_source.")
        for name, times in Counter(each.name for each in self.configurations).items():
            if times > 1:
                raise ValueError(f"configurations: the name “{name}” is used {times} times.")
        used = {(f"configuration “{c.name}”", s) for c in self.configurations for s in c.systems}
        for place, system in sorted(used | {("costs.systems", name) for name in self.costs.systems}):
            if system not in self.systems:
                raise ValueError(f"{place}: system “{system}” is not one of: {', '.join(self.systems)}.")
        if self.costs.systems and (unpriced := self.systems.keys() - self.costs.systems.keys()):
            raise ValueError(f"costs.systems: “{min(unpriced)}” has no cost. Price every system or none.")
        if unused := self.units.keys() - {unit for units in self.systems.values() for unit in units}:
            raise ValueError(f"units: “{min(unused)}” is in no system; check its spelling.")
        return self


def possible_group_sizes(required: int) -> tuple[int, ...]:
    """The sizes that divide ``required`` systems into equal groups, largest first."""
    return tuple(size for size in range(min(required, MOST_INSTALLED), 0, -1) if required % size == 0)
