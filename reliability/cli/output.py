"""What commands print: a table or one JSON object on standard output, problems on standard error."""

import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from datetime import date

import click

from reliability.domain.problems import Problem
from reliability.domain.quantities import counted

PROBLEMS_SHOWN = 10

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FIGURE = re.compile(r"[-–−<>≥≤\d].*|")


def printable(text: str) -> str:
    """User text without the control characters that a terminal would obey."""
    return _CONTROL.sub(" ", text)


def say(*lines: str) -> None:
    for line in lines:
        click.echo(printable(line))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Aligned columns. After the first, a column of figures is aligned right."""
    body = [list(row) for row in rows]
    columns = list(zip(headers, *body, strict=True))
    widths = [max(map(len, column)) for column in columns]
    right = [index > 0 and all(map(_FIGURE.fullmatch, column[1:])) for index, column in enumerate(columns)]
    for row in (headers, ["-" * width for width in widths], *body):
        cells = zip(row, widths, right, strict=True)
        say(
            "  ".join(
                cell.rjust(width) if flush else cell.ljust(width) for cell, width, flush in cells
            ).rstrip()
        )


def print_json(result: Mapping[str, object], problems: Sequence[Problem]) -> None:
    click.echo(json.dumps(_plain({**result, "problems": [asdict(each) for each in problems]}), indent=2))


def print_problems(problems: Sequence[Problem]) -> None:
    if not problems:
        return
    click.echo(f"\n{counted(len(problems), 'problem')} in the data:", err=True)
    for problem in problems[:PROBLEMS_SHOWN]:
        click.echo(f"  {printable(str(problem))}", err=True)
    if len(problems) > PROBLEMS_SHOWN:
        click.echo(f"  … and {len(problems) - PROBLEMS_SHOWN:,} more, which --json lists.", err=True)


def _plain(value: object) -> object:
    """JSON has no infinity and no dates: a figure that doesn't exist is null."""
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
