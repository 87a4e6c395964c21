"""Forms over a stored record that keep what was typed when a save is refused."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from uuid import uuid4

import streamlit as st

from reliability.analysis.fleet import product_names
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import StaleEditError
from reliability.domain.worksheets import Heading
from reliability.ui import notices
from reliability.ui.text import plain

Record = TypeVar("Record")


@dataclass
class Opened(Generic[Record]):
    """``record`` filled the form, and ``base`` is what a save would replace. Key each widget with `key`."""

    place: str
    record: Record
    base: Record
    token: str = field(default_factory=lambda: uuid4().hex[:8])

    def key(self, name: str) -> str:
        return f"{self.place}_{self.token}_{name}"

    def save(self, current: Record, store: Callable[[Record], object], confirmation: str) -> None:
        """``store(base)`` saves the form. After one refusal as stale, a second try replaces ``current``."""
        with notices.refusals():
            try:
                store(self.base)
            except StaleEditError:
                self.base = current
                raise
            self.close()
            notices.done(confirmation)

    def close(self) -> None:
        st.session_state.pop(self.place, None)


def opened(place: str, current: Record) -> Opened[Record]:
    """The record as it was when the form came on screen. The form must have a widget keyed "name"."""
    form: Opened[Record] | None = st.session_state.get(place)
    if form is None or form.key("name") not in st.session_state:
        form = st.session_state[place] = Opened(place, current, current)
    with st.container(horizontal=True, vertical_alignment="center"):
        if form.record != current:
            st.caption("This was changed elsewhere after you opened it.", width="content")
            st.button("Show it as it is now", key=f"{place}_reopen", on_click=form.close, type="tertiary")
    return form


def heading_fields(workspace: Workspace, heading: Heading, form: Opened[Any]) -> dict[str, object]:
    products = list(dict.fromkeys(filter(None, (*product_names(workspace), heading.product))))
    name, product, drawing, revision, author = st.columns([3, 3, 2, 1, 2])
    return {
        "name": name.text_input("Name", heading.name, max_chars=200, key=form.key("name")),
        "product": product.selectbox(
            "Product",
            ["", *products],
            1 + products.index(heading.product) if heading.product else 0,
            format_func=lambda each: each or "None",
            key=form.key("product"),
            help="The product in your logs that the worksheet is compared with.",
        ),
        "drawing": drawing.text_input("Drawing", heading.drawing, key=form.key("drawing")),
        "revision": revision.text_input("Revision", heading.revision, key=form.key("revision")),
        "author": author.text_input("Prepared by", heading.author, key=form.key("author")),
    }


def delete_button(label: str, name: str, delete: Callable[[], object]) -> None:
    with st.popover(label, icon=":material/delete:"), notices.refusals():
        st.markdown(f"Delete **{plain(name)}** for good? This can't be undone.")
        if st.button("Yes, delete it", type="primary", key=f"confirm_{label}_{name}"):
            delete()
            notices.done(f"Deleted “{name}”.")
