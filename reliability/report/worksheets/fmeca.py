"""An FMECA as a workbook: a summary with the risk matrix, the worksheet, the actions and the key."""

from collections.abc import Mapping, Sequence
from datetime import date
from io import BytesIO
from typing import Any

from reliability.analysis.fmeca.assessment import assess_fmeca
from reliability.analysis.fmeca.results import Fmeca, RatedMode
from reliability.analysis.fmeca.worksheets import in_hierarchy
from reliability.domain import quantities as show
from reliability.domain.fmeca import FREQUENCY_CLASSES, RANK_GUIDES, RANKS, SEVERITY_CLASSES, Zone
from reliability.domain.fmeca_table import FMECA_RESULTS, fmeca_columns
from reliability.domain.worksheets import Cell, Column, own_columns
from reliability.report.worksheets.layout import (
    Sheet,
    Shown,
    as_on_the_sheet,
    letters,
    workbook,
    write_worksheet,
)

MODES_SUMMARISED = 10

_ALWAYS = {
    "item",
    "mode",
    "cause",
    "system_effect",
    *RANKS,
    "rpn",
    "zone",
    "action",
    "owner",
    "due",
    "status",
}
_RESULTS = {column.name for column in FMECA_RESULTS}
_ZONE_LOOKS = {Zone.ACCEPTABLE: "good", Zone.ALARP: "doubt", Zone.UNACCEPTABLE: "bad"}
_NUMBERS = {
    "criticality": "0.00E+00",
    "reduction": "0%",
    "mode_ratio": "0.000",
    "rate_per_million_hours": "0.000",
}


def fmeca_workbook(fmeca: Fmeca, as_of: date) -> bytes:
    """Columns that no row uses are left out, and row numbers are the spreadsheet's own."""
    fmeca = assess_fmeca(fmeca.settings, as_on_the_sheet(mode.row for mode in in_hierarchy(fmeca.modes)))
    columns = [
        column
        for column in (*fmeca_columns(), *own_columns(fmeca.rows))
        if column.name in _ALWAYS or any(mode.cell(column.name) is not None for mode in fmeca.modes)
    ]
    places = letters(columns)
    file = BytesIO()
    with workbook(file, f"FMECA: {fmeca.settings.name}") as book:
        _summary(book, fmeca, as_of)
        rows = ([_cell(mode, column, places) for column in columns] for mode in fmeca.modes)
        write_worksheet(book, "FMECA", fmeca.settings, as_of, columns, rows)
        if fmeca.actions:
            _actions(book, fmeca, as_of)
        if fmeca.items:
            _item_criticality(book, fmeca, as_of)
        _key(book, fmeca, as_of)
    return file.getvalue()


def _cell(mode: RatedMode, column: Column, places: Mapping[str, str]) -> Cell | Shown:
    name, value = column.name, mode.cell(column.name)
    if name == "zone":
        return _zone(mode)
    if name == "rpn":
        return Shown(value, formula=_rpn_formula(mode, places), centred=True)
    if column.type == "rank":
        return Shown(_as_number(value), "cell", centred=True)
    if name in _RESULTS:
        return Shown(_as_number(value), number=_NUMBERS.get(name, "General"), centred=True)
    return Shown(value, "cell", _number_format(name, value))


def _number_format(name: str, value: Cell) -> str:
    tiny = isinstance(value, float) and 0 < value < 0.01
    return "0.00E+00" if tiny and name in _NUMBERS else _NUMBERS.get(name, "General")


def _rpn_formula(mode: RatedMode, places: Mapping[str, str]) -> str | None:
    """Where the ranks are plain numbers that count as themselves, the RPN follows them in Excel."""
    if mode.rpn is None or tuple(_as_number(mode.row.cell(rank)) for rank in RANKS) != mode.before.ranks:
        return None
    return "=" + "*".join(f"{places[rank]}{mode.row.number}" for rank in RANKS)


def _as_number(rank: Cell) -> Cell:
    plain = isinstance(rank, str) and rank.isdecimal() and len(rank) < 10 and str(int(rank)) == rank
    return int(str(rank)) if plain else rank


def _zone(mode: RatedMode) -> Shown:
    return Shown(mode.cell("zone"), _ZONE_LOOKS[mode.now.zone] if mode.now.zone else "result")


