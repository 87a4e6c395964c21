"""Asking before a report is issued, since an issue can't be taken back."""

from collections.abc import Sequence

import streamlit as st

from reliability.analysis.reports.imprint import Imprint
from reliability.domain.reports import Issue
from reliability.ui.text import plain

_NO_COMPANY = "Your company's name is not set, so the report is signed “The supplier”."
_INTERNAL = "This is an internal copy, with costs and every customer's details."


def confirmed(
    label: str, imprint: Imprint, caveats: Sequence[str], series: Sequence[Issue], *, disabled: bool
) -> bool:
    """Whether the user, having seen what is still open, has just said yes."""
    points = [*caveats, *[_NO_COMPANY] * (not imprint.letterhead.company), *[_INTERNAL] * imprint.internal]
    # A new key closes the question once it has led to an issue.
    with st.popover(label, icon=":material/verified:", disabled=disabled, key=f"issuing_{len(series)}"):
        st.markdown("**An issued report is kept for good.** It can't be changed or deleted.")
        if points:
            listed = "\n".join(f"- {plain(point)}" for point in points)
            st.warning(listed, icon=":material/warning:", title="Before you issue it")
        return st.button("Issue it anyway" if points else "Yes, issue it", type="primary", disabled=disabled)
