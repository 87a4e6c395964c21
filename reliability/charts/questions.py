"""Charts for the customer's next questions. Availability is drawn in nines, upwards."""

import math
from collections.abc import Iterable, Mapping, Sequence

import altair as alt
import numpy as np

from reliability.analysis.questions.achieved import Achieved
from reliability.analysis.questions.contract_mtbf import ContractResult
from reliability.analysis.questions.firmness import Firmness, MttrPoint
from reliability.analysis.questions.real_redundancy import RealRedundancy
from reliability.analysis.questions.search import Layout, SearchResult
from reliability.charts.availability import nines_axis
from reliability.charts.theme import ACCENT, DOUBT, INK, MUTED, VERDICT_COLOURS, VERDICT_SHAPES, Chart, styled
from reliability.domain import quantities as show
from reliability.domain.study import Verdict

_HEIGHT = 380
_NINES_PAST_TARGET = 15
_OVER_LIMIT = "met, but over the outage limit"


def search_chart(found: SearchResult) -> Chart:
    """Cost against availability, with a bar from each planning figure down to the conservative one."""
    options = [layout.option for layout in found.layouts]
    nines = _NinesScale(
        options[0].allowed_unavailability,
        (down for each in options for down in (each.unavailability, each.conservative_unavailability)),
    )
    rows = [
        {
            "name": layout.option.configuration.layout,
            "cost": layout.option.cost,
            "nines": nines.of(layout.option.unavailability),
            "conservative": nines.of(layout.option.conservative_unavailability),
            "availability": show.availability(layout.option.unavailability),
            "standing": _standing(layout),
            "cheapest": layout is found.cheapest,
        }
        for layout in found.layouts
    ]
    looks = {verdict.value: (VERDICT_COLOURS[verdict], VERDICT_SHAPES[verdict]) for verdict in Verdict}
    looks[_OVER_LIMIT] = (MUTED, "square")
    present = [standing for standing in looks if standing in map(_standing, found.layouts)]
    colours, shapes = zip(*map(looks.__getitem__, present), strict=True)
    priced = found.study.costs.given
    base = _data(rows).encode(
        x=alt.X("cost:Q", title="Cost" if priced else "Systems installed")
        .scale(zero=False, nice=False, padding=50)
        .axis(format=",~f", tickMinStep=0 if priced else 1, tickCount=8),
        y=nines.channel("Availability"),
        tooltip=_tooltips(name="Layout", cost="Cost", availability="Availability", standing="Verdict"),
    )
    cheapest = base.transform_filter(alt.datum.cheapest)
    return _drawn(
        *nines.target_marks(),
        base.mark_rule(color=MUTED, strokeWidth=6, opacity=0.45).encode(y2="conservative:Q"),
        base.mark_point(filled=True, size=150, opacity=1).encode(
            color=alt.Color("standing:N", title=None).scale(domain=present, range=list(colours)),
            shape=alt.Shape("standing:N", title=None).scale(domain=present, range=list(shapes)),
        ),
        cheapest.mark_point(size=650, color=INK, strokeWidth=1.5, opacity=1),
        cheapest.mark_text(text="Cheapest", dy=-24, fontWeight="bold", color=INK),
    )


def mttr_chart(curve: Sequence[MttrPoint], found: Firmness, allowed_unavailability: float) -> Chart:
    """Availability against MTTR. The verdict is met up to where the conservative line crosses the target."""
    lines = {
        "Planning rate": [point.unavailability for point in curve],
        "Conservative rate": [point.conservative_unavailability for point in curve],
    }
    nines = _NinesScale(allowed_unavailability, (down for line in lines.values() for down in line))
    rows = [
        {"mttr": point.mttr_hours, "nines": nines.of(down), "line": name}
        for name, line in lines.items()
        for point, down in zip(curve, line, strict=True)
    ]
    x = alt.X("mttr:Q", title="Mean time to repair, hours").scale(type="log", nice=False).axis(format=",~g")
    study = _data(
        [{"mttr": found.mttr_hours, "label": f"This study: {show.hours(found.mttr_hours)}"}]
    ).encode(x=x)
    limits = ((found.conservative_break_even_mttr, -1), (found.break_even_mttr, 1))
    crossings = [
        _data([{"mttr": hours, "nines": nines.of(allowed_unavailability)}])
        .mark_text(
            text=show.hours_at_least(hours),
            align="left" if side > 0 else "right",
            dx=4 * side,
            dy=-12 * side,
            color=INK,
        )
        .encode(x=x, y="nines:Q")
        for hours, side in limits
        if hours and hours < math.inf
    ]
    return _drawn(
        _two_lines(_data(rows), list(lines)).encode(x=x, y=nines.channel("Availability")),
        *nines.target_marks(label_above=True),
        study.mark_rule(color=MUTED, strokeWidth=1.5),
        study.mark_text(align="left", dx=5, dy=10, color=INK).encode(y=alt.value(0), text="label:N"),
        *crossings,
    )


def spare_gain_chart(found: RealRedundancy) -> Chart:
    """Availability as spares are added: common cause sets a ceiling that no spare lifts."""
    lines = {
        "Independent failures": [step.independent for step in found.steps],
        "With common cause": [step.with_common_cause for step in found.steps],
    }
    options = [option for line in lines.values() for option in line]
    nines = _NinesScale(options[0].allowed_unavailability, (each.unavailability for each in options))
    rows = [
        {
            "systems": option.installed,
            "nines": nines.of(option.unavailability),
            "line": name,
            "downtime": show.downtime_a_year(option.unavailability),
        }
        for name, line in lines.items()
        for option in line
    ]
    base = _data(rows).encode(
        x=alt.X("systems:O", title="Systems installed").axis(labelAngle=0),
        y=nines.channel("Availability"),
        tooltip=_tooltips(systems="Systems", line="Case", downtime="Downtime a year"),
    )
    return _drawn(_two_lines(base, list(lines), points=True), *nines.target_marks())