def _summary(book: Any, fmeca: Fmeca, as_of: date) -> None:
    settings, counts = fmeca.settings, fmeca.matrix()
    sheet = Sheet(book, "Summary", [27, 24, 20, 20, 20, 20])
    sheet.title("FMECA", settings, as_of)
    for text in (fmeca.sentence, fmeca.actions_sentence(as_of), *fmeca.caveats(as_of)):
        sheet.paragraph(text)
    sheet.heading("Failure modes in the risk matrix, with completed actions counted")
    severities = _with_ranks(SEVERITY_CLASSES, settings.class_ranks("severity"))
    rows = [
        [
            Shown(severities[row], "header"),
            *(
                Shown(
                    f"{zone.signed}\n{_modes(counts[row + 1, column + 1])}", _ZONE_LOOKS[zone], centred=True
                )
                for column, zone in enumerate(zones)
            ),
        ]
        for row, zones in enumerate(settings.zones)
    ]
    frequencies = _with_ranks(FREQUENCY_CLASSES, settings.class_ranks("occurrence"))
    sheet.table(["Severity ↓  Occurrence →", *frequencies], reversed(rows))
    if highest := fmeca.by_rpn()[:MODES_SUMMARISED]:
        sheet.heading("Highest risk priority numbers")
        sheet.table(
            ("What fails", "How", "RPN today", "Risk", "Action status", "Worksheet row"),
            ((m.row.item, m.row.mode, m.now.rpn, _zone(m), m.status, m.row.number) for m in highest),
        )
    sheet.problems(fmeca.problems)


def _actions(book: Any, fmeca: Fmeca, as_of: date) -> None:
    sheet = Sheet(book, "Actions", (13, 32, 38, 16, 13, 14, 32, 10, 10, 13))
    sheet.title("Corrective actions", fmeca.settings, as_of)
    sheet.table(
        (
            *("Worksheet row", "Concerns", "Action", "Owner", "Due", "Status", "Action taken"),
            *("RPN before", "RPN after", "Reduction"),
        ),
        (
            (
                *(mode.row.number, mode.row.title, mode.row.action, mode.row.owner, mode.row.due),
                Shown("Overdue", "bad") if mode.overdue(as_of) else mode.status,
                *(mode.row.action_taken, mode.rpn, mode.rpn_after, Shown(mode.reduction, "cell", "0%")),
            )
            for mode in fmeca.actions
        ),
        main=True,
    )


def _item_criticality(book: Any, fmeca: Fmeca, as_of: date) -> None:
    sheet = Sheet(book, "Item criticality", (60, 18, 12, 16))
    sheet.title("Item criticality", fmeca.settings, as_of)
    sheet.table(
        ("Place in the system", "Class", "Modes summed", "Item criticality"),
        (
            (
                " > ".join(item.path),
                SEVERITY_CLASSES[item.severity_class - 1],
                item.modes,
                Shown(item.criticality, "cell", _NUMBERS["criticality"]),
            )
            for item in fmeca.items
        ),
        main=True,
    )


def _key(book: Any, fmeca: Fmeca, as_of: date) -> None:
    settings = fmeca.settings
    sheet = Sheet(book, "Key", (14, 100))
    sheet.cells.fit_to_pages(1, 1)
    sheet.title("Scales and method", settings, as_of)
    mission = f" Where a row gives no hours, a mission is {show.hours(settings.mission_hours)}."
    for text in (
        "RPN = severity × occurrence × detection. A rank that is not a rising number counts as its place on "
        "its scale. ALARP means that a risk is to be made as low as is reasonably practicable.",
        f"A suggested occurrence follows from the chance of the mode in {show.hours(settings.period_hours)}.",
        "Mode criticality = effect probability × mode ratio × failure rate × mission hours (MIL-STD-1629A). "
        f"An item's is the sum within one severity class.{mission if settings.mission_hours else ''}",
        "Shaded cells are as exported, except that an RPN of plain numbers follows its ranks. Import the "
        "workbook into fieldrel to work the rest out again.",
    ):
        sheet.paragraph(text)
    for rank in RANKS:
        sheet.heading(f"{rank.capitalize()}: {settings.scale(rank)}, from the least risk to the worst")
        if settings.has_default_scale(rank):
            sheet.table(("Rank", "Meaning"), RANK_GUIDES[rank])


def _modes(count: int) -> str:
    return show.counted(count, "mode") if count else ""


def _with_ranks(classes: Sequence[str], ranks: Sequence[str]) -> list[str]:
    return [f"{name} ({span})" if span else name for name, span in zip(classes, ranks, strict=True)]
