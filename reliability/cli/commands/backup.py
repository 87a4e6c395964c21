from pathlib import Path

import click

from reliability.analysis.backups import save, write_backup
from reliability.analysis.workspaces import OWN_WORKSPACE, existing_workspace
from reliability.cli import options as shared
from reliability.cli import output


@click.command("backup")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option(
    "--workspace", "name", default=OWN_WORKSPACE, show_default=True, help="The workspace to back up."
)
@shared.as_json
def command(file: Path, name: str, as_json: bool) -> None:
    """Save a whole workspace as FILE, a .zip that "restore" reads."""
    save(write_backup, existing_workspace(name), file)
    if as_json:
        output.print_json({"workspace": name, "file": str(file)}, ())
    else:
        output.say(f"Backed up “{name}” to {file}.")
