"""Pattern failures, and failures bunched in time."""

from datetime import date

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import counted
from reliability.ui import tables
from reliability.ui.review.filters import show_only


def show_flags(workspace: Workspace, as_of: date) -> None:
    _bunches(workspace, as_of)
    _patterns(workspace, as_of)


def _bunches(workspace: Workspace, as_of: date) -> None:
    st.subheader("Bunched in time", anchor=False)
    found = review.bunches(workspace, as_of)
    if not found:
        st.markdown("No product or customer has had more failures within a week than chance explains.")
        return
    st.markdown(
        "These came closer together than chance explains, so they may share a cause: a storm, a site's "
        "supply, one bad delivery. Spares don't protect against a cause that takes them out too."
    )
    waiting = review.unreviewed_ids(workspace)
    frame = pd.DataFrame(
        {
            "From": each.first,
            "Until": each.last,
            "Product": each.product,
            "Customer": each.customer,
            "Failures": len(each.failure_ids),
            "Expected": each.expected,
            "Unreviewed": len(waiting.intersection(each.failure_ids)),
        }
        for each in found
    )
    expected = st.column_config.NumberColumn(
        format="%.1f", help="In so short a time, at the rate of the six months either side"
    )
    ticked = tables.table(frame, "Bunches", columns={"Expected": expected}, select=True)
    if ticked is None:
        st.caption("Tick a bunch to see its failures.")
    else:
        _open_button("bunch", f"the {found[ticked].description}", found[ticked].failure_ids)


def _patterns(workspace: Workspace, as_of: date) -> None:
    st.subheader("Pattern failures", anchor=False)
    found = review.patterns(workspace, as_of)
    if not found:
        st.markdown("No part has failed twice in the same way. This goes by the log's part and mode columns.")
        return
    st.markdown(
        f"{counted(len(found), 'case')} of one part failing in one way twice or more, among the failures "
        "that count. A pattern points to a fault of design or manufacture, which can be put right. Wordings "
        "that you group under Failure modes are one mode here too."
    )
    frame = pd.DataFrame(
        {
            "Part": each.part,
            "Mode": each.mode,
            "Failures": each.failures,
            "Unreviewed": each.unreviewed,
            "First": each.first,
            "Latest": each.last,
            "Products": ", ".join(each.products),
        }
        for each in found
    )
    ticked = tables.table(frame, "Pattern failures", select=True)
    if ticked is None:
        st.caption("Tick a pattern to see its failures.")
    else:
        chosen = found[ticked]
        _open_button("pattern", f"the pattern {chosen.part}: {chosen.mode}", tuple(chosen.failure_ids))


def _open_button(noun: str, description: str, failure_ids: tuple[int, ...]) -> None:
    label = f"Show this {noun} in the queue"
    st.button(label, icon=":material/list:", on_click=show_only, args=(description, failure_ids))
