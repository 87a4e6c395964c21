"""Telling what the user was looking at when they made an edit."""

from typing import TypeVar, cast

import streamlit as st

Value = TypeVar("Value")


def as_shown(key: str, current: Value) -> Value:
    """What the page showed under ``key`` when the user last acted, which is what their edit was made to.

    A click reruns the page and reads the data afresh, so ``current`` may already hold another tab's
    change. Save against this value instead, and the store can refuse the stale edit.
    """
    shown = st.session_state.get(f"shown_{key}", current)
    st.session_state[f"shown_{key}"] = current
    return cast(Value, shown)
