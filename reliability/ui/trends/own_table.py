"""A fit to an uploaded table of ages or Nevada chart, which is not stored."""

import streamlit as st

from reliability.analysis.life_tables import CONVENTIONS, Convention, TableLife, life_from_table
from reliability.domain.life_tables import LIFE_KINDS, NEVADA
from reliability.domain.tables import CheckedTable
from reliability.ui import notices, upload
from reliability.ui.text import plain
from reliability.ui.trends import life, returns

_CONVENTION_LABELS = {"intervals": "within its period", "period-end": "at its period's end"}


def section(confidence: float) -> None:
    st.caption(
        "A table of ages has a row a unit: its age, and whether it has failed or is running. A Nevada chart "
        "has a row a shipment period: the units shipped, then the returns in each later period. The file is "
        "analysed here and not added to the workspace."
    )
    table = upload.checked_upload(LIFE_KINDS, key="life_table", label="A table of ages or a Nevada chart")
    if table is None:
        return
    top = st.container()
    convention: Convention = "intervals"
    if table.kind is NEVADA:
        convention = st.radio(
            "A return failed", list(CONVENTIONS), format_func=_CONVENTION_LABELS.get, horizontal=True
        )
    with notices.refusals():
        result = _fitted(table, confidence, convention)
        with top:
            notices.answer(result.life.sentence)
            notices.caveats(result.caveats)
        if result.chart:
            st.caption(plain(result.chart.reading))
        life.fits(result.life, result.modes, key="life_table")
        notices.problems(
            [each for each in result.problems if each not in table.problems], key="life_problems"
        )
        if result.chart:
            returns.shipments(result.chart.cohorts, "period", "Nevada chart by age")
            answer = st.container()
            with st.container(horizontal=True):
                periods, cost = returns.forecast_choices("Periods", key="life_table")
            forecast = result.chart.forecast(result.life, periods)
            with answer:
                notices.answer(forecast.sentence(cost))
            returns.forecast(forecast, cost, "Periods ahead", "Forecast of returns")


def _fitted(table: CheckedTable, confidence: float, convention: Convention) -> TableLife:
    """Remembered, because every click elsewhere on the page comes through here again."""
    asked = (table.rows, confidence, convention)
    if st.session_state.get("life_table_asked") != asked:
        st.session_state["life_table_fit"] = life_from_table(table, confidence, convention=convention)
        st.session_state["life_table_asked"] = asked
    result: TableLife = st.session_state["life_table_fit"]
    return result
