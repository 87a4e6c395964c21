"""Merging a mistyped product into the right one, and renaming any."""

import streamlit as st

from reliability.analysis.logs.corrections import rename_product
from reliability.analysis.product_names import logged_names, proposed_merges
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import counted
from reliability.ui import notices
from reliability.ui.text import plain

MOST_PROPOSED = 10


def merges(workspace: Workspace) -> None:
    proposed = proposed_merges(workspace)
    if not proposed:
        return
    with st.container(border=True):
        st.warning(
            "Each spelling is taken for a product of its own, with its own hours and failures.",
            icon=":material/warning:",
            title="Product names that differ only in spacing or punctuation",
        )
        for merge in proposed[:MOST_PROPOSED]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    f"**{plain(merge.name)}** is on {counted(merge.rows, 'row')}. "
                    f"Same as **{plain(merge.into)}**?",
                    width="content",
                )
                clicked = st.button("Merge", icon=":material/merge:", key=f"merge_{merge.name}_{merge.into}")
            if clicked:
                _rename(workspace, merge.name, merge.into)
        if more := proposed[MOST_PROPOSED:]:
            st.caption(f"{len(more):,} more will follow these.")


def rename(workspace: Workspace) -> None:
    names = logged_names(workspace)
    with st.form("rename_product", border=False, enter_to_submit=False):
        old, new, action = st.columns([2, 2, 1], vertical_alignment="bottom")
        name = old.selectbox("Product to rename", names, index=None)
        new_name = new.selectbox(
            "New name",
            names,
            index=None,
            accept_new_options=True,
            placeholder="Type one, or choose a product to merge into",
        )
        clicked = action.form_submit_button("Rename", type="primary", width="stretch")
    st.caption(
        "This changes every delivery, failure and service row of the product, in later files too. Studies, "
        "worksheets and parts lists keep the old name until you edit them."
    )
    if clicked and name:
        _rename(workspace, name, new_name or "")
    elif clicked:
        st.error("Choose the product to rename.", icon=":material/error:")


def _rename(workspace: Workspace, name: str, new_name: str) -> None:
    with notices.refusals():
        rename_product(workspace, name, new_name)
        notices.done(f"{name} is now {new_name}. The history records it, and can undo it.")
