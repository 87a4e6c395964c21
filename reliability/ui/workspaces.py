"""The pieces of the page for backups and workspaces. All of them work while the selected one is damaged."""

from collections.abc import Callable
from datetime import date
from typing import BinaryIO, NoReturn

import pandas as pd
import streamlit as st

from reliability.analysis import backups
from reliability.analysis.workspaces import Workspace, create_workspace, open_workspace, workspace_files
from reliability.domain.errors import FieldrelError
from reliability.domain.product import data_folder
from reliability.domain.tables import Upload
from reliability.ui import downloads, notices, selection, tables
from reliability.ui.text import plain


def open_if_sound(name: str) -> Workspace | None:
    try:
        workspace = open_workspace(name, read_only=True)
        workspace.check()
    except FieldrelError as error:
        st.error(plain(error), icon=":material/error:")
        return None
    return workspace


def backup(name: str, workspace: Workspace | None) -> None:
    _introduce(
        "Back up",
        f"All of “{plain(name)}” in one file: logs, decisions, studies and issued reports. Keep it on "
        "another disk.",
    )
    _download("Download a backup", f"{name} backup", backups.write_backup, workspace, primary=True)


def export(name: str, workspace: Workspace | None) -> None:
    _introduce("Export everything", "Every table as CSV and Parquet, to open in Excel or any other program.")
    _download("Download the export", f"{name} export", backups.write_export, workspace)


def restore() -> None:
    _introduce("Restore", "A backup is checked, then opens as a new workspace. Nothing here is replaced.")
    file = st.file_uploader("Backup file", label_visibility="collapsed")
    if st.button("Restore", icon=":material/settings_backup_restore:", disabled=file is None) and file:
        with notices.refusals():
            with st.spinner("Checking the backup…"):
                name = backups.restore(Upload(file.name, file.getvalue()))
            _open(name, f"Restored as “{name}”, which is now open.")


def create() -> None:
    _introduce("New workspace", "Keep another site's or product line's data apart, or try something out.")
    with st.form("new_workspace", border=False):
        name = st.text_input("Name")
        if st.form_submit_button("Create", icon=":material/add:"):
            with notices.refusals():
                name = create_workspace(name).name
                _open(name, f"“{name}” is open. Import its logs next.")


def listing() -> None:
    st.subheader("Your workspaces", anchor=False)
    rows = [(each.name, each.changed_at, each.size_bytes / 1e6) for each in workspace_files()]
    tables.table(
        pd.DataFrame(rows, columns=["Workspace", "Last changed", "Size"]),
        "Workspaces",
        columns={
            "Last changed": tables.moments(),
            "Size": st.column_config.NumberColumn(format="%.1f MB"),
        },
    )
    st.caption(
        f"Each is one file in {plain(data_folder())}. To rename or delete a workspace, close fieldrel and "
        "rename or delete its file."
    )


def _introduce(title: str, text: str) -> None:
    st.subheader(title, anchor=False)
    st.markdown(text)


def _download(
    label: str,
    title: str,
    write: Callable[[Workspace, BinaryIO], object],
    workspace: Workspace | None,
    *,
    primary: bool = False,
) -> None:
    downloads.button(
        label,
        lambda: backups.as_bytes(write, workspace) if workspace else b"",
        f"{title} {date.today()}",
        "zip",
        type="primary" if primary else "secondary",
        disabled=workspace is None,
    )


def _open(name: str, message: str) -> NoReturn:
    selection.switch_workspace(name)
    notices.done(message)
