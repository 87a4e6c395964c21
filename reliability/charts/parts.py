"""Part rates with their spread, what adds up to a rate, a prediction against the field, and wear-out."""

from collections.abc import Mapping, Sequence

import altair as alt

from reliability.analysis.parts.comparison import FieldComparison, Finding
from reliability.analysis.parts.life import WearOut
from reliability.analysis.parts.rates import rate_sentence, rate_spread
from reliability.charts.theme import ACCENT, BAD, DOUBT, GOOD, INK, MUTED, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.parts import MergedRate

MOST_BARS = 12

_NAMES = alt.Axis(ticks=False, domain=False, labelLimit=320)
_PREDICTION_MARKS = {
    Finding.OPTIMISTIC: (BAD, "triangle-down"),
    Finding.POSSIBLY_OPTIMISTIC: (DOUBT, "diamond"),
}


def rate_spreads(rates: Sequence[MergedRate], coverage: float) -> Chart:
    """A row a rate, the highest first, on a log scale. They must share one unit."""
    marks = {"Merged rate": "circle", "No failure: less than this": "triangle-left"}
    rows = [
        {
            "name": each.title,
            "rate": each.rate,
            **dict(zip(("from", "to"), rate_spread(each, coverage) or (each.rate, each.rate), strict=True)),
            "mark": list(marks)[each.upper_bound],
            "finding": rate_sentence(each, coverage),
        }
        for each in sorted(rates, key=lambda each: -each.rate)
    ]
    present = [mark for mark in marks if any(row["mark"] == mark for row in rows)]
    title = f"Failures per million {rates[0].unit} (bar: {show.percent(coverage)} of applications)"
    scale, axis = alt.Scale(type="log"), alt.Axis(title=title, format=",~r", tickCount=6)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        y=alt.Y("name:N", sort=None, title=None, axis=_NAMES),
        tooltip=alt.Tooltip("finding:N", title="Finding"),
    )
    bars = base.mark_rule(color=ACCENT, strokeWidth=6, opacity=0.4).encode(
        x=alt.X("from:Q", scale=scale, axis=axis), x2="to:Q"
    )
    points = base.mark_point(filled=True, size=130, opacity=1, color=ACCENT).encode(
        x=alt.X("rate:Q", scale=scale, axis=axis),
        shape=alt.Shape(
            "mark:N", scale=alt.Scale(domain=present, range=[marks[m] for m in present]), title=None
        ),
    )
    return styled(alt.layer(bars, points).properties(height=alt.Step(28)))


def contributions(totals: Mapping[str, float], axis_title: str) -> Chart:
    """A bar a name, the largest first, labelled with its share. The smallest are drawn as one."""
    ranked = sorted(totals.items(), key=lambda pair: -pair[1])
    if len(ranked) > MOST_BARS:
        rest = ranked[MOST_BARS - 1 :]
        ranked[MOST_BARS - 1 :] = [(f"The other {len(rest):,}", sum(value for _, value in rest))]
    whole = sum(totals.values())
    rows = [
        {"name": name, "value": value, "label": f"{show.figure(value)} ({show.percent(value / whole, 2)})"}
        for name, value in ranked
    ]
    room_for_labels = alt.Scale(domain=[0, 1.2 * max(value for _, value in ranked)], nice=False)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        y=alt.Y("name:N", sort=None, title=None, axis=_NAMES),
        x=alt.X("value:Q", title=axis_title, scale=room_for_labels, axis=alt.Axis(tickCount=6)),
        tooltip=[alt.Tooltip("name:N", title="Part"), alt.Tooltip("label:N", title=axis_title)],
    )
    labels = base.mark_text(align="left", dx=5).encode(text="label:N")
    return styled(alt.layer(base.mark_bar(color=ACCENT), labels).properties(height=alt.Step(28)))


def prediction_against_field(comparison: FieldComparison) -> Chart:
    """The field rate with its interval, and under it the prediction, marked by the finding."""
    field = comparison.field
    colour, shape = _PREDICTION_MARKS.get(comparison.finding, (GOOD, "circle"))
    title = f"Failures per million hours (bar: {show.percent(field.confidence)} interval)"

    def row(name: str, **values: float | None) -> alt.Chart:
        return alt.Chart(alt.InlineData(values=[{"name": name, **values}])).encode(
            y=alt.Y("name:N", sort=None, title=None, axis=_NAMES),
            x=alt.X("rate:Q", title=title, axis=alt.Axis(tickCount=6)),
        )

    bar = row("Field", rate=field.lower, to=field.upper).mark_rule(color=ACCENT, strokeWidth=6, opacity=0.4)
    layers = (
        bar.encode(x2="to:Q"),
        row("Field", rate=field.rate).mark_point(filled=True, size=130, opacity=1, color=ACCENT),
        row(f"Prediction ({comparison.finding})", rate=comparison.predicted_rate).mark_point(
            filled=True, size=160, opacity=1, color=colour, shape=shape
        ),
    )
    return styled(alt.layer(*layers).properties(height=alt.Step(32)))


def apparent_rate(wear: WearOut) -> Chart:
    """The rate that a fleet shows as it ages and its parts are replaced, and the level where it settles."""
    age_title, rate_title = f"Age, {wear.unit}", f"Failures per million {wear.unit}"
    rows = [{"age": age, "rate": rate} for age, rate in zip(wear.ages, wear.rates, strict=True)]
    x, y = alt.X("age:Q", title=age_title, axis=alt.Axis(tickCount=8)), alt.Y("rate:Q", title=rate_title)
    tooltip = [
        alt.Tooltip("age:Q", title=age_title, format=",.3r"),
        alt.Tooltip("rate:Q", title=rate_title, format=",.3r"),
    ]
    layers = [alt.Chart(alt.InlineData(values=rows)).mark_line(color=ACCENT).encode(x, y, tooltip=tooltip)]
    settled = _marker({"rate": wear.settled_rate, "label": "Settles here"}).encode(y)
    layers += [
        settled.mark_rule(color=MUTED, strokeDash=[5, 4]),
        settled.mark_text(align="right", x="width", dy=-10).encode(text="label:N"),
    ]
    if wear.life.hours_each < wear.ages[-1]:
        reached = _marker({"age": wear.life.hours_each, "label": "The record's parts got this far"}).encode(x)
        layers += [
            reached.mark_rule(color=INK, strokeDash=[2, 3]),
            reached.mark_text(align="left", y="height", dx=6, dy=-10).encode(text="label:N"),
        ]
    return styled(alt.layer(*layers).properties(height=280))


def _marker(values: Mapping[str, object]) -> alt.Chart:
    return alt.Chart(alt.InlineData(values=[dict(values)]))
