"""A safety function: its sensor, logic solver and final element, and its chance of failing on demand."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis.fmeda import functions
from reliability.analysis.fmeda.functions import (
    FunctionResult,
    SavedFunction,
    StageResult,
    probability_at_most,
)
from reliability.analysis.fmeda.worksheets import FMEDAS
from reliability.analysis.workspaces import Workspace
from reliability.charts.fmeda import sil_bands
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.fmeda import STAGES, VOTINGS, FmedaSettings, SafetyFunction, Stage
from reliability.domain.worksheets import Entry
from reliability.ui import notices, tables
from reliability.ui.text import plain
from reliability.ui.worksheets import forms

NEW = ""


def safety_function(workspace: Workspace, entry: Entry[FmedaSettings], *, with_results: bool) -> None:
    saved = {each.name: each for each in functions.saved_functions(workspace)}
    using = [each.name for each in functions.functions_using(workspace, entry.key)]
    options = list(dict.fromkeys((*using, *saved, NEW)))
    widget = f"function_{entry.key}"
    if (just_saved := st.session_state.pop("function_saved", None)) in saved:
        st.session_state[widget] = just_saved
    with st.container():
        name = NEW
        if saved:
            name = st.selectbox(
                "Safety function",
                options,
                format_func=lambda each: each or "A new safety function…",
                key=widget,
                width=380,
            )
    current = saved.get(name)
    with st.container():
        if current and with_results:
            _results(functions.assess_function(workspace, current.body))
        elif not current:
            st.markdown(
                "A safety function needs its sensor, logic solver and final element all to work. Give each "
                "its worksheets, or the rates from its maker's safety manual, to see how often it fails on "
                "demand."
            )
    _form(workspace, current)
    if current:
        forms.delete_button(
            "Delete safety function", name, lambda: functions.delete_function(workspace, current)
        )


def _results(result: FunctionResult) -> None:
    notices.answer(result.sentence)
    notices.caveats(result.caveats)
    if not result.probability:
        return
    tables.chart(sil_bands(result), alt="Probability of failure on demand against the SIL bands")
    st.caption(functions.NOT_A_CERTIFICATE)
    frame = pd.DataFrame(
        {
            "Stage": each.name,
            "Rates from": each.origin,
            "Voting": each.stage.voting,
            "Detected, FIT": each.rates.dangerous_detected,
            "Undetected, FIT": each.rates.dangerous_undetected,
            "PFD": functions.rounded_up(each.demand.probability),
            "Band": each.sil and f"SIL {each.sil}",
        }
        for each in result.stages
    )
    columns = {
        "Detected, FIT": st.column_config.NumberColumn(format="%,.1f", help="λDD of one channel"),
        "Undetected, FIT": st.column_config.NumberColumn(format="%,.1f", help="λDU of one channel"),
        "PFD": st.column_config.NumberColumn(format="%.2e", help="Average probability of failure on demand"),
    }
    tables.table(frame, result.function.name, key="safety_stages", columns=columns)
    with st.expander("How this was calculated"):
        st.markdown(
            "By IEC 61508-6 Annex B, for low demand. With T between proof tests and repair time R, a failed "
            "channel is down for t(k) = (1 − DC)(T/k + R) + DC·R hours on average. The three stages add up."
        )
        for each in result.stages:
            _calculation(each)


def _calculation(result: StageResult) -> None:
    stage, demand = result.stage, result.demand
    st.markdown(
        plain(
            f"{result.name}, {stage.voting}: λD = {show.figure(result.rates.dangerous, 4)} FIT, DC = "
            f"{show.percent(result.rates.diagnostic_coverage)}, T = {show.hours(stage.proof_test_hours)} and "
            f"R = {show.hours(stage.repair_hours)}, so t(2) = {show.hours(demand.channel_down_hours)}"
            + (f" and t(3) = {show.hours(demand.group_down_hours)}." if stage.redundant else ".")
        )
    )
    if stage.redundant:
        formula = (
            rf"{2 if stage.voting == '1oo2' else 6}"
            r"\left[(1-\tfrac\beta2)\lambda_{DD} + (1-\beta)\lambda_{DU}\right]^2"
            r" t(2)\,t(3) + \tfrac\beta2\lambda_{DD}R + \beta\lambda_{DU}(\tfrac T2 + R)"
            rf" = \text{{{demand.independent:.2e}}} + \text{{{demand.common_cause:.2e}}}"
        )
    else:
        formula = ("2" if stage.voting == "2oo2" else "") + r"\lambda_D \, t(2)"
    st.latex(rf"{formula} = \text{{{probability_at_most(demand.probability)}}}")


def _form(workspace: Workspace, current: SavedFunction | None) -> None:
    form = forms.opened(f"safety_function_{current.name if current else NEW}", current)
    was = form.record.body if form.record else SafetyFunction(name="Safety function")
    sheets = {entry.key: entry.name for entry in FMEDAS.entries(workspace)}
    with st.form(form.key("form"), enter_to_submit=False):
        with st.container(horizontal=True):
            name = st.text_input("Name", was.name, 200, key=form.key("name"), width=380)
            target = st.selectbox(
                "Target",
                range(5),
                was.target_sil or 0,
                format_func=lambda sil: f"SIL {sil}" if sil else "None",
                key=form.key("target"),
                width=140,
            )
        stages = []
        for place, title, stage in zip(st.columns(3, gap="medium"), STAGES, was.stages, strict=True):
            with place:
                stages.append(_stage_fields(title, stage, sheets, form))

        def store(base: SavedFunction | None) -> None:
            checked = tuple(map(_checked_stage, STAGES, stages))
            function = SafetyFunction.checked(name=name, target_sil=target or None, stages=checked)
            st.session_state["function_saved"] = functions.save_function(
                workspace, function, replacing=base
            ).name

        if st.form_submit_button("Save and calculate", type="primary"):
            form.save(current, store, "Saved the safety function.")


def _checked_stage(title: str, values: Mapping[str, Any]) -> Stage:
    try:
        return Stage.checked(**values)
    except InputError as error:
        raise InputError(f"{title}: {error}") from None


def _stage_fields(
    title: str, was: Stage, sheets: Mapping[str, str], form: forms.Opened[Any]
) -> dict[str, Any]:
    def number(place: Any, name: str, label: str, help: str) -> tuple[str, float]:
        key = form.key(f"{title}_{name}")
        return name, place.number_input(
            label, value=float(getattr(was, name)), format="%g", key=key, help=help
        )

    st.markdown(f"**{title}**")
    worksheets = st.multiselect(
        "Worksheets",
        list(sheets),
        [key for key in was.worksheets if key in sheets],
        format_func=sheets.__getitem__,
        placeholder="None",
        key=form.key(f"{title}_worksheets"),
        help="The products in one channel, in series. Their rates follow the worksheets.",
    )
    left, right = st.columns(2, gap="xsmall")
    bought_in = "of whatever has no worksheet, such as a bought-in device. It is added to the worksheets'."
    rates = [
        number(
            left, "dangerous_detected_fit", "Other λDD", f"The dangerous detected rate, in FIT, {bought_in}"
        ),
        number(
            right,
            "dangerous_undetected_fit",
            "Other λDU",
            f"The dangerous undetected rate, in FIT, {bought_in}",
        ),
    ]
    voting = left.selectbox(
        "Voting",
        VOTINGS,
        VOTINGS.index(was.voting),
        key=form.key(f"{title}_voting"),
        help="1oo2 means that one out of two identical channels is enough to act.",
    )
    terms = [
        number(
            right,
            "common_cause",
            "Shared cause",
            "β: the share of undetected failures that strike all channels. For 1oo2 and 2oo3.",
        ),
        number(left, "proof_test_hours", "Test every, h", "The proof-test interval. A year is 8,760 hours."),
        number(right, "repair_hours", "Repair, h", "The mean time to restore a failed channel."),
    ]
    return {"worksheets": worksheets, "voting": voting, **dict((*rates, *terms))}
