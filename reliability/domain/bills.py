"""A bill of materials: the parts of a unit, from which its failure rate is predicted."""

from dataclasses import replace
from typing import Self

import pydantic

from reliability.domain.model import Model
from reliability.domain.parts import DESCRIPTION, ENVIRONMENT, PART_NUMBER, QUALITY, RATE
from reliability.domain.study import Name
from reliability.domain.tables import Field, TableKind

MOST_LINES = 5000

BILL_OF_MATERIALS = TableKind(
    "bill-of-materials",
    "Bill of materials",
    (
        replace(DESCRIPTION, meaning="The part, as the library describes it"),
        Field(
            "quantity",
            "count",
            "How many one unit has (default 1)",
            ("qty", "count", "Anzahl", "Menge", "quantité", "cantidad"),
            maximum=1_000_000,
        ),
        QUALITY,
        ENVIRONMENT,
        replace(RATE, meaning="One part's failures per million hours, in place of the library's"),
        PART_NUMBER,
        Field("note", "text", "Where a typed rate comes from", ("notes", "comment", "Bemerkung", "nota")),
    ),
    needs=(("description", "part_number"),),
)


class BillLine(Model):
    """A typed ``rate_per_million_hours`` is for one part, and is used instead of the library's."""

    description: str = ""
    quantity: int = pydantic.Field(default=1, ge=0, le=1_000_000)
    quality: str | None = None
    environment: str | None = None
    rate_per_million_hours: float | None = pydantic.Field(default=None, ge=0, le=1e9)
    part_number: str = ""
    note: str = ""

    @pydantic.model_validator(mode="after")
    def _names_a_part(self) -> Self:
        if not self.name:
            raise ValueError("Give the part's description or its part number.")
        return self

    @property
    def name(self) -> str:
        return self.description or self.part_number


class Bill(Model):
    """``product`` is the one in the logs to check it against. ``environment`` is for lines that give none."""

    name: Name
    product: str | None = None
    environment: str | None = None
    lines: tuple[BillLine, ...] = ()

    @pydantic.model_validator(mode="after")
    def _fits_a_table(self) -> Self:
        if len(self.lines) > MOST_LINES:
            raise ValueError(f"A bill has up to {MOST_LINES:,} lines, and this has {len(self.lines):,}.")
        return self
