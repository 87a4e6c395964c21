"""Component entries: the list, one entry's modes and history, and the form that changes it."""

from collections.abc import Sequence
from typing import get_args

import pandas as pd
import streamlit as st

from reliability.analysis.parts import entries
from reliability.analysis.parts.entries import SavedEntry
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.components import Basis, ComponentEntry
from reliability.domain.errors import InputError
from reliability.ui import edits, grids, navigation, notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain

_FIT = "Failures per thousand million hours, for one component"


def show_tab(context: Context) -> None:
    workspace = context.workspace
    total = entries.entry_count(workspace)
    if total:
        _list(workspace, total)
    else:
        st.info(
            "No component entries yet. An entry is one component's rate and modes under one application "
            "condition, ready for an FMEDA. Make them from your warranty data, import them, or add an "
            "expert's estimate here.",
            icon=":material/info:",
        )
    with st.expander("Add an entry", not total, icon=":material/add:"):
        _form(workspace, None, key=f"entry_new_{total}")


def _list(workspace: Workspace, total: int) -> None:
    top = st.container()
    search = st.text_input(
        f"Search {show.counted(total, 'entry', 'entries')}",
        placeholder="Any words",
        icon=":material/search:",
        key="entries_search",
        persist_state="page",
    )
    count = entries.entry_count(workspace, search)
    if not count:
        st.info("No entry matches. Try fewer words.", icon=":material/search_off:")
        return
    ticked = tables.paged_table(
        lambda limit, offset: _frame(entries.find_entries(workspace, search, limit, offset)),
        count,
        "Component rates",
        key="entries",
        columns={"FIT": tables.rates(_FIT)},
        select=True,
    )
    (saved,) = entries.find_entries(workspace, search, 1, ticked or 0)
    with top:
        notices.answer(entries.entry_sentence(saved.entry))
    st.subheader(plain(saved.entry.name), anchor=False)
    st.caption("Tick a row in the table above to see its own history or to change it.")
    history, change = st.tabs(["History", "Change or withdraw"])
    with history:
        _history(entries.entry_history(workspace, saved.entry.name))
        navigation.link("fmeda", "Use the entries in an FMEDA")
    with change:
        _form(workspace, saved, key=f"entry_{saved.entry.name}")


def _frame(found: Sequence[SavedEntry]) -> pd.DataFrame:
    return pd.DataFrame(
        {"Component": each.entry.description, "Application": each.entry.application or None}
        | _figures(each.entry)
        | {"Source": each.entry.source or None}
        for each in found
    )


def _figures(entry: ComponentEntry) -> dict[str, object]:
    modes = ", ".join(f"{mode} {show.percent(share, 2)}" for mode, share in entry.shares.items())
    return {"FIT": entry.fit, "Modes": modes or None, "Basis": entry.basis}


def _history(versions: Sequence[SavedEntry]) -> None:
    frame = pd.DataFrame(
        {"When": each.saved_at, "Who": each.saved_by}
        | _figures(each.entry)
        | {"Why": f"Withdrawn: {each.reason}" if each.withdrawn else each.reason}
        for each in versions
    )
    columns = {"When": tables.moments(), "FIT": tables.rates(_FIT)}
    tables.table(frame, f"{versions[0].entry.description} history", key="entry_history", columns=columns)


def _form(workspace: Workspace, saved: SavedEntry | None, *, key: str) -> None:
    shown = edits.as_shown(key, saved)
    with st.form(key, border=False, enter_to_submit=False):
        fields_key = f"{key}_{saved and saved.id}"
        values = _fields(saved.entry if saved else None, fields_key)
        reason = st.text_input("Reason for the change" if saved else "Reasoning", key=f"{fields_key}_reason")
        with st.container(horizontal=True):
            saving = st.form_submit_button(
                "Save the change" if saved else "Add to the library", type="primary"
            )
            withdrawing = shown and st.form_submit_button("Withdraw the entry")
        with notices.refusals():
            if saving:
                entry = _checked(values)
                entries.save_entry(workspace, entry, reason, replacing=shown)
                notices.done(f"Saved {entry.name}.")
            if withdrawing and shown:
                entries.withdraw_entry(workspace, shown, reason)
                notices.done(f"Withdrew {shown.entry.name}.")


def _fields(entry: ComponentEntry | None, key: str) -> grids.Row:
    now: grids.Row = entry.model_dump() if entry else {"basis": "expert"}
    first, second, third = st.columns(3)
    bases = get_args(Basis)
    values: grids.Row = {
        name: column.text_input(label, now.get(name, ""), placeholder=example, key=f"{key}_{name}")
        for name, column, label, example in (
            ("group", first, "Group", "Spring"),
            ("type", second, "Type", "coil, compression"),
            ("application", third, "Application condition", "full stroke, low cycle"),
            ("source", third, "Source", "Who or what says so"),
        )
    }
    values["fit"] = first.number_input(
        "FIT", 0.0, None, now.get("fit"), 1.0, "%g", help=_FIT, key=f"{key}_fit"
    )
    values["basis"] = second.selectbox("Basis", bases, bases.index(now["basis"]), key=f"{key}_basis")
    columns = {
        "mode": st.column_config.TextColumn("Failure mode"),
        "ratio": st.column_config.NumberColumn("Ratio", help="The ratios add up to 1, such as 0.3 and 0.7"),
    }
    values["modes"] = grids.edit_rows(now.get("modes", ()), columns, key=f"{key}_modes", num_rows="dynamic")
    return values


def _checked(values: grids.Row) -> ComponentEntry:
    if not values["group"].strip() or values["fit"] is None:
        raise InputError("Give the component's group and its FIT.")
    for number, row in enumerate(values["modes"], start=1):
        if (row["mode"] is None) != (row["ratio"] is None) or not 0 <= (row["ratio"] or 0) <= 1:
            raise InputError(f"Row {number} of the modes needs a name, and a ratio from 0 to 1.")
    return ComponentEntry.checked(**values | {"modes": [row for row in values["modes"] if row["mode"]]})
