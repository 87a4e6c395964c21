"""The risk matrix, and the modes with the highest RPN."""

from typing import Any

import altair as alt

from reliability.analysis.fmeca.results import Fmeca, Moment
from reliability.charts.theme import BAD, DOUBT, GOOD, INK, MUTED, Chart, styled
from reliability.domain.fmeca import FREQUENCY_CLASSES, SEVERITY_CLASSES, Zone

ZONE_COLOURS = {Zone.ACCEPTABLE: GOOD, Zone.ALARP: DOUBT, Zone.UNACCEPTABLE: BAD}
MODES_DRAWN = 8
HEIGHT = 340

_ZONE_SCALE = alt.Scale(domain=[zone.signed for zone in Zone], range=list(ZONE_COLOURS.values()))
# A label is a class and its ranks, on two lines.
_TWO_LINES = "split(datum.label, '|')"


def risk_matrix(fmeca: Fmeca, moment: Moment = "now") -> Chart:
    """How many modes lie in each cell. A sign in the cell repeats its zone's colour."""
    settings, counts = fmeca.settings, fmeca.matrix(moment)
    severities = _labels(SEVERITY_CLASSES, settings.class_ranks("severity"))
    frequencies = _labels(FREQUENCY_CLASSES, settings.class_ranks("occurrence"))
    cells = [
        {
            "severity": severities[row],
            "frequency": frequencies[column],
            "zone": zone.signed,
            "sign": zone.signed[0],
            "modes": counts[row + 1, column + 1],
        }
        for row, zones in enumerate(settings.zones)
        for column, zone in enumerate(zones)
    ]
    plain_axis: dict[str, Any] = {"ticks": False, "domain": False, "labelExpr": _TWO_LINES}
    base = alt.Chart(alt.InlineData(values=cells)).encode(
        x=alt.X(
            "frequency:N",
            sort=frequencies,
            axis=alt.Axis(
                title="Occurrence", labelAngle=0, labelOverlap=False, labelFontSize=11, **plain_axis
            ),
        ),
        y=alt.Y(
            "severity:N",
            sort=severities[::-1],
            axis=alt.Axis(title="Severity", labelFontSize=11, **plain_axis),
        ),
        tooltip=[alt.Tooltip("modes:Q", title="Failure modes"), alt.Tooltip("zone:N", title="Risk")],
    )
    tiles = base.mark_rect(opacity=0.42, stroke=MUTED).encode(
        color=alt.Color(
            "zone:N", scale=_ZONE_SCALE, title=None, legend=alt.Legend(symbolOpacity=0.5, symbolStrokeWidth=0)
        )
    )
    signs = base.mark_text(dx=-24, dy=-16, fontSize=11, opacity=0.7).encode(text="sign:N")
    numbers = base.transform_filter(alt.datum.modes > 0).mark_text(fontSize=20, fontWeight="bold")
    return styled(alt.layer(tiles, signs, numbers.encode(text="modes:Q")).properties(height=HEIGHT))


def highest_rpns(fmeca: Fmeca) -> Chart:
    """A bar a mode for its RPN today, and a diamond where an action under way would take it."""
    modes = fmeca.by_rpn()[:MODES_DRAWN]
    rows = [
        {
            "name": f"{mode.row.number}. {mode.row.item}|{mode.row.mode}",
            "mode": mode.row.title,
            "rpn": mode.now.rpn,
            "text": f"{mode.now.rpn:,} {mode.now.zone.signed[0] if mode.now.zone else ''}",
            "planned": mode.rpn_after if mode.pending else None,
            "zone": mode.now.zone.signed if mode.now.zone else None,
        }
        for mode in modes
    ]
    planned = any(row["planned"] for row in rows)
    title = "RPN today" + (" (◆ once its action is done)" if planned else "")
    scale = alt.Scale(domain=[0, 1.2 * max((mode.now.rpn or 0 for mode in modes), default=1)], nice=False)
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        x=alt.X("rpn:Q", title=title, scale=scale, axis=alt.Axis(tickCount=4)),
        y=alt.Y(
            "name:N",
            sort=[str(row["name"]) for row in rows],
            title=None,
            axis=alt.Axis(
                ticks=False,
                domain=False,
                labelExpr=_TWO_LINES,
                labelFontSize=11,
                labelLimit=180,
                labelOffset=-6,
            ),
        ),
        tooltip=[
            alt.Tooltip("mode:N", title="Mode"),
            alt.Tooltip("rpn:Q", title="RPN"),
            alt.Tooltip("zone:N", title="Risk"),
        ],
    )
    bars = base.mark_bar(opacity=0.75, size=20).encode(
        color=alt.Color("zone:N", scale=_ZONE_SCALE, legend=None)
    )
    figures = base.mark_text(align="left", dx=5).encode(text="text:N")
    goals = base.transform_filter("datum.planned != null").mark_point(
        shape="diamond", filled=True, size=90, color=INK, opacity=1
    )
    layers = alt.layer(bars, figures, goals.encode(x=alt.X("planned:Q", title=title, scale=scale)))
    return styled(layers.properties(height=alt.Step(36)))


def _labels(classes: tuple[str, ...], ranks: list[str]) -> list[str]:
    return [f"{name}|{span}" for name, span in zip(classes, ranks, strict=True)]
