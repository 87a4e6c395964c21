import streamlit as st

from reliability.ui import shell
from reliability.ui.report import history, service_record, study_report

STUDY, SERVICE, ISSUED = VIEWS = ("Study report", "Service record review", "Issued reports")

with shell.page("report", confidence=st.session_state.get("report_view") == SERVICE) as context:
    view = st.segmented_control(
        "Kind of report", VIEWS, default=STUDY, required=True, key="report_view", label_visibility="collapsed"
    )
    if view == SERVICE:
        service_record.show_review(context)
    elif view == ISSUED:
        history.show_all(context.workspace)
    else:
        study_report.show(context)
