"""Splitting and filtering the fleet, and each product's settings."""

from dataclasses import dataclass

import streamlit as st

from reliability.analysis import fleet
from reliability.analysis.workspaces import Workspace
from reliability.domain.settings import ProductSettings
from reliability.ui import edits, filters, notices


@dataclass(frozen=True)
class View:
    by: str
    where: dict[str, list[str]]
    failure_terminated: bool


def view(workspace: Workspace) -> View:
    columns = fleet.split_columns(workspace)
    if product := st.query_params.pop("product", None):
        st.session_state.update(mtbf_filters=["product"], mtbf_where_product=[product])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        by = st.selectbox("Split by", columns, width=200, key="mtbf_by")
        where = filters.by_column(workspace, columns, key="mtbf", placeholder="Whole fleet", width=280)
        with st.popover("More"):
            failure_terminated = st.checkbox(
                "The watch ended at a failure",
                help="Failure-terminated data, as in a test stopped at the nth failure. Field data are "
                "counted up to a date, so leave this off for them.",
            )
    return View(by, where, failure_terminated)


def product_settings(workspace: Workspace) -> None:
    with st.expander("Product settings: duty, commissioning, life and warranty", icon=":material/tune:"):
        product = st.selectbox("Product", fleet.product_names(workspace), width=320, key="settings_product")
        stored = fleet.product_settings(workspace, product)
        shown = edits.as_shown(f"settings_{product}", stored)
        with st.form(f"settings_form_{product}", border=False):
            values = _settings_fields(stored)
            if st.form_submit_button("Save settings", type="primary"):
                with notices.refusals():
                    fleet.save_product_settings(
                        workspace, product, ProductSettings.checked(**values), replacing=shown
                    )
                    notices.done(f"Saved the settings of {product}.")


def _settings_fields(now: ProductSettings) -> dict[str, object]:
    first, second, third = st.columns(3)
    return {
        "hours_per_day": first.number_input(
            "Running hours a day",
            0.01,
            24.0,
            float(now.hours_per_day),
            1.0,
            "%g",
            help="The duty, for deliveries that don't state their own.",
        ),
        "commissioning_delay_days": first.number_input(
            "Days from delivery to service",
            0,
            3650,
            now.commissioning_delay_days,
            help="Commissioning delay, for deliveries with no in-service date. For warranty data, Goble and "
            "Bukowski take three months (91 days).",
        ),
        "warranty_months": second.number_input(
            "Warranty, months",
            0,
            1200,
            now.warranty_months or 0,
            help="If you only hear of failures under warranty: hours and failures stop counting "
            "this long after delivery. 0 for no limit.",
        )
        or None,
        "reporting_fraction": second.number_input(
            "Share of failures reported to you",
            0.01,
            1.0,
            float(now.reporting_fraction),
            0.05,
            "%g",
            help="Reporting fraction, which scales the hours. Goble and Bukowski take 0.7 for warranties.",
        ),
        "life_limit_hours": third.number_input(
            "Stated life, operating hours",
            0.0,
            None,
            now.life_limit_hours or 0.0,
            1000.0,
            "%.0f",
            help="Life limit, which tells premature from acceptable wear-out in the review. 0 for none.",
        )
        or None,
        "scrapped_on_failure": third.radio(
            "A failed unit is",
            (False, True),
            int(now.scrapped_on_failure),
            horizontal=True,
            format_func=lambda scrapped: "scrapped" if scrapped else "repaired",
            help="A scrapped unit's hours stop at its failure.",
        ),
    }
