from functools import partial

import streamlit as st

from reliability.analysis.fmeca.field import gap_summary
from reliability.analysis.fmeca.worksheets import editor, stored_fmeca
from reliability.report.worksheets.fmeca import fmeca_workbook
from reliability.ui import access, notices, shell, tabs
from reliability.ui.fmeca import actions, field, risk, rows, settings
from reliability.ui.fmeca.start import FMECA
from reliability.ui.worksheets import editing, grid, opening

with shell.page("fmeca") as context:
    access.tell_viewer("start or change a worksheet")
    workspace = context.workspace
    grid.save_edits(workspace)

    entry, bar = opening.choose(context, FMECA)
    fmeca = stored_fmeca(workspace, entry.key)
    gaps = field.current_gaps(context, fmeca)
    session = editing.session_editor(entry.key, editor)
    with bar:
        opening.export_button(f"FMECA {entry.name}", partial(fmeca_workbook, fmeca, context.as_of))

    with st.container():
        notices.answer(fmeca.sentence)
        against = [f"The worksheet {gap_summary(gaps)}."] if gaps else []
        notices.caveats([*fmeca.caveats(context.as_of), *against, *editing.problem_count(fmeca.problems)])
    editing.held_edits(context, session)

    risk_tab, rows_tab, actions_tab, field_tab, settings_tab = opening.tabs(
        FMECA, ["Risk", opening.WORKSHEET_TAB, field.ACTIONS_TAB, "Against the field", "Settings"]
    )
    if risk_tab.open:
        with risk_tab:
            risk.risk(fmeca)
    if rows_tab.open:
        with rows_tab:
            rows.worksheet(context, session, fmeca)
    if tabs.once_opened(f"actions_{entry.key}", actions_tab.open):
        with actions_tab:
            actions.actions(context, session, fmeca, with_list=bool(actions_tab.open))
    if field_tab.open:
        with field_tab:
            field.against_the_field(context, session, fmeca, gaps)
    # Drawn even when closed, so that a look at another tab doesn't empty a half-filled form.
    with settings_tab:
        settings.settings(workspace, entry)
