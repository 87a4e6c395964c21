"""The demo workspace's FMEDA: a synthetic trip valve from the library, in a synthetic safety function."""

from datetime import date

from reliability.analysis.components import library_components
from reliability.analysis.fmeda.functions import save_function
from reliability.analysis.fmeda.worksheets import FMEDAS, new_rows
from reliability.domain.fmeda import Effect, FmedaRow, FmedaSettings, SafetyFunction, Stage
from reliability.domain.worksheets import Cell, with_cells
from reliability.store.workspace import Workspace

_STROKE_TEST, _READ_BACK = "Partial stroke test", "Coil current read-back"

# For each library component: the words that find it, and each mode's effect, coverage and diagnostic.
_FROM_LIBRARY: dict[str, dict[str, tuple[Cell, ...]]] = {
    "spring hooked": {
        "Settle": (Effect.DANGEROUS, 0.6, _STROKE_TEST),
        "Break": (Effect.DANGEROUS, 0.9, _STROKE_TEST),
    },
    "relay": {
        "Coil open": (Effect.SAFE, 0.99, _READ_BACK),
        "High resistance": (Effect.SAFE, None, None),
        "Contacts welded": (Effect.DANGEROUS, 0.9, _READ_BACK),
    },
    "connector": {
        "High resistance": (Effect.SAFE, 0.6, _READ_BACK),
        "Open circuit": (Effect.SAFE, 0.99, _READ_BACK),
    },
}

_TYPED_COLUMNS = ("component", "quantity", "fit", "mode", "mode_ratio", "effect", "coverage", "diagnostic")
_TYPED = (
    ("Valve stem and seat", 1, 450, "Sticks open", 0.4, Effect.DANGEROUS, 0.6, _STROKE_TEST),
    ("Valve stem and seat", 1, 450, "Leaks when closed", 0.2, Effect.DANGEROUS, None, None),
    ("Valve stem and seat", 1, 450, "Weeps at the gland", 0.4, Effect.NONE, None, None),
    ("O-ring", 3, 40, "Vents the actuator", 0.75, Effect.SAFE, None, None),
    ("O-ring", 3, 40, "Swells and binds", 0.25, Effect.DANGEROUS, 0.6, _STROKE_TEST),
)


def add_example(workspace: Workspace, as_of: date | None = None) -> None:
    """Add a worksheet and a safety function to a workspace that holds the demo fleet and its library."""
    day = as_of or date.today()
    settings = FmedaSettings(
        name="Trip valve (synthetic)", safe_state="The valve closes when its power is cut"
    )
    with workspace.write(changes_logs=False):
        rows = [
            with_cells(row, dict(zip(_TYPED_COLUMNS[-3:], effects.get(row.mode, ()), strict=False)))
            for words, effects in _FROM_LIBRARY.items()
            for row in new_rows((), library_components(workspace, day, words, 1), day)
        ]
        rows += [
            with_cells(FmedaRow(source="Synthetic"), dict(zip(_TYPED_COLUMNS, cells, strict=True)))
            for cells in _TYPED
        ]
        valve = FMEDAS.create(workspace, settings, rows)
        stages = (
            Stage(dangerous_detected_fit=300, dangerous_undetected_fit=90, voting="2oo3", common_cause=0.05),
            Stage(dangerous_detected_fit=900, dangerous_undetected_fit=12),
            Stage(worksheets=(valve.key,), repair_hours=24),
        )
        save_function(
            workspace, SafetyFunction(name="High-pressure trip (synthetic)", target_sil=2, stages=stages)
        )
