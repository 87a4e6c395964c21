from pathlib import Path

import click

from reliability.analysis.life_tables import CONVENTIONS, Convention, TableLife, life_from_file
from reliability.analysis.trends.returns import ReturnsForecast
from reliability.cli import life_output, output
from reliability.cli import options as shared
from reliability.domain.errors import NoEstimateError
from reliability.domain.tables import ReadOptions


@click.command("life")
@click.argument("file", type=shared.INPUT_FILE)
@shared.confidence
@click.option(
    "--nevada",
    "convention",
    type=click.Choice(list(CONVENTIONS)),
    default="intervals",
    help="When a Nevada chart's returns failed: within their period (the default), or at its end.",
)
@life_output.forecast_options("--periods", "Periods of returns to forecast from a Nevada chart (default 12).")
@shared.as_json
@shared.reading
def command(
    file: Path,
    confidence: float,
    convention: Convention,
    periods: int,
    cost_per_return: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """A Weibull fit with bounds, in the file's own unit of age.

    FILE is a table of ages (age, status, quantity) or a Nevada chart of shipments and returns.
    """
    result = life_from_file(file, confidence, convention=convention, options=options)
    try:
        forecast = result.chart.forecast(result.life, periods) if result.chart else None
    except NoEstimateError:
        forecast = None
    if as_json:
        output.print_json(_as_json(result, forecast, cost_per_return), result.problems)
    else:
        output.say(result.life.sentence, *result.caveats)
        if result.chart:
            other = next(name for name in CONVENTIONS if name != convention)
            output.say(f"{result.chart.reading} The other way is --nevada {other}.")
        life_output.print_lives("data", (result.life, *result.modes))
        if forecast:
            output.say("", forecast.sentence(cost_per_return), forecast.basis)
            life_output.print_forecast(forecast)
    output.print_problems(result.problems)


def _as_json(result: TableLife, forecast: ReturnsForecast | None, cost: float | None) -> dict[str, object]:
    life = result.life
    return {
        "table": "nevada" if result.chart else "ages",
        "nevada_convention": result.chart and result.chart.convention,
        "confidence": life.confidence,
        "units": result.units,
        "dead_on_arrival": life.data.dead_on_arrival,
        **life_output.weibull_json(life),
        "no_fit_reason": life.no_fit_reason,
        "mtbf_lower": life.constant_rate.lower,
        "modes": [{"mode": mode.name, **life_output.weibull_json(mode)} for mode in result.modes],
        "forecast": forecast and life_output.forecast_json(forecast, cost),
        "caveats": result.caveats,
    }
