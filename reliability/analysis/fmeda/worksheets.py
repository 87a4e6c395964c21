"""FMEDA worksheets in a workspace, and their rows from the library or the field."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from reliability.analysis.components import Component, ModeRate
from reliability.analysis.fmeda.assessment import ClassifiedMode, Fmeda, assess_fmeda
from reliability.analysis.parts.comparison import FieldComparison, compare_with_field
from reliability.analysis.worksheets import sources
from reliability.analysis.worksheets.checks import grouped
from reliability.analysis.worksheets.editor import Editor, for_every_mode
from reliability.analysis.worksheets.sources import Refresh
from reliability.domain.fmeda import FmedaRow, FmedaSettings
from reliability.domain.quantities import FIT_PER_RATE
from reliability.domain.worksheets import Cell, CellEdit, Entry, name_key, with_cells
from reliability.store.cache import cached
from reliability.store.worksheets import Binder
from reliability.store.workspace import Workspace

FMEDAS = Binder("FMEDA", FmedaSettings, FmedaRow)

SELECTIONS = ("All rows", "Dangerous undetected", "With a problem")


@cached
def stored_fmeda(workspace: Workspace, key: str) -> Fmeda:
    return assess_fmeda(FMEDAS.entry(workspace, key).settings, FMEDAS.rows(workspace, key))


def editor(key: str) -> Editor[FmedaRow]:
    return Editor(FMEDAS, key, _follow_ups)


def start_fmeda(
    workspace: Workspace, as_of: date, name: str, product: str = "", components: Sequence[Component] = ()
) -> Entry[FmedaSettings]:
    """A new worksheet with a row for each mode of ``components``."""
    settings = FmedaSettings.checked(name=name, product=product)
    return FMEDAS.create(workspace, settings, new_rows((), components, as_of))


def extend_fmeda(workspace: Workspace, as_of: date, key: str, components: Sequence[Component]) -> int:
    """Add the modes of ``components`` that a worksheet lacks, and say how many that was."""
    with workspace.write(changes_logs=False):
        return len(FMEDAS.add_rows(workspace, key, new_rows(FMEDAS.rows(workspace, key), components, as_of)))


def new_rows(present: Sequence[FmedaRow], components: Sequence[Component], as_of: date) -> list[FmedaRow]:
    """Rows for the modes of ``components`` that are not ``present``. The user decides their effects."""
    rows = []
    for component, mode in sources.unlisted(present, components):
        row = FmedaRow(component=component.name, quantity=1, mode=mode.mode)
        rows.append(with_cells(row, _figures(as_of, row, component, mode)))
    return rows


def refresh_fmeda(workspace: Workspace, as_of: date, fmeda: Fmeda) -> Refresh[FmedaRow]:
    return sources.refresh(workspace, as_of, fmeda.rows, partial(_figures, as_of), another_mode)


def another_mode(row: FmedaRow) -> FmedaRow:
    return FmedaRow(component=row.component, reference=row.reference, quantity=row.quantity, fit=row.fit)


def select_modes(fmeda: Fmeda, *, words: str = "", selection: str = SELECTIONS[0]) -> list[ClassifiedMode]:
    """The modes that have all of ``words``, a component's together. See `SELECTIONS`."""
    together = grouped(fmeda.modes, lambda mode: name_key(mode.row.component))
    modes = [mode for same in together for mode in same if mode.row.has_words(words)]
    if selection == SELECTIONS[0]:
        return modes
    listed = (
        (row for row, _ in fmeda.contributors())
        if selection == SELECTIONS[1]
        else (p.row for p in fmeda.problems)
    )
    numbers = {row.number for row in listed}
    return [mode for mode in modes if mode.row.number in numbers]


def field_comparison(workspace: Workspace, as_of: date, fmeda: Fmeda, confidence: float) -> FieldComparison:
    """The worksheet's whole rate against its product's. A failure with no effect is still a return."""
    predicted = fmeda.rates.total / FIT_PER_RATE
    return compare_with_field(workspace, as_of, fmeda.settings.product, predicted, confidence)


def _figures(as_of: date, row: FmedaRow, component: Component, mode: ModeRate) -> dict[str, Cell]:
    cells = sources.source_cells(component, mode, as_of)
    if component.rate_per_million_hours is not None:
        cells["fit"] = component.rate_per_million_hours * FIT_PER_RATE
    return cells


def _follow_ups(edits: Sequence[CellEdit], rows: Sequence[FmedaRow]) -> list[CellEdit]:
    parts = grouped(rows, lambda row: (name_key(row.component), name_key(row.reference)))
    carried = for_every_mode(edits, parts, "quantity", "fit")
    return [*carried, *sources.typed_over([*edits, *carried], rows, "fit")]
