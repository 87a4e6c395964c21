"""The demo workspace's library: the sources' worked examples, and synthetic records and bills."""

from reliability.analysis.modes.rules import group_wordings, rulebook
from reliability.analysis.parts.bills import save_bill
from reliability.analysis.parts.files import import_file
from reliability.analysis.parts.fleet import product_parts, store_product_parts
from reliability.domain.bills import Bill, BillLine
from reliability.domain.components import COMPONENT_ENTRIES, FittedPart, ProductParts
from reliability.domain.modes import MODE_RECORDS
from reliability.domain.parts import PART_RECORDS
from reliability.domain.product import app_folder
from reliability.store.workspace import Workspace

_POWER_SUPPLY = "PS-480 power supply"

_Wordings = dict[str, tuple[str, ...]]

_FILES = {
    "nprd-95-examples.csv": PART_RECORDS,
    "synthetic-records.csv": PART_RECORDS,
    "fmd-2013-example.csv": MODE_RECORDS,
    "goble-bukowski-springs.csv": COMPONENT_ENTRIES,
}

# The flash memory's and the oscillator's wordings are left for the user to try grouping.
_GENERAL_WORDINGS: _Wordings = {
    "Open circuit": ("open", "O/C", "open cct"),
    "Short circuit": ("Short", "shorted", "S/C"),
    "Drift": ("drifted",),
}
_PART_WORDINGS: dict[str, _Wordings] = {
    "Electrolytic capacitor": {"Leaking": ("leaked", "Electrolyte leak")},
    "Fan bearing": {"Worn": ("worn out", "Bearing worn"), "Seized": ("seized up",)},
    "Relay": {"Contacts welded": ("welded", "Stuck closed")},
}

# For each bill, the product that it is checked against and how many it has of each part.
_BILLS = {
    "PS-480 design estimate (synthetic)": (
        _POWER_SUPPLY,
        {
            "Capacitor, Aluminium": 4,
            "Capacitor, Ceramic": 38,
            "Resistor, Film": 64,
            "Transistor, MOSFET": 2,
            "Diode, Rectifier": 6,
            "Transformer, Switching": 1,
        },
    ),
    "Valve unit, not yet built (synthetic)": (
        None,
        {
            "Valve, Solenoid": 2,
            "Valve, Relief": 1,
            "Spring, coil, tension (hooked end)": 2,
            "Resistor, Film": 8,
        },
    ),
}


def add_example(workspace: Workspace) -> None:
    """Fill the library and the failure modes of a workspace that holds the demo fleet."""
    with workspace.write(changes_logs=False):
        for name, kind in _FILES.items():
            import_file(workspace, app_folder() / "data" / "parts" / name, kind)
        for part, modes in {"": _GENERAL_WORDINGS, **_PART_WORDINGS}.items():
            groups = {wording: mode for mode, wordings in modes.items() for wording in wordings}
            group_wordings(workspace, rulebook(workspace), part, groups, every_part=not part)
        for name, (product, parts) in _BILLS.items():
            lines = tuple(BillLine(description=part, quantity=quantity) for part, quantity in parts.items())
            save_bill(workspace, Bill(name=name, product=product, environment="GF", lines=lines))
        store_product_parts(workspace, _power_supply_parts(), product_parts(workspace, _POWER_SUPPLY))


def _power_supply_parts() -> ProductParts:
    corrected = "Most came from batch PS-07, whose supplier has been replaced (synthetic example)"
    return ProductParts(
        application="rack-mounted, always on",
        quality="Com",
        environment="GF",
        parts=(
            FittedPart(name="Electrolytic capacitor", fitted=4, share=0.2, reason=corrected),
            FittedPart(name="Power MOSFET", fitted=2),
            FittedPart(name="Fuse"),
            FittedPart(name="Heat sink", fitted=2),
            FittedPart(name="Mains filter"),
        ),
    )
