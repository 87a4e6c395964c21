from datetime import date, datetime
from pathlib import Path

import click

from reliability.analysis.assumptions import study_rate_caveats
from reliability.analysis.data_quality import data_problems
from reliability.analysis.questions.achieved import DowntimeBasis, PeriodLength
from reliability.analysis.questions.answers import answer_questions, assess_achieved
from reliability.analysis.questions.contract_mtbf import assess_contract_mtbf
from reliability.analysis.questions.outage import outage_risk
from reliability.analysis.questions.search import search_layouts, search_settings
from reliability.analysis.studies.availability import assess_study
from reliability.analysis.studies.saved import load_study
from reliability.cli import options as shared
from reliability.cli import output
from reliability.cli.availability import Findings
from reliability.cli.availability.as_json import findings_json
from reliability.cli.availability.as_text import print_findings
from reliability.domain.errors import InputError
from reliability.domain.model import given
from reliability.domain.study import Search, Study
from reliability.domain.tables import ReadOptions


@click.command("availability")
@click.argument("study_file", metavar="STUDY", type=shared.INPUT_FILE)
@shared.as_of
@shared.study_confidence
@click.option("--configuration", metavar="NAME", help="The one to ask about (default: the cheapest met).")
@click.option("--search", is_flag=True, help="Search for the cheapest layout. The next three imply it.")
@click.option("--required", multiple=True, metavar="[SYSTEM=]N", help="Systems that must work. Repeatable.")
@click.option(
    "--group-size",
    "group_sizes",
    multiple=True,
    type=int,
    help="Systems that a group may require. Repeatable.",
)
@click.option("--outage-limit", type=float, help="Highest chance of an outage in the period, such as 0.001.")
@click.option("--common-cause", type=float, help="A common-cause share to try on every block, such as 0.05.")
@click.option("--turnaround-hours", type=float, help="Time to restock a spare (default 720).")
@click.option("--protection", type=float, help="Chance that the spares suffice (default 0.95).")
@click.option("--contract-mtbf", metavar="[NAME=]HOURS", help="An MTBF promised for a system or unit.")
@click.option(
    "--achieved",
    type=click.Choice(["month", "quarter", "year"]),
    help="Availability achieved in each such period. The next three imply it, by quarter.",
)
@click.option("--customer", help="Count only this customer's units in what was achieved.")
@click.option(
    "--since", type=click.DateTime(["%Y-%m-%d"]), metavar="DATE", help="The day the contract began."
)
@click.option(
    "--downtime",
    type=click.Choice(["repair", "away"]),
    help="A failure's downtime: its repair hours (default), or the time until it was returned.",
)
@shared.as_json
@shared.reading
def command(
    study_file: Path,
    as_of: date | None,
    confidence: float | None,
    configuration: str | None,
    search: bool,
    required: tuple[str, ...],
    group_sizes: tuple[int, ...],
    outage_limit: float | None,
    common_cause: float | None,
    turnaround_hours: float | None,
    protection: float | None,
    contract_mtbf: str | None,
    achieved: PeriodLength | None,
    customer: str | None,
    since: datetime | None,
    downtime: DowntimeBasis | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """Each configuration of a study against its target, and the customer's next questions.

    STUDY is a study file. An option overrides what the file says.
    """
    loaded = load_study(study_file, options=options)
    workspace, study = loaded.workspace, loaded.study
    day = as_of or loaded.as_of or date.today()
    study = study.changed(
        **given(confidence=confidence),
        search=_search(study, required, group_sizes, outage_limit),
        spares={**dict(study.spares), **given(turnaround_hours=turnaround_hours, protection=protection)},
        contract_mtbf=_contract(study, contract_mtbf) if contract_mtbf else study.contract_mtbf,
    )
    with workspace.read():
        result = assess_study(workspace, study, day)
        answers = record = None
        if study.configurations or configuration:
            answers = answer_questions(workspace, result, configuration, common_cause=common_cause)
        if achieved or customer or since or downtime:
            record = assess_achieved(
                workspace,
                result,
                configuration,
                customer=customer,
                period=achieved or "quarter",
                since=since.date() if since else None,
                downtime=downtime or "repair",
            )
        found = Findings(
            result=result,
            caveats=(*study_rate_caveats(workspace, result), *result.evidence.caveats),
            risks=tuple(outage_risk(result, option) for option in result.configurations),
            answers=answers,
            search=search_layouts(result) if search or study.search != Search() else None,
            contract=assess_contract_mtbf(workspace, result) if study.contract_mtbf else None,
            achieved=record,
        )
        problems = data_problems(workspace, day)
    if as_json:
        output.print_json(findings_json(found), problems)
    else:
        print_findings(found)
    output.print_problems(problems)


def _search(
    study: Study, required: tuple[str, ...], group_sizes: tuple[int, ...], outage_limit: float | None
) -> dict[str, object]:
    """The file's search, with a need's other settings kept where only its number is changed."""
    search = {**dict(study.search), **given(outage_limit=outage_limit)}
    if not (required or group_sizes):
        return search
    counts = {}
    for name, count in (_named_number("--required", text) for text in required):
        if name is None and len(study.systems) > 1:
            raise InputError(
                f"--required needs a system's name, as in “{next(iter(study.systems))}={count:g}”."
            )
        counts[name or next(iter(study.systems))] = int(count) if count.is_integer() else count
    known = search_settings(study).needs
    before = {need.system: need.model_dump(exclude={"group_sizes"}) for need in reversed(known)}
    needs = [dict(need) for need in known if need.system not in counts]
    needs += [{**before.get(name, {}), "system": name, "required": count} for name, count in counts.items()]
    return search | {"needs": [need | given(group_sizes=group_sizes or None) for need in needs]}


def _contract(study: Study, text: str) -> dict[str, object]:
    name, hours = _named_number("--contract-mtbf", text)
    return {**dict(study.contract_mtbf or {}), **given(of=name, hours=hours)}


def _named_number(option: str, text: str) -> tuple[str | None, float]:
    name, _, number = text.rpartition("=")
    try:
        return name.strip() or None, float(number)
    except ValueError:
        raise InputError(f"{option}: “{number}” is not a number. Write it without separators.") from None
