"""Corrective actions: the list of them, and adding one to a failure mode."""

from datetime import timedelta

import streamlit as st

from reliability.analysis.fmeca.results import Fmeca, RatedMode
from reliability.analysis.worksheets.editor import Editor
from reliability.domain.errors import InputError
from reliability.domain.fmeca import RANKS, FmecaRow, Status
from reliability.domain.fmeca_table import FMECA_RESULTS, fmeca_columns
from reliability.domain.worksheets import Cell, Column, RowProblem, edits_between, with_cells
from reliability.ui import edits, notices
from reliability.ui.fmeca.rows import CHOICES
from reliability.ui.shell import Context
from reliability.ui.text import plain
from reliability.ui.worksheets import editing
from reliability.ui.worksheets.grid import grid

USUAL_DAYS = 30

_CONCERNS = Column("title", "Concerns", "text", "The item and its failure mode", width=32)
_COLUMNS = (
    *("action", "owner", "due", "status", "rpn", "rpn_after", "reduction"),
    *("severity_after", "occurrence_after", "detection_after", "action_taken"),
)


def actions(context: Context, editor: Editor[FmecaRow], fmeca: Fmeca, *, with_list: bool) -> None:
    listed = fmeca.actions
    st.markdown(f"**{plain(fmeca.actions_sentence(context.as_of))}**")
    with st.container():
        if listed and with_list:
            overdue = [
                RowProblem(m.row, "due", f"Its action was due on {m.row.due}.")
                for m in listed
                if m.overdue(context.as_of)
            ]
            problems = [*(each for each in fmeca.problems if each.column in _COLUMNS), *overdue]
            grid(
                editor,
                listed,
                listed,
                (_CONCERNS, *fmeca_columns(*_COLUMNS)),
                key="fmeca_actions",
                view=None,
                problems=problems,
                results=(_CONCERNS, *FMECA_RESULTS),
                choices=CHOICES,
                pinned=(_CONCERNS.name,),
                ticks=False,
            )
            st.caption("Each cell is saved as you leave it. The ranks after count once the status is Done.")
            editing.problems(problems, key=f"action_problems_{editor.key}")
    free = {mode.row.number: mode for mode in fmeca.by_risk() if not mode.status}
    if free:
        with st.container(border=True):
            _new_action(context, editor, fmeca, free)


def _new_action(context: Context, editor: Editor[FmecaRow], fmeca: Fmeca, free: dict[int, RatedMode]) -> None:
    # The form keeps its text when it is refused, and is replaced by an empty one once it is saved.
    form = f"action_{editor.key}_{st.session_state.setdefault('actions_added', 0)}"
    # Offering the modes as they were shown keeps a change elsewhere from moving the choice to another row.
    shown = edits.as_shown(f"action_modes_{editor.key}", free)
    offered = free | shown
    with st.form(form, border=False, enter_to_submit=False):
        number = st.selectbox(
            "New action for", list(offered), format_func=lambda each: _named(offered[each]), key=f"{form}_row"
        )
        what, owner, due = st.columns([4, 2, 2])
        cells: dict[str, Cell] = {
            "action": what.text_input(
                "What will be done",
                key=f"{form}_what",
                help="A design change, a safety feature or device, a warning, or a procedure or training.",
            ),
            "owner": owner.text_input("Owner", key=f"{form}_owner"),
            "due": due.date_input(
                "Due", context.as_of + timedelta(USUAL_DAYS), format="YYYY-MM-DD", key=f"{form}_due"
            ),
            "status": Status.OPEN.value,
        }
        for place, rank in zip(st.columns(3), RANKS, strict=True):
            cells[f"{rank}_after"] = place.selectbox(
                f"{rank.capitalize()} after",
                fmeca.settings.scale(rank).labels,
                index=None,
                placeholder="Unchanged",
                key=f"{form}_{rank}",
            )
        if st.form_submit_button("Add action", type="primary"):
            with notices.refusals():
                if not str(cells["action"]).strip():
                    raise InputError("Say what will be done.")
                row = offered[number].row
                filled = {name: cell for name, cell in cells.items() if cell}
                editor.apply(context.workspace, edits_between(row, with_cells(row, filled)))
                st.session_state["actions_added"] += 1
                notices.done(f"Added the action to row {number}.")


def _named(mode: RatedMode) -> str:
    facts = (mode.row.label, mode.cell("zone"), mode.rpn and f"RPN {mode.rpn:,}")
    return " · ".join(str(fact) for fact in facts if fact)
