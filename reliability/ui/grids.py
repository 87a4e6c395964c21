"""An editable table in a form, as plain rows."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from reliability.ui.tables import ColumnConfig

Row = dict[str, Any]

_DTYPES = {"number": "float64", "checkbox": "bool", "multiselect": "object"}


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
    return [{str(name): _cell(value) for name, value in row.items()} for row in edited.to_dict("records")]


def _cell(value: Any) -> Any:
    if pd.api.types.is_list_like(value):
        return list(value)
    return None if pd.isna(value) or value == "" else value
