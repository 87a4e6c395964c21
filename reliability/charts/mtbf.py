"""MTBF by group, drawn as intervals."""

from collections.abc import Sequence

import altair as alt

from reliability.analysis.mtbf import GroupMtbf
from reliability.charts.theme import ACCENT, INK, Chart, styled
from reliability.domain import quantities as show

# How far past the largest figure an interval that is open above is drawn.
_OPEN_END = 2.5
_TICK = "M-0.2,-1.4H0.2V1.4H-0.2Z"


def mtbf_intervals(groups: Sequence[GroupMtbf]) -> Chart:
    """A row a group that has hours, on a log scale. With no failure, the interval ends in an arrow."""
    drawn = [group for group in groups if group.estimate.lower]
    ends = [end for group in drawn for end in group.estimate.interval if end]
    low, high = min(ends, default=1) / 1.3, max(ends, default=1) * _OPEN_END
    level = show.percent(drawn[0].estimate.confidence) if drawn else ""
    marks = {
        "MTBF": "circle",
        f"At least ({level}, one-sided)": _TICK,
        "No failure: no upper limit": "triangle-right",
    }
    rows = [
        {
            "name": group.name,
            "from": group.estimate.interval[0],
            "to": group.estimate.interval[1] or high,
            "value": value,
            "mark": mark,
            "finding": group.sentence,
        }
        for group in drawn
        for mark, value in zip(
            marks, (group.estimate.mtbf, group.estimate.lower, None if group.relevant else high), strict=True
        )
        if value
    ]
    present = [mark for mark in marks if any(row["mark"] == mark for row in rows)]
    shapes = [marks[mark] for mark in present]
    scale = alt.Scale(type="log", domain=[low, high], nice=False)
    axis = alt.Axis(
        format="~s", tickCount=6, title=f"Hours between failures (bar: {level} two-sided interval)"
    )
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        y=alt.Y(
            "name:N",
            sort=[group.name for group in drawn],
            title=None,
            axis=alt.Axis(ticks=False, domain=False),
        ),
        tooltip=[alt.Tooltip("name:N", title="Name"), alt.Tooltip("finding:N", title="Finding")],
    )
    bars = base.transform_filter(alt.datum.mark == list(marks)[1]).mark_rule(
        color=ACCENT, strokeWidth=6, opacity=0.4
    )
    points = base.mark_point(filled=True, size=130, opacity=1).encode(
        x=alt.X("value:Q", scale=scale, axis=axis),
        shape=alt.Shape("mark:N", scale=alt.Scale(domain=present, range=shapes), title=None),
        color=alt.Color(
            "mark:N",
            scale=alt.Scale(domain=present, range=[INK if shape == _TICK else ACCENT for shape in shapes]),
            title=None,
        ),
    )
    return styled(
        alt.layer(bars.encode(x=alt.X("from:Q", scale=scale, axis=axis), x2="to:Q"), points).properties(
            height=alt.Step(32)
        )
    )
