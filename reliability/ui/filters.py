"""Narrowing the fleet down by any of its columns."""

from collections.abc import Sequence

import streamlit as st

from reliability.analysis.fleet import column_values
from reliability.analysis.workspaces import Workspace
from reliability.ui.text import plain


def by_column(
    workspace: Workspace, columns: Sequence[str], *, key: str, placeholder: str, width: int
) -> dict[str, list[str]]:
    """A box to choose columns, then one for each column's values. Returns the columns that have some."""
    filtered = st.multiselect(
        "Filter by", columns, placeholder=placeholder, width=width, key=f"{key}_filters"
    )
    where = {
        column: st.multiselect(
            plain(column.capitalize()),
            column_values(workspace, column),
            placeholder="All",
            accept_new_options=True,
            width=width,
            key=f"{key}_where_{column}",
        )
        for column in filtered
    }
    return {column: values for column, values in where.items() if values}
