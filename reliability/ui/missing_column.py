"""Asking for the one column that a table can't be read without."""

from collections.abc import Callable

import streamlit as st

from reliability.analysis.uploads import likeliest_column
from reliability.domain.tables import Peek
from reliability.ui.text import plain

EXAMPLE_LENGTH = 30


def ask(seen: Peek, match: Callable[[str, str], None], *, key: str) -> None:
    """``match`` is given the first missing field's name and the header that the user chose for it."""
    field = next(each for each in seen.kind.fields if each.name == seen.missing[0][0])
    likeliest = likeliest_column(seen, field)
    hint = f"It looks like “{likeliest}”." if likeliest else "No column looks like it."
    st.warning(plain(f"Which column holds {field.in_words}? {hint}"), icon=":material/help:")
    key = f"{key}_missing_{seen.kind.name}_{field.name}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        header = st.selectbox(
            plain(field.meaning),
            seen.headers,
            seen.headers.index(likeliest) if likeliest else None,
            lambda header: _with_example(seen, header),
            key=key,
            placeholder="Choose a column",
            width=400,
        )
        st.button(
            "Use this column",
            key=f"{key}_use",
            type="primary",
            disabled=header is None,
            on_click=lambda: match(field.name, st.session_state[key]),
        )
    st.caption(f"A table of “{plain(seen.kind.title)}” needs it. If your file has no such column, add one.")


def _with_example(seen: Peek, header: str) -> str:
    column = seen.headers.index(header)
    example = next((cell for row in seen.sample if (cell := row[column])), None)
    return f"{header} (such as {example[:EXAMPLE_LENGTH]})" if example else header
