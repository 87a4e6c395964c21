"""The bar above the queue, for deciding on the ticked failures or on all that match."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.categories import CATEGORIES
from reliability.domain.errors import InputError
from reliability.domain.quantities import counted
from reliability.domain.review import Action, Selection
from reliability.ui.review import categories
from reliability.ui.review.acting import act

_AS_LOGGED = "Put back as logged"


@dataclass(frozen=True)
class Shown:
    """The queue as it was drawn: all that matches, the page of it in ``rows``, and the table's key."""

    found: review.Matching
    rows: pd.DataFrame
    key: str

    @property
    def as_of(self) -> date:
        return self.found.selection.matching.as_of

    @property
    def ticked(self) -> pd.DataFrame:
        """The rows ticked now, which a quick hand may have changed since the buttons were drawn."""
        state = st.session_state.get(self.key)
        return self.rows.iloc[state["selection"]["rows"] if state else []]

    def selection(self, *, or_all: bool) -> Selection:
        ticked = self.ticked
        if len(ticked):
            return Selection.of_rows(self.as_of, ticked["id"], ticked["stamp"])
        if or_all:
            return self.found.selection
        raise InputError("Tick the failures to decide on, or tick the box to take all that match.")


def decision_bar(workspace: Workspace, shown: Shown) -> None:
    ticked = len(shown.ticked)
    chosen = review.matching(workspace, shown.selection(or_all=True).matching)
    with st.container(horizontal=True, vertical_alignment="center"):
        _accept_button(workspace, shown, chosen)
        with (
            st.form("review_decision", border=False),
            st.container(horizontal=True, vertical_alignment="center"),
        ):
            st.selectbox(
                "Category",
                [*(category.name for category in CATEGORIES), _AS_LOGGED],
                None,
                _option_label,
                key="review_category",
                placeholder="Choose a category" if not chosen.suggested else "Or choose a category",
                label_visibility="collapsed",
                width=290,
            )
            st.text_input(
                "Reason",
                key="review_reason",
                placeholder="Reason (needed to exclude)",
                label_visibility="collapsed",
            )
            # Unticked rows are only decided on by request, unless the filters have left just one.
            all_key = f"review_all_{shown.found.selection.stamp}"
            if not ticked and shown.found.rows > 1:
                st.checkbox(
                    f"All {shown.found.failures:,}",
                    key=all_key,
                    help="Apply it to every failure that matches the filters, on every page.",
                )

            def apply() -> None:
                or_all = shown.found.rows == 1 or (not ticked and st.session_state[all_key])
                if act(lambda: _decision(workspace)(shown.selection(or_all=or_all))):
                    st.session_state.update(review_category=None, review_reason="")

            label = f"Apply to {ticked:,} ticked" if ticked else "Apply"
            st.form_submit_button(label, key="review_apply", disabled=workspace.read_only, on_click=apply)


def _accept_button(workspace: Workspace, shown: Shown, chosen: review.Matching) -> None:
    place = st.empty()
    if not chosen.suggested:
        return
    none_ticked = not len(shown.ticked)

    def accept() -> None:
        act(lambda: review.accept_suggestions(workspace, shown.selection(or_all=none_ticked)))

    excluded = chosen.suggested_exclusions
    place.button(
        f"Accept {counted(chosen.suggested, 'suggestion')}",
        # With the stamp in the key, the second half of a double click can't accept what comes up next.
        key=f"review_accept_{shown.found.selection.stamp}",
        help=f"Of {'all that match' if none_ticked else 'those ticked'}: "
        f"{chosen.suggested - excluded:,} will count and {excluded:,} will be excluded.",
        type="primary",
        disabled=workspace.read_only,
        on_click=accept,
    )


def _decision(workspace: Workspace) -> Callable[[Selection], Action]:
    category, reason = st.session_state["review_category"], st.session_state["review_reason"]
    if category is None:
        raise InputError("Choose a category first.")
    if category == _AS_LOGGED:
        return partial(review.withdraw, workspace, reason=reason)
    return partial(review.decide, workspace, category=category, reason=reason)


def _option_label(name: str) -> str:
    return name if name == _AS_LOGGED else categories.option_label(name)
