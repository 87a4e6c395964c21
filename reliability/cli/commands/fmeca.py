from datetime import date
from pathlib import Path

import click

from reliability.analysis.fmeca.files import load_fmeca
from reliability.analysis.fmeca.results import Fmeca, RatedMode
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain import quantities as show
from reliability.domain.fmeca import RANKS, SEVERITY_CLASSES
from reliability.domain.tables import ReadOptions


@click.command("fmeca")
@click.argument("file", type=shared.INPUT_FILE)
@click.option(
    "--scale",
    metavar="SCALE",
    help="The scale of all three ranks, from the least risk to the worst: a range such as 1-6, 1-100 or "
    "A-E, or a list such as Low,Medium,High (default 1-10).",
)
@click.option("--severity-scale", metavar="SCALE", help="Severity's own scale.")
@click.option("--occurrence-scale", metavar="SCALE", help="Occurrence's own scale.")
@click.option("--detection-scale", metavar="SCALE", help="Detection's own scale.")
@click.option("--mission-hours", type=float, help="The mission's hours, for rows that state none.")
@shared.as_of
@shared.as_json
@shared.reading
def command(
    file: Path,
    scale: str | None,
    mission_hours: float | None,
    as_of: date | None,
    as_json: bool,
    options: ReadOptions,
    **own_scales: str | None,
) -> None:
    """RPN, risk zone and criticality for each row of an FMECA sheet."""
    scales = {rank: stated for rank in RANKS if (stated := own_scales[f"{rank}_scale"] or scale)}
    fmeca, problems = load_fmeca(file, scales=scales, mission_hours=mission_hours, options=options)
    day = as_of or date.today()
    if as_json:
        output.print_json(_as_json(fmeca, day), problems)
    else:
        output.say(fmeca.sentence, *fmeca.caveats(day), "")
        _print(fmeca)
    output.print_problems(problems)


def _as_json(fmeca: Fmeca, as_of: date) -> dict[str, object]:
    return {
        "scales": {rank: str(fmeca.settings.scale(rank)) for rank in RANKS},
        "rows": [_figures(mode, as_of) for mode in fmeca.modes],
        "items": [
            {
                "system": " > ".join(item.path[:-1]) or None,
                "item": item.path[-1] if item.path else None,
                "severity_class": SEVERITY_CLASSES[item.severity_class - 1].lower(),
                "criticality": item.criticality,
            }
            for item in fmeca.items
        ],
    }


def _figures(mode: RatedMode, as_of: date) -> dict[str, object]:
    return {
        "row": mode.row.number,
        **{name: mode.row.cell(name) for name in ("system", "item", "mode")},
        **dict(zip(RANKS, mode.before.ranks, strict=True)),
        "rpn": mode.rpn,
        "criticality": mode.criticality,
        "zone": mode.now.zone,
        "suggested_occurrence": mode.suggested_occurrence,
        "rpn_after": mode.rpn_after,
        "overdue": mode.overdue(as_of),
    }


def _print(fmeca: Fmeca) -> None:
    output.print_table(
        ("row", "item", "mode", "S", "O", "D", "RPN", "after", "risk", "criticality"),
        (
            (
                str(mode.row.number),
                mode.row.item,
                mode.row.mode,
                *(getattr(mode.row, rank) or show.NO_FIGURE for rank in RANKS),
                show.figure(mode.rpn),
                show.figure(mode.rpn_after),
                mode.now.zone or show.NO_FIGURE,
                show.figure(mode.criticality),
            )
            for mode in fmeca.modes
        ),
    )
    if fmeca.items:
        output.say("")
        output.print_table(
            ("item", "severity class", "item criticality"),
            (
                (
                    " > ".join(item.path),
                    SEVERITY_CLASSES[item.severity_class - 1].lower(),
                    show.figure(item.criticality),
                )
                for item in fmeca.items
            ),
        )
