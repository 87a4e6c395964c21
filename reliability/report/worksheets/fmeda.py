"""An FMEDA as a workbook: a summary, the worksheet with live formulas, and its safety functions."""

from collections.abc import Mapping, Sequence
from datetime import date
from io import BytesIO
from typing import Any

from reliability.analysis.fmeda.assessment import ClassifiedMode, Fmeda, assess_fmeda
from reliability.analysis.fmeda.functions import NOT_A_CERTIFICATE, FunctionResult, rounded_up
from reliability.analysis.fmeda.worksheets import select_modes
from reliability.domain.fmeda import FMEDA_RESULTS, Effect, fmeda_columns
from reliability.domain.worksheets import Cell, Column, own_columns
from reliability.report.worksheets.layout import (
    FIRST_ROW,
    Sheet,
    Shown,
    as_on_the_sheet,
    letters,
    workbook,
    write_worksheet,
)

MODES_SUMMARISED = 10
FIT = "#,##0.00"

_OPTIONAL = {"reference", "diagnostic", "comments", "source", "source_key"}
# Each class's effect, and the share of a mode's rate that falls in it.
_CLASSES = {
    "safe_detected": (Effect.SAFE, "*N({coverage})"),
    "safe_undetected": (Effect.SAFE, "*(1-N({coverage}))"),
    "dangerous_detected": (Effect.DANGEROUS, "*N({coverage})"),
    "dangerous_undetected": (Effect.DANGEROUS, "*(1-N({coverage}))"),
    "no_effect": (Effect.NONE, ""),
}


def fmeda_workbook(fmeda: Fmeda, as_of: date, functions: Sequence[FunctionResult] = ()) -> bytes:
    """Row numbers are the spreadsheet's own. ``functions`` are the safety functions that rest on it."""
    fmeda = assess_fmeda(fmeda.settings, as_on_the_sheet(mode.row for mode in select_modes(fmeda)))
    columns = [
        column
        for column in (*fmeda_columns(), *own_columns(fmeda.rows))
        if column.name not in _OPTIONAL or any(row.cell(column.name) for row in fmeda.rows)
    ]
    places = letters(columns)
    doubtful = {problem.row.number for problem in fmeda.problems}
    file = BytesIO()
    with workbook(file, f"FMEDA: {fmeda.settings.name}") as book:
        _summary(book, fmeda, as_of, places)
        rows = (
            [_cell(mode, column, None if mode.row.number in doubtful else places) for column in columns]
            for mode in fmeda.modes
        )
        write_worksheet(book, "FMEDA", fmeda.settings, as_of, columns, rows)
        if functions:
            _functions(book, fmeda, as_of, functions)
    return file.getvalue()


def _cell(mode: ClassifiedMode, column: Column, places: Mapping[str, str] | None) -> Cell | Shown:
    """Without ``places`` there is no formula, since none could treat a doubtful row as fieldrel does."""
    value = mode.cell(column.name)
    if column.name not in _CLASSES:
        return value
    if places is None or mode.row.effect != mode.effect:
        return Shown(value, number=FIT)
    effect, share = _CLASSES[column.name]
    formula = (
        '=IF({effect}="' + effect + '",IF({quantity}="",1,{quantity})*{fit}*{mode_ratio}' + share + ",0)"
    )
    cells = {name: f"{letter}{mode.row.number}" for name, letter in places.items()}
    return Shown(value, number=FIT, formula=formula.format_map(cells))


def _summary(book: Any, fmeda: Fmeda, as_of: date, places: Mapping[str, str]) -> None:
    rates = fmeda.rates
    sheet = Sheet(book, "Summary", (44, 16, 16, 16, 16))
    sheet.title("FMEDA", fmeda.settings, as_of)
    safe_state = [f"Safe state: {fmeda.settings.safe_state}"] if fmeda.settings.safe_state else []
    for text in (*safe_state, fmeda.sentence, *fmeda.caveats):
        sheet.paragraph(text)
    sheet.heading("Failures per thousand million hours (FIT)")
    first, last = sheet.rows_written + 2, FIRST_ROW + max(0, len(fmeda.modes) - 1)
    totals = [
        (
            column.label,
            Shown(
                getattr(rates, column.name),
                number=FIT,
                formula=f"=SUM(FMEDA!{places[column.name]}{FIRST_ROW}:{places[column.name]}{last})",
            ),
        )
        for column in FMEDA_RESULTS
    ]
    fractions = [
        (
            label,
            Shown(
                value,
                number="0.00%",
                formula=f'=IFERROR(SUM(B{top}:B{first + 2})/SUM(B{top}:B{first + 3}),"")',
            ),
        )
        for label, value, top in (
            ("Safe failure fraction (no effect left out)", rates.safe_failure_fraction, first),
            ("Diagnostic coverage of dangerous failures", rates.diagnostic_coverage, first + 2),
        )
    ]
    sheet.table(("Class", "Total"), [*totals, *fractions])
    if largest := fmeda.contributors()[:MODES_SUMMARISED]:
        sheet.heading("Largest dangerous undetected rates")
        sheet.table(
            ("What fails, and how", "Undetected FIT", "Share of them", "Worksheet row"),
            (
                (
                    row.title,
                    Shown(rate, "cell", FIT),
                    Shown(rate / rates.dangerous_undetected, "cell", "0.0%"),
                    row.number,
                )
                for row, rate in largest
            ),
        )
    sheet.problems(fmeda.problems)


def _functions(book: Any, fmeda: Fmeda, as_of: date, functions: Sequence[FunctionResult]) -> None:
    sheet = Sheet(book, "Safety functions", (16, 34, 9, 12, 12, 12, 12, 12, 12))
    sheet.title("Safety functions", fmeda.settings, as_of)
    sheet.paragraph(f"Low demand, by IEC 61508-6 Annex B, as exported. {NOT_A_CERTIFICATE}")
    for result in functions:
        sheet.heading(result.function.name)
        for text in (result.sentence, *result.caveats):
            sheet.paragraph(text)
        sheet.table(
            (
                "Stage",
                "Rates from",
                "Voting",
                "λDD, FIT",
                "λDU, FIT",
                "Common cause",
                "Proof test, h",
                "Repair, h",
                "PFD",
            ),
            (
                (
                    each.name,
                    each.origin,
                    each.stage.voting,
                    Shown(each.rates.dangerous_detected, "cell", FIT),
                    Shown(each.rates.dangerous_undetected, "cell", FIT),
                    Shown(each.stage.common_cause if each.stage.redundant else None, "cell", "0.0%"),
                    each.stage.proof_test_hours,
                    each.stage.repair_hours,
                    Shown(rounded_up(each.demand.probability), number="0.00E+00"),
                )
                for each in result.stages
            ),
        )
