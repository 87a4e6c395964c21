"""The customer's next questions, as closed sections that compute only when they are opened."""

from collections.abc import Callable

import streamlit as st

from reliability.analysis.questions.real_redundancy import has_common_cause, real_redundancy
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.analysis.studies.saved import SavedStudy
from reliability.domain.study import Verdict
from reliability.ui import notices
from reliability.ui.edits import as_shown
from reliability.ui.questions import achieved, contract, firmness, layouts, outage, proof, redundancy, spares
from reliability.ui.questions.asking import Asking
from reliability.ui.shell import Context

__all__ = ["search", "show"]

Answer = Callable[[Asking, ConfigurationResult], None]

_QUESTIONS: tuple[tuple[str, str, Answer], ...] = (
    ("outage", "What if a second system fails?", outage.answer),
    ("firmness", "How firm is this verdict?", firmness.answer),
    ("proof", "What would it take to prove it?", proof.answer),
    ("redundancy", "Would another spare really help?", redundancy.answer),
    ("spares", "How many spares should we keep on the shelf?", spares.answer),
    ("contract", "Can we show the MTBF that the contract names?", contract.answer),
    ("achieved", "What availability have we actually achieved?", achieved.answer),
)


def show(context: Context, saved_study: SavedStudy, result: StudyResult, option: ConfigurationResult) -> None:
    """Every question about one configuration."""
    asking = Asking(context, saved_study, as_shown("questions_study", saved_study), result)
    st.subheader("The customer's next questions", anchor=False)
    if has_common_cause(option) and (found := real_redundancy(result, option)).wiped_out:
        notices.caveats([found.sentence])
    with st.container(gap="xsmall"):
        for name, question, answer in _QUESTIONS:
            if name == "proof" and option.verdict is Verdict.MET:
                continue
            section = st.expander(question, key=f"question_{name}", on_change="rerun")
            if section.open:
                with section, notices.refusals():
                    answer(asking, option)


def search(context: Context, saved_study: SavedStudy, result: StudyResult) -> None:
    """The search for the cheapest layout. It starts open where the study has no configuration yet."""
    asking = Asking(context, saved_study, as_shown("search_study", saved_study), result)
    section = st.expander(
        "Which layout is cheapest?",
        expanded=not result.configurations,
        icon=":material/search:",
        key="question_search",
        on_change="rerun",
    )
    if section.open:
        with section, notices.refusals():
            layouts.answer(asking)
