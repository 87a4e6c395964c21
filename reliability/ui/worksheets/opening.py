"""Choosing a worksheet, or starting one: from the field data, from a file or from nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, NoReturn

import streamlit as st

from reliability.analysis.components import Component, field_components
from reliability.analysis.fleet import product_names
from reliability.analysis.worksheets import Binder
from reliability.analysis.worksheets.reading import Imported
from reliability.analysis.worksheets.sources import modes_of, observed
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, TableKind
from reliability.domain.worksheets import AnyHeading, Entry, name_key
from reliability.ui import downloads, navigation, notices, upload
from reliability.ui.shell import Context
from reliability.ui.text import plain

WORKSHEET_TAB = "Worksheet"


@dataclass(frozen=True)
class Kind(Generic[AnyHeading]):
    """What differs between the two pages. ``review`` draws what a file holds, and returns it if usable."""

    binder: Binder[AnyHeading, Any]
    table: TableKind
    purpose: str
    start: Callable[[Workspace, date, str, str, Sequence[Component]], Entry[AnyHeading]]
    extend: Callable[[Workspace, date, str, Sequence[Component]], int]
    review: Callable[[CheckedTable], Imported[AnyHeading, Any]]

    @property
    def name(self) -> str:
        return self.table.name


def choose(context: Context, kind: Kind[AnyHeading]) -> tuple[Entry[AnyHeading], Any]:
    """The chosen worksheet, and the row of controls that it heads. With none, the page ends here."""
    entries = {entry.key: entry for entry in kind.binder.entries(context.workspace)}
    with st.container():
        if "product" in st.query_params or "part" in st.query_params:
            _offer(context, kind, list(entries.values()))
    if not entries or st.session_state.get(f"{kind.name}_starting"):
        _start(context, kind, can_cancel=bool(entries))
        st.stop()
    widget = f"{kind.name}_worksheet"
    wanted = (st.query_params.get("worksheet"), st.session_state.get(f"{kind.name}_chosen"), *entries)
    key = next(each for each in wanted if each in entries)
    _select(kind, key)
    st.session_state[widget] = key
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    bar.selectbox(
        "Worksheet",
        list(entries),
        format_func=lambda each: entries[each].name,
        key=widget,
        on_change=lambda: _select(kind, st.session_state[widget]),
        width=380,
        label_visibility="collapsed",
    )
    bar.button("New or import", icon=":material/add:", on_click=_starting, args=(kind, True))
    return entries[key], bar


def export_button(name: str, workbook: Callable[[], bytes]) -> None:
    downloads.button(
        "Export to Excel", workbook, name, "xlsx", help="Laid out for a customer. It imports again as it was."
    )


def tabs(kind: Kind[Any], labels: Sequence[str]) -> Sequence[Any]:
    """Only the open one needs drawing. A worksheet that was just started opens at its rows."""
    if st.session_state.pop(f"{kind.name}_just_started", False):
        st.session_state[f"{kind.name}_tab"] = WORKSHEET_TAB
    return st.tabs(labels, key=f"{kind.name}_tab", on_change="rerun")


def _select(kind: Kind[Any], key: str) -> None:
    st.session_state[f"{kind.name}_chosen"] = key
    if st.query_params.get("worksheet") != key:
        st.query_params["worksheet"] = key


def _starting(kind: Kind[Any], starting: bool) -> None:
    st.session_state[f"{kind.name}_starting"] = starting


def _forget_link() -> None:
    for name in ("product", "part"):
        st.query_params.pop(name, None)


def _open(kind: Kind[Any], key: str, confirmation: str, *, at_rows: bool = True) -> NoReturn:
    _forget_link()
    _starting(kind, False)
    _select(kind, key)
    st.session_state[f"{kind.name}_just_started"] = at_rows
    notices.done(confirmation)


def _offer(context: Context, kind: Kind[Any], entries: Sequence[Entry[Any]]) -> None:
    """The Failure modes page links here with the product and part that the user was looking at."""
    workspace, as_of = context.workspace, context.as_of
    product, part = st.query_params.get("product"), st.query_params.get("part")
    components = observed(workspace, as_of, product or None, part)
    subject = " in ".join(filter(None, (part, product)))
    with st.container(border=True), notices.refusals():
        if not components:
            st.markdown(plain(f"Neither the logs nor the library has modes for {subject or 'that'}."))
            st.button("Close", on_click=_forget_link)
            return
        products = {each.product for each in components}
        product = products.pop() or "" if len(products) == 1 else ""
        modes = counted(sum(len(modes_of(each)) for each in components), "observed mode")
        st.markdown(f"**{plain(subject)}** has {modes}. Add them with their rates and shares?")
        own = [
            entry for entry in entries if product and name_key(entry.settings.product) == name_key(product)
        ]
        names = {entry.key: entry.name for entry in own} | {"": "A new worksheet"}
        names |= {entry.key: entry.name for entry in entries}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            key = st.selectbox("Add to", list(names), format_func=names.__getitem__, width=380)
            add = st.button("Add the observed modes", type="primary")
            st.button("Not now", on_click=_forget_link, type="tertiary")
        if add and key:
            added = kind.extend(workspace, as_of, key, components)
            _open(
                kind, key, f"Added {counted(added, 'row')}." if added else "Those modes are already listed."
            )
        if add:
            name = kind.binder.free_name(workspace, product or subject)
            _open(kind, kind.start(workspace, as_of, name, product, components).key, f"Started “{name}”.")


def _start(context: Context, kind: Kind[Any], *, can_cancel: bool) -> None:
    if can_cancel:
        st.button(
            "Back to the worksheet", icon=":material/arrow_back:", on_click=_starting, args=(kind, False)
        )
    else:
        st.info(f"{kind.purpose} Start your first worksheet in one of these ways.", icon=":material/info:")
    failed = {each.product for each in field_components(context.workspace, context.as_of)}
    products = [name for name in product_names(context.workspace) if name in failed]
    ways = ["From the field data", "From Excel", "Blank"]
    from_field, from_file, blank = st.tabs(ways, default=ways[0 if products else 1])
    with from_field, notices.refusals():
        _from_field(context, kind, products)
    with from_file, notices.refusals():
        _from_file(context, kind)
    with blank, st.form(f"{kind.name}_blank", border=False), notices.refusals():
        name = st.text_input(
            "Name", kind.binder.free_name(context.workspace, "New worksheet"), 200, width=380
        )
        if st.form_submit_button("Start a blank worksheet", type="primary"):
            _open(kind, kind.start(context.workspace, context.as_of, name, "", ()).key, f"Started “{name}”.")


def _from_field(context: Context, kind: Kind[Any], products: Sequence[str]) -> None:
    workspace = context.workspace
    if not products:
        st.markdown("No failure in this workspace names a part or a mode yet.")
        with st.container(horizontal=True):
            navigation.link("import", "Import logs")
            navigation.link("", "Try an example")
        return
    product = st.selectbox("Product", products, width=380)
    components = field_components(workspace, context.as_of, product)
    modes = counted(sum(len(modes_of(each)) for each in components), "mode")
    st.caption(
        f"Its failures show {modes} of {counted(len(components), 'part')}. Each gets a row, with its rate."
    )
    if st.button("Start from the observed modes", type="primary"):
        name = kind.binder.free_name(workspace, product)
        _open(kind, kind.start(workspace, context.as_of, name, product, components).key, f"Started “{name}”.")


def _from_file(context: Context, kind: Kind[Any]) -> None:
    key = f"{kind.name}_upload"
    table = upload.checked_upload([kind.table], key=key, label=f"Your {kind.binder.kind} worksheet")
    if table is None:
        return
    imported = kind.review(table)
    notices.problems(imported.problems, key=f"{key}_problems", expanded=True)
    suggested = kind.binder.free_name(context.workspace, imported.settings.name)
    name = st.text_input("Name of the new worksheet", suggested, 200, width=380)
    if st.button(f"Import {counted(len(imported.rows), 'row')}", type="primary", disabled=not imported.rows):
        entry = kind.binder.create(context.workspace, imported.settings.changed(name=name), imported.rows)
        upload.clear(key)
        _open(kind, entry.key, f"Imported “{entry.name}”.", at_rows=False)
