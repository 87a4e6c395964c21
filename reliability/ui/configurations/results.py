"""A study's table of configurations, and one configuration close up."""

import pandas as pd
import streamlit as st

from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.analysis.studies.verdicts import rate_source, verdict_sentence
from reliability.charts.block_diagram import block_diagram
from reliability.domain import quantities as show
from reliability.domain.study import Block
from reliability.ui import navigation, notices, tables
from reliability.ui.text import plain


def comparison(result: StudyResult) -> None:
    level = show.percent(result.study.confidence)
    frame = pd.DataFrame(
        {
            "Configuration": option.name,
            "Layout": option.configuration.layout,
            "Verdict": notices.VERDICT_SIGNS[option.verdict]
            + (", cheapest" if option is result.cheapest else ""),
            "Availability": show.availability(option.unavailability),
            f"At least ({level})": show.availability(option.conservative_unavailability),
            "Downtime a year": show.downtime_a_year(option.unavailability),
            "Systems": option.installed,
            **({"Cost": option.cost} if result.study.costs.given else {}),
        }
        for option in result.configurations
    )
    tables.table(
        frame,
        f"{result.study.name} configurations",
        key="configurations",
        columns={
            "Layout": st.column_config.TextColumn(
                help="Groups × systems needed of systems installed (k out of n)"
            ),
            "Verdict": st.column_config.TextColumn(
                help="Met: even the conservative figure meets it. Missed: even the best case fails it."
            ),
            "Availability": st.column_config.TextColumn(help="Intrinsic availability at the planning rate"),
            f"At least ({level})": st.column_config.TextColumn(help="At the conservative rate"),
            "Cost": tables.whole_numbers(),
        },
    )


def close_up(result: StudyResult) -> ConfigurationResult:
    """Lets the user choose a configuration, the featured one at first, and shows how it is built."""
    names = [option.name for option in result.configurations]
    featured = result.featured
    name = st.selectbox(
        "Look closer at",
        names,
        names.index(featured.name) if featured else 0,
        lambda name: result[name].configuration.title,
        width=420,
    )
    option = result[name]
    if option is not featured:
        notices.verdict(option.verdict, verdict_sentence(result, option))
    tables.chart(block_diagram(result, option), alt=f"Block diagram: {option.configuration.layout}")
    with st.expander("How this was calculated", icon=":material/function:"):
        _calculation(result, option)
    return option


def _calculation(result: StudyResult, option: ConfigurationResult) -> None:
    st.markdown("**1. Each system's failure rate** is the sum of its units' rates, per million hours.")
    for system in option.rates:
        _rates(result, option, system)
    with st.container(horizontal=True):
        for product in result.evidence.products[:12]:
            navigation.link("mtbf", f"Rows behind {plain(product.name)}", product=product.name)

    st.markdown(f"**2. One system** is down for MTTR = {show.hours(result.mttr_hours)} at each failure.")
    for system, down in option.system_unavailabilities.items():
        load = rf"{option.rates[system].planning:.5g} \times 10^{{-6}} \times {result.mttr_hours:g}"
        st.caption(plain(system))
        st.latex(
            r"q = \frac{\lambda \cdot \text{MTTR}}{1 + \lambda \cdot \text{MTTR}}"
            rf" = \frac{{{load}}}{{1 + {load}}} = {_power(down)}"
        )

    st.markdown("**3. A group** is down when more systems are down than it has spares.")
    for block, down in zip(option.configuration.blocks, option.group_unavailabilities, strict=True):
        st.caption(plain(f"{block.layout} {block.system}"))
        st.latex(rf"U = {_group_formula(block)} = {_power(down)}")

    st.markdown("**4. Groups in series** must all be up.")
    product_of_groups = " ".join(
        f"(1 - {_power(down)})" + (f"^{{{block.count}}}" if block.count > 1 else "")
        for block, down in zip(option.configuration.blocks, option.group_unavailabilities, strict=True)
    )
    st.latex(rf"A = {product_of_groups} = \text{{{show.availability(option.unavailability)}}}")
    st.markdown(
        f"**5. The verdict** repeats this with the other two rates, against {show.target(option.target)}. "
        f"The conservative rate gives {show.availability(option.conservative_unavailability)} and the "
        f"observed rate {show.availability(option.observed_unavailability)}, so it is {option.verdict}."
    )


def _rates(result: StudyResult, option: ConfigurationResult, system: str) -> None:
    rates = option.rates[system]
    frame = pd.DataFrame(
        {
            "Unit": unit.name,
            "Quantity": unit.quantity,
            "Rate from": rate_source(result.study, unit.name),
            "Hours": unit.hours if unit.evidence else None,
            "Failures": unit.failures if unit.evidence else None,
            "Observed rate": unit.observed_rate,
            "Planning rate": unit.planning_rate,
        }
        for unit in rates.units
    )
    rate = st.column_config.NumberColumn(format="%,.4f")
    columns = {
        "Hours": tables.whole_numbers(),
        "Failures": tables.whole_numbers(),
        "Observed rate": rate,
        "Planning rate": rate,
    }
    tables.table(frame, f"{system} rates", columns=columns)
    st.markdown(
        f"{plain(system)}: observed **{show.figure(rates.observed, 5)}**, the best case; planning "
        f"**λ = {show.figure(rates.planning, 5)}**, which allows something for units that have never failed; "
        f"conservative **{show.figure(rates.conservative, 5)}**, the upper limit at "
        f"{show.percent(rates.confidence)} confidence (Fay and Feuer)."
    )


def _group_formula(block: Block) -> str:
    n, first = block.installed, block.installed - block.required + 1
    if block.standby or block.crews or block.common_cause:
        return rf"P(\text{{{first} or more down, from the repair chain}})"
    return rf"\sum_{{j={first}}}^{{{n}}} \binom{{{n}}}{{j}} q^j (1-q)^{{{n}-j}}"


def _power(value: float) -> str:
    mantissa, exponent = f"{value:.4e}".split("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if value else "0"
