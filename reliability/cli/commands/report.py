from datetime import date
from pathlib import Path
from typing import Any

import click

from reliability.analysis.data_quality import data_problems
from reliability.analysis.studies.saved import load_study
from reliability.analysis.studies.verdicts import headline
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain.tables import ReadOptions
from reliability.report.documents import write_report


@click.command("report")
@click.argument("study", type=shared.INPUT_FILE)
@click.option(
    "--output",
    "path",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The .pdf or .xlsx to write.",
)
@shared.as_of
@shared.study_confidence
@click.option("--company", help="Your company's name, for the letterhead.")
@click.option("--logo", type=shared.INPUT_FILE, help="Your logo, as a PNG or JPEG.")
@click.option("--number", help="The document number.")
@click.option("--author", help="Who prepared it, for the sign-off.")
@click.option("--remarks", help="Your own remarks.")
@click.option("--paper", type=click.Choice(["A4", "Letter"], case_sensitive=False), help="Default A4.")
@click.option("--internal", is_flag=True, help="Show costs and every customer's details. Not for customers.")
@shared.as_json
@shared.reading
def command(
    study: Path,
    path: Path,
    as_of: date | None,
    confidence: float | None,
    as_json: bool,
    options: ReadOptions,
    **details: Any,
) -> None:
    """A study's report for its customer: a PDF, or a workbook with live formulas."""
    loaded = load_study(study, options=options)
    chosen = loaded.study if confidence is None else loaded.study.changed(confidence=confidence)
    with loaded.workspace.read():
        dossier = write_report(loaded.workspace, chosen, path, as_of or loaded.as_of, **details)
        result = dossier.result
        problems = data_problems(loaded.workspace, result.evidence.as_of)
    if as_json:
        figures = {
            "output": str(path),
            "as_of": result.evidence.as_of,
            "verdict": dossier.featured.verdict,
            "cheapest": result.cheapest and result.cheapest.name,
        }
        output.print_json(figures, problems)
    else:
        output.say(headline(result), *dossier.caveats, f"Wrote {path}.")
    output.print_problems(problems)
