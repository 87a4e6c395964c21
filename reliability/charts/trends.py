"""A product over time: its MTBF, its failures against control limits, and its fleet."""

from typing import Any, Literal

import altair as alt

from reliability.analysis.trends.over_time import OverTime
from reliability.charts.theme import ACCENT, BAD, GOOD, INK, MUTED, Chart, local_time, styled
from reliability.domain import quantities as show

_ROLLING, _CUMULATIVE, _TARGET = "Last twelve months", "Since the start", "Target"
_PERIOD = alt.Tooltip("period:N", title="Period")


def mtbf_over_time(history: OverTime, target: float | None = None) -> Chart:
    """Rolling and cumulative MTBF on a log scale. Until a failure, a band is open above and has no line."""
    estimates = [
        (period, series, estimate)
        for period in history.periods
        for series, estimate in ((_ROLLING, period.rolling), (_CUMULATIVE, period.cumulative))
        if estimate.lower
    ]
    # The first months' bounds are so wide that they would flatten the rest, so they may run off the chart.
    settled = [end for _, _, each in estimates[len(estimates) // 2 :] for end in each.interval if end]
    shown = [*settled, *(each.mtbf for _, _, each in estimates if each.mtbf), *filter(None, [target])]
    low, high = min(shown, default=1) / 1.5, max(shown, default=1) * 1.5
    rows = [
        {
            "day": local_time(period.end),
            "period": period.name,
            "series": series,
            "mtbf": estimate.mtbf,
            "lower": estimate.interval[0],
            "upper": estimate.interval[1] or max(high, estimate.interval[0] or 0),
            "interval": show.hours_interval(*estimate.interval),
        }
        for period, series, estimate in estimates
    ]
    names = [_ROLLING, _CUMULATIVE, *[_TARGET] * bool(target)]
    level = show.percent(history.confidence)
    upwards: dict[str, Any] = {
        "scale": alt.Scale(type="log", domain=[low, high], nice=False),
        "axis": alt.Axis(format="~s", tickCount=5),
        "title": f"MTBF, hours (bands: {level})",
    }
    legend = alt.Legend(
        title=None, symbolType="stroke", symbolOpacity=1, symbolSize=500, symbolStrokeWidth=2.5
    )
    colour = alt.Color("series:N", scale=alt.Scale(domain=names, range=[ACCENT, INK, GOOD]), legend=legend)
    dash = alt.StrokeDash(
        "series:N", scale=alt.Scale(domain=names, range=[[1, 0], [7, 4], [2, 3]]), legend=legend
    )
    base = alt.Chart(alt.InlineData(values=rows)).encode(_dates("day"))
    tooltip = [
        _PERIOD,
        alt.Tooltip("mtbf:Q", title="MTBF", format=",.0f"),
        alt.Tooltip("interval:N", title=level),
    ]
    layers = [
        base.mark_line(strokeWidth=2.5).encode(alt.Y("mtbf:Q", **upwards), colour, dash),
        base.mark_area(opacity=0.11, clip=True).encode(alt.Y("lower:Q", **upwards), colour, y2="upper:Q"),
        base.mark_circle(size=22, opacity=1).encode(alt.Y("mtbf:Q", **upwards), colour, tooltip=tooltip),
    ]
    if target:
        line = alt.Chart(alt.InlineData(values=[{"series": _TARGET, "mtbf": target}]))
        layers.append(line.mark_rule(strokeWidth=2.5).encode(alt.Y("mtbf:Q", **upwards), colour, dash))
    return styled(alt.layer(*layers).properties(height=320))


def control_chart(history: OverTime) -> Chart:
    """Failures in each period, over the range that chance allows for that period's hours."""
    standings = {"Within limits": (ACCENT, "circle"), "Outside limits": (BAD, "triangle-up")}
    rows = [
        {
            "from": local_time(period.start),
            "to": local_time(period.end),
            "middle": local_time(period.start + (period.end - period.start) / 2),
            "period": period.name,
            "failures": period.tally.relevant,
            "expected": period.expected,
            "lower": period.lower_limit,
            "upper": period.upper_limit,
            "standing": list(standings)[not period.in_control],
        }
        for period in history.periods
    ]
    upwards: dict[str, Any] = {
        "title": "Failures (shaded: limits)",
        "axis": alt.Axis(tickMinStep=1, format=",d"),
    }
    colours, shapes = zip(*standings.values(), strict=True)
    base = alt.Chart(alt.InlineData(values=rows))
    spans = base.encode(_dates("from"), x2="to:T")
    points = base.mark_point(filled=True, size=80, opacity=1).encode(
        _dates("middle"),
        alt.Y("failures:Q", **upwards),
        alt.Color("standing:N", scale=alt.Scale(domain=list(standings), range=colours), title=None),
        alt.Shape("standing:N", scale=alt.Scale(domain=list(standings), range=shapes), title=None),
        tooltip=[
            _PERIOD,
            alt.Tooltip("failures:Q", title="Failures"),
            alt.Tooltip("expected:Q", title="Expected", format=",.1f"),
            alt.Tooltip("upper:Q", title="Upper limit"),
        ],
    )
    return styled(
        alt.layer(
            spans.mark_rect(color=MUTED, opacity=0.2).encode(alt.Y("lower:Q", **upwards), y2="upper:Q"),
            spans.mark_rule(color=INK, opacity=0.7).encode(alt.Y("expected:Q", **upwards)),
            points,
        ).properties(height=260)
    )


def fleet_chart(history: OverTime, measure: Literal["units", "hours"]) -> Chart:
    title = "Units in service" if measure == "units" else f"Operating hours a {history.step}"
    rows = [
        {
            "from": local_time(period.start),
            "to": local_time(period.end),
            "period": period.name,
            "value": getattr(period.tally, measure),
        }
        for period in history.periods
    ]
    return styled(
        alt.Chart(alt.InlineData(values=rows))
        .mark_rect(color=ACCENT, opacity=0.6, xOffset=0.5, x2Offset=-0.5)
        .encode(
            _dates("from", ticks=4),
            alt.Y("value:Q", title=title, axis=alt.Axis(format="~s", tickCount=4)),
            x2="to:T",
            y2=alt.datum(0),
            tooltip=[_PERIOD, alt.Tooltip("value:Q", title=title, format=",.0f")],
        )
        .properties(height=200)
    )


def _dates(field: str, ticks: int = 7) -> alt.X:
    return alt.X(f"{field}:T", title=None, axis=alt.Axis(format="%b %Y", tickCount=ticks, grid=False))
