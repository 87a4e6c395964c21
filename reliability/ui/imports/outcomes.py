"""What importing one table would change, old beside new, with the choices that it leaves the user."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from reliability.domain.imports import Change, ImportOutcome
from reliability.domain.quantities import counted
from reliability.ui import tables
from reliability.ui.text import plain

_ROWS = {"update": "Newer versions: update the stored rows", "add": "Further rows: add them"}
_TOTALS = {"update": "Totals to date: replace the stored ones", "add": "A further period: add it to them"}

Choose = Callable[..., None]


def show(outcome: ImportOutcome, choose: Choose, *, remembered: bool, key: str) -> None:
    st.markdown(f"{outcome.forecast}.")
    notes = [*outcome.notes, *(["Read like the last file with these columns."] if remembered else [])]
    if notes:
        st.caption(plain(" ".join(notes)))
    if outcome.lookalikes:
        _ask(
            outcome.lookalikes_remark,
            _TOTALS if outcome.kind == "service" else _ROWS,
            None if outcome.undecided else outcome.choices.lookalikes or "update",
            lambda answer: choose(lookalikes=answer),
            key=f"{key}_lookalikes",
        )
    if updates := [change for change in outcome.changes if not change.corrected_by_hand]:
        with st.expander("What will change", expanded=True, icon=":material/difference:"):
            _changes(updates, "Changes", "Stored now", key=f"{key}_changes")
            if (listed := len({change.row for change in updates})) < outcome.updated - outcome.failures_added:
                st.caption(
                    f"These are the changes in the first {listed:,} of {counted(outcome.updated, 'row')}."
                )
    if outcome.conflicts:
        _conflicts(outcome, choose, key)
    if outcome.absent:
        _absent(outcome, choose, key)


def _conflicts(outcome: ImportOutcome, choose: Choose, key: str) -> None:
    _ask(
        outcome.conflicts_remark,
        {False: "Keep the corrections", True: "Use the file's values"},
        outcome.choices.overwrite_corrections,
        lambda answer: choose(overwrite_corrections=answer),
        key=f"{key}_overwrite",
    )
    with st.expander("Corrections that the file disagrees with", icon=":material/edit_note:"):
        conflicts = [change for change in outcome.changes if change.corrected_by_hand]
        _changes(conflicts, "Conflicts", "Corrected by hand", key=f"{key}_conflicts")


def _absent(outcome: ImportOutcome, choose: Choose, key: str) -> None:
    also = " Rows that are set aside may be among them." if outcome.set_aside else ""
    _ask(
        outcome.absent_remark + also,
        {False: "Keep", True: "Remove"},
        outcome.choices.remove_absent,
        lambda answer: choose(remove_absent=answer),
        key=f"{key}_remove",
    )
    with st.expander(
        "Stored rows that this file lacks", outcome.absent <= 10, icon=":material/playlist_remove:"
    ):
        rows = [(each.which, each.file, each.row) for each in outcome.absent_rows]
        tables.table(pd.DataFrame(rows, columns=["Which", "From", "Row"]), "Absent rows", key=f"{key}_absent")
        if len(rows) < outcome.absent:
            st.caption(f"These are the first {len(rows):,} of {outcome.absent:,}.")


def _changes(changes: Sequence[Change], title: str, stored: str, *, key: str) -> None:
    rows = [(each.which, each.column, each.stored, each.new, each.row) for each in changes]
    frame = pd.DataFrame(rows, columns=["Which", "Column", stored, "In the file", "Row"])
    tables.table(frame, title, key=key)


def _ask(
    question: str, answers: Mapping[Any, str], current: Any, change: Callable[[Any], None], *, key: str
) -> None:
    st.session_state[key] = current
    st.radio(
        question,
        list(answers),
        index=None,
        format_func=answers.__getitem__,
        horizontal=True,
        key=key,
        on_change=lambda: change(st.session_state[key]),
    )
