"""The fields of a customer's requirement, and the forms that start a study."""

from typing import Any

import streamlit as st

from reliability.analysis.fleet import product_names
from reliability.analysis.studies.edits import TargetForm, starter_study, target_fraction
from reliability.analysis.studies.saved import parse_study, save_study
from reliability.analysis.workspaces import Workspace
from reliability.domain.quantities import DEFAULT_CONFIDENCE, HOURS_PER_YEAR, from_percent, in_percent
from reliability.domain.study import MOST_INSTALLED, Study
from reliability.ui import notices, selection

_TARGET_FORMS: dict[TargetForm, str] = {
    "fraction": "a fraction, like 0.999",
    "percent": "a percentage, like 99.9",
    "minutes": "minutes of downtime a year",
    "hours": "hours of downtime a year",
}
_TARGET_SCOPES = {"product": "the whole installation", "system": "each system"}
_MTTR_SOURCES = {
    "typed": "as typed here",
    "mean": "mean of the logged repairs",
    "worst": "worst logged repair",
}


def fields(study: Study | None) -> dict[str, Any]:
    """The requirement's inputs, for use inside a form. ``target`` still has to go through `values`."""
    first, second, third = st.columns(3)
    name = first.text_input("Study name", study.name if study else "", placeholder="Tender or contract")
    customer = second.text_input(
        "Customer",
        study.customer if study else "",
        help="As the delivery log spells it. A report shows details of this customer's failures only.",
    )
    first, second, third = st.columns(3)
    target = first.number_input(
        "Availability target", 0.0, value=study.target if study else 0.999, step=1e-4, format="%.10g"
    )
    form = second.selectbox("Written as", list(_TARGET_FORMS), format_func=_TARGET_FORMS.__getitem__)
    target_per = third.selectbox(
        "Applies to",
        list(_TARGET_SCOPES),
        list(_TARGET_SCOPES).index(study.target_per) if study else 0,
        _TARGET_SCOPES.__getitem__,
        help="A target for each system is raised to the number of systems needed: 0.99995 for each of 20 "
        "is 0.9990005 for the installation.",
    )
    first, second, third = st.columns(3)
    mttr_hours = first.number_input(
        "Hours to repair",
        0.0,
        value=float(study.mttr_hours or 24) if study else 24.0,
        step=1.0,
        format="%g",
        help="MTTR: from a system failing to its running again on site, travel and spares included.",
    )
    mttr_source = second.selectbox(
        "Repair time to use",
        list(_MTTR_SOURCES),
        list(_MTTR_SOURCES).index(study.mttr_source) if study else 0,
        _MTTR_SOURCES.__getitem__,
        help="Logged repairs are the repair_hours of the relevant failures of this study's products.",
    )
    left, right = third.columns(2)
    confidence = left.number_input(
        "Confidence, %",
        50.0,
        value=in_percent(study.confidence if study else DEFAULT_CONFIDENCE),
        format="%g",
        help="How sure the evidence must make you before the target counts as met.",
    )
    period_hours = right.number_input(
        "Period, hours",
        value=float(study.period_hours if study else HOURS_PER_YEAR),
        format="%.0f",
        help="The stretch over which the risk of an outage is given. A year is 8,760 hours.",
    )
    return {
        "name": name,
        "customer": customer,
        "target": (target, form),
        "target_per": target_per,
        "mttr_hours": mttr_hours,
        "mttr_source": mttr_source,
        "confidence": from_percent(confidence),
        "period_hours": period_hours,
    }


def values(entered: dict[str, Any]) -> dict[str, Any]:
    return entered | {
        "target": target_fraction(*entered["target"]),
        "name": entered["name"].strip() or "Study",
    }


def new_study(workspace: Workspace) -> None:
    products = product_names(workspace)
    with st.form("new_study"):
        entered = fields(None)
        left, right = st.columns([2, 1])
        chosen = left.multiselect(
            "Products in one system",
            products,
            products if len(products) <= 3 else [],
            help="A system works only while all of these work. Quantities, further systems and units "
            "without field data can be added afterwards.",
        )
        required = right.number_input("Systems the customer needs working", 1, MOST_INSTALLED - 2, 1)
        if st.form_submit_button("Create study", type="primary"):
            with notices.refusals():
                open_new(workspace, starter_study(chosen, required, **values(entered)))
    study_upload(workspace)


def study_upload(workspace: Workspace) -> None:
    with st.expander("Or open a study file", icon=":material/upload_file:"):
        st.caption("It is judged on this workspace's logs and product settings, not on any that it names.")
        file = st.file_uploader("Study file", type="toml", label_visibility="collapsed")
        if file and st.button("Add this study"):
            with notices.refusals():
                open_new(workspace, parse_study(file.name, file.getvalue()))


def open_new(workspace: Workspace, study: Study) -> None:
    save_study(workspace, study)
    selection.select(study=study.name)
    st.session_state.pop("study_view", None)
    notices.done(f"Saved the study “{study.name}”.")
