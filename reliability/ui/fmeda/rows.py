"""The FMEDA worksheet itself, and its settings."""

from dataclasses import replace
from typing import cast

import streamlit as st

from reliability.analysis.fmeda import worksheets
from reliability.analysis.fmeda.assessment import Fmeda
from reliability.analysis.fmeda.files import fmeda_from
from reliability.analysis.fmeda.functions import delete_fmeda
from reliability.analysis.fmeda.worksheets import FMEDAS
from reliability.analysis.worksheets.editor import Editor
from reliability.analysis.workspaces import Workspace
from reliability.domain.fmeda import (
    FMEDA_RESULTS,
    FMEDA_SHEET,
    Effect,
    FmedaRow,
    FmedaSettings,
    fmeda_columns,
)
from reliability.domain.worksheets import Entry, own_columns
from reliability.ui import notices
from reliability.ui.shell import Context
from reliability.ui.worksheets import editing, forms
from reliability.ui.worksheets.grid import grid
from reliability.ui.worksheets.opening import Kind

FMEDA = Kind(
    FMEDAS,
    FMEDA_SHEET,
    "An FMEDA sorts a product's failures into safe and dangerous, detected or not, for a safety assessment.",
    worksheets.start_fmeda,
    worksheets.extend_fmeda,
    fmeda_from,
)

_MAIN_COLUMNS = (
    "component",
    "mode",
    "quantity",
    "fit",
    "mode_ratio",
    "effect",
    "coverage",
    "dangerous_undetected",
)


def worksheet(context: Context, editor: Editor[FmedaRow], fmeda: Fmeda) -> None:
    key = editor.key
    with st.container(horizontal=True, vertical_alignment="bottom"):
        words = st.text_input(
            "Find", placeholder="Words or a row number", width=320, key=f"find_{key}", persist_state="page"
        )
        selection = st.selectbox(
            "Show", worksheets.SELECTIONS, width=220, key=f"show_{key}", persist_state="page"
        )
    by_name = {column.name: column for column in fmeda_columns() if column.name != "source_key"}
    main = [by_name.pop(name) for name in _MAIN_COLUMNS]
    main[-1] = replace(main[-1], label="λDU, FIT", meaning="The dangerous undetected rate")
    lines = grid(
        editor,
        fmeda.modes,
        worksheets.select_modes(fmeda, words=words, selection=selection),
        (*main, *by_name.values(), *own_columns(fmeda.rows)),
        key="fmeda_rows",
        view=(words, selection),
        problems=fmeda.problems,
        results=FMEDA_RESULTS,
        choices={"effect": [effect.value for effect in Effect]},
        pinned=("component", "mode"),
    )
    ticked = [cast(FmedaRow, line.row) for line in lines]
    with notices.refusals(), st.container(horizontal=True, vertical_alignment="center"):
        editing.buttons(
            context,
            editor,
            fmeda.rows,
            ticked,
            new_row=lambda: worksheets.another_mode(ticked[0]) if ticked else FmedaRow(),
            refresh=lambda: worksheets.refresh_fmeda(context.workspace, context.as_of, fmeda),
        )
    st.caption(
        "Each cell is saved as you leave it. A new quantity or FIT goes to all of the component's modes."
    )
    with st.container():
        editing.problems(fmeda.problems, key=f"problems_{key}")
    editing.add_components(
        context,
        editor,
        fmeda.settings.product,
        lambda components: worksheets.new_rows(fmeda.rows, components, context.as_of),
    )


def settings(workspace: Workspace, entry: Entry[FmedaSettings]) -> None:
    form = forms.opened(f"fmeda_settings_{entry.key}", entry)
    was = form.record.settings
    with st.form(form.key("form"), border=False):
        values = forms.heading_fields(workspace, was, form)
        values["safe_state"] = st.text_input(
            "Safe state",
            was.safe_state,
            placeholder="Such as: the valve closes",
            key=form.key("safe_state"),
            help="What the product must do on a demand. A failure that prevents it is dangerous.",
        )
        if st.form_submit_button("Save settings", type="primary"):
            form.save(
                entry,
                lambda base: FMEDAS.save_settings(workspace, base, FmedaSettings.checked(**values)),
                "Saved the settings.",
            )
    forms.delete_button("Delete worksheet", entry.name, lambda: delete_fmeda(workspace, entry.key))
