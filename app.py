import streamlit as st

from reliability.analysis.overview import overview
from reliability.ui import notices, shell
from reliability.ui.overview import standing, welcome

with shell.page("") as context:
    name = context.workspace.name
    now = overview(context.workspace, context.as_of, context.confidence)
    if not (now.fleet.logs.has_hours or now.studies):
        notices.answer("Does your product meet the customer's availability target? Your field data can tell.")
        st.markdown(
            "fieldrel turns delivery and failure logs into MTBF with confidence bounds, finds the cheapest "
            "configuration that meets the target, and writes the report. Choose where to start."
        )
        welcome.ways_in(name)
        if now.attention:
            standing.attention(now.attention)
        st.stop()

    welcome.example_note(name)
    standing.verdicts(now.studies)
    standing.fleet_figures(now)
    standing.attention(now.attention)
    with st.expander("Examples and your own logs", icon=":material/explore:"):
        welcome.ways_in(name)
