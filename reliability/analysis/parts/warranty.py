"""What rate does each component of a product have, going by its warranty returns?"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from reliability.analysis.modes.distribution import distribution_of
from reliability.analysis.modes.rules import rulebook
from reliability.analysis.parts.entries import changed_entries
from reliability.analysis.parts.fleet import (
    OWN_FLEET,
    SavedParts,
    field_parts,
    product_parts,
    product_tally,
    store_product_parts,
)
from reliability.domain import quantities as show
from reliability.domain.components import ComponentEntry, FittedPart, ModeRatio, ProductParts
from reliability.domain.errors import NoEstimateError
from reliability.domain.modes import NO_PART
from reliability.domain.parts import tidy_description
from reliability.domain.quantities import FIT_PER_RATE, MILLION
from reliability.domain.settings import ProductSettings
from reliability.domain.tally import Tally
from reliability.stats.apportioning import NEVER_FAILED_SHARE, apportion
from reliability.store.library.entries import append_versions, entries_named
from reliability.store.settings import product_settings
from reliability.store.workspace import Workspace

__all__ = [
    "NEVER_FAILED_SHARE",
    "SUGGESTED_SETTINGS",
    "Apportionment",
    "ComponentShare",
    "add_to_library",
    "apportionment",
    "listed_parts",
    "save_product_parts",
]

# Goble and Bukowski's: seven failures in ten are reported, and service starts three months after shipping.
SUGGESTED_SETTINGS = {"reporting_fraction": 0.7, "commissioning_delay_days": 91}


@dataclass(frozen=True)
class ComponentShare:
    """``share`` is of the product's initial rate. ``fit`` is for all of that component in one unit."""

    part: FittedPart
    failures: int
    counted_share: float
    share: float
    fit: float
    modes: tuple[ModeRatio, ...]

    @property
    def fit_each(self) -> float:
        return self.fit / self.part.fitted

    @property
    def floored(self) -> bool:
        return not self.failures and self.part.share is None

    @property
    def basis(self) -> str:
        """Where the share comes from."""
        if self.part.share is not None:
            change = f"{show.percent(self.counted_share)} to {show.percent(self.share)}"
            return f"Share changed from {change}: {self.part.reason}"
        if self.floored:
            return f"Never failed, so given {show.percent(NEVER_FAILED_SHARE)}"
        return "By count" if abs(self.share - self.counted_share) < 1e-9 else "By count, of what is left"


@dataclass(frozen=True)
class Apportionment:
    """A product's rate shared among its components, the largest first. The hours are already scaled."""

    as_of: date
    product: Tally
    settings: ProductSettings
    application: str
    initial_fit: float
    components: tuple[ComponentShare, ...]

    @property
    def fit(self) -> float:
        return sum(each.fit for each in self.components)

    @property
    def never_failed(self) -> int:
        return sum(each.floored for each in self.components)

    @property
    def sentence(self) -> str:
        first = self.components[0]
        return (
            f"{self.product.name} fails at {show.figure(self.fit)} FIT "
            f"({show.figure(self.fit / FIT_PER_RATE)} per million hours). The largest part of that is "
            f"{first.part.name}, with {show.figure(first.fit)} FIT."
        )

    @property
    def caveats(self) -> tuple[str, ...]:
        found = []
        if unnamed := self.product.relevant - sum(each.failures for each in self.components):
            found.append(
                f"No part is named for {unnamed:,} of the {self.product.relevant:,} relevant failures; "
                "that part of the rate is shared out like the rest."
            )
        if self.product.unreviewed:
            found.append(
                f"{show.counted(self.product.unreviewed, 'unreviewed failure')} counted as relevant."
            )
        return tuple(found)


def listed_parts(workspace: Workspace, as_of: date, product: str) -> dict[FittedPart, int]:
    """A product's components with their failures: those in its log, then those that the user added."""
    stated = {_key(part.name): part for part in product_parts(workspace, product).body.parts}
    failed = {
        stated.pop(_key(part.name), FittedPart(name=part.name)): part.failures
        for part in field_parts(workspace, as_of)
        if part.product.name.lower() == product.strip().lower() and part.name != NO_PART
    }
    return failed | dict.fromkeys(stated.values(), 0)


