from pathlib import Path

import click

from reliability.analysis.backups import save, write_export
from reliability.analysis.workspaces import OWN_WORKSPACE, existing_workspace
from reliability.cli import options as shared
from reliability.cli import output


@click.command("export")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--workspace", "name", default=OWN_WORKSPACE, show_default=True, help="The workspace to export."
)
@shared.as_json
def command(file: Path, name: str, as_json: bool) -> None:
    """Write every table of a workspace as CSV and Parquet into FILE, a .zip."""
    counts = save(write_export, existing_workspace(name), file)
    if as_json:
        output.print_json({"workspace": name, "file": str(file), "tables": counts}, ())
    else:
        output.say(f"Exported “{name}” to {file}.", "")
        output.print_table(("table", "rows"), ((table, f"{rows:,}") for table, rows in counts.items()))
