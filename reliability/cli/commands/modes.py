from datetime import date
from pathlib import Path

import click

from reliability.analysis.modes.distribution import Distribution, Mode
from reliability.analysis.modes.parts import all_distributions
from reliability.analysis.parts.files import import_file
from reliability.analysis.workspaces import Workspace
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain import quantities as show
from reliability.domain.modes import MODE_RECORDS
from reliability.domain.tables import ReadOptions


@click.command("modes")
@click.argument("file", type=shared.INPUT_FILE)
@shared.as_json
@shared.reading
def command(file: Path, as_json: bool, options: ReadOptions) -> None:
    """Each part's failure mode distribution, raw and normalised.

    FILE holds mode records, in quantities or percentages.
    """
    workspace = Workspace()
    imported = import_file(workspace, file, MODE_RECORDS, options)
    parts = all_distributions(workspace, date.today())
    problems = [*imported.problems, *(problem for part in parts for problem in part.problems)]
    if as_json:
        output.print_json({"parts": [_as_json(part) for part in parts]}, problems)
    else:
        for part in parts:
            output.say(part.sentence, *part.notes, "")
            output.print_table(("mode", "quantity", "share", "normalised", "standing"), map(_row, part.modes))
            output.say("")
    output.print_problems(problems)


def _as_json(part: Distribution) -> dict[str, object]:
    modes = [
        {
            "mode": mode.name,
            "quantity": mode.quantity,
            "share": mode.share,
            "normalised_share": mode.normalised_share,
            "inherent_share": mode.inherent_share,
        }
        for mode in part.modes
    ]
    return {"part": part.part, "modes": modes, "sources": part.sources, "notes": part.notes}


def _row(mode: Mode) -> tuple[str, ...]:
    shares = (show.percent(mode.share), show.percent(mode.normalised_share))
    return mode.name, show.figure(mode.quantity), *shares, mode.standing
