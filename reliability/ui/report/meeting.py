"""One study for a meeting room. Everything drawn here comes from the customer's own dossier."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from reliability.analysis.questions.outage import chance, outage_risk, period_words
from reliability.analysis.reports.dossier import Dossier, nearest_options, study_dossier
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.analysis.studies.saved import saved_studies
from reliability.charts.availability import configurations_chart
from reliability.charts.large_type import in_large_type
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.ui import notices, selection, tables
from reliability.ui.shell import Context

MOST_DRAWN = 10
LARGE_TYPE = """<style>
    html { font-size: clamp(17px, 1.55vw, 21px); }
    [data-testid="stHeader"] { display: none; }
    [data-testid="stMainBlockContainer"] { padding: 0.5rem 2rem 2rem; }
</style>"""


def chosen_dossier(context: Context) -> Dossier:
    """The selected study and no other: falling back on one could show it to the wrong customer."""
    studies = {saved.name: saved.body for saved in saved_studies(context.workspace)}
    study = studies.get(selection.current().get("study", ""))
    if study is None:
        notices.empty("Choose the study to present on the Report page.", ("report", "Go to Report"))
    # A refusal may list the workspace's products, so its reason is for the Report page.
    with suppress(InputError):
        return study_dossier(context.workspace, study, context.as_of)
    raise InputError("This study is not ready to present. The Report page says why.")


def what_if(dossier: Dossier) -> StudyResult:
    """The controls, and the result that they give: the dossier's own while none has been moved."""
    result = dossier.result
    study = result.study
    # A new key is a new widget, which is how every control goes back to the study's value.
    key = f"what_if_{st.session_state.setdefault('what_if_resets', 0)}_{study.name}"
    top = st.container(horizontal=True, vertical_alignment="center")
    top.markdown("**What if…**", width="stretch")
    stated = (result.mttr_hours, study.target, show.in_percent(study.confidence))
    repair, goal, level, further, product = st.columns([3, 3, 3, 3, 4], vertical_alignment="bottom")
    mttr = repair.number_input("Hours to repair", 0.0, 1e6, stated[0], 4.0, "%g", key=f"{key}_mttr")
    step = round((1 - study.target) / 10, 15)
    target = goal.number_input("Target availability", 0.0, 1.0, stated[1], step, "%.12g", key=f"{key}_target")
    confidence = level.number_input("Confidence, %", 50.0, 100.0, stated[2], 1.0, "%g", key=f"{key}_level")
    more = {}
    if products := [tally.name for tally in result.evidence.products]:
        count = further.number_input("Extra failures", 0, 10**6, key=f"{key}_failures")
        more = {product.selectbox("Product that has them", products, key=f"{key}_product"): count}
    excluded = bool(dossier.exclusions) and top.toggle("Count the excluded failures", key=f"{key}_excluded")
    changed = (mttr, target, confidence) != stated or any(more.values()) or excluded
    if top.button("Reset", type="tertiary", disabled=not changed, icon=":material/undo:"):
        st.session_state["what_if_resets"] += 1
        st.rerun()
    if not changed:
        return result
    if not (mttr > 0 and 0 < target < 1 and confidence < 100):
        st.error("A repair must take some time, the target be between 0 and 1, and confidence be below 100%.")
        return result
    return dossier.what_if(
        mttr_hours=mttr,
        target=round(target, 15),
        confidence=show.from_percent(confidence),
        more_failures=more,
        count_excluded=excluded,
    )


def chart(result: StudyResult) -> None:
    drawn = nearest_options(result, MOST_DRAWN)
    drawing = configurations_chart(replace(result, configurations=drawn))
    tables.chart(in_large_type(drawing), alt="Each configuration against the target")
    if len(drawn) < len(result.configurations):
        st.caption(
            f"The {len(drawn)} of {len(result.configurations)} configurations that are nearest in size."
        )


def figures(result: StudyResult, featured: ConfigurationResult) -> None:
    risk = outage_risk(result, featured)
    expected, at_least, outage = st.columns(3)
    expected.metric("Expected availability", show.availability(featured.unavailability))
    at_least.metric(
        f"At least ({show.percent(result.study.confidence)})",
        show.availability(featured.conservative_unavailability),
    )
    outage.metric(f"Outage risk in {period_words(risk.period_hours)}", chance(risk.probability))
