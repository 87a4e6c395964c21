"""The tab that follows a product from period to period."""

import pandas as pd
import streamlit as st

from reliability.analysis.trends.over_time import OverTime, mtbf_target, over_time, save_mtbf_target
from reliability.charts.trends import control_chart, fleet_chart, mtbf_over_time
from reliability.domain import quantities as show
from reliability.ui import edits, notices, tables
from reliability.ui.text import plain
from reliability.ui.trends import choices
from reliability.ui.trends.choices import Subject


def tab(subject: Subject) -> None:
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        step = choices.step("trends_step")
        target = _target(subject)
    history = over_time(subject.workspace, subject.own, step, subject.confidence)
    with top:
        notices.answer(f"{history.sentence} {history.against(target) if target else ''}")
        notices.caveats(history.caveats)
    if not history.has_hours:
        return
    tables.chart(mtbf_over_time(history, target), alt="Rolling and cumulative MTBF with their bounds")
    st.markdown(f"**{plain(history.control_sentence)}**")
    tables.chart(control_chart(history), alt=f"Failures each {step} against control limits")
    left, right = st.columns(2)
    with left:
        tables.chart(fleet_chart(history, "units"), alt=f"Units in service each {step}")
    with right:
        tables.chart(fleet_chart(history, "hours"), alt=f"Operating hours each {step}")
    with st.expander("The figures, and how they were calculated", icon=":material/table:"):
        _figures(history, subject.product)


def _target(subject: Subject) -> float | None:
    workspace, product = subject.workspace, subject.product
    target, version = mtbf_target(workspace, product)
    shown = edits.as_shown(f"mtbf_target_{product}", version)
    with (
        st.popover(f"Target: {show.hours(target)}" if target else "Set a target", icon=":material/flag:"),
        st.form(f"mtbf_target_form_{product}", border=False),
    ):
        hours = st.number_input(
            "Target MTBF, hours", 0.0, None, target or 0.0, 1000.0, "%.0f", help="0 for none."
        )
        if st.form_submit_button("Save target", type="primary"):
            with notices.refusals():
                save_mtbf_target(workspace, product, hours or None, version=shown)
                notices.done(f"Saved the target of {product}.")
    return target


def _figures(history: OverTime, product: str) -> None:
    frame = pd.DataFrame(
        {
            history.step.capitalize(): period.name,
            "Units": period.tally.units,
            "Hours": period.tally.hours,
            "Failures": period.tally.relevant,
            "Expected": round(period.expected, 2),
            "Limits": f"{period.lower_limit:,} to {period.upper_limit:,}",
            "MTBF, 12 months": period.rolling.mtbf,
            "At least, 12 months": show.whole_at_least(period.rolling.lower),
            "MTBF so far": period.cumulative.mtbf,
            "At least, so far": show.whole_at_least(period.cumulative.lower),
        }
        for period in reversed(history.periods)
    )
    whole = [name for name in frame.columns if name.startswith(("Units", "Hours", "MTBF", "At least"))]
    tables.table(frame, f"{product} by {history.step}", columns=dict.fromkeys(whole, tables.whole_numbers()))
    st.markdown(
        f"MTBF is hours ÷ relevant failures, and “at least” is its one-sided "
        f"{show.percent(history.confidence)} chi-square bound. The failures expected in a {history.step} are "
        "its hours times the rate over the whole chart. The limits are Poisson: at a constant rate, at most "
        f"one {history.step} in 370 falls outside them. The latest {history.step} runs to the as-of date."
    )
