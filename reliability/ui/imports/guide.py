"""What a log should hold, and blank ones to fill in."""

from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis.examples import EXAMPLE_WORKSPACES
from reliability.analysis.workspaces import OWN_WORKSPACE, Workspace
from reliability.domain.logs import DELIVERIES, FAILURES, LOG_KINDS
from reliability.report.templates import requirement, template_workbook
from reliability.ui import downloads, selection, tables, upload


def warn_if_example(workspace: Workspace) -> None:
    if workspace.name not in EXAMPLE_WORKSPACES.values():
        return
    warning, way_out = st.columns([4, 1], vertical_alignment="center")
    warning.warning(
        f"“{workspace.name}” is an example. Logs imported here are mixed with its data.",
        icon=":material/warning:",
    )
    if way_out.button(f"Switch to {OWN_WORKSPACE}", type="primary", width="stretch"):
        selection.switch_workspace(OWN_WORKSPACE)
        selection.select(as_of=None)
        st.rerun()


def templates() -> None:
    st.markdown(
        "You don't need a template: your own headers are matched, and other columns are kept for filtering. "
        "If you have no logs yet, start from one."
    )
    downloads.button(
        "Blank workbook for both logs",
        partial(template_workbook, DELIVERIES, FAILURES),
        "Deliveries and failures template",
        "xlsx",
    )
    upload.templates(LOG_KINDS, key="log")
    with st.expander("What each column means", icon=":material/view_column:"):
        kinds = {kind.title: kind for kind in LOG_KINDS}
        kind = kinds[st.radio("Table", list(kinds), horizontal=True, label_visibility="collapsed")]
        rows = [(each.name, each.meaning, requirement(kind, each)) for each in kind.fields]
        tables.table(pd.DataFrame(rows, columns=["Column", "Meaning", "Needed"]), "Columns")
