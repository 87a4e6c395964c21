"""The modes seen in the field that the worksheet lacks or underrates, and putting that right."""

import pandas as pd
import streamlit as st

from reliability.analysis.fmeca import field
from reliability.analysis.fmeca.field import FieldGap
from reliability.analysis.fmeca.results import Fmeca
from reliability.analysis.worksheets.editor import Editor
from reliability.domain.fmeca import FmecaRow
from reliability.domain.quantities import counted
from reliability.ui import navigation, notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain
from reliability.ui.worksheets.opening import WORKSHEET_TAB

ACTIONS_TAB = "Actions"


def current_gaps(context: Context, fmeca: Fmeca) -> list[FieldGap]:
    """Every saved cell would have the logs counted again, so while a grid is open the last count stands."""
    asked = (fmeca.settings.product, context.as_of)
    last_asked, components = st.session_state.get("fmeca_observed", (None, ()))
    if asked != last_asked or st.session_state.get("fmeca_tab") not in (WORKSHEET_TAB, ACTIONS_TAB):
        components = field.observed_components(context.workspace, context.as_of, fmeca.settings)
        st.session_state["fmeca_observed"] = (asked, components)
    return field.gaps_against(fmeca, components, context.confidence)


def against_the_field(context: Context, editor: Editor[FmecaRow], fmeca: Fmeca, gaps: list[FieldGap]) -> None:
    product = fmeca.settings.product
    if not product:
        st.info(
            "Choose the worksheet's product in Settings to compare it with the field.", icon=":material/info:"
        )
        return
    if not gaps:
        st.markdown(f"**No mode logged for {plain(product)} is missing from the worksheet or underrated.**")
    else:
        st.markdown(f"**The worksheet {field.gap_summary(gaps)}.**")
        ticked = _table(gaps)
        with notices.refusals():
            _remedies(context, editor, fmeca, gaps if ticked is None else [gaps[ticked]])
    navigation.link("modes", "See the modes, and group your technicians' wordings", product=product)


def _table(gaps: list[FieldGap]) -> int | None:
    frame = pd.DataFrame(
        {
            "Part and mode": gap.title,
            "Finding": gap.reason,
            "Row": ", ".join(str(row.number) for row in gap.rows) or None,
            "Failures": gap.mode.failures or None,
            "Per million h": gap.mode.rate_per_million_hours,
            "Occurrence": gap.field_occurrence,
        }
        for gap in gaps
    )
    columns = {
        "Per million h": st.column_config.NumberColumn(format="%.3g", help="The mode's rate in the field"),
        "Occurrence": st.column_config.TextColumn(help="The rank that the field rate points to"),
    }
    return tables.table(frame, "Against the field", select=True, columns=columns)


def _remedies(context: Context, editor: Editor[FmecaRow], fmeca: Fmeca, gaps: list[FieldGap]) -> None:
    workspace, as_of = context.workspace, context.as_of
    lacking, underrated = [gap for gap in gaps if not gap.rows], [gap for gap in gaps if gap.rows]
    with st.container(horizontal=True):
        if lacking and st.button(f"Add {counted(len(lacking), 'missing mode')}", type="primary"):
            editor.apply(workspace, added=field.lacking_rows(fmeca, lacking, as_of))
            notices.done("Added. Rank their severity and detection in the Worksheet tab.")
        changes = [edit for gap in underrated for edit in field.adopting(fmeca.settings, gap, as_of)]
        if changes and st.button(f"Take the field's figures for {counted(len(underrated), 'mode')}"):
            editor.apply(workspace, changes)
            notices.done("The worksheet has the field's figures.")
    if len(gaps) > 1:
        st.caption(
            "Tick a mode to deal with it alone, or to say that a row already covers it in other words."
        )
    elif lacking and (rows := {mode.row.number: mode.row for mode in fmeca.filled}):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            number = st.selectbox(
                "Or is it listed in other words?",
                list(rows),
                index=None,
                format_func=lambda each: rows[each].label,
                placeholder="Choose its row",
                width=480,
            )
            if st.button("It is this row", disabled=number is None) and number is not None:
                editor.apply(workspace, field.matching(rows[number], lacking[0]))
                notices.done(f"Row {number} now stands for {lacking[0].title}.")
