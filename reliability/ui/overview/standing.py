"""Verdicts, fleet figures and what needs attention."""

from collections.abc import Sequence

import streamlit as st

from reliability.analysis.overview import COMPARED_DAYS, Overview, StudyStanding
from reliability.analysis.studies.verdicts import headline
from reliability.domain import quantities as show
from reliability.domain.problems import Attention
from reliability.ui import navigation, notices
from reliability.ui.text import plain

ATTENTION_SHOWN = 6


def verdicts(studies: Sequence[StudyStanding]) -> None:
    st.subheader("Customers' targets", anchor=False)
    if not studies:
        st.markdown(
            "No study yet. A study compares redundancy configurations with a customer's availability target."
        )
        navigation.link("configurations", "Start a study")
    for standing in studies:
        study, result = standing.study, standing.result
        with st.container(gap="xsmall"):
            named = study.name if study.customer in study.name else f"{study.name} ({study.customer})"
            navigation.link("configurations", f"**{plain(named)}**", study=study.name)
            if result and result.featured:
                notices.verdict(result.featured.verdict, headline(result))
                for caveat in standing.rate_caveats:
                    st.caption(f":material/warning: {plain(caveat)}")
            else:
                st.info(plain(headline(result) if result else standing.refusal), icon=":material/info:")


def fleet_figures(overview: Overview) -> None:
    total, change = overview.fleet.total, overview.mtbf_change
    st.subheader("Fleet", anchor=False)
    with st.container(horizontal=True):
        st.metric(
            "MTBF",
            show.hours(total.estimate.mtbf) if total.relevant else "no failure",
            None if change is None else f"{change:+.1%} in {COMPARED_DAYS} days",
            help="Mean time between failures: all operating hours ÷ all relevant failures",
            border=True,
            height="stretch",
        )
        for label, value, meaning in (
            (
                f"At least ({show.percent(overview.fleet.confidence)})",
                show.hours_at_least(total.estimate.lower),
                "One-sided chi-square lower bound on MTBF",
            ),
            (
                "Units",
                f"{total.units:,}",
                f"Put into service so far. They have run {show.hours(total.hours)}.",
            ),
            (
                "Relevant failures",
                f"{total.relevant:,}",
                f"{total.non_relevant:,} more are excluded as non-relevant.",
            ),
        ):
            st.metric(label, value, help=meaning, border=True, height="stretch")
    if overview.fleet.caveats:
        st.caption(plain(" ".join(overview.fleet.caveats)))


def attention(items: Sequence[Attention]) -> None:
    st.subheader("Needs attention", anchor=False)
    if not items:
        st.markdown(":material/check_circle: Nothing at the moment.")
    _list(items[:ATTENTION_SHOWN])
    if more := items[ATTENTION_SHOWN:]:
        # A large fleet can have hundreds, so they are drawn only when asked for.
        folded = st.expander(f"{len(more):,} more", key="more_attention", on_change="rerun")
        if folded.open:
            with folded:
                _list(more)


def _list(items: Sequence[Attention]) -> None:
    for item in items:
        text, link = st.columns([4, 1], vertical_alignment="center")
        sign = ":red[:material/priority_high:]" if item.urgent else ":gray[:material/arrow_right:]"
        text.markdown(f"{sign} {plain(item.message)}")
        with link:
            if item.as_of:
                notices.as_of_button(item.as_of)
            else:
                navigation.link(item.page, None, **dict(item.query))