def achieved_chart(found: Achieved) -> Chart:
    """Each period's estimate for the configuration, or else its single units' measured availability.

    A period with no downtime is drawn on the top edge.
    """
    estimated = (
        found.to_date is not None and found.to_date.all_causes.configuration_unavailability is not None
    )
    names = ["Every failure", "Without those outside the supplier's control"]
    if all(period.all_causes.hours == period.supplier.hours for period in found.periods):
        del names[1]
    points = [
        (period.name, name, down)
        for period in found.periods
        for name, each in zip(names, (period.all_causes, period.supplier), strict=False)
        if (down := each.configuration_unavailability if estimated else each.unit_unavailability) is not None
    ]
    nines = _NinesScale(found.allowed_unavailability if estimated else None, (down for *_, down in points))
    rows = [
        {"period": period, "line": name, "nines": nines.of(down), "availability": show.availability(down)}
        for period, name, down in points
    ]
    base = _data(rows).encode(
        x=alt.X("period:O", title=None, sort=[period.name for period in found.periods]).axis(
            labelAngle=0, labelOverlap=True, labelSeparation=8
        ),
        y=nines.channel("Configuration (estimated)" if estimated else "Single units"),
        tooltip=_tooltips(period="Period", line="Counting", availability="Availability"),
    )
    return _drawn(_two_lines(base, names, points=True), *nines.target_marks())


def passing_chart(found: ContractResult) -> Chart:
    """The test's operating characteristic: the chance of passing, against the true MTBF."""
    plan = found.plan
    spread = (plan.upper_mtbf / plan.lower_mtbf) ** 0.6
    curve = np.linspace(plan.lower_mtbf / spread, plan.upper_mtbf * math.sqrt(spread), 80)

    def at(mtbf: float, label: str = "") -> Mapping[str, object]:
        return {"mtbf": mtbf, "chance": plan.chance_of_passing(mtbf), "label": label}

    x = (
        alt.X("mtbf:Q", title="True MTBF, hours")
        .scale(zero=False, nice=False)
        .axis(format=",~f", tickCount=7)
    )
    y = alt.Y("chance:Q", title="Chance of passing").scale(domain=[0, 1]).axis(format="%", tickCount=5)
    risks = _data(
        [
            at(plan.lower_mtbf, f"Customer's risk {show.percent(plan.customer_risk)}"),
            at(plan.upper_mtbf, f"Supplier's risk {show.percent(plan.supplier_risk)}"),
        ]
    ).encode(x=x, y=y)
    return _drawn(
        _data([at(float(mtbf)) for mtbf in curve]).mark_line(color=ACCENT, strokeWidth=2.5).encode(x=x, y=y),
        risks.mark_point(filled=True, size=110, color=INK, opacity=1),
        risks.mark_text(align="left", dx=10, dy=12, color=INK).encode(text="label:N"),
    )


class _NinesScale:
    """A vertical scale that takes in the target and the figures, and caps those far beyond it."""

    def __init__(self, allowed_unavailability: float | None, unavailabilities: Iterable[float]) -> None:
        self.allowed = allowed_unavailability
        marks = [show.nines(down) for down in (allowed_unavailability, *unavailabilities) if down] or [3]
        self.low = max(0, math.floor(min(marks) - 0.1))
        self.high = math.ceil(min(max(marks) + 0.3, marks[0] + _NINES_PAST_TARGET))

    def of(self, unavailability: float) -> float:
        return min(self.high, show.nines(unavailability))

    def channel(self, title: str) -> alt.Y:
        scale = alt.Scale(domain=[self.low, self.high], nice=False)
        return alt.Y("nines:Q", scale=scale, axis=nines_axis(self.low, self.high, title))

    def target_marks(self, *, label_above: bool = False) -> list[alt.Chart]:
        if self.allowed is None:
            return []
        line = _data([{"nines": self.of(self.allowed)}]).encode(y="nines:Q")
        offset = -10 if label_above else 12
        label = f"Target {show.target(1 - self.allowed)}"
        return [
            line.mark_rule(color=INK, strokeWidth=1.5, strokeDash=[6, 4]),
            line.mark_text(text=label, align="right", dy=offset, fontWeight="bold", color=INK).encode(
                x=alt.value("width")
            ),
        ]


def _standing(layout: Layout) -> str:
    over_limit = layout.option.verdict is Verdict.MET and not layout.acceptable
    return _OVER_LIMIT if over_limit else layout.option.verdict.value


def _two_lines(base: alt.Chart, names: list[str], *, points: bool = False) -> alt.Chart:
    """One solid and one dashed, so that they differ in greyscale and both show where they coincide."""
    legend = alt.Legend(title=None, symbolType="stroke", symbolSize=500, labelLimit=400)
    lines: alt.Chart = base.mark_line(strokeWidth=2.5, point=points).encode(
        color=alt.Color("line:N", legend=legend).scale(domain=names, range=[ACCENT, DOUBT]),
        strokeDash=alt.StrokeDash("line:N", legend=legend).scale(domain=names, range=[[1, 0], [5, 3]]),
    )
    return lines


def _data(rows: Sequence[Mapping[str, object]]) -> alt.Chart:
    return alt.Chart(alt.InlineData(values=list(rows)))


def _tooltips(**titles: str) -> list[alt.Tooltip]:
    return [alt.Tooltip(f"{field}:N", title=title) for field, title in titles.items()]


def _drawn(*layers: alt.Chart) -> Chart:
    return styled(alt.layer(*layers).properties(height=_HEIGHT))
