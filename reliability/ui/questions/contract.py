"""Can we show the MTBF that the contract names?"""

import streamlit as st

from reliability.analysis.questions.contract_mtbf import assess_contract_mtbf, contract_subjects
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.charts.questions import passing_chart
from reliability.domain import quantities as show
from reliability.domain.study import ContractMtbf
from reliability.ui import notices, tables
from reliability.ui.questions import proof
from reliability.ui.questions.asking import Asking, lead, method, percentage, say


def answer(asking: Asking, option: ConfigurationResult) -> None:
    top = st.container()
    terms = _terms(asking, option)
    if terms is None:
        top.markdown("Type the MTBF that the contract names, to see whether the field data show it.")
        asking.offer_to_keep("contract", contract_mtbf=None)
        return
    found = assess_contract_mtbf(asking.context.workspace, asking.result, terms)
    with top:
        notices.verdict(found.verdict, found.sentence)
    asking.offer_to_keep("contract", contract_mtbf=terms)
    if found.proof.steps:
        lead("From service alone")
        say(found.proof.sentence)
        proof.steps(found.proof, key="contract_proof")

    plan = found.plan
    lead("By a demonstration test")
    say(found.plan_sentence)
    row = st.container(horizontal=True, vertical_alignment="bottom")
    on_test = row.number_input("Number on test", 1, value=10, key="on_test", width=200)
    row.markdown(f"Running day and night, {on_test:,} would take **{show.duration(plan.hours / on_test)}**.")
    tables.chart(passing_chart(found), alt="The chance of passing the test, against the true MTBF")
    method(
        "This is the shortest fixed-length test, in the manner of MIL-HDBK-781, that keeps both risks within "
        f"their limits. It runs for {show.figure(plan.hours / plan.lower_mtbf, 4)} times the contractual "
        "MTBF, failed items are repaired or replaced, and the failure rate is taken as constant. The risks "
        "shown are the true ones, from the Poisson distribution."
    )


def _terms(asking: Asking, option: ConfigurationResult) -> ContractMtbf | None:
    saved = asking.study.contract_mtbf
    kept = saved or ContractMtbf(hours=1)
    subjects = contract_subjects(asking.study)
    usual = kept.of if kept.of in subjects else option.configuration.systems[0]
    left, middle, right = st.columns(3, vertical_alignment="bottom")
    hours = left.number_input(
        "MTBF in the contract, hours",
        min_value=1.0,
        value=float(saved.hours) if saved else None,
        step=1000.0,
        format="%.0f",
        key=asking.key("contract_hours"),
        help="The lower test MTBF: the least that the customer will accept.",
    )
    subject = middle.selectbox(
        "Of one", subjects, subjects.index(usual or subjects[0]), key=asking.key("contract_of")
    )
    with right.popover("Terms of the test"):
        ratio = st.number_input(
            "A product this many times better should pass",
            1.05,
            100.0,
            float(kept.discrimination_ratio),
            0.5,
            "%g",
            key=asking.key("ratio"),
            help="The discrimination ratio: upper ÷ lower test MTBF. A lower one takes a longer test.",
        )
        supplier = percentage(
            "Supplier's risk",
            kept.supplier_risk,
            0.1,
            49.0,
            key=asking.key("alpha"),
            help="Producer's risk α: of failing that better product.",
        )
        customer = percentage(
            "Customer's risk",
            kept.customer_risk,
            0.1,
            49.0,
            key=asking.key("beta"),
            help="Consumer's risk β: of passing one that only just has the contract's MTBF.",
        )
    if hours is None:
        return None
    # A study of one system needn't name it, and so survives its being renamed.
    implied = list(asking.study.systems) == [subject] and kept.of is None
    return ContractMtbf.checked(
        hours=hours,
        of=None if implied else subject,
        discrimination_ratio=ratio,
        supplier_risk=supplier,
        customer_risk=customer,
    )
