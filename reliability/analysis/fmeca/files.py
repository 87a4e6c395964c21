"""FMECA worksheets from people's own files, whatever their scales and layout."""

import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath

from reliability.analysis.fmeca.assessment import assess_fmeca
from reliability.analysis.fmeca.results import Fmeca
from reliability.analysis.worksheets.reading import Draft, Imported, Sheet, read_file, read_sheet
from reliability.domain.categories import spelling_key
from reliability.domain.errors import InputError
from reliability.domain.fmeca import RANKS, STATUS_SPELLINGS, FmecaRow, FmecaSettings, Rank
from reliability.domain.fmeca_table import FMECA_COLUMNS, FMECA_RESULTS, FMECA_SHEET
from reliability.domain.problems import Problem
from reliability.domain.scales import parse_scale
from reliability.domain.tables import CheckedTable, ReadOptions, Source
from reliability.domain.worksheets import name_key

RANKS_LISTED = 12

_SCALE_IN_HEADER = re.compile(r"\b([01]\s*(?:-|–|to)\s*[0-9]{1,3})\b")
_PLACING = {"system", "item", "reference", "function"}


def load_fmeca(
    file: str | Source,
    *,
    scales: Mapping[Rank, str] | None = None,
    mission_hours: float | None = None,
    options: ReadOptions | None = None,
) -> tuple[Fmeca, tuple[Problem, ...]]:
    """A file's worksheet with its figures, and what is doubtful in it. See `fmeca_from`."""
    table = read_file(file, FMECA_SHEET, options)
    imported = fmeca_from(table, scales=scales)
    settings = (
        imported.settings.changed(mission_hours=mission_hours)
        if mission_hours is not None
        else imported.settings
    )
    return assess_fmeca(settings, imported.rows), (*table.problems, *imported.problems)


def fmeca_from(
    table: CheckedTable, *, scales: Mapping[Rank, str] | None = None
) -> Imported[FmecaSettings, FmecaRow]:
    """A rank's scale is the one in ``scales``, or else the file's own if it states one, or else 1 to 10."""
    sheet = read_sheet(table, FMECA_COLUMNS, FMECA_RESULTS)
    _take_repeated_headers(sheet)
    _continue_rows(sheet)
    for draft in sheet.drafts:
        if status := STATUS_SPELLINGS.get(spelling_key(draft.cells.get("status", ""))):
            draft.cells["status"] = status.value
    settings = sheet.settings(FmecaSettings, PurePath(table.file).stem)
    for rank, scale in {**_scales_in_headers(table), **(scales or {})}.items():
        settings = _with_scale(settings, rank, scale)
    rows = sheet.rows(FmecaRow)
    fmeca = assess_fmeca(settings, rows)
    _check_own_rpns(sheet, fmeca)
    for rank in RANKS:
        _suggest_stating(sheet, fmeca, rank)
    return sheet.imported(settings, rows, fmeca.problems)


def ranks_found(rows: Sequence[FmecaRow], rank: Rank) -> list[str]:
    """The different ranks in a column, numbers in their order. Of many, the ends."""
    texts = {" ".join(getattr(row, rank).split()) for row in rows} - {""}
    found = sorted(texts, key=lambda text: (len(text) if text.isdecimal() else 0, text))
    return found if len(found) <= RANKS_LISTED else [*found[:4], "…", *found[-4:]]


def _with_scale(settings: FmecaSettings, rank: Rank, scale: str) -> FmecaSettings:
    """Classes that were stated in the ranks of another scale no longer apply."""
    try:
        if parse_scale(scale) == settings.scale(rank):
            return settings
    except InputError as error:
        raise InputError(f"{rank.capitalize()} scale: {error}") from None
    classes = {"severity": {"severity_classes": ()}, "occurrence": {"frequency_classes": ()}}.get(rank, {})
    return settings.changed(**{f"{rank}_scale": scale}, **classes)


