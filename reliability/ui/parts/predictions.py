"""A bill of materials' prediction, and how it stands against the field."""

import pandas as pd
import streamlit as st

from reliability.analysis.parts.bills import saved_bills
from reliability.analysis.parts.comparison import FieldComparison, Finding
from reliability.analysis.parts.prediction import Prediction, field_check, predict
from reliability.charts.parts import contributions, prediction_against_field
from reliability.domain import quantities as show
from reliability.ui import navigation, notices, tables
from reliability.ui.parts import bills
from reliability.ui.shell import Context
from reliability.ui.text import plain


def show_tab(context: Context) -> None:
    workspace = context.workspace
    saved = {each.name: each for each in saved_bills(workspace)}
    if not saved:
        st.info(
            "A bill of materials gives a failure rate for a unit that has no field history yet. Name one to "
            "start, then type its parts, pick them from the library or import them.",
            icon=":material/info:",
        )
        bills.new_bill(workspace)
        return
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = saved[bills.pick(list(saved))]
        with st.popover("New", icon=":material/add:"):
            bills.new_bill(workspace)
    prediction = predict(workspace, context.as_of, chosen.body)
    check = field_check(workspace, context.as_of, prediction, context.confidence)
    with top:
        notices.answer(prediction.sentence)
        if check:
            _finding(check)
    if check and check.finding is not Finding.UNTESTED:
        tables.chart(prediction_against_field(check), alt="The prediction against the field rate's interval")
    if prediction.rate:
        tables.chart(
            contributions(prediction.by_part, "Failures per million hours"),
            alt="Each part's share of the rate",
        )
    if prediction.lines:
        notices.caveats(prediction.caveats)
        _lines(prediction)
    if prediction.complete:
        navigation.link("configurations", "Use this prediction for a unit in a study")
    bills.editor(context, chosen)
    with st.expander("How this was calculated", icon=":material/functions:"):
        _calculation(prediction)


def _finding(check: FieldComparison) -> None:
    box, icon = {
        Finding.OPTIMISTIC: (st.error, ":material/cancel:"),
        Finding.POSSIBLY_OPTIMISTIC: (st.warning, ":material/help:"),
        Finding.UNTESTED: (st.info, ":material/info:"),
    }.get(check.finding, (st.success, ":material/check_circle:"))
    box(plain(check.sentence), icon=icon)


def _lines(prediction: Prediction) -> None:
    frame = pd.DataFrame(
        {
            "Part": each.line.name,
            "Quantity": each.line.quantity,
            "Rate each": each.rate,
            "Rate": each.total,
            "Share": each.total / prediction.rate if each.total else None,
            "Rate from": f"Nearest is {each.origin}" if each.approximate else each.origin,
        }
        for each in prediction.lines
    )
    columns = {
        "Rate each": tables.rates("One part's failures per million hours"),
        "Rate": tables.rates("Quantity × rate each"),
        "Share": tables.shares(),
    }
    tables.table(frame, f"{prediction.name} prediction", key="prediction_lines", columns=columns)


def _calculation(prediction: Prediction) -> None:
    terms = [f"{each.line.quantity:,} × {show.figure(each.rate)}" for each in prediction.lines if each.total]
    added = " + ".join([*terms[:8], *(["…"] if terms[8:] else [])]) or "0"
    st.markdown(
        "This is a parts count. It assumes constant rates, and that the unit fails when any part does:\n\n"
        f"{added} = **{show.figure(prediction.rate)} per million hours**\n\n"
        "A line takes its typed rate, or else the component entry of that name, or else the library's "
        "merged rate for its quality and environment. Where the library lacks those, quality is given up "
        "first, then environment. Where it lacks the part, a more general description is used. Records in "
        "miles never are."
    )
