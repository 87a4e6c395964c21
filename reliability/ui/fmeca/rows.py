"""The FMECA worksheet itself: filters, the grid and its buttons."""

from typing import cast

import streamlit as st

from reliability.analysis.fmeca import field, worksheets
from reliability.analysis.fmeca.results import Fmeca
from reliability.analysis.worksheets.editor import Editor
from reliability.domain.fmeca import FAILURE_CLASSES, RANK_GUIDES, RANKS, FmecaRow, Status
from reliability.domain.fmeca_table import FMECA_RESULTS, fmeca_columns
from reliability.domain.quantities import counted
from reliability.domain.worksheets import Column, own_columns
from reliability.ui import notices
from reliability.ui.shell import Context
from reliability.ui.text import plain
from reliability.ui.worksheets import editing
from reliability.ui.worksheets.grid import grid

CHOICES = {"status": list(Status), "failure_class": FAILURE_CLASSES}
_NAMING = ("item", "mode")

_COLUMN_SETS = {
    "Ranks": "severity occurrence detection rpn zone system_effect cause",
    "Description": "system reference function operational_mode cause local_effect system_effect "
    "failure_class detection_method provisions comments",
    "Rates": "rate_per_million_hours mode_ratio suggested_occurrence effect_probability mission_hours "
    "criticality source",
}
_ALL = "All columns"


def worksheet(context: Context, editor: Editor[FmecaRow], fmeca: Fmeca) -> None:
    key = editor.key
    with st.container(horizontal=True, vertical_alignment="bottom"):
        branch = st.selectbox(
            "Part of the system",
            [(), *worksheets.branches(fmeca)],
            format_func=lambda path: " › ".join(path) or "The whole system",
            key=f"branch_{key}",
            persist_state="page",
        )
        words = st.text_input(
            "Find", placeholder="Words or a row number", key=f"find_{key}", persist_state="page"
        )
        selection = st.selectbox(
            "Show", worksheets.SELECTIONS, width=170, key=f"show_{key}", persist_state="page"
        )
        order = st.selectbox(
            "Order by", worksheets.ORDERS, width=180, key=f"order_{key}", persist_state="page"
        )
    chosen = worksheets.select_modes(
        fmeca, context.as_of, branch=branch, words=words, selection=selection, order=order
    )
    column_set = st.segmented_control(
        "Columns",
        [*_COLUMN_SETS, _ALL],
        default="Ranks",
        required=True,
        key="fmeca_columns",
        label_visibility="collapsed",
    )
    lines = grid(
        editor,
        fmeca.modes,
        chosen,
        _columns(fmeca, column_set),
        key="fmeca_rows",
        view=(branch, words, selection, order),
        problems=fmeca.problems,
        results=FMECA_RESULTS,
        choices=CHOICES,
        pinned=_NAMING,
    )
    ticked = [cast(FmecaRow, line.row) for line in lines]
    with notices.refusals(), st.container(horizontal=True, vertical_alignment="center"):
        editing.buttons(
            context,
            editor,
            fmeca.rows,
            ticked,
            new_row=lambda: (
                worksheets.another_mode(ticked[0]) if ticked else worksheets.blank_row(fmeca, branch)
            ),
            refresh=lambda: field.refresh_fmeca(context.workspace, context.as_of, fmeca),
        )
        suggestions = worksheets.taking_suggestions(chosen)
        if suggestions and st.button("Fill in occurrence", help="From the rate, in the rows that have none."):
            editor.apply(context.workspace, suggestions)
            notices.done(f"Filled in the occurrence of {counted(len(suggestions), 'row')}.")
    scales = ", ".join(f"{rank} {fmeca.settings.scale(rank)}" for rank in RANKS)
    st.caption(plain(f"Each cell is saved as you leave it. From the least risk to the worst: {scales}."))
    with st.container():
        editing.problems(fmeca.problems, key=f"problems_{key}")
    editing.add_components(
        context,
        editor,
        fmeca.settings.product,
        lambda components: field.new_rows(fmeca.settings, fmeca.rows, components, context.as_of),
    )
    _guide(fmeca)


def _columns(fmeca: Fmeca, column_set: str) -> tuple[Column, ...]:
    if column_set in _COLUMN_SETS:
        return fmeca_columns(*_NAMING, *_COLUMN_SETS[column_set].split())
    return (*(each for each in fmeca_columns() if each.name != "source_key"), *own_columns(fmeca.rows))


def _guide(fmeca: Fmeca) -> None:
    ranks = [rank for rank in RANKS if fmeca.settings.has_default_scale(rank)]
    if ranks:
        with st.expander("What the ranks mean", icon=":material/help:"):
            for place, rank in zip(st.columns(3), ranks, strict=False):
                meanings = "\n\n".join(f"**{span}** {meaning}" for span, meaning in RANK_GUIDES[rank])
                place.markdown(f"##### {rank.capitalize()}\n\n{meanings}", anchors=False)
