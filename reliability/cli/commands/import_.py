from dataclasses import asdict
from pathlib import Path

import click

from reliability.analysis.logs.imports import import_tables, preview_import, read_files
from reliability.analysis.workspaces import OWN_WORKSPACE, Workspace, open_workspace, workspace_path
from reliability.cli import options as shared
from reliability.cli import output
from reliability.domain.imports import ImportChoices, ImportOutcome, Lookalikes
from reliability.domain.quantities import NO_FIGURE
from reliability.domain.tables import ReadOptions

ROWS_SHOWN = 20

_COUNTS = ("read", "added", "updated", "already_there", "set_aside", "absent", "removed", "conflicts")


@click.command("import")
@click.argument("files", type=shared.INPUT_FILE, nargs=-1, required=True)
@click.option("--workspace", "name", default=OWN_WORKSPACE, show_default=True, help="Created if it is new.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and store nothing.")
@click.option("--remove-absent", is_flag=True, help="Remove stored rows that a newer export no longer has.")
@click.option(
    "--lookalikes",
    type=click.Choice(["update", "add"]),
    help="Whether rows that only resemble stored ones are newer versions of them, or further rows.",
)
@click.option(
    "--overwrite-corrections", is_flag=True, help="Let the files override corrections made by hand."
)
@shared.as_json
@shared.reading
def command(
    files: tuple[Path, ...],
    name: str,
    dry_run: bool,
    remove_absent: bool,
    lookalikes: Lookalikes | None,
    overwrite_corrections: bool,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """Import logs into one of the dashboard's workspaces: all of the files, or none."""
    is_new = not workspace_path(name).exists()
    # A refused file or a dry run leaves no empty workspace behind.
    workspace = Workspace() if is_new else open_workspace(name)
    tables = read_files(
        workspace, files, options, ImportChoices(lookalikes, remove_absent, overwrite_corrections)
    )
    if dry_run:
        outcomes = preview_import(workspace, tables).outcomes
    else:
        outcomes = import_tables(open_workspace(name) if is_new else workspace, tables)
    problems = [problem for outcome in outcomes for problem in outcome.problems]
    if as_json:
        output.print_json(
            {"workspace": name, "dry_run": dry_run, "imports": [*map(_as_json, outcomes)]}, problems
        )
    else:
        for outcome in outcomes:
            _print(outcome, dry_run=dry_run)
        output.say("Nothing was stored: this was a dry run." if dry_run else f"Workspace: {name}")
    output.print_problems(problems)


def _as_json(outcome: ImportOutcome) -> dict[str, object]:
    return {
        "file": outcome.file,
        "sheet": outcome.sheet,
        "kind": outcome.kind,
        **{count: getattr(outcome, count) for count in _COUNTS},
        "lookalikes": outcome.lookalikes,
        "undecided": outcome.undecided,
        "changes": [asdict(change) for change in outcome.changes],
        "absent_rows": [asdict(row) for row in outcome.absent_rows],
        "remarks": outcome.remarks,
    }


def _print(outcome: ImportOutcome, *, dry_run: bool) -> None:
    counts = outcome.forecast if dry_run else outcome.account
    output.say(f"{outcome.source} ({outcome.kind}): {counts}.", *outcome.remarks, "")
    if outcome.changes:
        output.print_table(
            ("which", "row", "column", "stored", "in the file"),
            (
                (each.which, str(each.row), each.column, each.stored or NO_FIGURE, each.new or NO_FIGURE)
                for each in outcome.changes[:ROWS_SHOWN]
            ),
        )
        output.say("")
    if outcome.absent_rows:
        rows = ((each.which, each.file, str(each.row)) for each in outcome.absent_rows[:ROWS_SHOWN])
        output.print_table(("absent", "from", "row"), rows)
        output.say("")
    if max(len(outcome.changes), outcome.absent) > ROWS_SHOWN:
        output.say(f"These are the first {ROWS_SHOWN}. --json lists more.", "")
