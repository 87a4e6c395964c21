"""Components with their rates and modes, for FMECA and FMEDA to start from.

Each has every inherent mode, with no cut-off, so that a rare dangerous mode keeps a rate. The shares add up
to one: failures that are unknown, induced, workmanship or dropped stay in the component's rate, and are
spread over its modes. A component with no known mode has none.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from reliability.analysis.modes.distribution import Distribution, distribution_of
from reliability.analysis.modes.rules import rulebook
from reliability.analysis.parts.comparison import (
    FieldComparison,
    FieldRate,
    Finding,
    compare_with_field,
    product_rate,
)
from reliability.analysis.parts.fleet import field_parts, fleet_records, with_logged_modes
from reliability.domain.components import ComponentEntry
from reliability.domain.modes import ModeRecord
from reliability.domain.parts import MergedRate, description_levels
from reliability.store.cache import cached
from reliability.store.library.entries import find_entries
from reliability.store.library.modes import mode_records, parts_with_modes
from reliability.store.library.parts import found_rates
from reliability.store.workspace import Workspace

__all__ = [
    "Component",
    "FieldComparison",
    "FieldRate",
    "Finding",
    "ModeRate",
    "compare_with_field",
    "field_components",
    "library_components",
    "product_rate",
]


@dataclass(frozen=True)
class ModeRate:
    """``failures`` is how many the share rests on: 0 where it is a stated ratio."""

    mode: str
    share: float
    rate_per_million_hours: float | None
    failures: int


@dataclass(frozen=True)
class Component:
    """``origin`` says in a few words where the figures come from. ``product`` is set for field data."""

    name: str
    origin: str
    product: str | None
    rate_per_million_hours: float | None
    modes: tuple[ModeRate, ...]


@cached
def field_components(workspace: Workspace, as_of: date, product: str | None = None) -> tuple[Component, ...]:
    """The parts in the relevant failures of one product, or of each, the most failures first.

    A rate is per hour of the product, so it covers all of that part in one unit. Failures that name a mode
    but no part are a component called ``(part not recorded)``.
    """
    rules = rulebook(workspace)
    return tuple(
        Component(
            name=part.name,
            origin="field data",
            product=part.product.name,
            rate_per_million_hours=part.rate_per_million_hours,
            modes=_mode_rates(
                distribution_of(part.name, part.records, rules),
                part.rate_per_million_hours,
            ),
        )
        for part in field_parts(workspace, as_of)
        if product is None or part.product.name.lower() == product.strip().lower()
    )


@cached
def library_components(
    workspace: Workspace, as_of: date, search: str = "", limit: int = 50
) -> tuple[Component, ...]:
    """What the library has for the words in ``search``, each name once and each rate for one part.

    Component entries come first, then merged rates, then parts with modes but no rate. A merged rate takes
    the modes of its own description, or else of the nearest more general one.
    """
    entries = [_from_entry(saved.entry) for saved in find_entries(workspace, search, limit)]
    found = found_rates(workspace, fleet_records(workspace, as_of), search, None, None)
    # A description has up to two rows in hours and two in miles.
    rates = [MergedRate(**row) for row in found.slice(0, 4 * limit).to_pylist() if row["unit"] == "hours"]
    unrated = parts_with_modes(workspace, search, limit)
    distributions = _distributions(workspace, as_of, [*(each.description for each in rates), *unrated])
    merged = [
        Component(
            name=each.title,
            origin="merged records, an upper bound" if each.upper_bound else "merged records",
            product=None,
            rate_per_million_hours=each.rate,
            modes=_mode_rates(_nearest(distributions, each.description), each.rate),
        )
        for each in rates
    ]
    modes_only = [
        Component(name, "mode records", None, None, _mode_rates(_nearest(distributions, name), None))
        for name in unrated
    ]
    by_name: dict[str, Component] = {}
    for component in (*entries, *merged, *modes_only):
        by_name.setdefault(component.name.lower(), component)
    return tuple(by_name.values())[:limit]


def _from_entry(entry: ComponentEntry) -> Component:
    rate = entry.rate_per_million_hours
    modes = tuple(ModeRate(mode, share, rate * share, 0) for mode, share in entry.shares.items())
    return Component(entry.name, f"{entry.basis} entry", None, rate, modes)


def _mode_rates(distribution: Distribution | None, rate: float | None) -> tuple[ModeRate, ...]:
    return tuple(
        ModeRate(mode.name, share, None if rate is None else rate * share, mode.quantity or 0)
        for mode in (distribution.modes if distribution else ())
        if (share := mode.inherent_share)
    )


def _distributions(workspace: Workspace, as_of: date, descriptions: Sequence[str]) -> dict[str, Distribution]:
    """From the logs and the imported sources together, for every level of ``descriptions``."""
    levels = {level for description in descriptions for level in description_levels(description.lower())}
    records: defaultdict[str, list[ModeRecord]] = defaultdict(list)
    for record in with_logged_modes(workspace, as_of, mode_records(workspace, list(levels))):
        if record.part.lower() in levels:
            records[record.part.lower()].append(record)
    rules = rulebook(workspace)
    return {part: distribution_of(part, found, rules) for part, found in records.items()}


def _nearest(distributions: Mapping[str, Distribution], description: str) -> Distribution | None:
    found = (distributions.get(level) for level in reversed(description_levels(description.lower())))
    return next((each for each in found if each and each.inherent), None)