def apportionment(workspace: Workspace, as_of: date, product: str) -> Apportionment:
    """The product's r/T under its warranty settings, shared out by counts and the experts' changes."""
    with workspace.read():
        tally = product_tally(workspace, as_of, product)
        listed = listed_parts(workspace, as_of, product)
        _check_evidence(tally, listed)
        shares = _shares(listed)
        rules = rulebook(workspace)
        modes = {
            _key(part.name): distribution_of(part.name, part.records, rules).inherent
            for part in field_parts(workspace, as_of)
            if part.product == tally
        }
        settings = product_settings(workspace, product)
        application = product_parts(workspace, product).body.application
    initial_fit = FIT_PER_RATE * MILLION * tally.relevant / tally.hours
    named = sum(listed.values())
    components = (
        ComponentShare(
            part=part,
            failures=failures,
            counted_share=failures / named if named else 0,
            share=shares[part.name],
            fit=initial_fit * shares[part.name],
            modes=tuple(
                ModeRatio(mode=mode.name, ratio=mode.inherent_share or 0)
                for mode in modes.get(_key(part.name), ())
            ),
        )
        for part, failures in listed.items()
    )
    largest_first = tuple(sorted(components, key=lambda each: -each.fit))
    return Apportionment(as_of, tally, settings, application, initial_fit, largest_first)


def save_product_parts(workspace: Workspace, as_of: date, parts: ProductParts, replacing: SavedParts) -> None:
    """Store what the user says of a product's components, unless its shares can't be met."""
    with workspace.write(changes_logs=False):
        store_product_parts(workspace, parts, replacing)
        if any(part.share for part in parts.parts):
            _shares(listed_parts(workspace, as_of, replacing.name))


def add_to_library(workspace: Workspace, result: Apportionment) -> int:
    """Store each component as an entry, or a new version of one, and return how many that changed."""
    with workspace.write(changes_logs=False):
        entries = [_entry(result, each) for each in result.components]
        earlier = entries_named(workspace, [entry.name for entry in entries])
        evidence = f"{show.counted(result.product.relevant, 'failure')} in {show.hours(result.product.hours)}"
        reasons = {}
        for entry, component in zip(entries, result.components, strict=True):
            # Where the log has no modes, any that an expert gave the entry stay.
            saved = None if entry.modes else earlier.get(entry.name.lower())
            kept = entry.changed(modes=saved.entry.modes) if saved else entry
            reasons[kept] = f"From the product's {evidence} up to {result.as_of}. {component.basis}"
        changed = changed_entries(workspace, list(reasons))
        append_versions(workspace, [(entry, reasons[entry]) for entry in changed])
    return len(changed)


def _entry(result: Apportionment, component: ComponentShare) -> ComponentEntry:
    group, _, kind = tidy_description(component.part.name).partition(", ")
    settings = result.settings
    from_warranty = settings.warranty_months or settings.reporting_fraction < 1
    return ComponentEntry(
        group=group,
        type=kind,
        application=", ".join(filter(None, (result.application, f"in {result.product.name}"))),
        fit=component.fit_each,
        modes=component.modes,
        basis="warranty" if from_warranty else "field",
        source=OWN_FLEET + result.product.name,
    )


def _shares(listed: Mapping[FittedPart, int]) -> dict[str, float]:
    return apportion(
        {part.name: failures for part, failures in listed.items()},
        {part.name: part.share for part in listed if part.share},
    )


def _check_evidence(product: Tally, listed: Mapping[FittedPart, int]) -> None:
    if not product.hours:
        raise NoEstimateError(f"{product.name} has no operating hours by this date, so it has no rate.")
    if not product.relevant:
        raise NoEstimateError(
            f"{product.name} has had no relevant failure, so there is no rate to share out. Components that "
            "you list for it still add their hours to the library."
        )
    if not any(failures or part.share for part, failures in listed.items()):
        raise NoEstimateError(
            f"No failure of {product.name} names the part that failed. Add a “part” column to the failure "
            "log, or list the components with an expert's shares."
        )


def _key(name: str) -> str:
    return tidy_description(name).lower()
