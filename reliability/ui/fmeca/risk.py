"""The risk matrix, the highest RPNs, criticality, and how they were calculated."""

import pandas as pd
import streamlit as st

from reliability.analysis.fmeca.results import Fmeca, Moment
from reliability.charts.fmeca import highest_rpns, risk_matrix
from reliability.domain import quantities as show
from reliability.domain.fmeca import FREQUENCY_CLASSES, SEVERITY_CLASSES
from reliability.ui import tables
from reliability.ui.text import plain

MOMENTS: dict[Moment, str] = {
    "before": "Before any action",
    "now": "Today",
    "after": "With every action done",
}

_TINY = "%.2e"


def risk(fmeca: Fmeca) -> None:
    # Columns would squeeze the matrix until its labels overlap. These wrap on a narrow screen instead.
    row = st.container(horizontal=True)
    left, right = row.container(width=500), row.container(width=380)
    with left:
        chart = st.container()
        moment: Moment = "now"
        if any(mode.after for mode in fmeca.modes):
            moment = st.segmented_control(
                "When",
                list(MOMENTS),
                default="now",
                required=True,
                format_func=MOMENTS.__getitem__,
                label_visibility="collapsed",
            )
        with chart:
            tables.chart(risk_matrix(fmeca, moment), alt="Failure modes by severity and occurrence")
    with right:
        if fmeca.by_rpn():
            tables.chart(highest_rpns(fmeca), alt="The failure modes with the highest RPN")
        else:
            st.info(
                "Rank severity, occurrence and detection in the Worksheet tab to see RPNs.",
                icon=":material/info:",
            )
    modes, items, method = st.tabs(["Modes by risk", "Item criticality", "How this was calculated"])
    with modes:
        _modes(fmeca)
    with items:
        _items(fmeca)
    with method:
        _calculation(fmeca)


def _modes(fmeca: Fmeca) -> None:
    rows = [
        (
            m.row.number,
            m.row.item,
            m.row.mode,
            m.cell("zone"),
            m.now.rpn,
            m.criticality,
            m.status,
            m.row.system_effect or None,
        )
        for m in fmeca.by_risk()
    ]
    tables.table(
        pd.DataFrame(
            rows,
            columns=["Row", "Item", "Failure mode", "Risk", "RPN today", "Criticality", "Action", "Effect"],
        ),
        "Modes by risk",
        columns={
            "Risk": st.column_config.TextColumn(help="ALARP: reduce it as far as is reasonably practicable"),
            "Action": st.column_config.TextColumn(width=90),
            "RPN today": tables.whole_numbers(
                "Severity × occurrence × detection, after any completed action"
            ),
            "Criticality": st.column_config.NumberColumn(
                format=_TINY, help="Mode criticality Cm: expected effects a mission"
            ),
        },
    )


def _items(fmeca: Fmeca) -> None:
    if not fmeca.items:
        st.caption(
            "Criticality needs a failure rate, a severity, and mission hours in the row or in Settings."
        )
        return
    rows = [
        (" › ".join(item.path), SEVERITY_CLASSES[item.severity_class - 1], item.modes, item.criticality)
        for item in fmeca.items
    ]
    tables.table(
        pd.DataFrame(rows, columns=["Item", "Severity class", "Modes", "Criticality"]),
        "Item criticality",
        columns={
            "Criticality": st.column_config.NumberColumn(
                format=_TINY, help="Cr: the sum of the item's mode criticalities within this severity class"
            )
        },
    )


def _calculation(fmeca: Fmeca) -> None:
    """Each formula, with the numbers of the riskiest row that it applies to."""
    modes, settings = fmeca.by_risk(), fmeca.settings
    if mode := next((each for each in modes if each.now.rpn is not None), None):
        st.markdown(f"The **risk priority number** multiplies the three ranks. {plain(mode.row.label)}:")
        st.latex(
            r"\text{RPN} = S \times O \times D = "
            + r" \times ".join(map(str, mode.now.ranks))
            + f" = {mode.now.rpn}"
        )
    if modes and (now := modes[0].now).severity_class and now.frequency_class:
        st.markdown(
            f"The **matrix** looks at severity and occurrence only. {plain(modes[0].row.label)} is "
            f"{SEVERITY_CLASSES[now.severity_class - 1].lower()} and "
            f"{FREQUENCY_CLASSES[now.frequency_class - 1].lower()}, "
            f"a cell that Settings marks as {now.zone}. ALARP means as low as is reasonably practicable."
        )
    if mode := next((each for each in modes if each.mode_rate is not None), None):
        st.markdown(
            f"**Occurrence** is suggested from the chance that one unit has the mode in "
            f"{show.hours(settings.period_hours)}. "
            f"For {plain(mode.row.label)} that chance points to rank {plain(mode.suggested_occurrence)}:"
        )
        st.latex(
            rf"p = 1 - e^{{-\lambda t}} = 1 - e^{{-{_number(mode.mode_rate)} \times 10^{{-6}} \times "
            rf"{_number(settings.period_hours)}}} = {_number(mode.probability)}"
        )
    if mode := next((each for each in modes if each.criticality is not None), None):
        row = mode.row
        shares = (1 if share is None else share for share in (row.effect_probability, row.mode_ratio))
        hours = settings.mission_hours if row.mission_hours is None else row.mission_hours
        factors = r" \times ".join(
            (*map(_number, (*shares, row.rate_per_million_hours)), "10^{-6}", _number(hours))
        )
        st.markdown(
            "**Mode criticality** is effect probability × mode ratio × failure rate × mission hours "
            f"(MIL-STD-1629A). {plain(row.label)}:"
        )
        st.latex(rf"C_m = \beta \, \alpha \, \lambda \, t = {factors} = {_number(mode.criticality)}")


def _number(value: float | None) -> str:
    return rf"\text{{{show.figure(value)}}}"
