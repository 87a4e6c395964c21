"""Sharing a product's field or warranty rate among its components."""

from collections import Counter
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis import fleet
from reliability.analysis.parts import warranty
from reliability.analysis.parts.fleet import field_parts, product_parts
from reliability.analysis.parts.warranty import SUGGESTED_SETTINGS, Apportionment
from reliability.analysis.workspaces import Workspace
from reliability.charts.parts import contributions
from reliability.domain import quantities as show
from reliability.domain.components import FittedPart, ProductParts
from reliability.domain.errors import InputError, NoEstimateError
from reliability.domain.parts import ENVIRONMENTS, QUALITIES, code_with_name
from reliability.ui import edits, grids, notices, tables
from reliability.ui.shell import Context
from reliability.ui.text import plain

_PART_COLUMNS = {
    "name": st.column_config.TextColumn("Component"),
    "failures": st.column_config.NumberColumn("Failures", disabled=True),
    "fitted": st.column_config.NumberColumn("Fitted", default=1, step=1, help="How many one unit has"),
    "percent": st.column_config.NumberColumn(
        "Change share to, %", help="An expert's figure for its share of the failures. Empty to go by count"
    ),
    "reason": st.column_config.TextColumn("Reason for the change", width="large"),
}


def show_tab(context: Context) -> None:
    workspace = context.workspace
    if notices.lacks_logs(workspace, "share a product's failure rate among its components"):
        return
    top = st.container()
    with_parts = Counter(part.product.name for part in field_parts(workspace, context.as_of))
    products = sorted(fleet.product_names(workspace), key=lambda name: -with_parts[name])
    product = st.selectbox("Product", products, width=320, key="warranty_product", persist_state="page")
    result = None
    try:
        result = warranty.apportionment(workspace, context.as_of, product)
    except (NoEstimateError, InputError) as refusal:
        top.info(plain(refusal), icon=":material/info:")
    if result:
        with top:
            notices.answer(result.sentence)
            notices.caveats(result.caveats)
        _figures(workspace, result)
    with st.expander("Components: add those that never failed, or change a share", icon=":material/edit:"):
        _components_form(context, product)
    with st.expander("Warranty settings", icon=":material/tune:"):
        _settings_form(workspace, product)
    if result:
        with st.expander("How this was calculated", icon=":material/functions:"):
            _calculation(result)


def _figures(workspace: Workspace, result: Apportionment) -> None:
    parts = {each.part.name: each.fit for each in result.components}
    tables.chart(contributions(parts, "FIT"), alt="Each component's part of the product's rate")
    frame = pd.DataFrame(
        {
            "Component": each.part.name,
            "Failures": each.failures,
            "Share": each.share,
            "FIT": each.fit,
            "Fitted": each.part.fitted,
            "FIT each": each.fit_each,
            "Basis": each.basis,
        }
        for each in result.components
    )
    columns = {
        "Share": tables.shares("Of the product's rate before the uplift for components that never failed"),
        "FIT": tables.rates("Failures per thousand million product hours, for all of these in one unit"),
        "FIT each": tables.rates("For one component, as it goes into the library"),
    }
    tables.table(frame, f"{result.product.name} component rates", key="warranty_shares", columns=columns)
    if st.button("Put these rates in the library", type="primary", icon=":material/library_add:"):
        with notices.refusals():
            changed = warranty.add_to_library(workspace, result)
            saved = f"Saved {show.counted(changed, 'component entry', 'component entries')}."
            notices.done(saved if changed else "The library already has these rates.")


