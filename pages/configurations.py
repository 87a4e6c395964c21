import streamlit as st

from reliability.analysis.assumptions import study_rate_caveats
from reliability.analysis.studies.availability import assess_study
from reliability.analysis.studies.saved import saved_studies
from reliability.analysis.studies.verdicts import headline, headline_context, requirement_sentence
from reliability.charts.availability import configurations_chart
from reliability.ui import navigation, notices, questions, shell, studies, tables
from reliability.ui.configurations import editor, requirement, results
from reliability.ui.text import plain

with shell.page("configurations", confidence=False) as context:
    workspace = context.workspace
    if not saved_studies(workspace):
        notices.need_logs(workspace, "compare configurations with a customer's availability target")
        notices.answer("Start a study: what does the customer ask for, and what would you supply?")
        requirement.new_study(workspace)
        st.stop()

    left, right = st.columns([3, 2], vertical_alignment="bottom")
    with left:
        saved = studies.choose_study(context)
    with right:
        view = st.segmented_control(
            "View",
            ["Result", "Edit", "New study"],
            default="Result",
            required=True,
            key="study_view",
            label_visibility="collapsed",
        )
    if view == "New study":
        requirement.new_study(workspace)
        st.stop()

    result = None
    with notices.refusals():
        result = assess_study(workspace, saved.body, context.as_of)
        if result.featured:
            notices.verdict(result.featured.verdict, f"{headline(result)} {headline_context(result)}")
        else:
            st.info("This study has no configuration yet. Search for one below, or add your own under Edit.")
        st.caption(plain(requirement_sentence(result)))
    if result is None or view == "Edit":
        editor.edit(context, saved, result)
        st.stop()

    notices.silence(workspace, context.as_of)
    notices.caveats([*study_rate_caveats(workspace, result), *result.evidence.caveats])
    if result.configurations:
        tables.chart(configurations_chart(result, costs=True), alt="Each configuration against the target")
        results.comparison(result)
    questions.search(context, saved, result)
    if result.configurations:
        option = results.close_up(result)
        questions.show(context, saved, result, option)
        navigation.link("report", "Make the customer's report")
