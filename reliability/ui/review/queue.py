"""The queue: a page of failures to tick, each with its suggestion as a button."""

import zlib
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.categories import category_named
from reliability.domain.review import QueueFilter, Selection, Standing
from reliability.ui import tables
from reliability.ui.review import deciding, failure
from reliability.ui.review.acting import act

_HEADERS = {
    "reference": "Reference",
    "product": "Product",
    "description": "Description",
    "logged_category": "Logged as",
    "standing": "Standing",
    "category": "Category",
    "suggested": "Suggestion",
    "suggested_because": "Because",
    "failed": "Failed",
    "serial": "Serial",
    "part": "Part",
    "mode": "Mode",
    "flags": "Flags",
    "age_hours": "Age, h",
    "quantity": "Quantity",
    "customer": "Customer",
    "batch": "Batch",
    "reason": "Reason",
    "decided_by": "Decided by",
    "decided_at": "Decided on",
    "file": "File",
    "source_row": "Row",
}


def show_queue(workspace: Workspace, wanted: QueueFilter) -> None:
    found = review.matching(workspace, wanted)
    if not found.rows:
        _nothing_matches(wanted)
        return
    bar, body = st.container(), st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        tables.download(
            lambda: {"Failures": _labelled(review.flagged_rows(workspace, wanted, None))},
            "Review of failures",
            key="review_queue",
        )
        offset = tables.page_offset(found.rows, key=f"review_queue_{zlib.crc32(repr(wanted).encode())}")
    rows = review.flagged_rows(workspace, wanted, tables.PAGE_ROWS, offset)
    # A tick is only a position, so it must not outlive the rows that it pointed into.
    shown = deciding.Shown(found, rows, f"review_rows_{zlib.crc32(rows['stamp'].to_numpy().tobytes())}")
    with body:
        st.caption(
            "Tick rows to decide on them, or one row to see its history below. "
            ":material/check: counts against MTBF; :material/block: is excluded."
        )
        _table(workspace, shown)
    with bar:
        deciding.decision_bar(workspace, shown)
    ticked = rows if found.rows == 1 else shown.ticked
    if len(ticked) == 1:
        failure.details(workspace, ticked.iloc[0])


def _nothing_matches(wanted: QueueFilter) -> None:
    if wanted == QueueFilter(wanted.as_of, Standing.UNREVIEWED):
        st.success("Every failure has been reviewed. Choose All to see them.", icon=":material/task_alt:")
    else:
        others = " Choose All to look among the others too." if wanted.standing else ""
        st.info(
            f"No {(wanted.standing or '').lower()} failure matches.{others}", icon=":material/search_off:"
        )


def _labelled(rows: pd.DataFrame) -> pd.DataFrame:
    deciders = rows["decided_by"].astype("string").mask(rows["decided_in"] == "log", "the log")
    return rows.assign(decided_by=deciders)[list(_HEADERS)].rename(columns=_HEADERS)


def _table(workspace: Workspace, shown: deciding.Shown) -> None:
    rows, click_key = shown.rows, f"{shown.key}_accept"

    def accept_one() -> None:
        row = rows.iloc[[st.session_state[click_key]["row"]]]
        selection = Selection.of_rows(shown.as_of, row["id"], row["stamp"])
        act(partial(review.accept_suggestions, workspace, selection))

    frame = _labelled(rows)
    frame["Suggestion"] = frame["Suggestion"].astype("string").map(_button_label, na_action="ignore")
    # Screen room goes to the columns that say something about these rows.
    idle = [header for header in frame if frame[header].isna().all()]
    idle += ["Standing"] * bool(shown.found.selection.matching.standing)
    idle += ["Quantity"] * bool((rows["quantity"] == 1).all())
    if 2 * rows["suggested"].count() < len(rows):
        # Wide and mostly empty, it would hide the dates and serials.
        frame["Because"] = frame.pop("Because")
    day = tables.days()
    st.dataframe(
        frame.drop(columns=idle),
        key=shown.key,
        on_select="rerun",
        selection_mode="multi-row",
        hide_index=True,
        placeholder="",
        column_config={
            "Reference": st.column_config.TextColumn(pinned=True),
            "Description": st.column_config.TextColumn(width=240),
            "Logged as": st.column_config.TextColumn(help="The category or cause code in your own log"),
            "Suggestion": st.column_config.ButtonColumn(
                "Suggestion (click to accept)",
                width=195,
                alignment="left",
                on_click=accept_one,
                key=click_key,
            ),
            "Failed": day,
            "Decided on": day,
            "Age, h": tables.whole_numbers("The unit's operating hours when it failed"),
            "Flags": st.column_config.TextColumn(help="See Patterns and bunches"),
        },
    )


def _button_label(name: str) -> str:
    return f":material/{'check' if category_named(name).relevant else 'block'}: {name}"
