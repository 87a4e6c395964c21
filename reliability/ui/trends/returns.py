"""The tabs on returns: by shipment, to come, by group and by cause."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from reliability.analysis.trends import FALSE_ALARM_RATE
from reliability.analysis.trends.comparison import compare
from reliability.analysis.trends.returns import (
    CAUSES,
    MOST_COHORTS,
    MOST_PERIODS_AHEAD,
    Cohort,
    ReturnsForecast,
    forecast_returns,
    pareto,
    pareto_sentence,
    returns_by_shipment,
    shipments_sentence,
    untraced_failures,
)
from reliability.charts.returns import comparison_chart, forecast_chart, pareto_chart, returns_heat_map
from reliability.domain import quantities as show
from reliability.domain.errors import NoEstimateError
from reliability.ui import notices, tables
from reliability.ui.text import plain
from reliability.ui.trends import choices
from reliability.ui.trends.choices import Subject

MOST_DRAWN = 25


def shipments_tab(subject: Subject) -> None:
    top = st.container()
    step = choices.step("trends_shipment_step")
    cohorts = returns_by_shipment(subject.workspace, subject.own, step)
    with top:
        notices.answer(shipments_sentence(cohorts))
        if untraced := untraced_failures(subject.workspace, subject.own, step):
            notices.caveats([f"{show.counted(untraced, 'relevant failure')} can't be traced to a shipment."])
    if cohorts:
        shipments(cohorts, step, f"{subject.product} returns by shipment")


def shipments(cohorts: Sequence[Cohort], period: str, title: str) -> None:
    drawn = cohorts[-MOST_COHORTS:]
    tables.chart(returns_heat_map(drawn, period), alt="Heat map of returns by shipment and age")
    latest = f" These are the latest {len(drawn)} {period}s." if len(drawn) == MOST_COHORTS else ""
    st.caption(
        "A blue row points to a bad shipment, a blue column to an age at which units fail, and a blue "
        f"diagonal to something that happened on one date.{latest}"
    )
    frame = pd.DataFrame(
        {"Shipped in": each.name, "Units": each.shipped, "Returns": sum(each.returns)}
        | {f"Age {age}": count for age, count in enumerate(each.returns, each.first_age)}
        for each in cohorts
    )
    with st.expander("The figures", icon=":material/table:"):
        tables.table(frame, title)


def forecast_tab(subject: Subject) -> None:
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        months, cost = forecast_choices("Months", key="trends")
        relevant_only = st.checkbox(
            "Relevant failures only",
            key="trends_forecast_relevant",
            persist_state="page",
            help="Otherwise returns such as “no fault found” count too, since they also cost money.",
        )
    try:
        result = forecast_returns(
            subject.workspace,
            subject.scope,
            subject.product,
            subject.confidence,
            months=months,
            relevant_only=relevant_only,
        )
    except NoEstimateError as reason:
        with top:
            notices.answer(str(reason))
        return
    with top:
        notices.answer(result.sentence(cost))
    forecast(result, cost, "Month ending", f"{subject.product} forecast")


def forecast_choices(periods: str, *, key: str) -> tuple[int, float | None]:
    ahead = st.number_input(
        f"{periods} ahead", 1, MOST_PERIODS_AHEAD, 12, width=160, key=f"{key}_ahead", persist_state="page"
    )
    cost = st.number_input(
        "Cost of a return",
        0.0,
        value=None,
        step=10.0,
        format="%g",
        placeholder="Any currency",
        width=200,
        key=f"{key}_cost",
        persist_state="page",
    )
    return ahead, cost


def forecast(result: ReturnsForecast, cost: float | None, period: str, title: str) -> None:
    tables.chart(forecast_chart(result, period), alt="Expected returns in each coming period")
    st.caption(
        f"{plain(result.basis)} The interval allows for chance and for the limited evidence, but not for a "
        "new kind of failure. Units not yet in service are not in it."
    )
    frame = pd.DataFrame(
        {period: name, "Returns": each.value, "From": each.lower, "To": each.upper}
        | {"Returns so far": total.value, "So far, from": total.lower, "So far, to": total.upper}
        | ({"Cost": cost * each.value, "Cost so far": cost * total.value} if cost else {})
        for name, each, total in zip(
            result.periods, result.figures.periods, result.figures.cumulative, strict=True
        )
    )
    columns = dict.fromkeys(("Returns", "Returns so far"), st.column_config.NumberColumn(format="%,.1f"))
    with st.expander("The figures", icon=":material/table:"):
        tables.table(
            frame, title, columns=columns | dict.fromkeys(("Cost", "Cost so far"), tables.whole_numbers())
        )


def comparison_tab(subject: Subject) -> None:
    top, columns = st.container(), subject.columns
    by = st.selectbox(
        "Compare by", columns, columns.index("batch"), width=240, key="trends_compare", persist_state="page"
    )
    result = compare(subject.workspace, subject.scope, subject.product, by, subject.confidence)
    with top:
        notices.answer(result.sentence)
    if len(result.groups) < 2:
        return
    with top:
        notices.caveats(result.caveats)
    tables.chart(comparison_chart(result.groups[:MOST_DRAWN]), alt="Failure rate of each group")
    if len(result.groups) > MOST_DRAWN:
        st.caption(f"The chart has the {MOST_DRAWN} worst of {len(result.groups):,}. The figures have all.")
    frame = pd.DataFrame(
        {
            f"{by.capitalize()} ": group.tally.name,
            "Units": group.tally.units,
            "Hours": group.tally.hours,
            "Failures": group.tally.relevant,
            "MTBF, h": group.estimate.mtbf,
            "Times the others": group.rate_ratio,
            "Chance": group.p_value,
            "Standing": group.standing.capitalize(),
        }
        for group in result.groups
    )
    with st.expander("The figures, and how they were calculated", icon=":material/table:"):
        tables.table(
            frame,
            f"{subject.product} by {by}",
            key="trends_comparison",
            columns={
                **dict.fromkeys(("Units", "Hours", "MTBF, h"), tables.whole_numbers()),
                "Times the others": st.column_config.NumberColumn(
                    format="%.2f", help="Ratio of failure rates"
                ),
                "Chance": st.column_config.NumberColumn(
                    format="%.4f", help="Exact two-sided binomial p-value, with Bonferroni's correction"
                ),
            },
        )
        st.markdown(
            "Each group's share of the failures is tested against its share of the hours, allowing for there "
            f"being {len(result.groups):,} groups. If they are all alike, the chance of any standing out is "
            f"at most {show.percent(FALSE_ALARM_RATE)}. Where failures have ages, it must also stand out "
            "against units of the same age."
        )


def causes_tab(subject: Subject) -> None:
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        cause = st.radio("Rank by", CAUSES, horizontal=True, key="trends_cause", persist_state="page")
        everything = st.checkbox(
            "Include non-relevant failures", key="trends_all_causes", persist_state="page"
        )
    bars = pareto(subject.workspace, subject.own, cause, relevant_only=not everything)
    with top:
        notices.answer(pareto_sentence(bars, cause))
    if not bars:
        return
    tables.chart(pareto_chart(bars[:MOST_DRAWN]), alt=f"Pareto chart of failures by {cause}")
    if len(bars) > MOST_DRAWN:
        st.caption(f"The chart has the first {MOST_DRAWN} of {len(bars):,}. The figures have all.")
    frame = pd.DataFrame(
        [(bar.name, bar.failures, bar.share, bar.cumulative_share) for bar in bars],
        columns=[cause.capitalize(), "Failures", "Share", "Share so far"],
    )
    shares = dict.fromkeys(("Share", "Share so far"), tables.shares())
    with st.expander("The figures", icon=":material/table:"):
        tables.table(frame, f"{subject.product} failures by {cause}", columns=shares)
