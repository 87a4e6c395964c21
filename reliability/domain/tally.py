"""Hours and failures added up: the evidence under every rate."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Self


@dataclass(frozen=True)
class Tally:
    """``relevant`` includes the ``unreviewed``, since doubt counts against the supplier."""

    name: str
    units: int = 0
    hours: float = 0
    relevant: int = 0
    unreviewed: int = 0
    non_relevant: int = 0

    @property
    def failures(self) -> int:
        """Relevant or not."""
        return self.relevant + self.non_relevant

    @classmethod
    def sum(cls, name: str, parts: Iterable["Tally"]) -> Self:
        parts = tuple(parts)
        return cls(name, *(sum(getattr(part, field.name) for part in parts) for field in fields(Tally)[1:]))
