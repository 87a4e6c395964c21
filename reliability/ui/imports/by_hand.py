"""Adding, correcting or removing one row."""

import zlib
from collections.abc import Mapping
from datetime import date
from typing import Any

import streamlit as st

from reliability.analysis.fleet import product_names
from reliability.analysis.logs import corrections
from reliability.analysis.logs.corrections import LOGS, StoredRow
from reliability.analysis.workspaces import Workspace
from reliability.domain.tables import Field, TableKind
from reliability.report.templates import requirement
from reliability.ui import edits, notices
from reliability.ui.reading import FIELDS_ACROSS, field_label

MOST_OFFERED = 50

_NOUNS = {"failures": "Failure", "deliveries": "Delivery", "service": "Service row"}


def add(workspace: Workspace) -> None:
    log = _choose_log("add")
    # A new key empties the form after a save, and only then.
    key = f"add_{log}_{st.session_state.get('rows_added', 0)}"
    with st.form(key, border=False, enter_to_submit=False):
        values = _fields(workspace, LOGS[log], {}, key)
        if st.form_submit_button(f"Add the {_NOUNS[log].lower()}", type="primary"):
            with notices.refusals():
                corrections.add_row(workspace, log, values)
                st.session_state["rows_added"] = st.session_state.get("rows_added", 0) + 1
                notices.done(f"{_NOUNS[log]} added.")


def correct(workspace: Workspace) -> None:
    log = _choose_log("correct")
    search, choice = st.columns([1, 2])
    text = search.text_input(
        "Find", placeholder="Serial, reference, product or date", icon=":material/search:"
    )
    rows = {row.id: row for row in corrections.find_rows(workspace, log, text, MOST_OFFERED)}
    chosen = choice.selectbox(
        "Row to correct",
        list(rows),
        index=None,
        format_func=lambda id: _describe(rows[id]),
        placeholder=f"The newest {MOST_OFFERED}; find others" if len(rows) == MOST_OFFERED else None,
        key=f"correct_{log}",
    )
    if chosen is not None:
        _correction_form(workspace, rows[chosen])


def _correction_form(workspace: Workspace, row: StoredRow) -> None:
    key = f"correct_{row.log}_{row.id}"
    shown = edits.as_shown(key, row)
    with st.form(key, border=False, enter_to_submit=False):
        # The fields start afresh when the row changes, but the buttons stay, so a stale click is refused.
        values = _fields(
            workspace, LOGS[row.log], row.values, f"{key}_{zlib.crc32(repr(row.values).encode())}"
        )
        save, why, remove = st.columns([1, 2, 1], vertical_alignment="bottom")
        saved = save.form_submit_button("Save the correction", type="primary")
        reason = why.text_input("Or say why it should not be in the log")
        removed = remove.form_submit_button("Remove the row", icon=":material/delete:")
    st.caption("A later import leaves your correction alone, and tells you if its file disagrees.")
    with notices.refusals():
        if saved:
            corrections.correct_row(workspace, shown, values)
            notices.done("Corrected. The history records it, and can undo it.")
        if removed:
            corrections.remove_row(workspace, shown, reason)
            notices.done("Removed. The history records it, and can undo it.")


def _choose_log(key: str) -> str:
    return st.radio(
        "Log",
        list(_NOUNS),
        format_func=_NOUNS.__getitem__,
        horizontal=True,
        key=f"{key}_log",
        label_visibility="collapsed",
    )


def _describe(row: StoredRow) -> str:
    place = f"{row.file}, row {row.source_row}" if row.source_row else f"{row.file.lower()}, no. {row.id}"
    return f"{row.which.partition(': ')[2]} ({place})"


def _fields(workspace: Workspace, kind: TableKind, now: Mapping[str, Any], key: str) -> dict[str, Any]:
    values = {}
    for first in range(0, len(kind.fields), FIELDS_ACROSS):
        for place, field in zip(st.columns(FIELDS_ACROSS), kind.fields[first:], strict=False):
            need = requirement(kind, field)
            look = {
                "label": field_label(field.name) + (r" \*" if need else ""),
                "help": f"{field.meaning}. {need}",
                "key": f"{key}_{field.name}",
            }
            with place:
                values[field.name] = _input(workspace, field, now.get(field.name), look)
    return values


def _input(workspace: Workspace, field: Field, value: Any, look: dict[str, Any]) -> Any:
    def start_with(shown: object) -> None:
        # A box that is given its value as an argument can't be emptied.
        st.session_state.setdefault(look["key"], shown)

    if field.name == "product":
        start_with(value)
        names = list(dict.fromkeys(filter(None, (value, *product_names(workspace)))))
        return st.selectbox(options=names, index=None, accept_new_options=True, **look)
    if field.type == "date":
        start_with(value and value.date())
        earliest = min(date(1900, 1, 1), value.date() if value else date.max)
        day = st.date_input(value=None, min_value=earliest, max_value=date.max, format="YYYY-MM-DD", **look)
        # The box has no time of day, and must not wipe one that was logged.
        return value if value and day == value.date() else day
    if field.type in ("count", "number"):
        start_with(value)
        step, form = (1, "%d") if field.type == "count" else (1.0, "%.10g")
        return st.number_input(value=None, step=step, format=form, **look)
    if field.type == "yes_no":
        start_with(value)
        return st.selectbox(options=(True, False), index=None, format_func=("No", "Yes").__getitem__, **look)
    one_line = " ".join((value or "").splitlines())
    typed = st.text_input(value=one_line, **look)
    return value if typed == one_line else typed
