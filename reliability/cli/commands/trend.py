from datetime import date
from pathlib import Path

import click

from reliability.analysis.data_quality import data_problems
from reliability.analysis.logs.files import load_logs
from reliability.analysis.trends import FALSE_ALARM_RATE
from reliability.analysis.trends.summary import ProductTrend, fleet_trends
from reliability.cli import life_output, output
from reliability.cli import options as shared
from reliability.domain import quantities as show
from reliability.domain.tables import ReadOptions


@click.command("trend")
@click.argument("file", type=shared.INPUT_FILE)
@click.argument("failures", type=shared.INPUT_FILE, required=False)
@shared.as_of
@shared.confidence
@shared.where
@life_output.forecast_options("--months", "Months of returns to forecast (default 12).")
@shared.as_json
@shared.reading
def command(
    file: Path,
    failures: Path | None,
    as_of: date | None,
    confidence: float,
    where: dict[str, list[str]],
    months: int,
    cost_per_return: float | None,
    as_json: bool,
    options: ReadOptions,
) -> None:
    """Whether each product's failure rate is constant, with its life and a forecast of returns.

    FILE holds deliveries, or deliveries and failures together.
    """
    workspace = load_logs(file, failures, options=options)
    with workspace.read():
        result = fleet_trends(workspace, as_of, confidence, where=where, months=months)
        problems = data_problems(workspace, result.as_of)
    if as_json:
        figures = {
            "as_of": result.as_of,
            "confidence": confidence,
            "false_alarm_rate": FALSE_ALARM_RATE,
            "products": [_as_json(each, cost_per_return) for each in result.products],
            "signals": result.signals,
            "unmatched": result.unmatched,
        }
        output.print_json(figures, problems)
    else:
        output.say(f"Trends as of {result.as_of}.", *result.caveats, *result.signals)
        for each in result.products:
            output.say("", f"{each.finding.product}: {each.finding.kind}. {each.finding.sentence}")
            output.say(
                *each.ageing.caveats, *([each.forecast.sentence(cost_per_return)] if each.forecast else [])
            )
        _print_tests(result.products)
        life_output.print_lives("Weibull, in hours", [each.ageing.life for each in result.products])
    output.print_problems(problems)


def _as_json(trend: ProductTrend, cost_per_return: float | None) -> dict[str, object]:
    finding, ageing = trend.finding, trend.ageing
    power_law, mcf = ageing.power_law.fit, ageing.mcf
    steps = zip(
        *(each.tolist() for each in (mcf.ages, mcf.values, mcf.standard_errors, mcf.lower, mcf.upper)),
        strict=True,
    )
    return {
        "product": finding.product,
        "finding": finding.kind,
        "sentence": finding.sentence,
        "failures_with_age": ageing.counts.with_age,
        "failures_without_age": ageing.counts.without_age + ageing.counts.in_summary,
        "dead_on_arrival": ageing.counts.dead_on_arrival,
        "failures_before_service": ageing.counts.before_service,
        "laplace": ageing.trend and ageing.trend.laplace,
        "laplace_p_value": ageing.trend and ageing.trend.p_value,
        "laplace_by_date": finding.by_date and finding.by_date.laplace,
        "power_law_shape": power_law and power_law.shape.value,
        "power_law_shape_interval": power_law and power_law.shape.interval,
        "mcf": [
            {"age_hours": age, "value": value, "standard_error": error, "interval": band}
            for age, value, error, *band in steps
        ],
        "weibull": ageing.life.fit and life_output.weibull_json(ageing.life, "_hours"),
        "no_fit_reason": ageing.life.no_fit_reason,
        "mtbf_lower": trend.mtbf.lower,
        "forecast": trend.forecast and life_output.forecast_json(trend.forecast, cost_per_return),
        "caveats": ageing.caveats,
    }


def _print_tests(products: tuple[ProductTrend, ...]) -> None:
    def row(each: ProductTrend) -> tuple[str, ...]:
        ageing, by_date, fit = each.ageing, each.finding.by_date, each.ageing.power_law.fit
        figures = (
            ageing.trend.laplace if ageing.trend else None,
            by_date.laplace if by_date else None,
            fit.shape.value if fit else None,
        )
        return (
            ageing.product,
            f"{ageing.counts.with_age:,}",
            *map(show.figure, figures),
            show.hours_at_least(each.mtbf.lower),
        )

    output.say("")
    output.print_table(
        ("product", "failures with an age", "Laplace by age", "by date", "power-law shape", "MTBF at least"),
        map(row, products),
    )
