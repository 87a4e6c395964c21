"""What the exclusions do to MTBF."""

import pandas as pd
import streamlit as st

from reliability.analysis import review
from reliability.analysis.mtbf import FleetMtbf
from reliability.analysis.workspaces import Workspace
from reliability.charts.exclusions import exclusion_effect
from reliability.domain import quantities as show
from reliability.domain.scope import NOT_RECORDED
from reliability.ui import tables

MOST_DRAWN = 25


def show_effect(workspace: Workspace, fleet: FleetMtbf) -> None:
    if not fleet.total.non_relevant:
        st.markdown("Nothing is excluded, so every failure counts against MTBF.")
        return
    st.markdown(
        f"**{show.percent(fleet.total.non_relevant / fleet.total.failures, 2)} of failures are excluded.** "
        "A customer's engineer will ask what the figures would be if they all counted."
    )
    affected = [group for group in fleet.groups if group.non_relevant and group.hours]
    if affected:
        most = sorted(affected, key=lambda group: -group.non_relevant)[:MOST_DRAWN]
        tables.chart(exclusion_effect(most), alt="Each product's MTBF bound before and after the exclusions")
    _by_product(fleet)
    st.subheader("Why they are excluded", anchor=False)
    frame = pd.DataFrame(
        {
            "Category": each.category or NOT_RECORDED,
            "Failures": each.failures,
            "Decided here": each.failures - each.from_the_log,
            "Taken from the log": each.from_the_log,
        }
        for each in review.exclusions(workspace, fleet.as_of)
    )
    tables.table(frame, "Exclusions by category")
    _calculation(fleet)


def _by_product(fleet: FleetMtbf) -> None:
    level = show.percent(fleet.confidence)
    frame = pd.DataFrame(
        {
            "Product": group.name,
            "Failures": group.failures,
            "Excluded": group.non_relevant,
            "MTBF if all counted": group.estimate_without_exclusions.mtbf,
            "MTBF as reviewed": group.estimate.mtbf,
            "At least, if all counted": show.whole_at_least(group.estimate_without_exclusions.lower),
            "At least, as reviewed": show.whole_at_least(group.estimate.lower),
        }
        for group in (fleet.total, *fleet.groups)
    )
    bound = f"Hours. One-sided {level} chi-square lower bound"
    columns = {
        header: tables.whole_numbers(bound if "least" in header else "Hours" if "MTBF" in header else None)
        for header in frame.columns[1:]
    }
    tables.table(frame, "Effect of exclusions on MTBF", columns=columns)


def _calculation(fleet: FleetMtbf) -> None:
    total = fleet.total
    if not total.hours:
        return
    with st.expander("How this was calculated"):
        hours = show.hours(total.hours)
        reviewed = (
            f"{hours} ÷ {total.relevant:,} = **{show.hours(total.estimate.mtbf)}**"
            if total.relevant
            else "no failure counts, so there is only a lower bound"
        )
        st.markdown(
            f"- If all counted: {hours} ÷ {total.failures:,} = "
            f"**{show.hours(total.estimate_without_exclusions.mtbf)}**.\n"
            f"- As reviewed, with {total.non_relevant:,} excluded: {reviewed}.\n\n"
            "An exclusion changes the count, not the hours. The MTBF page explains the bounds."
        )
