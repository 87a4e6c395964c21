"""The rows that could not be read, until each is corrected or knowingly dismissed."""

from functools import partial

import streamlit as st

from reliability.analysis.logs import set_aside
from reliability.analysis.logs.imports import import_history
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import counted
from reliability.ui import notices, tables
from reliability.ui.reading import FIELDS_ACROSS
from reliability.ui.text import plain


def show(workspace: Workspace) -> None:
    counts = set_aside.open_counts(workspace)
    if not counts:
        return
    total = sum(counts.values())
    with st.container(border=True):
        st.warning(
            "Such a row is in no figure, and a missing failure makes MTBF look better than it is. Correct it "
            "in your file or in the download below, and import that. Or correct or dismiss it here.",
            icon=":material/warning:",
            title=f"{counted(total, 'row')} set aside",
        )
        names = {each.id: each.what for each in import_history(workspace)}
        import_id = next(iter(counts))
        if len(counts) > 1:
            import_id = st.selectbox(
                "From", list(counts), format_func=lambda id: f"{names[id]} (import {id})", key="aside_import"
            )
        fetch = partial(set_aside.open_table, workspace, import_id)
        tables.paged_table(fetch, counts[import_id], f"Set aside from {names[import_id]}", key="aside")
        if not workspace.read_only:
            _deal_with(workspace, import_id, names[import_id])


def _deal_with(workspace: Workspace, import_id: int, source: str) -> None:
    rows = {row.row: row for row in set_aside.open_rows(workspace, import_id, tables.PAGE_ROWS)}
    choice, everything = st.columns([4, 1], vertical_alignment="bottom")
    number = choice.selectbox(
        f"Correct or dismiss a row of {plain(source)}",
        list(rows),
        index=None,
        format_func=lambda number: f"Row {number}: {rows[number].reason}",
        key=f"aside_row_{import_id}",
    )
    with everything.popover("Dismiss all", width="stretch"), st.form(f"dismiss_{import_id}", border=False):
        reason = st.text_input("Why can they all stay out?")
        if st.form_submit_button("Dismiss them"):
            _dismiss(workspace, import_id, None, reason)
    if number is not None:
        _row_form(workspace, rows[number])


def _row_form(workspace: Workspace, row: set_aside.SetAsideRow) -> None:
    written = list(set_aside.own_cells(row).items())
    cells = {}
    with st.form(f"aside_{row.place}", border=False, enter_to_submit=False):
        for first in range(0, len(written), FIELDS_ACROSS):
            for place, (header, cell) in zip(st.columns(FIELDS_ACROSS), written[first:], strict=False):
                cells[header] = place.text_input(plain(header), cell or "", key=f"{row.place}_{header}")
        save, why, dismiss = st.columns([1, 2, 1], vertical_alignment="bottom")
        saved = save.form_submit_button("Save the corrected row", type="primary")
        reason = why.text_input("Or say why it can stay out")
        dismissed = dismiss.form_submit_button("Dismiss the row")
    if dismissed:
        _dismiss(workspace, row.import_id, [row.row], reason)
    if saved:
        with notices.refusals():
            outcome = set_aside.enter_corrected(workspace, row, cells)
            notices.done(f"Row {row.row} {'was already stored' if outcome.already_there else 'is stored'}.")


def _dismiss(workspace: Workspace, import_id: int, rows: list[int] | None, reason: str) -> None:
    with notices.refusals():
        set_aside.dismiss(workspace, import_id, rows, reason)
        notices.done("Dismissed. The history records it, and can undo it.")