def _scales_in_headers(table: CheckedTable) -> dict[Rank, str]:
    """As in "Severity (1-6)". Letters are not taken, since a header doesn't say which end is worst."""
    found = {rank: _SCALE_IN_HEADER.search(table.mapping.get(rank, "")) for rank in RANKS}
    ends = {rank: re.findall("[0-9]+", match[1]) for rank, match in found.items() if match}
    return {rank: "-".join(pair) for rank, pair in ends.items() if int(pair[0]) < int(pair[1])}


def _take_repeated_headers(sheet: Sheet) -> None:
    """The usual form has its S, O and D columns twice, the second time for after the action."""
    for rank in RANKS:
        if rank in sheet.table.mapping and f"{rank}_after" not in sheet.table.mapping:
            for draft in sheet.drafts:
                if text := draft.extra.pop(f"{sheet.table.mapping[rank]} (2)", None):
                    draft.cells[f"{rank}_after"] = text


def _continue_rows(sheet: Sheet) -> None:
    """Fill in what a row leaves blank for being the same as above, and drop rows that only head others."""
    items: list[Draft] = []
    rates: list[Draft] = []
    modes: list[Draft] = []
    for above, draft in zip(sheet.drafts, sheet.drafts[1:], strict=False):
        if draft.whole:
            continue
        cells = draft.cells
        if "item" not in cells and "item" in above.cells:
            items.append(draft)
            draft.inherit(above, "item", "function")
        elif "system" not in cells and "system" in above.cells:
            items.append(draft)
        draft.inherit(above, "system")
        if name_key(cells.get("item", "")) != name_key(above.cells.get("item", "")):
            continue
        if _shares_a_rate(draft, above):
            rates.append(draft)
            draft.inherit(above, "rate_per_million_hours", "mission_hours")
        if "mode" not in cells and "mode" in above.cells and cells.keys() - _PLACING:
            modes.append(draft)
            draft.inherit(above, "mode", "operational_mode")
            if not cells.keys() & {"local_effect", "system_effect"}:
                draft.inherit(above, "local_effect", "system_effect", "severity")
    headings = [
        each
        for each in sheet.drafts
        if not (each.whole or each.extra or each.unread or each.cells.keys() - _PLACING)
    ]
    left_out = {each.number for each in headings}
    sheet.drafts = [each for each in sheet.drafts if each.number not in left_out]
    sheet.remark_on_rows(items, "item", "A blank item or system was taken from the row above")
    sheet.remark_on_rows(rates, "rate_per_million_hours", "A blank rate was taken from the item's row above")
    sheet.remark_on_rows(
        modes, "mode", "A row with no failure mode was read as a further cause or effect of the one above"
    )
    sheet.remark_on_rows(
        headings, "mode", "A row with an item and no failure mode was read as a heading, and left out"
    )


def _shares_a_rate(draft: Draft, above: Draft) -> bool:
    """Whether a row has a mode ratio of the item's rate, which only the row above states."""
    rate = "rate_per_million_hours"
    is_items_rate = rate in above.cells and ("mode_ratio" in above.cells or "mode" not in above.cells)
    return is_items_rate and "mode_ratio" in draft.cells and rate not in draft.cells | draft.unread


def _check_own_rpns(sheet: Sheet, fmeca: Fmeca) -> None:
    differing = [
        draft
        for draft, mode in zip(sheet.drafts, fmeca.modes, strict=True)
        if mode.rpn
        and (stated := draft.results.get("rpn", "")).isdecimal()
        and stated not in ("0", str(mode.rpn))
    ]
    sheet.remark_on_rows(
        differing, "rpn", "The file's RPN is not severity × occurrence × detection, which is used instead"
    )


def _suggest_stating(sheet: Sheet, fmeca: Fmeca, rank: Rank) -> None:
    """One rank off the scale is a slip. Several suggest that the file has a scale of its own."""
    if sum(problem.column == rank for problem in fmeca.problems) > 1:
        sheet.remark(
            None,
            rank,
            f"This column has the ranks {', '.join(ranks_found(fmeca.rows, rank))}. If its scale is not "
            f"{fmeca.settings.scale(rank)}, state it (on the command line, with --{rank}-scale).",
        )
