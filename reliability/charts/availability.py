"""Configurations against the target, in nines: on a linear axis they would all share one pixel."""

import math

import altair as alt

from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.charts.theme import INK, MUTED, VERDICT_COLOURS, VERDICT_SHAPES, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.study import Verdict

# Past this many nines beyond the target, more says nothing and would squeeze what matters.
_NINES_PAST_TARGET = 7
# So few rows have room for a note of two short lines, which leaves more of the width to the plot.
_MOST_ROOMY_ROWS = 12


def nines_axis(low: int, high: int, title: str = "Availability") -> alt.Axis:
    """Whole nines, labelled as availabilities while those are short."""
    step = math.ceil((high - low) / 8) or 1
    return alt.Axis(
        values=list(range(low, high + 1, step)),
        labelExpr="datum.value == 0 ? '0' : datum.value <= 5 ? pad('0.', 2 + datum.value, '9') "
        ": datum.value + ' nines'",
        title=title,
    )


def configurations_chart(result: StudyResult, *, costs: bool = False) -> Chart:
    """A row a configuration: its planning figure, on a bar from the conservative to the observed one.

    Costs are internal, so they enter the chart and its data only when asked for.
    """
    options = result.configurations
    targets = [show.nines(option.allowed_unavailability) for option in options]
    worst = [show.nines(option.conservative_unavailability) for option in options]
    best = [show.nines(option.observed_unavailability or option.unavailability) for option in options]
    low = max(0, math.floor(min(*targets, *worst, 30) - 0.2))
    high = math.ceil(min(max(*targets, *best) + 0.2, max(targets, default=0) + _NINES_PAST_TARGET))
    rows = [_row(result, option, high, costs) for option in options]

    scale = alt.Scale(domain=[low, high], nice=False)
    level = show.percent(result.study.confidence)
    axis = nines_axis(low, high, f"Availability (bar: from {level} confidence to the best case)")
    base = alt.Chart(alt.InlineData(values=rows)).encode(
        y=alt.Y("label:N", sort=[str(row["label"]) for row in rows], title=None).axis(
            ticks=False, domain=False
        ),
        tooltip=[
            alt.Tooltip("label:N", title="Configuration"),
            alt.Tooltip("figures:N", title="Availability"),
        ],
    )
    roomy = len(options) <= _MOST_ROOMY_ROWS
    verdicts = list(Verdict)
    colour = alt.Color(
        "verdict:N",
        scale=alt.Scale(domain=verdicts, range=[VERDICT_COLOURS[v] for v in verdicts]),
        legend=None,
    )
    shape = alt.Shape(
        "verdict:N",
        scale=alt.Scale(domain=verdicts, range=[VERDICT_SHAPES[v] for v in verdicts]),
        legend=None,
    )
    layers = [
        base.mark_rule(strokeWidth=6, opacity=0.45, color=MUTED).encode(
            x=alt.X("conservative:Q", scale=scale, axis=axis), x2="observed:Q"
        ),
        *_target_marks(base, options),
        base.mark_point(filled=True, size=170, opacity=1).encode(x="planning:Q", color=colour, shape=shape),
        base.mark_text(
            align="left",
            dx=14,
            dy=-7 if roomy else 0,
            lineBreak="\n",
            lineHeight=14,
            color=INK,
            fontWeight=alt.ExprRef("datum.cheapest ? 'bold' : 'normal'"),
        ).encode(x=alt.value("width"), text="note:N"),
    ]
    return styled(alt.layer(*layers).properties(height=alt.Step(37 if roomy else 21)))


def _row(
    result: StudyResult, option: ConfigurationResult, edge: float, costs: bool
) -> dict[str, str | float]:
    priced = costs and result.study.costs.given
    size = f"cost {show.figure(option.cost)}" if priced else show.counted(option.installed, "system")
    downtime = f"{show.downtime_a_year(option.unavailability)} a year"
    gap = "\n" if len(result.configurations) <= _MOST_ROOMY_ROWS else " · "
    return {
        "label": option.name if len(option.name) > 20 else option.configuration.title,
        "conservative": min(edge, show.nines(option.conservative_unavailability)),
        "planning": min(edge, show.nines(option.unavailability)),
        "observed": min(edge, show.nines(option.observed_unavailability)),
        "target": show.nines(option.allowed_unavailability),
        "verdict": option.verdict.value,
        "cheapest": option is result.cheapest,
        "note": f"{option.verdict} · {size}{gap}{downtime}",
        "figures": f"{show.availability(option.unavailability)}, "
        f"at least {show.availability(option.conservative_unavailability)}",
    }


def _target_marks(base: alt.Chart, options: tuple[ConfigurationResult, ...]) -> list[alt.Chart]:
    """One line, or a tick a row where a target per system comes out differently for each."""
    if not options:
        return []
    first = options[0]
    alike = len({option.allowed_unavailability for option in options}) == 1
    label = f"Target {show.target(first.target)}" if alike else "Target"
    line = alt.Chart(
        alt.InlineData(values=[{"target": show.nines(first.allowed_unavailability), "label": label}])
    )
    mark = (
        line.mark_rule(color=INK, strokeWidth=1.5, strokeDash=[6, 4])
        if alike
        else base.mark_tick(color=INK, thickness=2, size=22, opacity=1)
    )
    return [
        mark.encode(x="target:Q"),
        line.mark_text(baseline="bottom", dy=-5, fontWeight="bold", color=INK).encode(
            x="target:Q", y=alt.value(0), text="label:N"
        ),
    ]
