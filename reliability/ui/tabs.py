"""Tabs that cost nothing until they are opened."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import streamlit as st

from reliability.ui import notices


def show(
    sections: Mapping[str, Callable[[], object]], *, key: str, keep: Collection[str] = (), **look: Any
) -> None:
    """Draw the open section, and those in ``keep`` that were open before.

    Streamlit forgets what is not drawn, so keep a section whose forms may be left half filled.
    """
    kept: set[str] = st.session_state.get(f"{key}_kept", set()) if key in st.session_state else set()
    st.session_state[f"{key}_kept"] = kept
    tabs = st.tabs(list(sections), key=key, on_change="rerun", **look)
    for tab, (name, draw) in zip(tabs, sections.items(), strict=True):
        if tab.open and name in keep:
            kept.add(name)
        if tab.open or name in kept:
            with tab, notices.refusals():
                draw()


def once_opened(name: str, is_open: bool | None) -> bool:
    """Whether a tab or expander is open or has been. Go on drawing it, or its half-filled form is lost."""
    opened: set[str] = st.session_state.setdefault("once_opened", set())
    if is_open:
        opened.add(name)
    return name in opened
