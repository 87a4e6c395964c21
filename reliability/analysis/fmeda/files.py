"""FMEDA worksheets from people's own files."""

from pathlib import PurePath

from reliability.analysis.fmeda.assessment import Fmeda, assess_fmeda
from reliability.analysis.worksheets.reading import Draft, Imported, Sheet, read_file, read_sheet
from reliability.domain.categories import spelling_key
from reliability.domain.fmeda import (
    EFFECT_SPELLINGS,
    FMEDA_COLUMNS,
    FMEDA_RESULTS,
    FMEDA_SHEET,
    FmedaRow,
    FmedaSettings,
)
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, ReadOptions, Source
from reliability.domain.worksheets import name_key


def load_fmeda(
    file: str | Source, *, options: ReadOptions | None = None
) -> tuple[Fmeda, tuple[Problem, ...]]:
    """A file's worksheet with its figures, and what is doubtful in it."""
    table = read_file(file, FMEDA_SHEET, options)
    imported = fmeda_from(table)
    return assess_fmeda(imported.settings, imported.rows), (*table.problems, *imported.problems)


def fmeda_from(table: CheckedTable) -> Imported[FmedaSettings, FmedaRow]:
    sheet = read_sheet(table, FMEDA_COLUMNS, FMEDA_RESULTS)
    _continue_rows(sheet)
    for draft in sheet.drafts:
        if effect := EFFECT_SPELLINGS.get(spelling_key(draft.cells.get("effect", ""))):
            draft.cells["effect"] = effect.value
    settings, rows = sheet.settings(FmedaSettings, PurePath(table.file).stem), sheet.rows(FmedaRow)
    return sheet.imported(settings, rows, assess_fmeda(settings, rows).problems)


def _continue_rows(sheet: Sheet) -> None:
    """A component's name, quantity and FIT are often written on its first mode only."""
    continued = []
    for above, draft in zip(sheet.drafts, sheet.drafts[1:], strict=False):
        if draft.whole or _is_another_part(draft, above):
            continue
        filled = len(draft.cells)
        draft.inherit(above, "component", "reference", "quantity", "fit")
        if len(draft.cells) > filled:
            continued.append(draft)
    sheet.remark_on_rows(
        continued, "component", "A blank component, quantity or FIT was taken from the row above"
    )


def _is_another_part(draft: Draft, above: Draft) -> bool:
    """It has another name, or it states a FIT and that or its reference differs."""
    cells = draft.cells
    if "component" not in cells:
        return False
    marks = ("fit", "reference") if "fit" in cells else ()
    return name_key(cells["component"]) != name_key(above.cells.get("component", "")) or any(
        name in cells and cells[name] != above.cells.get(name) for name in marks
    )
