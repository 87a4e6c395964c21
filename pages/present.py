import streamlit as st

from reliability.analysis.studies.verdicts import headline, headline_context
from reliability.charts.block_diagram import block_diagram
from reliability.ui import navigation, notices, shell, tables
from reliability.ui.report import meeting
from reliability.ui.text import plain

with shell.page("present", bare=True) as context:
    st.html(meeting.LARGE_TYPE)
    dossier = meeting.chosen_dossier(context)
    customer = dossier.imprint.customer
    title, leave = st.columns([4, 1], vertical_alignment="center")
    title.header(plain(dossier.result.study.name + f" · {customer}" * bool(customer)), anchor=False)
    with leave, st.container(horizontal_alignment="right"):
        navigation.link("report", "End the meeting")

    answer = st.container()
    with st.container(border=True, gap="xxsmall"):
        result = meeting.what_if(dossier)
    featured = result.featured or dossier.featured
    with answer:
        notices.verdict(featured.verdict, f"{headline(result)} {headline_context(result)}")
    meeting.chart(result)
    if result is not dossier.result:
        st.caption(plain(f"This is a what-if, and is not saved. As studied: {headline(dossier.result)}"))
    notices.caveats(dossier.caveats)
    meeting.figures(result, featured)
    st.markdown(plain(dossier.evidence_sentence))
    with st.expander("Block diagram"):
        tables.chart(block_diagram(result, featured), alt="Reliability block diagram")
    with st.expander("How firm the verdict is, as studied"):
        st.markdown("\n".join(f"- {plain(sentence)}" for sentence in dossier.firmness.sentences))
