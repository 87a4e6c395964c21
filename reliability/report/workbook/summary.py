"""The workbook's first sheet: the inputs that a reader is most likely to try, and the verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliability.analysis.reports.dossier import Dossier
from reliability.analysis.studies.verdicts import headline
from reliability.domain.quantities import HOURS_PER_YEAR
from reliability.domain.study import Verdict
from reliability.report.workbook import formulas as fx
from reliability.report.workbook.formulas import Formula
from reliability.report.workbook.groups import CASES, ConfigurationCells
from reliability.report.workbook.layout import GENERAL, PERCENT, TINY, WHOLE, Sheet, between, one_of

WIDTHS = (44, 14, 13, 15, 14, 14, 14, 14, 14, 12, 12, 14)
TEXT_COLUMNS = 7

# Rounded down to this many places, so that nothing short of 1 is shown as 1.
_AVAILABILITY_PLACES = 10
_SAME_WITHIN = 1e-6
_VERDICT_FILLS = {Verdict.MET: "#d5efe3", Verdict.NOT_PROVEN: "#fbe9c4", Verdict.MISSED: "#f8d9d6"}


@dataclass(frozen=True)
class Inputs:
    target: Formula
    target_per: Formula
    mttr_hours: Formula
    confidence: Formula
    count_excluded: Formula


def write_front(sheet: Sheet, dossier: Dossier) -> Inputs:
    imprint, result = dossier.imprint, dossier.result
    study = result.study
    sheet.paragraph(f"Availability: {study.name}", "title")
    if imprint.internal:
        sheet.paragraph(imprint.warning, "heading")
    parties = {"From": imprint.letterhead.company, "For": imprint.customer}
    stated = parties | imprint.particulars
    sheet.paragraph("  ·  ".join(f"{label}: {text}" for label, text in stated.items() if text))
    sheet.paragraph(" ".join(("As reported:", headline(result), dossier.evidence_sentence, *dossier.caveats)))

    sheet.heading("Inputs", "Hours and failures are on the Evidence sheet, and layouts on Layouts.")
    rows = [sheet.row() for _ in range(5)]
    labels = (
        "Target availability",
        "The target is for each",
        "Mean time to repair (MTTR), hours",
        "Confidence",
        "Count the excluded failures too",
    )
    for row, label in zip(rows, labels, strict=True):
        row.text(label)
    target, per, mttr, confidence, excluded = rows
    inputs = Inputs(
        target.input(study.target, "0.0##############", between(0, 1), name="Target_availability"),
        per.input(study.target_per, GENERAL, one_of("product", "system"), name="Target_per"),
        mttr.input(result.mttr_hours, GENERAL, between(1e-6, 1e6), name="MTTR_hours"),
        confidence.input(study.confidence, PERCENT, between(0.5, 0.999999), name="Confidence_level"),
        excluded.input("no", GENERAL, one_of("no", "yes"), name="Count_excluded"),
    )
    legend = (
        ("input", "Input: change it"),
        ("formula", "Formula"),
        ("fixed", "Fixed value: does not change"),
    )
    for row, (look, meaning) in zip(rows, legend, strict=False):
        row.gap(2)
        row.wide(meaning, 2, look)
    return inputs


def write_verdicts(
    sheet: Sheet, dossier: Dossier, inputs: Inputs, cells: Sequence[ConfigurationCells]
) -> None:
    sheet.heading("Result")
    answer, state = sheet.row(), sheet.row()
    sheet.heading(
        "Configurations",
        "Met: the conservative unavailability is within what the target allows. Missed: not even the "
        "observed one is. Otherwise it is not proven.",
    )
    ranking = "Cost" if dossier.imprint.internal else "Supplier's order"
    sheet.header(
        *("Configuration", "Verdict", "Systems", "Availability (planning)", "Downtime a year, minutes"),
        *(f"{case.capitalize()} unavailability" for case in (*CASES, "allowed")),
        f"{ranking} (fixed value)" if dossier.chosen_by_cost else "Order: fewest systems",
        "Choice among those met",
        "Tie-break",
    )
    options = dossier.result.configurations
    rows = [sheet.row() for _ in options]
    names, choices, planning, moved = [], [], [], []
    for row, option, own in zip(rows, options, cells, strict=True):
        names.append(row.text(option.name))
        # The verdict comes first for the reader, but needs the cells to its right.
        lead = row.reserve(4)
        down = {case: row.formula(own.unavailability[case], TINY) for case in CASES}
        allowed = row.formula(_allowed(inputs, own.required), TINY)
        missed = fx.IF(down["observed"] > allowed, Verdict.MISSED.value, Verdict.NOT_PROVEN.value)
        verdict = lead.formula(
            fx.IF(down["conservative"] <= allowed, Verdict.MET.value, missed), look="result"
        )
        installed = lead.formula(own.installed, WHOLE)
        lead.formula(
            1 - fx.ROUNDUP(down["planning"], _AVAILABILITY_PLACES), "0." + "0" * _AVAILABILITY_PLACES
        )
        lead.formula(down["planning"] * HOURS_PER_YEAR * 60, "#,##0.000")
        cost = row.fixed(option.cost, WHOLE) if dossier.chosen_by_cost else row.formula(installed, WHOLE)
        choices.append(row.formula(fx.IF(verdict.equals(Verdict.MET.value), cost, "–"), WHOLE))
        planning.append(down["planning"])
        if option is dossier.featured:
            reported = (option.conservative_unavailability, option.allowed_unavailability)
            moved = list(zip((down["conservative"], allowed), reported, strict=True))
    ties = fx.span(
        [
            row.formula(fx.IF(choice.equals(fx.MIN(fx.span(choices))), down, "–"), TINY)
            for row, choice, down in zip(rows, choices, planning, strict=True)
        ]
    )
    best = fx.INDEX(fx.span(names), fx.MATCH(fx.MIN(ties), ties, 0))
    answer.text("Recommended configuration")
    answer.wide(fx.IF(fx.COUNT(ties) > 0, best, "None is met"), TEXT_COLUMNS - 1, "result")
    differences = fx.total(fx.ABS(now - then) > _SAME_WITHIN * then for now, then in moved)
    state.text("Its figures are")
    state.wide(
        fx.IF(differences > 0, "changed: fixed values no longer apply", "as reported"),
        TEXT_COLUMNS - 1,
        "formula",
    )
    for verdict_word, fill in _VERDICT_FILLS.items():
        sheet.cells.conditional_format(
            *(rows[0].index, 1, rows[-1].index, 1),
            {
                "type": "cell",
                "criteria": "==",
                "value": f'"{verdict_word}"',
                "format": sheet.book.add_format({"bg_color": fill}),
            },
        )


def _allowed(inputs: Inputs, required: Formula) -> Formula:
    # Rounded, because 1 − 0.999 in binary is a little more than the contract allows.
    allowed = fx.ROUND(1 - inputs.target, 15)
    return fx.IF(inputs.target_per.equals("system"), fx.at_least(1, required, allowed), allowed)
