"""A part's characteristic life, from one of its records."""

import pandas as pd
import streamlit as st

from reliability.analysis.parts.life import LEAST_SHAPE, MOST_SHAPE, wear_out
from reliability.charts.parts import apparent_rate
from reliability.domain import quantities as show
from reliability.domain.parts import LifeUnit
from reliability.ui import notices, tables
from reliability.ui.text import plain

MOST_OFFERED = 200


def show_tab(records: pd.DataFrame, unit: LifeUnit) -> None:
    usable = records.dropna(subset=["failures", "population", "exposure"]).query("failures > 0 < population")
    offered = {
        f"{row['source']}, {row['environment']}: {row['failures']:,} of {row['population']:,} failed in "
        f"{show.figure(row['exposure'])} {unit}": row
        for row in usable.nlargest(MOST_OFFERED, "failures").to_dict("records")
    }
    if not offered:
        st.info("A life needs a record with a population and at least one failure, and this part has none.")
        return
    with st.container(horizontal=True):
        record = offered[st.selectbox("Record", list(offered))]
        shape = st.number_input(
            "How sharply it wears out",
            float(LEAST_SHAPE),
            float(MOST_SHAPE),
            3.0,
            0.5,
            "%g",
            width=240,
            help="The Weibull shape, which you must know from elsewhere, such as the Trends page. 1 is no "
            "wear-out; NPRD-95 takes 3 for motors.",
        )
    wear = wear_out(record["failures"], record["population"], record["exposure"], shape, unit)
    life = wear.life
    st.markdown(f"**{plain(wear.sentence)}**")
    notices.caveats(wear.caveats)
    tables.chart(apparent_rate(wear), alt="The failure rate by age when failed parts are replaced")
    st.caption(
        f"{show.percent(life.failures / life.population)} of the population failed, which with replacement "
        f"takes {show.figure(life.age_ratio)} of the characteristic life. Each part ran "
        f"{show.figure(life.hours_each)} {unit}, so that life is {show.figure(life.hours_each)} ÷ "
        f"{show.figure(life.age_ratio)} = {show.figure(life.scale_hours)} {unit}, and the mean life is "
        f"{show.figure(life.mean_hours)}. This assumes that all were new at the start and ran equally long."
    )
