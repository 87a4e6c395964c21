"""Weibull fits and forecasts, as the `life` and `trend` commands both print them."""

from collections.abc import Callable, Sequence

import click

from reliability.analysis.trends.life import Life, interval_words
from reliability.analysis.trends.returns import MOST_PERIODS_AHEAD, ReturnsForecast
from reliability.cli import output
from reliability.cli.options import Callback
from reliability.domain import quantities as show


def forecast_options(horizon_flag: str, horizon_help: str) -> Callable[[Callback], Callback]:
    horizon = click.option(
        horizon_flag, type=click.IntRange(1, MOST_PERIODS_AHEAD), default=12, help=horizon_help
    )
    cost = click.option(
        "--cost-per-return", type=click.FloatRange(0), help="Turns the forecast into a warranty cost."
    )
    return lambda callback: horizon(cost(callback))


def weibull_json(life: Life, age_suffix: str = "") -> dict[str, object]:
    """``age_suffix`` puts the unit in the keys of ages, as in ``scale_hours``."""
    fit = life.fit
    figures: dict[str, object] = {"failures": life.data.failures}
    for key, estimate in (
        ("shape", fit and fit.shape),
        (f"scale{age_suffix}", fit and fit.scale),
        (f"b10{age_suffix}", fit and fit.b10),
    ):
        figures |= {key: estimate and estimate.value, f"{key}_interval": estimate and estimate.interval}
    return figures | {"bounds": fit and fit.bounds, "exponential_p_value": fit and fit.exponential_p_value}


def forecast_json(forecast: ReturnsForecast, cost_per_return: float | None) -> dict[str, object]:
    total = forecast.figures.total
    cost = None if cost_per_return is None else forecast.cost(cost_per_return)
    return {
        "units": forecast.units,
        "returns": total.value,
        "returns_interval": total.interval,
        "cost": cost and cost.value,
        "cost_interval": cost and cost.interval,
        "periods": [
            {"period": name, "returns": each.value, "returns_interval": each.interval}
            for name, each in zip(forecast.periods, forecast.figures.periods, strict=True)
        ],
    }


def print_lives(subject: str, lives: Sequence[Life]) -> None:
    rows = [
        (
            life.name,
            f"{life.fit.failures:,}",
            *(
                text
                for estimate in (life.fit.shape, life.fit.scale, life.fit.b10)
                for text in (show.figure(estimate.value, 4), interval_words(estimate))
            ),
        )
        for life in lives
        if life.fit
    ]
    if rows:
        interval = f"{show.percent(lives[0].confidence)} interval"
        output.say("")
        output.print_table((subject, "failures", "shape", interval, "scale", interval, "B10", interval), rows)


def print_forecast(forecast: ReturnsForecast) -> None:
    output.say("")
    output.print_table(
        ("period", "returns", f"{show.percent(forecast.figures.confidence)} interval"),
        (
            (name, show.figure(each.value), interval_words(each))
            for name, each in zip(forecast.periods, forecast.figures.periods, strict=True)
        ),
    )
