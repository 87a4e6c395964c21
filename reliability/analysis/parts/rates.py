"""What rate does the library give a part, and what is behind it?"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import pyarrow as pa

from reliability.analysis.parts.fleet import fleet_records
from reliability.domain import quantities as show
from reliability.domain.parts import ENVIRONMENTS, QUALITIES, MergedRate, code_with_name
from reliability.stats.spread import LOG_SIGMA, spread
from reliability.store.library import parts as stored
from reliability.store.library.parts import LibraryExtent
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "LOG_SIGMA",
    "FoundRates",
    "LibraryExtent",
    "all_rollups",
    "breakdown",
    "find_rates",
    "library_extent",
    "part_records_table",
    "rate_sentence",
    "rate_spread",
    "rate_text",
    "records_behind",
]


@dataclass(frozen=True)
class FoundRates:
    """The merged rates that a search found, each description before its sub-types."""

    _rows: pa.Table
    _own: frozenset[str] = frozenset()

    def __len__(self) -> int:
        return len(self._rows)

    def page(self, limit: int | None, offset: int = 0) -> tuple[MergedRate, ...]:
        return tuple(MergedRate(**row) for row in self._rows.slice(offset, limit).to_pylist())

    def best_known(self, limit: int) -> tuple[MergedRate, ...]:
        """The fleet's own parts, then the rest: hours before miles, most failures first, summaries last."""
        foreign = [name.lower() not in self._own for name in self._rows["description"].to_pylist()]
        order = [*((key, "ascending") for key in ("summary", "foreign", "unit")), ("failures", "descending")]
        rows = self._rows.append_column("foreign", pa.array(foreign, pa.bool_())).sort_by(order)
        return FoundRates(rows.drop_columns("foreign")).page(limit)


def library_extent(workspace: Workspace, as_of: date) -> LibraryExtent:
    return stored.extent(workspace, fleet_records(workspace, as_of))


def find_rates(
    workspace: Workspace,
    as_of: date,
    search: str = "",
    *,
    quality: str | None = None,
    environment: str | None = None,
) -> FoundRates:
    """Rates over all qualities and environments, or the one given, for words or a part number."""
    fleet = fleet_records(workspace, as_of)
    own = frozenset(record.description.lower() for record in fleet)
    return FoundRates(stored.found_rates(workspace, fleet, search, quality, environment), own)


def all_rollups(workspace: Workspace, as_of: date, search: str = "") -> tuple[MergedRate, ...]:
    """Every level of description, by every quality and environment."""
    return stored.all_rollups(workspace, fleet_records(workspace, as_of), search)


def breakdown(workspace: Workspace, as_of: date, merged: MergedRate) -> tuple[MergedRate, ...]:
    """The same part's rates by quality and environment."""
    rollups = stored.rollups_of(workspace, fleet_records(workspace, as_of), (merged.description,))
    return tuple(each for each in rollups if (each.summary, each.unit) == (merged.summary, merged.unit))


def records_behind(workspace: Workspace, as_of: date, merged: MergedRate) -> pd.DataFrame:
    return stored.records_behind(workspace, fleet_records(workspace, as_of), merged)


def part_records_table(workspace: Workspace, as_of: date) -> pd.DataFrame:
    """The whole library, in the form that it is imported in."""
    return stored.part_records_table(workspace, fleet_records(workspace, as_of))


def rate_spread(merged: MergedRate, coverage: float) -> tuple[float, float] | None:
    """Where ``coverage`` of such parts' real rates lie. An upper bound has no spread."""
    return None if merged.upper_bound else spread(merged.rate, coverage)


def rate_text(merged: MergedRate, digits: int = 3) -> str:
    return ("< " if merged.upper_bound else "") + show.figure(merged.rate, digits)


def rate_sentence(merged: MergedRate, coverage: float) -> str:
    conditions = [
        *([f"quality {code_with_name(merged.quality, QUALITIES)}"] if merged.quality else []),
        *([f"in {code_with_name(merged.environment, ENVIRONMENTS)}"] if merged.environment else []),
    ]
    part = ", ".join([merged.title, *conditions])
    ends = rate_spread(merged, coverage)
    if ends is None:
        return (
            f"{part}: no failure in {show.figure(merged.exposure)} {merged.unit}, so its rate is taken as "
            f"under {show.figure(merged.rate)} per million {merged.unit}."
        )
    return (
        f"{part}: typically {show.figure(merged.rate)} failures per million {merged.unit}, from "
        f"{show.counted(merged.records, 'record')}. In {show.percent(coverage)} of applications, expect "
        f"{show.figure(ends[0], 2)} to {show.figure(ends[1], 2)}."
    )
