"""The parts of the user's own products: their failures, their hours and how many are fitted."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from reliability.domain.components import ProductParts
from reliability.domain.errors import InputError
from reliability.domain.modes import NO_PART, ModeRecord
from reliability.domain.parts import FleetRecord, tidy_description
from reliability.domain.quantities import MILLION
from reliability.domain.scope import Scope
from reliability.domain.tally import Tally
from reliability.store.cache import cached
from reliability.store.documents import Saved, Shelf
from reliability.store.library.logged import logged_failures
from reliability.store.tallies import tallies
from reliability.store.workspace import Workspace

OWN_FLEET = "Own fleet: "

SavedParts = Saved[ProductParts]

_PRODUCT_PARTS = Shelf("list of components", ProductParts, called="This product's components")


@dataclass(frozen=True)
class FieldPart:
    """A part of one product that has failed, with a record for each wording of its modes."""

    name: str
    product: Tally
    records: tuple[ModeRecord, ...]

    @property
    def failures(self) -> int:
        return sum(record.quantity or 0 for record in self.records)

    @property
    def rate_per_million_hours(self) -> float | None:
        """Per hour of the product, however many of the part it has."""
        return MILLION * self.failures / self.product.hours if self.product.hours else None


@cached
def field_parts(workspace: Workspace, as_of: date) -> tuple[FieldPart, ...]:
    """Every part named in a relevant failure, the most failures first."""
    records: defaultdict[tuple[str, str], list[ModeRecord]] = defaultdict(list)
    for each in logged_failures(workspace, as_of):
        source = OWN_FLEET + each.product
        records[each.product, each.part].append(
            ModeRecord(each.part, each.wording, source, each.failures, None, each.example, each.product)
        )
    products = product_tallies(workspace, as_of) if records else {}
    parts = (FieldPart(part, products[name.lower()], tuple(found)) for (name, part), found in records.items())
    return tuple(sorted(parts, key=lambda part: (-part.failures, part.product.name, part.name)))


def with_logged_modes(workspace: Workspace, as_of: date, imported: Sequence[ModeRecord]) -> list[ModeRecord]:
    """The logs' mode records, then ``imported`` less any that are an exported copy of those."""
    logged = [record for part in field_parts(workspace, as_of) for record in part.records]
    live = {record.source for record in logged}
    return logged + [each for each in imported if each.source not in live]


@cached
def fleet_records(workspace: Workspace, as_of: date) -> tuple[FleetRecord, ...]:
    """The fleet as part records: each part that failed, and each that is listed as fitted and never did."""
    failed: defaultdict[str, dict[str, FieldPart]] = defaultdict(dict)
    for part in field_parts(workspace, as_of):
        if part.name != NO_PART:
            failed[part.product.name.lower()][part.name.lower()] = part
    stated = {saved.name: saved.body for saved in _PRODUCT_PARTS.all(workspace)}
    records = []
    for key, product in product_tallies(workspace, as_of).items() if failed or stated else ():
        said = stated.get(key, ProductParts())
        listed = {tidy_description(part.name).lower(): part for part in said.parts}
        for name in (failed[key] | listed) if product.hours else ():
            seen, fitted = failed[key].get(name), listed[name].fitted if name in listed else 1
            records.append(
                FleetRecord(
                    description=seen.name if seen else tidy_description(listed[name].name),
                    quality=said.quality,
                    environment=said.environment,
                    source=OWN_FLEET + product.name,
                    failures=seen.failures if seen else 0,
                    hours=product.hours * fitted,
                    population=product.units * fitted or None,
                )
            )
    return tuple(records)


def product_tallies(workspace: Workspace, as_of: date) -> dict[str, Tally]:
    """Each product's hours and failures, by its name in lower case."""
    return {tally.name.lower(): tally for tally in tallies(workspace, Scope(as_of), "product").groups}


def product_tally(workspace: Workspace, as_of: date, product: str) -> Tally:
    known = product_tallies(workspace, as_of)
    if product.strip().lower() not in known:
        names = ", ".join(tally.name for tally in list(known.values())[:20]) or "no products"
        raise InputError(f"“{product}” is not a product in the logs, which have {names}.")
    return known[product.strip().lower()]


def product_parts(workspace: Workspace, product: str) -> SavedParts:
    """What the user has said of a product's components; version 0 where they have said nothing."""
    name = product.strip().lower()
    return _PRODUCT_PARTS.get(workspace, name) or Saved(name, 0, ProductParts())


def store_product_parts(workspace: Workspace, parts: ProductParts, replacing: SavedParts) -> None:
    _PRODUCT_PARTS.save(workspace, replacing.name, parts, version=replacing.version)
