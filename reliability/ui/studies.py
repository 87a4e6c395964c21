"""Choosing a saved study."""

from reliability.analysis.studies.saved import SavedStudy, saved_studies
from reliability.ui import notices, selection
from reliability.ui.shell import Context


def choose_study(context: Context) -> SavedStudy:
    """A select box of the workspace's studies. With none, the page ends by saying how to make one."""
    studies = {saved.name: saved for saved in saved_studies(context.workspace)}
    if not studies:
        notices.empty(
            "There is no study yet. A study holds a customer's availability target and the configurations "
            "that might meet it.",
            ("configurations", "Start a study"),
            ("", "Try an example"),
        )
    return studies[selection.pick("Study", "study", list(studies))]