def _components_form(context: Context, product: str) -> None:
    stored = product_parts(context.workspace, product)
    shown, now = edits.as_shown(f"components_{product}", stored), stored.body
    listed = warranty.listed_parts(context.workspace, context.as_of, product)
    key = f"components_{product}_{stored.version}"
    with st.form(f"components_form_{product}", border=False, enter_to_submit=False):
        st.caption(
            "Add a row for each component that has never failed, or paste them from Excel. Change a share "
            "where the count misleads, say after a fault that has been cured."
        )
        rows = grids.edit_rows(
            (
                dict(part) | {"failures": failures, "percent": part.share and show.in_percent(part.share)}
                for part, failures in listed.items()
            ),
            _PART_COLUMNS,
            key=f"{key}_{context.as_of}",
            num_rows="dynamic",
        )
        first, *others = st.columns(3)
        conditions: grids.Row = {
            "application": first.text_input(
                "Application condition", now.application, placeholder="outdoors, low cycle", key=f"{key}_use"
            )
        }
        for column, name, codes in zip(
            others, ("quality", "environment"), (QUALITIES, ENVIRONMENTS), strict=True
        ):
            conditions[name] = column.selectbox(
                name.capitalize(),
                list(codes),
                list(codes).index(code) if (code := getattr(now, name)) in codes else None,
                partial(code_with_name, codes=codes),
                placeholder="Not stated",
                key=f"{key}_{name}",
                help="Given to this product's records in the library.",
            )
        if st.form_submit_button("Save components", type="primary"):
            with notices.refusals():
                parts = ProductParts.checked(**conditions, parts=_fitted_parts(rows))
                warranty.save_product_parts(context.workspace, context.as_of, parts, shown)
                notices.done(f"Saved the components of {product}.")


def _fitted_parts(rows: list[grids.Row]) -> list[FittedPart]:
    parts = []
    for number, row in enumerate(rows, start=1):
        percent = row["percent"]
        if row["name"] is None and percent is None:
            continue
        try:
            if percent is not None and not 0 < percent <= 100:
                raise InputError(f"the share is {percent:g}%; it must be above 0 and at most 100.")
            parts.append(
                FittedPart.checked(
                    name=row["name"] or "",
                    fitted=1 if row["fitted"] is None else row["fitted"],
                    share=percent and percent / 100,
                    reason=row["reason"] or "",
                )
            )
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None
    return parts


def _settings_form(workspace: Workspace, product: str) -> None:
    now = fleet.product_settings(workspace, product)
    shown = edits.as_shown(f"warranty_settings_{product}", now)
    with st.form(f"warranty_settings_{product}", border=False):
        st.caption(
            "If you only hear of failures under warranty, say so here. These are the product's own settings, "
            "so its MTBF and every study follow them too."
        )
        first, second, third = st.columns(3)
        values = {
            "warranty_months": first.number_input(
                "Warranty, months", 0, 1200, now.warranty_months or 0, help="From delivery. 0 for no limit."
            )
            or None,
            "reporting_fraction": second.number_input(
                "Share of failures reported to you",
                min(0.01, now.reporting_fraction),
                1.0,
                float(now.reporting_fraction),
                0.05,
                "%g",
                help="The reporting fraction.",
            ),
            "commissioning_delay_days": third.number_input(
                "Days from delivery to service",
                0,
                3650,
                now.commissioning_delay_days,
                help="The commissioning delay, for deliveries with no in-service date.",
            ),
        }
        with st.container(horizontal=True):
            saving = st.form_submit_button("Save settings", type="primary")
            suggested = st.form_submit_button("Save with Goble and Bukowski's 0.7 and three months")
        if saving or suggested:
            with notices.refusals():
                settings = now.changed(**values | (SUGGESTED_SETTINGS if suggested else {}))
                fleet.save_product_settings(workspace, product, settings, replacing=shown)
                notices.done(f"Saved the settings of {product}.")


def _calculation(result: Apportionment) -> None:
    product, fraction = result.product, result.settings.reporting_fraction
    hours, initial = show.hours(product.hours / fraction), show.figure(result.initial_fit, 4)
    ran = f"The units ran {hours}{' under warranty' if result.settings.warranty_months else ''}"
    if fraction < 1:
        ran += f", and you hear of {show.percent(fraction)} of their failures"
        hours = f"({fraction:g} × {hours})"
    uplift = (
        f"With {result.never_failed:,} listed, the product's rate is {initial} × "
        f"{result.fit / result.initial_fit:.3f} = **{show.figure(result.fit, 4)} FIT**."
        if result.never_failed
        else "None is listed for this product."
    )
    st.markdown(
        f"1. {ran}. The initial rate is {product.relevant:,} ÷ {hours} = **{initial} FIT**, which is "
        "failures per thousand million hours.\n"
        "2. A changed share stands as given. The other components that failed share the rest by count.\n"
        "3. A component that never failed still could, so each adds "
        f"{show.percent(warranty.NEVER_FAILED_SHARE)} of the initial rate. {uplift}"
    )
