"""Editable tables and number columns, as the library's pages use them."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from reliability.ui.tables import ColumnConfig

Row = dict[str, Any]

_DTYPES = {"number": "float64", "checkbox": "bool"}


def edit_rows(
    rows: Iterable[Mapping[str, Any]], columns: ColumnConfig, *, key: str, **look: Any
) -> list[Row]:
    """An editor of just ``columns``, and its rows as they now are, with ``None`` for an empty cell.

    ``key`` must change with the rows, since the editor remembers edits by position.
    """
    # Stated types keep a column that is empty throughout editable.
    dtypes = {name: _DTYPES.get(column["type_config"]["type"], "str") for name, column in columns.items()}
    frame = pd.DataFrame(list(rows), columns=list(columns)).astype(dtypes)
    edited = st.data_editor(frame, column_config=columns, key=key, hide_index=True, placeholder="", **look)
    return [
        {str(name): None if pd.isna(value) or value == "" else value for name, value in row.items()}
        for row in edited.to_dict("records")
    ]


def rates(help: str | None = None, label: str | None = None) -> Any:
    """A column of rates, which span many powers of ten."""
    return st.column_config.NumberColumn(label, format="%,.4g", help=help)


def shares(help: str | None = None) -> Any:
    return st.column_config.NumberColumn(format="percent", help=help)
