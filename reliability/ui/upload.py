"""Taking a table from the user: the uploader, how the file is read, and what was read from it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, TableKind, Upload
from reliability.report.templates import template_workbook
from reliability.ui import downloads, reading
from reliability.ui.text import plain

FORMATS = "CSV, TSV, Excel, OpenDocument or Parquet. Choosing a file stores nothing."


def checked_upload(kinds: Sequence[TableKind], *, key: str, label: str) -> CheckedTable | None:
    """Ask for one table of any of ``kinds``, and return it once it can be read.

    The caller shows its own "Import" button, and calls `clear` when it has stored the table.
    """
    file = st.file_uploader(label, key=_uploader_key(key), help=FORMATS)
    reading.forget_all_but(key, [file.file_id] if file else [])
    if file is None:
        templates(kinds, key=key)
        return None
    with st.container(border=True):
        summary = st.container()
        table = reading.checked(_as_upload(file), kinds, key=key, file_id=file.file_id).table
        if table:
            aside = f", and {table.set_aside_count:,} set aside" if table.set_aside_count else ""
            summary.markdown(
                f"**{plain(table.kind.title)}**: {counted(table.row_count, 'row')} ready{aside}."
            )
    return table


def uploads(*, key: str, label: str) -> dict[str, Upload]:
    """Ask for any number of files. Each comes under an id that lasts while it stays in the uploader."""
    files = st.file_uploader(label, accept_multiple_files=True, key=_uploader_key(key), help=FORMATS)
    reading.forget_all_but(key, [file.file_id for file in files])
    return {file.file_id: _as_upload(file) for file in files}


def clear(key: str) -> None:
    """Empty the uploader, from the next run on."""
    st.session_state[f"{key}_round"] = st.session_state.get(f"{key}_round", 0) + 1
    reading.forget_all_but(key, [])


def templates(kinds: Sequence[TableKind], *, key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Blank templates:" if len(kinds) > 1 else "Blank template:", width="content")
        for kind in kinds:
            downloads.button(
                plain(kind.title),
                partial(template_workbook, kind),
                f"{kind.title} template",
                "xlsx",
                key=f"{key}_template_{kind.name}",
                type="tertiary",
            )


def _uploader_key(key: str) -> str:
    # An uploader can't be emptied, only replaced.
    return f"{key}_files_{st.session_state.get(f'{key}_round', 0)}"


def _as_upload(file: UploadedFile) -> Upload:
    return Upload(file.name, file.getvalue())
