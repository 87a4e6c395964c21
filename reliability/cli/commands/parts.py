from datetime import date
from pathlib import Path

import click

from reliability.analysis.parts.files import import_file
from reliability.analysis.parts.rates import all_rollups, rate_spread, rate_text
from reliability.analysis.workspaces import Workspace
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain import quantities as show
from reliability.domain.parts import PART_RECORDS, MergedRate
from reliability.domain.tables import ReadOptions


@click.command("parts")
@click.argument("file", type=shared.INPUT_FILE)
@click.option("--search", metavar="WORDS", default="", help="Only the parts with these words or part number.")
@shared.confidence
@shared.as_json
@shared.reading
def command(file: Path, search: str, confidence: float, as_json: bool, options: ReadOptions) -> None:
    """Part failure rates, merged at every level of description, quality and environment.

    FILE holds part records.
    """
    workspace = Workspace()
    problems = import_file(workspace, file, PART_RECORDS, options).problems
    rollups = all_rollups(workspace, date.today(), search)
    if as_json:
        figures = [_figures(each, confidence) for each in rollups]
        output.print_json({"confidence": confidence, "rollups": figures}, problems)
    else:
        headers = (
            "part",
            "quality",
            "environment",
            "rate",
            "per million",
            f"{show.percent(confidence)} spread",
        )
        output.print_table((*headers, "failures", "records"), (_row(each, confidence) for each in rollups))
    output.print_problems(problems)


def _figures(merged: MergedRate, confidence: float) -> dict[str, object]:
    return {
        "description": merged.description,
        "summary": merged.summary,
        "quality": merged.quality,
        "environment": merged.environment,
        "rate": merged.rate,
        "upper_bound": merged.upper_bound,
        "unit": merged.unit,
        "spread": rate_spread(merged, confidence),
        "failures": merged.failures,
        "records": merged.records,
    }


def _row(merged: MergedRate, confidence: float) -> tuple[str, ...]:
    ends = rate_spread(merged, confidence)
    return (
        merged.title,
        merged.quality or "all",
        merged.environment or "all",
        rate_text(merged, 5),
        merged.unit,
        " – ".join(show.figure(end, 2) for end in ends) if ends else show.NO_FIGURE,
        f"{merged.failures:,}",
        f"{merged.records:,}",
    )
