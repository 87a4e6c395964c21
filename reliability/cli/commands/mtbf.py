from datetime import date
from pathlib import Path

import click

from reliability.analysis.data_quality import data_problems
from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import FleetMtbf, GroupMtbf, fleet_mtbf
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain import quantities as show
from reliability.domain.tables import ReadOptions


@click.command("mtbf")
@click.argument("file", type=shared.INPUT_FILE)
@click.argument("failures", type=shared.INPUT_FILE, required=False)
@shared.as_of
@shared.confidence
@click.option("--by", metavar="COLUMN", help="Also split by this column, such as customer or batch.")
@shared.where
@click.option("--failure-terminated", is_flag=True, help="The watch ended at a failure, not on a date.")
@shared.as_json
@shared.reading
def command(
    file: Path,
    failures: Path | None,
    as_of: date | None,
    confidence: float,
    by: str | None,
    where: dict[str, list[str]],
    failure_terminated: bool,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """MTBF with chi-square bounds, per product and for the fleet.

    FILE holds deliveries, deliveries and failures together, or a service summary.
    """
    workspace = load_logs(file, failures, options=options)
    with workspace.read():
        result, *splits = (
            fleet_mtbf(
                workspace, as_of, confidence, by=column, where=where, failure_terminated=failure_terminated
            )
            for column in ("product", *filter(None, [by]))
        )
        problems = data_problems(workspace, result.as_of)
    if as_json:
        output.print_json(_as_json(result, splits), problems)
    else:
        output.say(f"{result.total.name} as of {result.as_of}: {result.total.sentence}", *result.caveats)
        for each in (result, *splits):
            _print(each)
        output.say(
            "", "The bounds assume a constant failure rate. The trend command tests that on dated logs."
        )
    output.print_problems(problems)


def _as_json(result: FleetMtbf, splits: list[FleetMtbf]) -> dict[str, object]:
    return {
        "as_of": result.as_of,
        "confidence": result.confidence,
        "total": {"product": None, **_figures(result.total)},
        "products": [{"product": group.name, **_figures(group)} for group in result.groups],
        "groups": [{"group": each.name, **_figures(each)} for split in splits for each in split.groups],
        "unmatched": result.unmatched,
        "set_aside": result.logs.set_aside,
    }


def _figures(group: GroupMtbf) -> dict[str, object]:
    return {
        "units": group.units,
        "hours": group.hours,
        "relevant": group.relevant,
        "non_relevant": group.non_relevant,
        "unreviewed": group.unreviewed,
        "mtbf": group.estimate.mtbf,
        "mtbf_lower": group.estimate.lower,
        "mtbf_interval": group.estimate.interval,
        "planning_rate": group.estimate.planning_rate,
        "fit": group.estimate.fit,
        "annual_failure_rate": group.estimate.annual_failure_rate,
    }


def _print(result: FleetMtbf) -> None:
    level = show.percent(result.confidence)
    output.say("")
    output.print_table(
        (
            result.by,
            "units",
            "hours",
            "relevant",
            "excluded",
            "MTBF",
            f"at least ({level})",
            f"{level} interval",
        ),
        (
            (
                group.name,
                f"{group.units:,}",
                show.figure(group.hours),
                f"{group.relevant:,}",
                f"{group.non_relevant:,}",
                show.hours(group.estimate.mtbf),
                show.hours_at_least(group.estimate.lower),
                show.hours_interval(*group.estimate.interval),
            )
            for group in (*result.groups, result.total)
        ),
    )
