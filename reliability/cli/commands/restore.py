from pathlib import Path

import click

from reliability.analysis.backups import restore
from reliability.cli import options as shared
from reliability.cli import output


@click.command("restore")
@click.argument("file", type=shared.INPUT_FILE)
@click.option(
    "--workspace", "name", help="The new workspace's name (default: the one it had, if that is free)."
)
@shared.as_json
def command(file: Path, name: str | None, as_json: bool) -> None:
    """Make a new workspace from the backup FILE. No workspace that exists is touched."""
    name = restore(file, name)
    if as_json:
        output.print_json({"workspace": name, "file": str(file)}, ())
    else:
        output.say(f"Restored {file} as the workspace “{name}”.")
