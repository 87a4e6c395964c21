"""Mapping the company's own cause codes to categories."""

import zlib

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.categories import CATEGORIES
from reliability.domain.errors import InputError
from reliability.domain.quantities import counted
from reliability.ui import tables
from reliability.ui.review import categories
from reliability.ui.review.acting import act


def show_cause_codes(workspace: Workspace) -> None:
    codes = review.cause_codes(workspace)
    if not codes:
        st.markdown(
            "If your failure log's category column holds codes of your own, they are listed here, to be "
            "mapped to categories once. It has none."
        )
        return
    st.markdown(
        "Say once what each of your own codes means. Every failure with that code then takes the category, "
        "in later imports too, unless it has been decided by hand. A code that excludes needs a reason. "
        "To take a mapping back, clear its category and save."
    )
    categories.explained()
    body = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download(lambda: {"Cause codes": _frame(codes)}, "Cause codes", key="cause_codes")
        offset = tables.page_offset(len(codes), key="cause_codes")
    current = codes[offset : offset + tables.PAGE_ROWS]
    with body:
        _editor(workspace, current)


def _frame(codes: tuple[review.CauseCode, ...]) -> pd.DataFrame:
    rows = [(each.code, each.failures, each.example, each.category, each.reason) for each in codes]
    frame = pd.DataFrame(rows, columns=["Your code", "Failures", "For example", "Category", "Reason"])
    return frame.astype({"Category": "string"})


def _editor(workspace: Workspace, current: tuple[review.CauseCode, ...]) -> None:
    def save(shown: tuple[review.CauseCode, ...], key: str) -> None:
        edits = st.session_state[key]["edited_rows"]
        changes = {
            shown[row]: (
                edit.get("Category", shown[row].category),
                edit.get("Reason", shown[row].reason) or "",
            )
            for row, edit in edits.items()
        }

        def change() -> str:
            if not changes:
                raise InputError("No code has been changed. Double-click a cell to choose its category.")
            review.map_cause_codes(workspace, changes)
            return f"Saved {counted(len(changes), 'cause code')}"

        act(change)

    key = f"cause_codes_{zlib.crc32(repr(current).encode())}"
    with st.form("cause_codes", border=False):
        st.data_editor(
            _frame(current),
            key=key,
            hide_index=True,
            placeholder="",
            disabled=["Your code", "Failures", "For example"],
            column_config={
                "Category": st.column_config.SelectboxColumn(
                    options=[each.name for each in CATEGORIES],
                    format_func=lambda name: categories.option_label(str(name)),
                    width=270,
                ),
                "Reason": st.column_config.TextColumn(width=300),
            },
        )
        st.form_submit_button("Save the codes", type="primary", on_click=save, args=(current, key))
