import streamlit as st

from reliability.analysis.fmeda.functions import assess_function, functions_using
from reliability.analysis.fmeda.worksheets import editor, stored_fmeda
from reliability.report.worksheets.fmeda import fmeda_workbook
from reliability.ui import access, notices, shell
from reliability.ui.fmeda import functions, results, rows
from reliability.ui.worksheets import editing, grid, opening

with shell.page("fmeda") as context:
    access.tell_viewer("start or change a worksheet")
    workspace = context.workspace
    grid.save_edits(workspace)

    entry, bar = opening.choose(context, rows.FMEDA)
    fmeda = stored_fmeda(workspace, entry.key)
    session = editing.session_editor(entry.key, editor)

    def workbook() -> bytes:
        resting = [assess_function(workspace, each) for each in functions_using(workspace, entry.key)]
        return fmeda_workbook(fmeda, context.as_of, resting)

    with bar:
        opening.export_button(f"FMEDA {entry.name}", workbook)

    with st.container():
        notices.answer(fmeda.sentence)
        notices.caveats([*fmeda.caveats, *editing.problem_count(fmeda.problems)])
    editing.held_edits(context, session)

    rates_tab, rows_tab, function_tab, settings_tab = opening.tabs(
        rows.FMEDA, ["Rates", opening.WORKSHEET_TAB, "Safety function", "Settings"]
    )
    if rates_tab.open:
        with rates_tab:
            results.rates(context, fmeda)
    if rows_tab.open:
        with rows_tab:
            rows.worksheet(context, session, fmeda)
    # The forms are drawn even when closed, so that a look at another tab doesn't empty a half-filled one.
    with function_tab:
        functions.safety_function(workspace, entry, with_results=bool(function_tab.open))
    with settings_tab:
        rows.settings(workspace, entry)
