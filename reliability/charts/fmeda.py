"""Failure rates by safety class, their main contributors, and the SIL bands."""

import math
from collections.abc import Sequence

import altair as alt

from reliability.analysis.fmeda.assessment import Fmeda
from reliability.analysis.fmeda.functions import FunctionResult, probability_at_most
from reliability.charts.theme import ACCENT, BAD, DOUBT, GOOD, INK, MUTED, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.fmeda import FMEDA_RESULTS

MODES_DRAWN = 5


def class_rates(fmeda: Fmeda) -> Chart:
    rates = [(column.label, getattr(fmeda.rates, column.name)) for column in FMEDA_RESULTS]
    return _bars(rates, [GOOD, GOOD, DOUBT, BAD, MUTED], "Failure rate by class, FIT")


def main_contributors(fmeda: Fmeda) -> Chart:
    largest = fmeda.contributors()[:MODES_DRAWN]
    rates = [(f"{row.number}. {row.component}|{row.mode}", rate) for row, rate in largest]
    return _bars(rates, [BAD] * len(rates), "Largest dangerous undetected rates, FIT")


def sil_bands(result: FunctionResult) -> Chart:
    """Each stage's probability of failure on demand and their sum, on a log scale across the bands."""
    figures = [(stage.name, stage.demand.probability) for stage in result.stages]
    figures = [each for each in (*figures, ("Whole function", result.probability)) if each[1] > 0]
    lowest = min(-5, *(math.floor(math.log10(probability)) for _, probability in figures))
    scale = alt.Scale(type="log", domain=[10.0**lowest, 1], nice=False)
    axis = alt.Axis(
        values=[10.0**power for power in range(lowest, 1)],
        format=".0e",
        title="Average probability of failure on demand (further left is safer)",
    )
    bands = alt.Chart(
        alt.InlineData(
            values=[
                {
                    "from": 10.0 ** -(sil + 1),
                    "to": 10.0**-sil,
                    "middle": 10 ** -(sil + 0.5),
                    "name": f"SIL {sil}",
                }
                for sil in range(1, 5)
            ]
        )
    )
    shading = bands.mark_rect(color=ACCENT, fillOpacity=0.1, stroke=MUTED, strokeOpacity=0.5).encode(
        x=alt.X("from:Q", scale=scale, axis=axis), x2="to:Q"
    )
    names = bands.mark_text(dy=-9, fontWeight="bold").encode(x="middle:Q", y=alt.value(0), text="name:N")
    rows = [{"name": name, "pfd": value, "text": probability_at_most(value)} for name, value in figures]
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        x="pfd:Q",
        y=alt.Y(
            "name:N", sort=[name for name, _ in figures], title=None, axis=alt.Axis(ticks=False, domain=False)
        ),
        tooltip=[alt.Tooltip("name:N", title="Part"), alt.Tooltip("text:N", title="PFD")],
    )
    whole = alt.datum.name == "Whole function"
    points = base.mark_point(filled=True, size=150, opacity=1).encode(
        shape=alt.condition(whole, alt.value("diamond"), alt.value("circle")),
        color=alt.condition(whole, alt.value(INK), alt.value(ACCENT)),
    )
    labels = base.mark_text(align="left", dx=12).encode(text="text:N")
    return styled(alt.layer(shading, names, points, labels).properties(height=alt.Step(36)))


def _bars(rates: Sequence[tuple[str, float]], colours: Sequence[str], title: str) -> Chart:
    """A bar in a name breaks it over two lines."""
    names = [name for name, _ in rates]
    rows = [{"name": name, "fit": rate, "text": show.figure(rate)} for name, rate in rates]
    scale = alt.Scale(domain=[0, 1.2 * max((rate for _, rate in rates), default=1)], nice=False)
    two_lines = any("|" in name for name in names)
    axis = alt.Axis(
        ticks=False,
        domain=False,
        labelExpr="split(datum.label, '|')",
        labelFontSize=11 if two_lines else 13,
        labelOffset=-6 if two_lines else 0,
        labelLimit=200,
    )
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        x=alt.X("fit:Q", title=title, scale=scale, axis=alt.Axis(tickCount=4)),
        y=alt.Y("name:N", sort=names, title=None, axis=axis),
        tooltip=[alt.Tooltip("name:N", title="Name"), alt.Tooltip("text:N", title="FIT")],
    )
    bars = base.mark_bar(opacity=0.75, size=22).encode(
        color=alt.Color("name:N", scale=alt.Scale(domain=names, range=list(colours)), legend=None)
    )
    figures = base.mark_text(align="left", dx=5).encode(text="text:N")
    return styled(alt.layer(bars, figures).properties(height=alt.Step(38)))
