"""Component entries, and what a user says about the components of a product (Goble and Bukowski)."""

from collections import Counter
from collections.abc import Iterable
from typing import Annotated, Literal, Self

import pydantic

from reliability.domain.model import Model
from reliability.domain.modes import MODE_RECORDS, SOURCE
from reliability.domain.parts import tidy_description
from reliability.domain.quantities import FIT_PER_RATE, figure
from reliability.domain.tables import Field, TableKind

# Ratios printed to two places, such as three of 0.33, can be this far from one.
RATIO_TOLERANCE = 0.0101

Basis = Literal["field", "warranty", "expert"]
Text = Annotated[str, pydantic.Field(min_length=1)]

COMPONENT_ENTRIES = TableKind(
    "component-entries",
    "Component entries",
    (
        Field(
            "group",
            "text",
            "The family of the component, such as Spring",
            ("pgroup", "component", "family", "Gruppe", "groupe", "famille", "grupo"),
        ),
        Field("type", "text", "Its type, such as coil, tension", ("pprimary", "Typ", "tipo")),
        Field(
            "application",
            "text",
            "The conditions that the rate holds for",
            ("application condition", "conditions", "Anwendung", "utilisation", "aplicación"),
        ),
        Field(
            "fit",
            "number",
            "The component's whole rate, in failures per thousand million hours",
            ("fits", "lambda"),
            maximum=1e12,
        ),
        next(field for field in MODE_RECORDS.fields if field.name == "mode"),
        Field(
            "mode_ratio",
            "number",
            "The mode's share of the component's failures; they add up to 1",
            ("ratio", "distribution", "share", "Anteil", "répartition", "proporción"),
        ),
        Field("basis", "text", "field, warranty or expert (default expert)", ("Grundlage", "base")),
        SOURCE,
    ),
    needs=(("group",), ("fit",)),
)


class ModeRatio(Model):
    mode: Text
    ratio: float = pydantic.Field(ge=0, le=1)


class ComponentEntry(Model):
    """One component's rate and modes under one application condition."""

    group: Text
    type: str = ""
    application: str = ""
    fit: float = pydantic.Field(ge=0, le=1e12)
    modes: tuple[ModeRatio, ...] = ()
    basis: Basis = "expert"
    source: str = ""

    @pydantic.model_validator(mode="after")
    def _modes_are_whole(self) -> Self:
        _refuse_repeats("mode", (each.mode for each in self.modes))
        total = sum(each.ratio for each in self.modes)
        if self.modes and abs(total - 1) > RATIO_TOLERANCE:
            raise ValueError(f"The mode ratios of “{self.name}” add up to {figure(total, 4)}, not 1.")
        return self

    @property
    def description(self) -> str:
        return tidy_description(f"{self.group}, {self.type}")

    @property
    def name(self) -> str:
        return f"{self.description} ({self.application})" if self.application else self.description

    @property
    def rate_per_million_hours(self) -> float:
        return self.fit / FIT_PER_RATE

    @property
    def shares(self) -> dict[str, float]:
        """Each mode's ratio, with any rounding spread so that no part of the rate is lost."""
        total = sum(each.ratio for each in self.modes)
        return {each.mode: each.ratio / total for each in self.modes}


class FittedPart(Model):
    """A component of a product. ``share`` is an expert's figure for its share of the product's failures."""

    name: Text
    fitted: int = pydantic.Field(default=1, ge=1, le=1_000_000)
    share: float | None = pydantic.Field(default=None, gt=0, le=1)
    reason: str = ""

    @pydantic.model_validator(mode="after")
    def _adjustment_has_reason(self) -> Self:
        if self.share is not None and not self.reason:
            raise ValueError(f"Give the reason for changing the share of “{self.name}”.")
        return self


class ProductParts(Model):
    """What the logs don't say about a product's components, including those that never failed."""

    application: str = ""
    quality: str | None = None
    environment: str | None = None
    parts: tuple[FittedPart, ...] = ()

    @pydantic.model_validator(mode="after")
    def _each_part_once(self) -> Self:
        _refuse_repeats("component", (tidy_description(each.name) for each in self.parts))
        return self


def _refuse_repeats(noun: str, names: Iterable[str]) -> None:
    for name, times in Counter(name.lower() for name in names).items():
        if times > 1:
            raise ValueError(f"The {noun} “{name}” is listed {times} times.")
