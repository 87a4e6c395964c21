"""The workbook's sheets, in the order in which a reader follows the calculation."""

from datetime import datetime, time
from functools import partial
from io import BytesIO

import xlsxwriter

from reliability.analysis.questions.outage import period_words
from reliability.analysis.reports.dossier import Dossier
from reliability.report.workbook import rates, summary
from reliability.report.workbook.groups import GroupSheets, needs_chain
from reliability.report.workbook.layout import TINY, WHOLE, Sheet


def study_workbook(dossier: Dossier) -> bytes:
    result, imprint = dossier.result, dossier.imprint
    study = result.study
    file = BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties(
            {
                "title": " ".join(filter(str.isprintable, study.name.split())),
                "created": datetime.combine(imprint.dated, time()),
            }
        )
        add = partial(Sheet, book, paper=imprint.letterhead.paper)
        front = add("Summary", summary.WIDTHS, text_columns=summary.TEXT_COLUMNS)
        inputs = summary.write_front(front, dossier)

        evidence = add("Evidence", (44, *[14] * 8))
        products = rates.write_products(evidence, result.evidence.products, inputs.count_excluded)
        distinct = {unit.name: unit for system in result.systems.values() for unit in system.units}
        units = rates.write_units(evidence, list(distinct.values()), products, inputs.confidence)

        system_sheet = add("Systems", (52, 16, 16, 16))
        rates.write_systems_note(system_sheet)
        systems = {
            name: rates.write_system(system_sheet, name, system, units, products, inputs.confidence)
            for name, system in result.systems.items()
        }

        chained = any(needs_chain(block) for each in study.configurations for block in each.blocks)
        groups = GroupSheets(
            blocks=add("Layouts", (40, 30, *[12] * 6)),
            working=add("Working", (34, 26, 16, *[14] * 7)),
            states=add("States", (24, *[18] * 5)) if chained else None,
            systems=systems,
            mttr_hours=inputs.mttr_hours,
            confidence=inputs.confidence,
        )
        groups.write_headers()
        summary.write_verdicts(front, dossier, inputs, [groups.write(each) for each in study.configurations])

        _write_outages(add("Outages", (44, *[18] * 4)), dossier)
        _write_exclusions(add("Exclusions", (28, 13, 24, 18, 16, 16, 40, 46, 10)), dossier)
        _write_notes(add("Notes", (60, 60)), dossier)
        if imprint.internal:
            for sheet in book.worksheets():
                sheet.set_header(f"&R{imprint.warning}")
    return file.getvalue()


def _write_outages(sheet: Sheet, dossier: Dossier) -> None:
    sheet.heading(
        "Outage risk: fixed values",
        "These need a matrix exponential, which no spreadsheet function offers. They stand as reported, "
        "and do not follow the inputs.",
    )
    period = period_words(dossier.result.study.period_hours)
    sheet.header(
        *("Configuration", f"Chance of an outage in {period}", "The same at the conservative rate"),
        *("Outages a year", "Mean hours to the first"),
        freeze=True,
    )
    for name, risk in dossier.outages.items():
        row = sheet.row()
        row.text(name)
        for value in (risk.probability, risk.conservative_probability, risk.outages_a_year):
            row.fixed(value, TINY)
        row.fixed(risk.mean_hours_to_first, f"[<1000000000]{WHOLE};{TINY}")


def _write_exclusions(sheet: Sheet, dossier: Dossier) -> None:
    withheld = any(failure.withheld for failure in dossier.exclusions)
    sheet.heading(
        "Excluded failures",
        "A record, not an input. To count them, use the switch on Summary or the counts on Evidence."
        + " Failures at other customers are given by product, date and category only." * withheld,
    )
    sheet.header(
        *("Product", "Failed", "Category", "Customer", "Serial", "Reference", "Description", "Reason"),
        "Failures",
        texts=8,
        freeze=True,
    )
    for failure in dossier.exclusions:
        row = sheet.row()
        row.text(failure.product)
        row.day(failure.day)
        row.text(failure.category)
        row.text("(withheld)" if failure.withheld else failure.customer)
        for text in (failure.serial, failure.reference, failure.description, failure.reason):
            row.text(text)
        row.fixed(failure.quantity, WHOLE)


def _write_notes(sheet: Sheet, dossier: Dossier) -> None:
    if remarks := dossier.imprint.cover.remarks:
        sheet.heading("Remarks", *filter(None, remarks.splitlines()))
    sheet.heading("Assumptions", *dossier.assumptions)
    if dossier.rate_checks:
        findings = (f"{check.product}: {check.finding}" for check in dossier.rate_checks)
        sheet.heading("Is the failure rate constant?", *findings)
    doubts = [f"{doubt.topic}: {doubt.count:,}. {doubt.treatment}" for doubt in dossier.doubts]
    sheet.heading("Open data problems", *([*dossier.result.evidence.caveats, *doubts] or ["None."]))
    sheet.heading("How firm the verdict is, as reported", *dossier.firmness.sentences)
