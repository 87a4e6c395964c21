"""Each product's finding, and how findings are reached."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd
import streamlit as st

from reliability.analysis.trends import FALSE_ALARM_RATE, Finding, Kind
from reliability.domain import quantities as show
from reliability.ui import tables
from reliability.ui.text import plain

MOST_LISTED = 8

_Colour = Literal["red", "orange", "green", "blue", "gray"]
_BADGES: dict[Kind, tuple[_Colour, str]] = {
    Kind.WEARING_OUT: ("red", "hourglass_bottom"),
    Kind.WORSENING: ("red", "trending_down"),
    Kind.EARLY_LIFE: ("orange", "warning"),
    Kind.IMPROVING: ("blue", "trending_up"),
    Kind.STEADY: ("green", "check"),
    Kind.TOO_LITTLE_DATA: ("gray", "help"),
    Kind.NO_DATES: ("gray", "event_busy"),
}


def listed(findings: Sequence[Finding]) -> None:
    with st.container(border=True):
        for finding in findings[:MOST_LISTED]:
            name, badge, sentence = st.columns([2, 2.7, 5.7], vertical_alignment="center")
            colour, icon = _BADGES[finding.kind]
            name.markdown(f"**{plain(finding.product)}**")
            badge.badge(finding.kind.capitalize(), icon=f":material/{icon}:", color=colour)
            sentence.markdown(plain(finding.sentence))
    more = len(findings) > MOST_LISTED
    label = f"All {len(findings):,} products, and how this was tested" if more else "How this was tested"
    with st.expander(label, icon=":material/function:"):
        _tests(findings)


def _tests(findings: Sequence[Finding]) -> None:
    st.markdown(
        "If the failure rate is constant, failures spread evenly over the fleet's operating hours, whether "
        "those are lined up by the units' age or by date. Three tests look for an uneven spread, each at "
        f"{show.percent(FALSE_ALARM_RATE / 3)}. So a product whose rate really is constant gets another "
        f"finding at most **{show.percent(FALSE_ALARM_RATE)}** of the time. “Steady” means that no change "
        "was found, not that there can be none."
    )
    frame = pd.DataFrame(
        {
            "Product": each.product,
            "Finding": each.kind.capitalize(),
            "Failures with an age": each.by_age.failures if each.by_age else 0,
            "Trend with age": each.by_age and each.by_age.laplace,
            "Chance, age": each.by_age and each.by_age.p_value,
            "Chance, early life": each.by_age and each.by_age.early_p_value,
            "Trend with date": each.by_date and each.by_date.laplace,
            "Chance, date": each.by_date and each.by_date.p_value,
            "In words": each.sentence,
        }
        for each in findings
    )
    laplace = st.column_config.NumberColumn(format="%.2f", help="Laplace statistic: above 0, the rate rises")
    chance = st.column_config.NumberColumn(
        format="%.4f", help="p-value: how often a constant rate would look at least this uneven"
    )
    columns = {name: laplace for name in frame.columns if name.startswith("Trend")}
    columns |= {name: chance for name in frame.columns if name.startswith("Chance")}
    tables.table(frame, "Trend findings", columns=columns)
