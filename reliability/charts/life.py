"""Failures by age: the mean cumulative function, the Weibull probability plot and the Kaplan-Meier curve."""

import math
from typing import Any

import altair as alt
import numpy as np

from reliability.analysis.trends.ageing import Ageing
from reliability.analysis.trends.life import Life
from reliability.charts.theme import ACCENT, INK, Chart, styled
from reliability.domain import quantities as show
from reliability.stats.life.curves import StepCurve
from reliability.stats.life.risk_set import Floats, Indices

HEIGHT = 320

_MOST_POINTS = 400
_PERCENT_TICKS = (1e-4, 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 30, 63.2, 90, 99.9)


def mcf_chart(ageing: Ageing) -> Chart:
    """Failures per 100 units, with the band and the fitted power law."""
    curve, oldest = ageing.mcf, ageing.power_law.oldest
    x = alt.X("age:Q", title="Age, operating hours", scale=alt.Scale(domain=[0, oldest], nice=False))
    fit = ageing.power_law.fit
    ages = np.linspace(0, oldest, 80)
    fitted = fit.distribution.cumulative_hazard(ages) if fit else None
    return _steps_and_fit(curve, x, "Failures per 100 units", ages, fitted, "Power law")


def failed_share_chart(life: Life) -> Chart:
    """The share that has failed, as observed and as fitted."""
    x = alt.X("age:Q", title=_age_title(life), scale=alt.Scale(domain=[0, life.oldest], nice=False))
    ages = np.linspace(0, life.oldest, 80)
    fitted = life.fit.distribution.failed_by(ages) if life.fit else None
    return _steps_and_fit(life.observed, x, "Units failed, %", ages, fitted, "Weibull")


def probability_plot(life: Life) -> Chart:
    """Axes on which a Weibull is a straight line. Points that bend away from it suggest a mix of causes."""
    drawn = _thinned(len(life.observed.ages))
    shares, ages = life.plotting_positions[drawn], life.observed.ages[drawn]
    points = [
        {"age": age, "height": _height(share), "share": share}
        for age, share in zip(ages.tolist(), shares.tolist(), strict=True)
        if share < 1
    ]
    heights = [*(point["height"] for point in points), _height(0.1)]
    low, high = min(heights) - 0.5, max(heights) + 0.5
    line = _fitted_line(life, low, high)
    reach = [*ages.tolist(), *(row["age"] for row in line if ages[0] / 20 < row["age"] < 1e4 * ages[-1])]
    scale = alt.Scale(type="log", domain=[min(reach) / 1.3, max(reach) * 1.3], nice=False)
    across: dict[str, Any] = {
        "title": _age_title(life),
        "scale": scale,
        "axis": alt.Axis(format=",~r", tickCount=5),
    }
    x = alt.X("age:Q", **across)
    ticks = [height for percent in _PERCENT_TICKS if low <= (height := _height(percent / 100)) <= high]
    y = alt.Y(
        "height:Q",
        title="Units failed, %",
        scale=alt.Scale(domain=[low, high], nice=False),
        axis=alt.Axis(values=ticks, labelExpr="format(100 * (1 - exp(-exp(datum.value))), '.3~g')"),
    )
    fitted = alt.Chart(alt.InlineData(values=line))
    observed = alt.Chart(alt.InlineData(values=points)).mark_point(filled=True, size=45, opacity=0.9)
    series = _series(["Observed", "Weibull"])
    return styled(
        alt.layer(
            fitted.mark_area(color=ACCENT, opacity=0.16, clip=True, orient="horizontal").encode(
                alt.X("lower:Q", **across), y, x2="upper:Q"
            ),
            _named(fitted, "Weibull").mark_line(clip=True, strokeDash=[6, 4]).encode(x, y, series),
            _named(observed, "Observed").encode(
                x,
                y,
                series,
                tooltip=[
                    alt.Tooltip("age:Q", title="Age", format=",.4~r"),
                    alt.Tooltip("share:Q", title="Failed", format=".2%"),
                ],
            ),
        ).properties(height=HEIGHT)
    )


def _fitted_line(life: Life, low: float, high: float) -> list[dict[str, float]]:
    if life.fit is None:
        return []
    rows = []
    for height in np.linspace(low, min(high, 3), 40).tolist():
        at = life.fit.life(-math.expm1(-math.exp(height)))
        # A log axis can't take an open end, so it is drawn as one that is far off the chart.
        age, lower, upper = (min(max(each, 1e-30), 1e30) for each in (at.value, *at.interval))
        rows.append({"height": height, "age": age, "lower": lower, "upper": upper})
    return rows


def _steps_and_fit(
    curve: StepCurve, x: alt.X, title: str, ages: Floats, fitted: Floats | None, model: str
) -> Chart:
    """Both are drawn per hundred, out to the last of ``ages``."""
    drawn = _thinned(len(curve.ages))
    steps = [{"age": 0.0, "value": 0.0, "lower": 0.0, "upper": 0.0}] + [
        {
            "age": float(curve.ages[step]),
            "value": 100 * float(curve.values[step]),
            "lower": 100 * float(curve.lower[step]),
            "upper": 100 * float(curve.upper[step]),
        }
        for step in drawn
    ]
    steps.append(steps[-1] | {"age": float(ages[-1])})
    name = f"Observed, with {show.percent(curve.confidence)} band"
    series = _series([name, model] if fitted is not None else [name])
    observed = alt.Chart(alt.InlineData(values=steps))
    layers = [
        observed.mark_area(color=ACCENT, opacity=0.16, interpolate="step-after").encode(
            x, alt.Y("lower:Q", title=title), y2="upper:Q"
        ),
        _named(observed, name)
        .mark_line(interpolate="step-after", strokeWidth=2.5)
        .encode(
            x,
            alt.Y("value:Q", title=title),
            series,
            tooltip=[
                alt.Tooltip("age:Q", title="Age", format=",.4~r"),
                alt.Tooltip("value:Q", title=title, format=".3~r"),
            ],
        ),
    ]
    if fitted is not None:
        line = [
            {"age": age, "value": 100 * value}
            for age, value in zip(ages.tolist(), fitted.tolist(), strict=True)
        ]
        layers.append(
            _named(alt.Chart(alt.InlineData(values=line)), model)
            .mark_line(strokeDash=[6, 4])
            .encode(x, alt.Y("value:Q", title=title), series)
        )
    return styled(alt.layer(*layers).properties(height=HEIGHT))


def _series(names: list[str]) -> alt.Color:
    return alt.Color("series:N", scale=alt.Scale(domain=names, range=[ACCENT, INK]), title=None)


def _named(chart: alt.Chart, series: str) -> alt.Chart:
    return chart.transform_calculate(series=repr(series))


def _thinned(length: int) -> Indices:
    """Positions to draw: spread evenly, and more densely at the start, which a log scale magnifies."""
    if length <= _MOST_POINTS:
        return np.arange(length)
    spread = np.concatenate([space(1, length, _MOST_POINTS // 2) for space in (np.linspace, np.geomspace)])
    return np.unique(spread.round().astype(np.intp)) - 1


def _height(share: float) -> float:
    return math.log(-math.log1p(-share))


def _age_title(life: Life) -> str:
    return {" h": "Age, operating hours", "": "Age"}.get(life.unit, f"Age,{life.unit}")
