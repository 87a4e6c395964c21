"""Making and changing a bill of materials: typed, picked from the library, or imported."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis import fleet
from reliability.analysis.components import library_components
from reliability.analysis.parts import bills
from reliability.analysis.parts.bills import SavedBill
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.bills import BILL_OF_MATERIALS, Bill, BillLine
from reliability.domain.errors import InputError
from reliability.domain.parts import ENVIRONMENTS, code_with_name
from reliability.ui import edits, grids, notices, tables, tabs, upload
from reliability.ui.shell import Context
from reliability.ui.text import plain

_CHOSEN, _NEXT, _UPLOAD = "bill_chosen", "bill_next", "bill_upload"

_LINE_COLUMNS = {
    "description": st.column_config.TextColumn("Part", help="As the library describes it"),
    "quantity": st.column_config.NumberColumn("Quantity", default=1, step=1),
    "quality": st.column_config.TextColumn("Quality", help="Com, Mil or Unk. Empty for all"),
    "environment": st.column_config.TextColumn("Environment", help="Such as GF. Empty for the unit's own"),
    "rate_per_million_hours": st.column_config.NumberColumn(
        "Typed rate", help="One part's failures per million hours. Empty to use the library"
    ),
    "part_number": st.column_config.TextColumn("Part number", help="Used where the description isn't found"),
    "note": st.column_config.TextColumn("Note"),
}


def pick(names: Sequence[str]) -> str:
    if (wanted := st.session_state.pop(_NEXT, None)) in names:
        st.session_state[_CHOSEN] = wanted
    return st.selectbox("Bill of materials", names, width=400, key=_CHOSEN, persist_state="page")


def new_bill(workspace: Workspace) -> None:
    with st.form("new_bill", border=False):
        name = st.text_input("Name of the unit", width=400, max_chars=200)
        if st.form_submit_button("Start the bill", type="primary"):
            with notices.refusals():
                _save(workspace, Bill.checked(name=_named(name)), None)


def editor(context: Context, stored: SavedBill) -> None:
    shown = edits.as_shown(f"bill_{stored.name}", stored)
    key = f"bill_editing_{stored.name}"
    # Set once, so that it doesn't fold away when the first line is added.
    st.session_state.setdefault(key, not stored.body.lines)
    box = st.expander("Edit the bill of materials", key=key, icon=":material/edit:", on_change="rerun")
    if not tabs.once_opened(key, box.open):
        return
    with box:
        picking, typing, importing = st.tabs(["Pick from the library", "Lines and settings", "Excel"])
        with picking:
            _picker(context, shown)
        with typing:
            _form(context.workspace, stored, shown)
        with importing:
            _excel(context.workspace, stored.body, shown)


def _picker(context: Context, shown: SavedBill) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        search = st.text_input("Search the library", placeholder="Any words, or a part number", width=260)
        rates = {
            each.name: each.rate_per_million_hours
            for each in library_components(context.workspace, context.as_of, search)
            if each.rate_per_million_hours is not None
        }
        name = st.selectbox(
            "Part",
            list(rates),
            format_func=lambda name: f"{name}: {show.figure(rates[name])} per million h",
            placeholder="Nothing found",
        )
        quantity = st.number_input("Quantity", 1, 1_000_000, width=130)
        adding = st.button("Add", type="primary", disabled=not name)
    if adding and name:
        with notices.refusals():
            lines = (*shown.body.lines, BillLine(description=name, quantity=quantity))
            _save(context.workspace, shown.body.changed(lines=lines), shown)


def _form(workspace: Workspace, stored: SavedBill, shown: SavedBill) -> None:
    now, key = stored.body, f"bill_{stored.name}_{stored.version}"
    products = list(dict.fromkeys([*fleet.product_names(workspace), *filter(None, [now.product])]))
    with st.form(f"bill_form_{stored.name}", border=False, enter_to_submit=False):
        rows = grids.edit_rows(map(dict, now.lines), _LINE_COLUMNS, key=f"{key}_lines", num_rows="dynamic")
        first, second, third = st.columns(3)
        name = first.text_input("Name", now.name, max_chars=200, key=f"{key}_name")
        environment = second.selectbox(
            "The unit's environment",
            list(ENVIRONMENTS),
            list(ENVIRONMENTS).index(now.environment) if now.environment in ENVIRONMENTS else None,
            partial(code_with_name, codes=ENVIRONMENTS),
            placeholder="All",
            key=f"{key}_environment",
        )
        product = third.selectbox(
            "Check against the field data of",
            products,
            products.index(now.product) if now.product else None,
            placeholder="No product",
            key=f"{key}_product",
        )
        if st.form_submit_button("Save the bill", type="primary"):
            with notices.refusals():
                lines = bills.lines_from_rows(rows)
                bill = Bill.checked(name=_named(name), product=product, environment=environment, lines=lines)
                _save(workspace, bill, shown)
    with st.popover("Delete", icon=":material/delete:", type="tertiary"):
        if st.button(plain(f"Delete “{now.name}” for good")):
            with notices.refusals():
                bills.delete_bill(workspace, shown)
                notices.done(f"Deleted {now.name}.")


def _excel(workspace: Workspace, now: Bill, shown: SavedBill) -> None:
    kind = BILL_OF_MATERIALS
    table = upload.checked_upload((kind,), key=_UPLOAD, label="Import the lines")
    label = f"Import in place of the {show.counted(len(now.lines), 'line')}" if now.lines else "Import"
    if table and st.button(label, type="primary"):
        with notices.refusals():
            bill = shown.body.changed(lines=bills.lines_from_table(table))
            bills.save_bill(workspace, bill, replacing=shown)
            upload.clear(_UPLOAD)
            notices.done(f"Imported {show.counted(len(bill.lines), 'line')}.")
    tables.download(
        lambda: {kind.title: pd.DataFrame(bills.bill_rows(now), columns=list(kind.field_names))},
        f"{now.name} bill of materials",
        key="bill_export",
        label="Export the lines",
    )


def _named(name: str) -> str:
    if not name.strip():
        raise InputError("Give the bill a name.")
    return name


def _save(workspace: Workspace, bill: Bill, replacing: SavedBill | None) -> None:
    bills.save_bill(workspace, bill, replacing=replacing)
    st.session_state[_NEXT] = bill.name
    notices.done(f"Saved {bill.name}.")
