"""What the questions have in common."""

from dataclasses import dataclass
from typing import NoReturn

import streamlit as st

from reliability.analysis.studies.availability import StudyResult
from reliability.analysis.studies.saved import SavedStudy, save_study
from reliability.domain.quantities import from_percent, in_percent
from reliability.domain.study import Study
from reliability.ui import notices
from reliability.ui.shell import Context
from reliability.ui.text import plain


@dataclass(frozen=True)
class Asking:
    """``saved`` is the study as it stands, and ``shown`` as it was when the user last acted."""

    context: Context
    saved: SavedStudy
    shown: SavedStudy
    result: StudyResult

    @property
    def study(self) -> Study:
        return self.saved.body

    @property
    def read_only(self) -> bool:
        return self.context.workspace.read_only

    def key(self, name: str) -> str:
        """A widget's key, so that what was typed for one study never carries over to another."""
        return f"{name}_{self.saved.name}"

    def save(self, study: Study, confirmation: str) -> NoReturn:
        save_study(self.context.workspace, study, replacing=self.shown)
        notices.done(confirmation)

    def offer_to_keep(self, name: str, **settings: object) -> None:
        """A button that saves settings in the study, where they differ from what it has."""
        changed = self.study.changed(**settings)
        if changed != self.study and st.button(
            "Keep these settings in the study",
            icon=":material/save:",
            key=f"keep_{name}",
            disabled=self.read_only,
        ):
            self.save(changed, "Settings kept in the study.")


def lead(sentence: str) -> None:
    """A section's finding, in bold: calmer than the page's own answer."""
    st.markdown(f"**{plain(sentence)}**")


def say(*sentences: str | None) -> None:
    st.markdown(plain(" ".join(filter(None, sentences))))


def method(text: str) -> None:
    """``text`` is Markdown, so any user text in it must have been through ``plain``."""
    st.caption(f"**How this was calculated.** {text}")


def percentage(label: str, fraction: float, low: float, high: float, *, key: str, help: str) -> float:
    """A box in per cent, from ``low`` to ``high`` or as far as the saved ``fraction``. Returns a fraction."""
    start = in_percent(fraction)
    typed = st.number_input(
        f"{label}, %", min(low, start), max(high, start), start, 1.0, "%g", key=key, help=help
    )
    return from_percent(typed)
