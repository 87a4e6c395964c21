"""What surrounds a worksheet's grid: its buttons, its problems, and edits that could not be saved."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis.components import Component, field_components, library_components
from reliability.analysis.fleet import product_names
from reliability.analysis.worksheets.editor import Editor
from reliability.analysis.worksheets.sources import Refresh
from reliability.domain import quantities as show
from reliability.domain.quantities import counted
from reliability.domain.worksheets import AnyRow, RowProblem
from reliability.ui import edits, navigation, notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain

MESSAGES_SHOWN = 4
ROWS_FOR_PASTING = 10
COMPONENTS_OFFERED = 100


def session_editor(key: str, make: Callable[[str], Editor[AnyRow]]) -> Editor[AnyRow]:
    """This browser tab's editor of a worksheet, which outlasts a change of filter, worksheet or page."""
    editor: Editor[AnyRow] = st.session_state.setdefault(f"worksheet_editor_{key}", make(key))
    return editor


def held_edits(context: Context, editor: Editor[Any]) -> None:
    # The place is always there, so that what follows it on the page keeps its state.
    place = st.container()
    _announce([held.message for held in editor.held.values()], key=f"held_{editor.key}")
    if not editor.held:
        return
    with place:
        st.error(_bullets([held.message for held in editor.held.values()]), icon=":material/sync_problem:")
        with st.container(horizontal=True):
            if any(held.retry for held in editor.held.values()):
                st.button("Save mine anyway", on_click=editor.insist, args=(context.workspace,))
            st.button("Discard mine", on_click=editor.held.clear)


def problems(found: Sequence[RowProblem], *, key: str) -> None:
    _announce(list(map(str, found)), key=key)
    if not found:
        return
    st.warning(_bullets([str(each) for each in found[:MESSAGES_SHOWN]]), icon=":material/rule:")
    if len(found) > MESSAGES_SHOWN:
        with st.expander(f"All {len(found):,} problems"):
            rows = [(each.row.number, each.row.title, each.message) for each in found]
            tables.table(pd.DataFrame(rows, columns=["Row", "Concerns", "Problem"]), "Problems", key=key)


def problem_count(found: Sequence[RowProblem]) -> list[str]:
    """A caveat for the top of the page."""
    rows = len({each.row.number for each in found})
    return [f"{counted(rows, 'row has', 'rows have')} a problem: see the Worksheet tab."] if rows else []


def buttons(
    context: Context,
    editor: Editor[AnyRow],
    rows: Sequence[AnyRow],
    ticked: Sequence[AnyRow],
    *,
    new_row: Callable[[], AnyRow],
    refresh: Callable[[], Refresh[AnyRow]],
) -> None:
    """Put these in a horizontal container. A refusal from one is raised."""
    workspace = context.workspace
    add = "Adds a row under the part of the worksheet in view. Tick a row first for another mode of the same."
    if st.button("Add row", icon=":material/add:", help=add):
        editor.apply(workspace, added=[new_row()])
        st.rerun()
    if st.button(f"Add {ROWS_FOR_PASTING} rows", type="tertiary", help="Room to paste into from Excel."):
        editor.apply(workspace, added=[new_row()] * ROWS_FOR_PASTING)
        st.rerun()
    if st.button("Delete ticked", icon=":material/delete:", disabled=not ticked):
        editor.delete(workspace, ticked)
        notices.done(f"Deleted {counted(len(ticked), 'row')}. Undo brings that back.")
    if st.button("Undo", icon=":material/undo:", disabled=not editor.can_undo):
        editor.undo(workspace)
        st.rerun()
    if any(row.source_key for row in rows) and st.button(
        "Refresh figures",
        icon=":material/refresh:",
        help="Takes rates and mode ratios afresh from the field data and the library. Typed figures stay.",
    ):
        changes = refresh()
        editor.refresh(workspace, changes)
        notices.done(changes.sentence)


def add_components(
    context: Context,
    editor: Editor[AnyRow],
    product: str,
    new_rows: Callable[[Sequence[Component]], list[AnyRow]],
) -> None:
    panel = st.expander(
        "Add components from the library or the field data",
        icon=":material/inventory_2:",
        key=f"components_{editor.key}",
        on_change="rerun",
    )
    if not panel.open:
        return
    with panel, notices.refusals():
        found = {each.name: each for each in _find_components(context, product)}
        if not found:
            st.caption(
                "Nothing was found. The library fills from your logs, and from the records you import."
            )
            navigation.link("parts")
            return
        names = st.multiselect("Components", found, format_func=lambda name: _described(found[name]))
        if st.button("Add their modes", type="primary", disabled=not names):
            rows = new_rows([found[name] for name in names])
            editor.apply(context.workspace, added=rows)
            notices.done(f"Added {counted(len(rows), 'row')}." if rows else "Those modes are already listed.")


def _find_components(context: Context, product: str) -> Sequence[Component]:
    products = list(product_names(context.workspace))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        place = st.radio("From", ("Parts library", *(["Field data"] if products else [])), horizontal=True)
        if place == "Parts library":
            words = st.text_input("Find in the library", placeholder="Any word or part number", width=320)
            return library_components(context.workspace, context.as_of, words, COMPONENTS_OFFERED)
        index = products.index(product) if product in products else 0
        return field_components(
            context.workspace, context.as_of, st.selectbox("Of", products, index, width=320)
        )


def _described(component: Component) -> str:
    rate = component.rate_per_million_hours
    facts = (
        "no rate" if rate is None else f"{show.figure(rate)} per million h",
        counted(len(component.modes), "mode"),
        component.origin,
    )
    return f"{component.name} · {' · '.join(facts)}"


def _announce(messages: Sequence[str], *, key: str) -> None:
    """Say what has just gone wrong, since the lasting message may be scrolled out of sight."""
    known = edits.as_shown(key, frozenset(messages))
    if new := [message for message in messages if message not in known]:
        more = f" And {len(new) - 1:,} more." if new[1:] else ""
        st.toast(plain(new[0] + more), icon=":material/warning:", duration="long")


def _bullets(messages: Sequence[str]) -> str:
    return plain(messages[0]) if len(messages) == 1 else "\n".join(f"- {plain(each)}" for each in messages)
