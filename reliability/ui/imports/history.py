"""Every import and change by hand, with the means to undo any of them."""

import pandas as pd
import streamlit as st

from reliability.analysis.logs.imports import import_history, undo_import
from reliability.analysis.logs.remembered import KINDS
from reliability.analysis.workspaces import Workspace
from reliability.domain.imports import HistoryEntry
from reliability.ui import notices, tables
from reliability.ui.text import plain

_COLUMNS = [
    "No.",
    "When",
    "What",
    "Holds",
    "New",
    "Updated",
    "Already there",
    "Set aside",
    "Removed",
    "Who",
    "Undone",
]


def show(workspace: Workspace) -> None:
    entries = import_history(workspace)
    if not entries:
        st.caption("Nothing has been imported into this workspace yet.")
        return
    tables.table(
        pd.DataFrame(map(_row, entries), columns=_COLUMNS),
        "Import history",
        columns={
            "When": tables.moments(),
            **dict.fromkeys(_COLUMNS[4:9], tables.whole_numbers()),
        },
    )
    standing = {each.id: each for each in entries if not each.undone_at}
    if standing and not workspace.read_only:
        _undo(workspace, standing)


def _undo(workspace: Workspace, standing: dict[int, HistoryEntry]) -> None:
    choice, action = st.columns([5, 1], vertical_alignment="bottom")
    chosen = choice.selectbox(
        "Undo an import or a change",
        list(standing),
        index=None,
        format_func=lambda id: f"{standing[id].what} ({standing[id].imported_at:%Y-%m-%d %H:%M}, no. {id})",
        key="to_undo",
    )
    clicked = action.button("Undo", icon=":material/undo:", width="stretch", disabled=chosen is None)
    if chosen is None:
        return
    if not standing[chosen].summary:
        st.caption(
            f"The logs will be as if {plain(standing[chosen].what)} had never been imported. Rows that "
            "another file also holds stay. Review decisions apply again if their failures come back."
        )
    if clicked:
        with notices.refusals():
            undo_import(workspace, chosen)
            notices.done(f"Undone: {standing[chosen].what}")


def _row(entry: HistoryEntry) -> tuple[object, ...]:
    return (
        entry.id,
        entry.imported_at,
        entry.what,
        KINDS[entry.kind].title if entry.kind in KINDS and not entry.summary else "By hand",
        entry.added,
        entry.updated,
        entry.already_there,
        entry.set_aside,
        entry.removed,
        entry.imported_by,
        f"{entry.undone_at:%Y-%m-%d %H:%M} by {entry.undone_by}" if entry.undone_at else None,
    )
