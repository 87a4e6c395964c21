"""Returns by shipment, by group and by cause, and those still to come."""

from collections.abc import Sequence
from typing import Any

import altair as alt

from reliability.analysis.trends.comparison import ComparedGroup, Standing
from reliability.analysis.trends.life import interval_words
from reliability.analysis.trends.returns import Cohort, ParetoBar, ReturnsForecast
from reliability.charts.theme import ACCENT, BAD, DOUBT, GOOD, INK, MUTED, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.quantities import MILLION

# From nearly clear, so that an empty cell takes the colour of a light or a dark page.
_HEAT = ["rgba(47, 123, 192, 0.06)", "rgba(31, 105, 180, 1)"]
_STANDINGS = {
    Standing.WORSE: (BAD, "triangle-down"),
    Standing.MAY_BE_AGE: (DOUBT, "diamond"),
    Standing.IN_LINE: (ACCENT, "circle"),
    Standing.BETTER: (GOOD, "triangle-up"),
}


def returns_heat_map(cohorts: Sequence[Cohort], period: str) -> Chart:
    """A row a shipment. A strong row is a bad shipment, a strong column an age, and a diagonal a date."""
    rows = [
        {"shipment": each.name, "row": row, "shipped": each.shipped, "age": age, "returns": count}
        | {"share": count / each.shipped}
        for row, each in enumerate(cohorts)
        for age, count in enumerate(each.returns, each.first_age)
        if each.shipped
    ]
    highest = max((count / each.shipped for each in cohorts for count in each.returns if count), default=0.01)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        alt.X(
            "age:O",
            title=f"{period.capitalize()}s after shipment",
            axis=alt.Axis(labelAngle=0, labelOverlap=True),
        ),
        alt.Y("shipment:N", sort=alt.EncodingSortField("row", op="min"), title=None),
        tooltip=[
            alt.Tooltip("shipment:N", title="Shipped in"),
            alt.Tooltip("shipped:Q", title="Units", format=","),
            alt.Tooltip("age:O", title="Age"),
            alt.Tooltip("returns:Q", title="Returns", format=","),
            alt.Tooltip("share:Q", title="Share", format=".2%"),
        ],
    )
    cells = base.mark_rect(stroke=MUTED, strokeOpacity=0.2, strokeWidth=0.5).encode(
        alt.Color(
            "share:Q",
            title="Share of the shipment returned",
            scale=alt.Scale(domain=[0, highest], range=_HEAT, interpolate="rgb"),
            legend=alt.Legend(format=".2~%", gradientLength=240, tickCount=3, titleLimit=300),
        )
    )
    counts = (
        base.transform_filter(alt.datum.returns > 0)
        .mark_text(fontSize=11)
        .encode(
            text="returns:Q",
            fill=alt.when(alt.datum.share > 0.7 * highest).then(alt.value("white")).otherwise(alt.value(INK)),
        )
    )
    return styled(alt.layer(cells, counts).properties(height=alt.Step(19 if len(cohorts) > 14 else 30)))


def forecast_chart(forecast: ReturnsForecast, period: str) -> Chart:
    figures = forecast.figures
    highest = max(each.value for each in figures.periods)
    rows = [
        {
            "period": name,
            "value": each.value,
            "lower": each.lower,
            "upper": min(each.upper, 10 + 20 * highest),
            "interval": interval_words(each),
        }
        for name, each in zip(forecast.periods, figures.periods, strict=True)
    ]
    level = show.percent(figures.confidence)
    title = f"Returns (line: {level} interval)"
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        alt.X(
            "period:O",
            sort=None,
            title=period,
            axis=alt.Axis(labelAngle=0, labelOverlap=True, labelSeparation=8),
        ),
        tooltip=[
            alt.Tooltip("period:O", title="Period"),
            alt.Tooltip("value:Q", title="Expected", format=",.1f"),
            alt.Tooltip("interval:N", title=level),
        ],
    )
    return styled(
        alt.layer(
            base.mark_bar(color=ACCENT, opacity=0.6).encode(alt.Y("value:Q", title=title)),
            base.mark_rule(color=INK, strokeWidth=1.5).encode(alt.Y("lower:Q", title=title), y2="upper:Q"),
        ).properties(height=280)
    )


def comparison_chart(groups: Sequence[ComparedGroup]) -> Chart:
    """Each group's failure rate with its interval. A group with few hours may run off the right."""
    rows: list[dict[str, Any]] = [
        {
            "name": group.tally.name,
            "rate": MILLION * group.tally.relevant / group.tally.hours,
            "lower": MILLION / longest if longest else 0,
            "upper": MILLION / shortest if shortest else 0,
            "standing": group.standing.capitalize(),
            "failures": group.tally.relevant,
        }
        for group in groups
        for shortest, longest in [group.estimate.interval]
    ]
    uppers = sorted(row["upper"] for row in rows)
    reach = min(uppers[-1], max(2 * uppers[len(uppers) // 2], *(1.6 * row["rate"] for row in rows)))
    level = show.percent(groups[0].estimate.confidence)
    across: dict[str, Any] = {
        "title": f"Failures per million hours (bar: {level} interval)",
        "scale": alt.Scale(domain=[0, reach]),
        "axis": alt.Axis(tickCount=8),
    }
    present = [each for each in _STANDINGS if any(group.standing is each for group in groups)]
    names = [each.capitalize() for each in present]
    colours, shapes = zip(*(_STANDINGS[each] for each in present), strict=True)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        alt.Y("name:N", sort=None, title=None, axis=alt.Axis(ticks=False, domain=False, labelPadding=10)),
        alt.Color(
            "standing:N",
            scale=alt.Scale(domain=names, range=colours),
            legend=alt.Legend(title=None, symbolOpacity=1),
        ),
        tooltip=[
            alt.Tooltip("name:N", title="Name"),
            alt.Tooltip("failures:Q", title="Failures"),
            alt.Tooltip("rate:Q", title="Per million hours", format=",.3~r"),
        ],
    )
    bars = base.mark_rule(strokeWidth=6, opacity=0.35, clip=True).encode(
        alt.X("lower:Q", **across), x2="upper:Q"
    )
    points = base.mark_point(filled=True, size=130, opacity=1).encode(
        alt.X("rate:Q", **across),
        alt.Shape("standing:N", scale=alt.Scale(domain=names, range=shapes), title=None),
    )
    return styled(alt.layer(bars, points).properties(height=alt.Step(28)))


def pareto_chart(bars: Sequence[ParetoBar]) -> Chart:
    """Lying on its side, so that long names can be read. Each bar is labelled with the running share."""
    rows = [
        {
            "name": bar.name,
            "failures": bar.failures,
            "label": f"{bar.failures:,}  ({bar.cumulative_share:.0%})",
        }
        for bar in bars
    ]
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        alt.X(
            "failures:Q",
            title="Failures (in brackets: share of all, down to this row)",
            scale=alt.Scale(domain=[0, 1.15 * max(bar.failures for bar in bars)]),
            axis=alt.Axis(tickMinStep=1, tickCount=8, format=",d"),
        ),
        alt.Y("name:N", sort=None, title=None, axis=alt.Axis(ticks=False, labelPadding=8)),
    )
    labels = base.mark_text(align="left", dx=6).encode(text="label:N")
    return styled(
        alt.layer(base.mark_bar(color=ACCENT, opacity=0.75), labels).properties(height=alt.Step(30))
    )
