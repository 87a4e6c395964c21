import streamlit as st

from reliability.analysis.studies.verdicts import headline
from reliability.charts.block_diagram import block_diagram
from reliability.ui import navigation, notices, shell, tables
from reliability.ui.report import meeting
from reliability.ui.text import plain

with shell.page("present", bare=True) as context:
    st.html(meeting.LARGE_TYPE)
    dossier = meeting.chosen_dossier(context)
    customer = dossier.imprint.customer
    st.header(plain(dossier.result.study.name + f" · {customer}" * bool(customer)), anchor=False)

    stage, controls = st.columns([10, 3], gap="medium")
    with controls, st.container(border=True, gap="xsmall"):
        result = meeting.what_if(dossier)
    featured = result.featured or dossier.featured
    with stage:
        notices.verdict(featured.verdict, headline(result))
        if result is not dossier.result:
            st.caption(plain(f"This is a what-if, and is not saved. As studied: {headline(dossier.result)}"))
        meeting.figures(result)
        st.markdown(plain(dossier.evidence_sentence))
        notices.caveats(dossier.caveats)
        with st.expander("Block diagram"):
            tables.chart(block_diagram(result, featured), alt="Reliability block diagram")
        with st.expander("How firm the verdict is, as studied"):
            st.markdown("\n".join(f"- {plain(sentence)}" for sentence in dossier.firmness.sentences))
    with controls:
        navigation.link("report", "End the meeting")
