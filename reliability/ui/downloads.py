"""The button behind every download."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from reliability.ui.text import file_name

MEDIA_TYPES = {
    "json": "application/json",
    "pdf": "application/pdf",
    "toml": "application/toml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def button(
    label: str,
    make: Callable[[], bytes | str],
    title: str,
    suffix: str,
    *,
    icon: str = ":material/download:",
    **look: Any,
) -> None:
    """``title`` names the file. It is made only when asked for, and ``make`` can't see the session state."""
    st.download_button(
        label, make, file_name(title, suffix), MEDIA_TYPES[suffix], icon=icon, on_click="ignore", **look
    )
