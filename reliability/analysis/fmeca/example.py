"""The demo workspace's FMECA: the power supply's observed modes, with synthetic ranks and actions."""

from datetime import date, timedelta

from reliability.analysis.components import field_components
from reliability.analysis.fmeca.field import new_rows
from reliability.analysis.fmeca.worksheets import FMECAS
from reliability.domain.fmeca import FmecaRow, FmecaSettings, Status
from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.worksheets import Cell, with_cells
from reliability.store.workspace import Workspace

_PRODUCT = "PS-480 power supply"

# Each item's subsystem and function. The varistor is left out, for the comparison with the field to find.
_ITEMS = {
    "Electrolytic capacitor": ("Output stage", "Smooths the output"),
    "Power MOSFET": ("Converter", "Switches the primary current"),
    "Optocoupler": ("Converter", "Feeds the output voltage back"),
    "Solder joint": ("Board and case", "Connects the parts"),
    "Enclosure": ("Board and case", "Keeps fingers and dust out"),
}

_JUDGED = ("severity", "detection", "system_effect", "cause", "failure_class")
_JUDGEMENTS = {
    "Electrolytic capacitor": {
        "Leaking": ("7", "6", "Tracks corrode, then the output is lost", "Weak seal", "Incipient"),
        "Short circuit": ("8", "7", "The output is lost at once", "Flaw in the foil", "Critical"),
        "Capacitance loss": ("4", "5", "Ripple resets the load", "Electrolyte dries out", "Degraded"),
        "Bulged": ("3", "3", "None yet", "Gas from overheating", "Incipient"),
        "Open circuit": ("5", "4", "Heavy ripple", "Broken tab", "Degraded"),
    },
    "Power MOSFET": {
        "Short circuit": ("10", "5", "The board may catch fire before the fuse blows", "Surge", "Critical"),
        "Open circuit": ("7", "2", "No output", "Lifted bond wire", "Critical"),
    },
    "Optocoupler": {
        "Drift": ("5", "7", "The output creeps upward", "The LED ages", "Degraded"),
        "Out of tolerance": ("3", "4", "The output is slightly off", "Spread between lots", "Degraded"),
    },
    "Solder joint": {
        "Open circuit": ("7", "4", "No output", "Too little solder", "Critical"),
        "Cracked": ("5", "8", "The output drops out now and then", "Thermal cycling", "Incipient"),
    },
    "Enclosure": {"Cracked": ("2", "2", "Cosmetic", "Overtightened screws", "Incipient")},
}

_ACTED = ("action", "owner", "status", "occurrence_after", "detection_after")
# The days until each is due, and its cells.
_ACTIONS = {
    ("Electrolytic capacitor", "Leaking"): (
        -90,
        ("Change to a 105 °C part", "Purchasing", Status.DONE, "3", None),
    ),
    ("Electrolytic capacitor", "Short circuit"): (45, ("Burn in each lot", "Test", Status.OPEN, "4", "4")),
    ("Power MOSFET", "Short circuit"): (-12, ("Add a surge clamp", "Design", Status.IN_PROGRESS, "3", None)),
}
# As guessed before launch, which the field has since shown to be too hopeful.
_GUESSED = {("Optocoupler", "Drift"): "3"}


def add_example(workspace: Workspace, as_of: date | None = None) -> None:
    """Add a worksheet to a workspace that holds the demo fleet, once its wordings are grouped."""
    day = as_of or date.today()
    settings = FmecaSettings(
        name="PS-480 design FMECA (synthetic)", product=_PRODUCT, revision="B", mission_hours=HOURS_PER_YEAR
    )
    with workspace.write(changes_logs=False):
        components = [each for each in field_components(workspace, day, _PRODUCT) if each.name in _ITEMS]
        FMECAS.create(
            workspace, settings, [_completed(row, day) for row in new_rows(settings, (), components, day)]
        )


def _completed(row: FmecaRow, day: date) -> FmecaRow:
    subsystem, function = _ITEMS[row.item]
    cells: dict[str, Cell] = {"system": f"PS-480 > {subsystem}", "function": function}
    cells.update(zip(_JUDGED, _JUDGEMENTS[row.item].get(row.mode, ()), strict=False))
    if action := _ACTIONS.get((row.item, row.mode)):
        cells.update(zip(_ACTED, action[1], strict=True), due=day + timedelta(action[0]))
    if guess := _GUESSED.get((row.item, row.mode)):
        cells["occurrence"] = guess
    return with_cells(row, cells)
