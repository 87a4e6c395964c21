"""How does a part fail, and at what rate in each mode?"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from reliability.analysis.modes.distribution import Distribution, Mode, distribution_of
from reliability.analysis.modes.rules import rulebook
from reliability.analysis.parts.fleet import field_parts, fleet_records, product_tallies, with_logged_modes
from reliability.domain import quantities as show
from reliability.domain.modes import ModeRecord
from reliability.domain.parts import ALL_TYPES, description_levels
from reliability.domain.quantities import MILLION
from reliability.stats.checks import check_not_negative
from reliability.store.cache import cached
from reliability.store.library.logged import failure_rows
from reliability.store.library.modes import mode_records, mode_records_of, parts_with_modes
from reliability.store.library.parts import rollups_of
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class PartModes:
    """A part's distribution from some or all of ``all_sources``. ``rate`` is per million hours."""

    distribution: Distribution
    all_sources: tuple[str, ...]
    rate: float | None
    rate_origin: str

    @property
    def part(self) -> str:
        """The description, which a family shares with the part of that name, as it does the groupings."""
        return self.distribution.part.removesuffix(ALL_TYPES)

    @property
    def products(self) -> tuple[str, ...]:
        """The products whose logs it draws on."""
        return tuple(dict.fromkeys(each.product for each in self.distribution.records if each.product))

    def rate_of(self, mode: Mode) -> float | None:
        """The part's rate times the mode's share of every inherent mode, as FMECA and FMEDA take it."""
        return None if self.rate is None or not mode.inherent_share else self.rate * mode.inherent_share

    def at_rate(self, rate: float) -> PartModes:
        check_not_negative(rate=rate)
        return replace(self, rate=rate, rate_origin="as typed")


@cached
def part_titles(workspace: Workspace, as_of: date) -> tuple[str, ...]:
    """The parts that have modes: the fleet's by failures, then the imported, then families of several."""
    logged: Counter[str] = Counter()
    for part in field_parts(workspace, as_of):
        logged[part.name] += part.failures
    names = _each_once([*(name for name, _ in logged.most_common()), *parts_with_modes(workspace)])
    levels = [level for name in names for level in description_levels(name)]
    members = Counter(level.lower() for level in levels)
    families = _each_once(level for level in levels if members[level.lower()] > 1)
    return (*names, *sorted((family + ALL_TYPES for family in families), key=str.lower))


def find_titles(workspace: Workspace, as_of: date, search: str) -> list[str]:
    """The titles that have every word of ``search``, with one that is just that first."""
    wanted = search.strip().lower()
    words = wanted.replace(",", " ").split()
    found = [title for title in part_titles(workspace, as_of) if all(word in title.lower() for word in words)]
    return sorted(found, key=lambda title: title.lower() != wanted)


@cached
def part_modes(workspace: Workspace, as_of: date, title: str, sources: tuple[str, ...] = ()) -> PartModes:
    """One of `part_titles`, from some ``sources`` or else from all."""
    records = records_by_title(workspace, as_of, [title])[title.lower()]
    chosen = [record for record in records if record.source in sources] or records
    distribution = distribution_of(title, chosen, rulebook(workspace))
    all_sources = tuple(dict.fromkeys(record.source for record in records))
    return PartModes(distribution, all_sources, *_rate(workspace, as_of, title, distribution))


def records_by_title(workspace: Workspace, as_of: date, titles: Iterable[str]) -> dict[str, list[ModeRecord]]:
    """The logged and imported records of each part or family, by its title in lower case."""
    found: dict[str, list[ModeRecord]] = {title.lower(): [] for title in titles}
    families = [title.removesuffix(ALL_TYPES) for title in found if title.endswith(ALL_TYPES)]
    for record in with_logged_modes(workspace, as_of, mode_records_of(workspace, list(found), families)):
        part = record.part.lower()
        for title in found.keys() & {part, *(level + ALL_TYPES for level in description_levels(part))}:
            found[title].append(record)
    return found


def all_distributions(workspace: Workspace, as_of: date) -> list[Distribution]:
    """Every part's distribution, from all its sources."""
    by_part: defaultdict[str, list[ModeRecord]] = defaultdict(list)
    with workspace.read():
        rules = rulebook(workspace)
        for record in with_logged_modes(workspace, as_of, mode_records(workspace)):
            by_part[record.part.lower()].append(record)
    return [distribution_of(found[0].part, found, rules) for found in by_part.values()]


def mode_record_rows(workspace: Workspace, as_of: date) -> list[dict[str, object]]:
    """Every record as its source worded it, with the headers that it is imported by."""
    records = with_logged_modes(workspace, as_of, mode_records(workspace))
    return [vars(record) | {"mode": record.wording} for record in records]


def logged_rows(workspace: Workspace, as_of: date, result: PartModes) -> pd.DataFrame:
    """The rows of the failure log behind a distribution."""
    parts = {record.part for record in result.distribution.records if record.product}
    return failure_rows(workspace, as_of, list(parts), result.products)


def failures_left_out(workspace: Workspace, as_of: date) -> int:
    """The products' relevant failures that name neither a part nor a mode."""
    relevant = sum(tally.relevant for tally in product_tallies(workspace, as_of).values())
    return relevant - sum(part.failures for part in field_parts(workspace, as_of))


def _rate(
    workspace: Workspace, as_of: date, title: str, distribution: Distribution
) -> tuple[float | None, str]:
    """One product's own rate where that is the only source, and otherwise the library's."""
    products = {record.product for record in distribution.records}
    if len(products) == 1 and (name := products.pop()):
        hours, failures = product_tallies(workspace, as_of)[name.lower()].hours, distribution.total()
        origin = f"from {show.counted(failures, 'failure')} in {show.hours(hours)} of {name}"
        return (MILLION * failures / hours, origin) if hours else (None, "")
    rollups = rollups_of(workspace, fleet_records(workspace, as_of), (title.removesuffix(ALL_TYPES),))
    overall = [
        each for each in rollups if (each.unit, each.quality, each.environment) == ("hours", None, None)
    ]
    merged = min(overall, key=lambda each: each.title.lower() != title.lower(), default=None)
    if merged is None:
        return None, ""
    kind = "upper bound" if merged.upper_bound else "merged rate"
    return merged.rate, f"the parts library's {kind} for {merged.title}"


def _each_once(names: Iterable[str]) -> list[str]:
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(name.lower(), name)
    return list(first.values())
