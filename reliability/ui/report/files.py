"""Buttons that download a report."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from reliability.report.documents import PDF
from reliability.report.sheets import XLSX
from reliability.ui.text import file_name

_KINDS = {
    "pdf": (PDF, ":material/picture_as_pdf:"),
    "xlsx": (XLSX, ":material/table:"),
    "json": ("application/json", ":material/data_object:"),
}


def download(
    label: str,
    make: Callable[[], bytes | str],
    title: str,
    suffix: Literal["pdf", "xlsx", "json"],
    *,
    internal: bool = False,
    help: str | None = None,
) -> None:
    """The file is made only when it is asked for. An internal one says so first in its name."""
    mime, icon = _KINDS[suffix]
    st.download_button(
        label,
        make,
        file_name(f"INTERNAL {title}" if internal else title, suffix),
        mime,
        icon=icon,
        type="primary" if suffix == "pdf" else "secondary",
        help=help,
        on_click="ignore",
    )
