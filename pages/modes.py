import streamlit as st

from reliability.analysis.modes.parts import failures_left_out, part_titles
from reliability.analysis.modes.rules import rulebook
from reliability.charts.modes import mode_shares
from reliability.domain.modes import MODE_RECORDS
from reliability.domain.quantities import counted
from reliability.ui import edits, notices, shell, tables
from reliability.ui.modes import choices, grouping, results
from reliability.ui.parts import files

with shell.page("modes", confidence=False) as context:
    workspace = context.workspace
    files.last_import()
    if not part_titles(workspace, context.as_of):
        notices.next_steps(
            "No failure modes yet. They appear by themselves once your failure log has “part” and “mode” "
            "columns. You can also import them from a handbook or a supplier, as counts or percentages.",
            *notices.WAYS_TO_LOGS,
        )
        files.importer(workspace, (MODE_RECORDS,), "Mode records")
        st.stop()

    top = st.container()
    result = choices.chosen_part(context)
    distribution = result.distribution
    shown_rules = edits.as_shown("mode_rules", rulebook(workspace))
    with top:
        notices.answer(distribution.sentence)
        notices.caveats([*distribution.notes, *(each.message for each in distribution.problems[:3])])
    grouping.suggested(workspace, result, shown_rules)

    if distribution.total():
        tables.chart(mode_shares(distribution), alt="Each mode's share of the part's failures")
    results.figures(result)
    results.onward_links(result)

    tidying, sources, logged, method, importing = st.tabs(
        [
            "Group, merge or drop",
            "Sources",
            "Logged failures",
            "How this was calculated",
            "Import and export",
        ],
        key="modes_tab",
        on_change="rerun",
    )
    with tidying:
        grouping.controls(workspace, result, shown_rules)
    with sources:
        results.sources(result)
        if left_out := failures_left_out(workspace, context.as_of):
            st.caption(
                f"No part has the {counted(left_out, 'relevant failure')} logged without part or mode."
            )
    if logged.open:
        with logged:
            results.log_rows(context, result)
    with method:
        results.calculation(result)
    with importing:
        files.importer(workspace, (MODE_RECORDS,), "Mode records")
        files.imported_files(workspace, (MODE_RECORDS,))
        results.exports(workspace, context.as_of)
