"""Options that several commands share."""

import math
from collections.abc import Callable
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any

import click

from reliability.domain.quantities import DEFAULT_CONFIDENCE
from reliability.domain.tables import DateOrder, DecimalMark, ReadOptions

Callback = Callable[..., None]

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _day(context: click.Context, parameter: click.Parameter, text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError:
        raise click.BadParameter(
            f"“{text}” is not a date written as year-month-day, like 2025-01-31."
        ) from None


def _fraction(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and (math.isnan(value) or not 0 < value < 1):
        raise click.BadParameter(f"{value:g} is not between 0 and 1. For 90%, write 0.9.")
    return value


def pairs(
    context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]
) -> list[tuple[str, str]]:
    """Splits each use of a repeatable ``NAME=VALUE`` option."""
    for text in texts:
        if "=" not in text:
            raise click.BadParameter(f"“{text}” should be written as {parameter.metavar}.")
    return [(name.strip(), value.strip()) for name, _, value in (text.partition("=") for text in texts)]


def _filters(
    context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]
) -> dict[str, list[str]]:
    wanted = pairs(context, parameter, texts)
    return {column: [value for name, value in wanted if name == column] for column, _ in wanted}


where = click.option(
    "--where",
    multiple=True,
    metavar="COLUMN=VALUE",
    callback=_filters,
    help="Count only the units with this value. Repeatable.",
)
as_of = click.option("--as-of", metavar="DATE", callback=_day, help="Count up to this day (default today).")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of a table.")
confidence = click.option(
    "--confidence",
    default=DEFAULT_CONFIDENCE,
    callback=_fraction,
    help="Confidence of the bounds (default 0.9).",
)
study_confidence = click.option(
    "--confidence", type=float, callback=_fraction, help="Confidence of the bounds (default: the study's)."
)


def reading(callback: Callback) -> Callback:
    """Adds the options that steer the reader, and passes them on as ``options``."""

    @click.option(
        "--map",
        "mapping",
        multiple=True,
        metavar="FIELD=HEADER",
        callback=pairs,
        help="Read a field from this column, in each file that has it. Repeatable.",
    )
    @click.option(
        "--date-order", type=click.Choice(["dmy", "mdy", "ymd"]), help="How to read dates like 01/02/2024."
    )
    @click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in numbers like 1.234."
    )
    @click.option("--sheet", help="The sheet of a workbook to read.")
    @click.option("--encoding", help="A text file's encoding, such as cp1250.")
    @wraps(callback)
    def with_options(
        mapping: list[tuple[str, str]],
        date_order: DateOrder | None,
        decimal: DecimalMark | None,
        sheet: str | None,
        encoding: str | None,
        **rest: Any,
    ) -> None:
        headers = {field.lower(): header or None for field, header in mapping}
        callback(options=ReadOptions(headers, date_order, sheet, encoding, decimal), **rest)

    return with_options
