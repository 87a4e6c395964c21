"""Changes made from a button's callback.

A callback runs before the page reads the data afresh, with what the page held when the button was drawn.
So a decision goes to the failures that the user saw, and is refused if they have changed since.
"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import FieldrelError
from reliability.domain.review import Action
from reliability.ui.text import plain


def act(change: Callable[[], Action | str]) -> bool:
    """Make a change, which returns what it did. If refused, return false and leave it to `show_refusal`."""
    try:
        done = change()
    except FieldrelError as error:
        st.session_state["review_refusal"] = str(error)
        # The message itself may have been scrolled out of sight.
        st.toast("Not saved. The reason is at the top of the page.", icon=":material/error:")
        return False
    st.toast(plain(f"{done if isinstance(done, str) else done.summary}."), icon=":material/check_circle:")
    return True


def show_refusal() -> None:
    # The place is kept either way, so that the tabs below it don't move and lose their state.
    place = st.empty()
    if message := st.session_state.pop("review_refusal", None):
        place.error(plain(message), icon=":material/error:")


def undo_button(workspace: Workspace, action: Action, *, label: str, place: str) -> None:
    def undo() -> None:
        act(partial(review.undo, workspace, action))

    st.button(
        plain(label),
        # With the action in the key, the second half of a double click can't undo the one before it.
        key=f"undo_{place}_{action.id}",
        icon=":material/undo:",
        disabled=workspace.read_only or not action.can_be_undone,
        wrap=False,
        on_click=undo,
    )
