"""One look for every chart: legible on a projector, in greyscale, and on light or dark.

Colour never carries a meaning alone: each verdict also has a shape and a word.
"""

from datetime import date, datetime
from typing import TypeAlias

import altair as alt

from reliability.domain.study import Verdict

Chart: TypeAlias = alt.Chart | alt.LayerChart | alt.FacetChart | alt.VConcatChart | alt.HConcatChart

# The surrounding text's colour, so labels follow the light or dark theme and print black.
INK = "currentColor"
ACCENT = "#2f7bc0"
MUTED = "#8793a1"
GOOD = "#1f9268"
DOUBT = "#d08a0e"
BAD = "#d0453a"
SERIES = (ACCENT, DOUBT, GOOD, "#9467bd", BAD, MUTED, "#3aa7b3", "#a8754f")

VERDICT_COLOURS = {Verdict.MET: GOOD, Verdict.NOT_PROVEN: DOUBT, Verdict.MISSED: BAD}
VERDICT_SHAPES = {Verdict.MET: "circle", Verdict.NOT_PROVEN: "diamond", Verdict.MISSED: "triangle-down"}


def styled(chart: Chart) -> Chart:
    """The last step of every chart function."""
    themed: Chart = (
        chart.configure(background="transparent")
        .configure_view(stroke=None)
        .configure_axis(
            labelFontSize=13,
            titleFontSize=13,
            titleFontWeight="normal",
            labelColor=INK,
            titleColor=INK,
            labelLimit=260,
            labelFlush=False,
            gridColor=MUTED,
            gridOpacity=0.22,
            domainColor=MUTED,
            tickColor=MUTED,
        )
        .configure_legend(
            orient="top", labelFontSize=13, titleFontSize=13, labelColor=INK, titleColor=INK, labelLimit=260
        )
        .configure_header(labelFontSize=13, titleFontSize=13, labelColor=INK, titleColor=INK)
        .configure_text(fontSize=13, color=INK)
        .configure_range(category=list(SERIES))
    )
    return themed


def local_time(day: date) -> str:
    """A date for a chart. Vega reads a bare date as UTC, which puts 1 March in February in America."""
    return datetime(day.year, day.month, day.day).isoformat()
