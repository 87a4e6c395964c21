"""Importing files into the library, and taking them out again."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from reliability.analysis.parts.entries import entry_rows, find_entries
from reliability.analysis.parts.files import import_table, library_files, remove_file
from reliability.analysis.parts.rates import part_records_table
from reliability.analysis.workspaces import Workspace
from reliability.domain.components import COMPONENT_ENTRIES
from reliability.domain.parts import PART_RECORDS
from reliability.domain.quantities import counted
from reliability.domain.tables import TableKind
from reliability.ui import notices, tables, upload
from reliability.ui.shell import Context
from reliability.ui.text import plain

KINDS = (PART_RECORDS, COMPONENT_ENTRIES)

_PROBLEMS = "library_import_problems"


def show_tab(context: Context) -> None:
    workspace = context.workspace
    importer(workspace, KINDS, "Part records or component entries")
    imported_files(workspace, KINDS)
    st.subheader("Export", anchor=False)
    st.caption("These workbooks can be edited in Excel and imported again, here or in another workspace.")
    with st.container(horizontal=True):
        tables.download(
            lambda: {PART_RECORDS.title: part_records_table(workspace, context.as_of)},
            PART_RECORDS.title,
            key="export_records",
            label="All part records",
        )
        tables.download(
            lambda: {COMPONENT_ENTRIES.title: _entries_table(workspace)},
            COMPONENT_ENTRIES.title,
            key="export_entries",
            label="All component entries",
        )


def empty_library(workspace: Workspace) -> None:
    notices.next_steps(
        "The library has no part records yet. It fills by itself once your failure log has a “part” column. "
        "You can also import records from a handbook, a supplier or a test.",
        *notices.WAYS_TO_LOGS,
    )
    importer(workspace, KINDS, "Part records or component entries", key="first_records")


def importer(workspace: Workspace, kinds: Sequence[TableKind], label: str, *, key: str = "") -> None:
    key = key or f"library_{kinds[0].name}"
    table = upload.checked_upload(kinds, key=key, label=label)
    if table and st.button("Import", type="primary", key=f"{key}_import"):
        with notices.refusals(), st.spinner("Importing…"):
            imported = import_table(workspace, table)
            st.session_state[_PROBLEMS] = imported
            upload.clear(key)
            notices.done(imported.sentence)


def last_import() -> None:
    """What the last import had to report. It stays until dismissed, whichever tab is open."""
    imported = st.session_state.get(_PROBLEMS)
    if imported and imported.problems:
        with st.container(border=True):
            notices.caveats([imported.sentence])
            notices.problems(imported.problems, key=_PROBLEMS, expanded=True)
            st.button("Dismiss", on_click=lambda: st.session_state.pop(_PROBLEMS, None))


def imported_files(workspace: Workspace, kinds: Sequence[TableKind]) -> None:
    titles = {kind.name: kind.title for kind in kinds}
    files = [file for file in library_files(workspace) if file.kind in titles]
    if not files:
        return
    st.subheader("Imported files", anchor=False)
    st.caption(
        "Where two files have the same part from the same source, the newer counts. Tick one to remove it."
    )
    frame = pd.DataFrame(
        {
            "File": f"{file.file} ({file.sheet})" if file.sheet else file.file,
            "Holds": titles[file.kind],
            "Rows": file.rows,
            "Imported": file.imported_at,
            "By": file.imported_by,
        }
        for file in files
    )
    columns = {
        "Rows": tables.whole_numbers(),
        "Imported": tables.moments(),
    }
    ticked = tables.table(frame, "Imported files", key="library_files", columns=columns, select=True)
    if ticked is None:
        return
    file = files[ticked]
    if st.button(plain(f"Remove {file.file} and its {counted(file.rows, 'row')}"), icon=":material/delete:"):
        with notices.refusals():
            remove_file(workspace, file)
            notices.done(f"Removed {file.file}.")


def _entries_table(workspace: Workspace) -> pd.DataFrame:
    rows = entry_rows(saved.entry for saved in find_entries(workspace))
    return pd.DataFrame(rows, columns=list(COMPONENT_ENTRIES.field_names))
