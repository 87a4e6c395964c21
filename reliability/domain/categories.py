"""Failure categories: MIL-HDBK-781A's, as expanded by McCollin and Disney."""

from dataclasses import dataclass

from reliability.domain.errors import InputError


@dataclass(frozen=True)
class Category:
    """A cause of failure. Only a relevant one counts against MTBF."""

    name: str
    relevant: bool
    meaning: str
    other_names: tuple[str, ...] = ()


CATEGORIES = (
    Category("Premature wear-out", True, "An item with a stated life wore out before that life was up."),
    Category("Part design", True, "A part was not designed well enough for its job."),
    Category("Part assembly", True, "A part was badly made.", ("Part manufacture",)),
    Category("Equipment design", True, "The parts were sound, but the equipment's design let them down."),
    Category("Equipment assembly", True, "The equipment was put together badly, such as a dry joint."),
    Category(
        "Unconfirmed random",
        True,
        "It did fail, but the cause is unknown, can't be reproduced or is still being looked for.",
    ),
    Category("Intermittent", True, "It stopped, then recovered by itself. The first time on that unit."),
    Category("Associated", False, "Found broken, but not what stopped the equipment."),
    Category("Acceptable wear-out", False, "An item with a stated life was run beyond that life."),
    Category("Accidental damage", False, "Dropped, struck or otherwise harmed.", ("Acceptable damage",)),
    Category("Adjustment", False, "Put right by a normal adjustment by the operator or installer."),
    Category("No fault found", False, "Investigated, and nothing was wrong with it.", ("NFF",)),
    Category("Documentation", False, "Caused by a wrong drawing, specification or procedure."),
    Category("Consequential", False, "Caused by the failure of another item, which counts instead."),
    Category("Repeat intermittent", False, "The same intermittent fault again on the same unit."),
    Category("Commissioning", False, "Failed while being installed, before it was accepted into service."),
    Category("Outside supplier's control", False, "Vandalism, a voltage transient or the like."),
    Category("No effect on operation", False, "Needed attention, but the equipment kept performing."),
    Category("Found in maintenance", False, "A fault seen only in the workshop, not in normal running."),
)


def spelling_key(text: str) -> str:
    """Text reduced to lower-case letters and digits, so that ``Wear-out`` and ``wear out`` agree."""
    return "".join(character for character in text.lower() if character.isalnum())


CATEGORY_SPELLINGS = {
    spelling_key(name + suffix): category
    for category in CATEGORIES
    for name in (category.name, *category.other_names)
    for suffix in ("", " failure")
}


def category_named(name: str) -> Category:
    try:
        return CATEGORY_SPELLINGS[spelling_key(name)]
    except KeyError:
        allowed = ", ".join(category.name for category in CATEGORIES)
        raise InputError(f"category {name!r} is not one of: {allowed}.") from None
