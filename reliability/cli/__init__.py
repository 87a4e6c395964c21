"""The command line. With no command it opens the dashboard."""

import atexit
import gc
import io
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from reliability.cli import commands
from reliability.cli.output import printable
from reliability.domain.errors import FieldrelError
from reliability.domain.product import VERSION


class Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Loads a command only when it is asked for, and turns the library's errors into refusals."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(self._modules())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        module = self._modules().get(cmd_name)
        return import_module(f"{commands.__name__}.{module}").command if module else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FieldrelError as error:
            raise Refusal(printable(str(error))) from None

    @staticmethod
    def _modules() -> dict[str, str]:
        # A trailing underscore lets a command be named like a Python keyword.
        return {module.name.rstrip("_"): module.name for module in pkgutil.iter_modules(commands.__path__)}


@click.group("fieldrel", cls=_Commands, invoke_without_command=True)
@click.option(
    "--port", type=click.IntRange(1, 65535), help="Port for the dashboard (default: 8501 or the next free)."
)
@click.option("--host", default="127.0.0.1", help="Address to listen on. Any other needs sharing.toml.")
@click.option("--no-browser", is_flag=True, help="Start the dashboard without opening a browser.")
@click.version_option(VERSION, prog_name="fieldrel")
@click.pass_context
def cli(context: click.Context, host: str, port: int | None, no_browser: bool) -> None:
    """Reliability figures from delivery and failure logs. With no command, opens the dashboard."""
    if context.invoked_subcommand is None:
        from reliability.ui.launch import serve

        serve(host=host, port=port, open_browser=not no_browser, announce=click.echo)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A redirected Windows console has a legacy code page, which lacks most of the world's letters.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Spares Python a last search through every library's objects for garbage, a tenth of a second.
    atexit.register(gc.freeze)
    cli(prog_name="fieldrel", windows_expand_args=False)
