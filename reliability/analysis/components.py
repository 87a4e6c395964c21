"""Components with their rates and modes, for FMECA and FMEDA to start from.

Each has every inherent mode, with no cut-off, so that a rare dangerous mode keeps a rate. The shares add up
to one: failures that are unknown, induced, workmanship or dropped stay in the component's rate, and are
spread over its modes. A component with no known mode has none.
"""

from dataclasses import dataclass
from datetime import date

from reliability.analysis.modes.distribution import Distribution, distribution_of
from reliability.analysis.modes.parts import find_titles, records_by_title
from reliability.analysis.modes.rules import rulebook
from reliability.analysis.parts.fleet import field_parts, fleet_records
from reliability.domain.components import ComponentEntry
from reliability.domain.parts import ALL_TYPES, MergedRate, description_levels
from reliability.store.cache import cached
from reliability.store.library.entries import find_entries
from reliability.store.library.parts import found_rates
from reliability.store.workspace import Workspace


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

    An exact name comes first, then component entries, merged rates, and parts that have only modes. A merged
    rate takes the modes of its own description, or else of the nearest more general one.
    """
    found = found_rates(workspace, fleet_records(workspace, as_of), search, None, None)
    # A description has up to two rows in hours and two in miles.
    rates = (MergedRate(**row) for row in found.slice(0, 4 * limit).to_pylist() if row["unit"] == "hours")
    merged = {each.title.lower(): each for each in rates}
    entries = {saved.entry.name.lower(): saved.entry for saved in find_entries(workspace, search, limit)}
    titles = (*(each.title for each in merged.values()), *find_titles(workspace, as_of, search)[:limit])
    names: dict[str, str] = {}
    for name in (*(entry.name for entry in entries.values()), *titles):
        names.setdefault(name.lower(), name)
    chosen = sorted(names, key=lambda key: key != search.strip().lower())[:limit]
    records = records_by_title(
        workspace, as_of, (title for key in chosen for title in _own_then_general(key))
    )
    rules = rulebook(workspace)

    def from_records(key: str) -> Component:
        rated = merged.get(key) or merged.get(key + ALL_TYPES)
        rate = rated.rate if rated else None
        distributions = (distribution_of(title, records[title], rules) for title in _own_then_general(key))
        modes = next(filter(None, (_mode_rates(each, rate) for each in distributions)), ())
        return Component(names[key], _origin(rated), None, rate, modes)

    return tuple(_from_entry(entries[key]) if key in entries else from_records(key) for key in chosen)


def _from_entry(entry: ComponentEntry) -> Component:
    rate = entry.rate_per_million_hours
    modes = tuple(ModeRate(mode, share, rate * share, 0) for mode, share in entry.shares.items())
    return Component(entry.name, f"{entry.basis} entry", None, rate, modes)


def _mode_rates(distribution: Distribution, rate: float | None) -> tuple[ModeRate, ...]:
    return tuple(
        ModeRate(mode.name, share, None if rate is None else rate * share, mode.quantity or 0)
        for mode in distribution.modes
        if (share := mode.inherent_share)
    )


def _origin(merged: MergedRate | None) -> str:
    if merged is None:
        return "mode records"
    return "merged records, an upper bound" if merged.upper_bound else "merged records"


def _own_then_general(title: str) -> list[str]:
    return [title, *reversed(description_levels(title.removesuffix(ALL_TYPES))[:-1])]
