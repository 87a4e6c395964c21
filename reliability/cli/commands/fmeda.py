from dataclasses import asdict
from pathlib import Path

import click

from reliability.analysis.fmeda.assessment import Fmeda
from reliability.analysis.fmeda.files import load_fmeda
from reliability.analysis.fmeda.functions import NOT_A_CERTIFICATE, StageResult, assess_stage, demand_sentence
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain import quantities as show
from reliability.domain.fmeda import FMEDA_RESULTS, VOTINGS, Stage
from reliability.domain.model import given
from reliability.domain.problems import Problem
from reliability.domain.tables import ReadOptions

CONTRIBUTORS_LISTED = 10


@click.command("fmeda")
@click.argument("file", type=shared.INPUT_FILE)
@click.option(
    "--voting", type=click.Choice(VOTINGS), help="How many channels must act, of how many (default 1oo1)."
)
@click.option("--proof-test-hours", type=float, help="Hours between proof tests (default 8760).")
@click.option("--repair-hours", type=float, help="Hours to restore a failed channel (default 8).")
@click.option("--common-cause", type=float, help="The beta factor, for 1oo2 and 2oo3 (default 0.1).")
@shared.as_json
@shared.reading
def command(file: Path, as_json: bool, options: ReadOptions, **terms: object) -> None:
    """Rates by safety class, safe failure fraction and diagnostic coverage of an FMEDA sheet.

    With --voting, --proof-test-hours, --repair-hours or --common-cause, also the product's probability of
    failure on demand.
    """
    fmeda, problems = load_fmeda(file, options=options)
    stated = given(**terms)
    stage = assess_stage(file.name, Stage.checked(**stated), [fmeda]) if stated else None
    if stage and stage.warning:
        problems += (Problem(file.name, None, None, stage.warning),)
    if as_json:
        output.print_json(_as_json(fmeda, stage), problems)
    else:
        _print(fmeda, stage)
    output.print_problems(problems)


def _as_json(fmeda: Fmeda, stage: StageResult | None) -> dict[str, object]:
    return {
        **asdict(fmeda.rates),
        "safe_failure_fraction": fmeda.rates.safe_failure_fraction,
        "diagnostic_coverage": fmeda.rates.diagnostic_coverage,
        "contributors": [
            {"row": row.number, "component": row.component, "mode": row.mode, "dangerous_undetected": fit}
            for row, fit in fmeda.contributors()[:CONTRIBUTORS_LISTED]
        ],
        "pfd": stage and stage.demand.probability,
        "sil": stage and stage.sil,
    }


def _print(fmeda: Fmeda, stage: StageResult | None) -> None:
    output.say(fmeda.sentence, *fmeda.caveats, "")
    output.print_table(
        ("class", "FIT"),
        ((each.label.lower(), show.figure(getattr(fmeda.rates, each.name), 4)) for each in FMEDA_RESULTS),
    )
    if largest := fmeda.contributors()[:CONTRIBUTORS_LISTED]:
        output.say("")
        output.print_table(
            ("row", "component", "mode", "dangerous undetected"),
            ((str(row.number), row.component, row.mode, show.figure(fit, 4)) for row, fit in largest),
        )
    if stage and stage.rates.dangerous:
        terms = f"{stage.stage.voting}, tested every {show.hours(stage.stage.proof_test_hours)}"
        output.say("", f"Voted {terms}. {demand_sentence(stage.demand.probability)}.", NOT_A_CERTIFICATE)
