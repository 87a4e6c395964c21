"""What excluding failures does to each product's MTBF."""

from collections.abc import Sequence

import altair as alt

from reliability.analysis.mtbf import GroupMtbf
from reliability.charts.theme import ACCENT, MUTED, Chart, styled
from reliability.domain import quantities as show

_CASES = ("If every failure counted", "As reviewed")


def exclusion_effect(groups: Sequence[GroupMtbf]) -> Chart:
    """A row a group. It draws the lower bound, which exists even where every failure is excluded."""
    rows = [
        {
            "name": group.name,
            "case": case,
            "bound": estimate.lower,
            "words": show.hours_at_least(estimate.lower),
        }
        for group in groups
        for case, estimate in zip(_CASES, (group.estimate_without_exclusions, group.estimate), strict=True)
    ]
    title = f"MTBF is at least this many hours ({show.percent(groups[0].estimate.confidence)}, one-sided)"
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        x=alt.X("bound:Q", axis=alt.Axis(format="~s", tickCount=6, title=title)),
        y=alt.Y("name:N", sort=[group.name for group in groups], title=None).axis(ticks=False, domain=False),
    )
    lines = base.mark_line(color=MUTED, strokeWidth=3, opacity=0.5).encode(detail="name:N")
    points = base.mark_point(filled=True, size=140, opacity=1).encode(
        color=alt.Color("case:N", scale=alt.Scale(domain=_CASES, range=[MUTED, ACCENT]), title=None),
        shape=alt.Shape("case:N", scale=alt.Scale(domain=_CASES, range=["square", "circle"]), title=None),
        tooltip=[
            alt.Tooltip("name:N", title="Product"),
            alt.Tooltip("case:N", title="Case"),
            alt.Tooltip("words:N", title="At least"),
        ],
    )
    return styled(alt.layer(lines, points).properties(height=alt.Step(34)))
