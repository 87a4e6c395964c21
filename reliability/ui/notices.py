"""Messages that pages share: the answer, a refusal, a confirmation, a caveat and an empty page."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import NoReturn

import pandas as pd
import streamlit as st

from reliability.analysis.data_quality import log_state
from reliability.analysis.silence import implausible_silence
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import FieldrelError
from reliability.domain.problems import Problem, without_flags
from reliability.domain.quantities import counted
from reliability.domain.study import Verdict
from reliability.ui import navigation, selection, tables
from reliability.ui.text import plain

VERDICT_SIGNS = {Verdict.MET: "✓ met", Verdict.NOT_PROVEN: "? not proven", Verdict.MISSED: "✕ missed"}
WAYS_TO_LOGS = (("import", "Import logs"), ("", "Try an example"))


def answer(sentence: str) -> None:
    """The page's finding, in larger type than what follows."""
    st.markdown(f"#### {plain(sentence)}", anchors=False)


def verdict(outcome: Verdict, sentence: str) -> None:
    box, icon = {
        Verdict.MET: (st.success, ":material/check_circle:"),
        Verdict.NOT_PROVEN: (st.warning, ":material/help:"),
        Verdict.MISSED: (st.error, ":material/cancel:"),
    }[outcome]
    box(plain(sentence), icon=icon, title=outcome.capitalize())


def caveats(sentences: Sequence[str]) -> None:
    if sentences:
        st.warning(plain(" ".join(sentences)), icon=":material/warning:")


def silence(workspace: Workspace, as_of: date) -> None:
    """Warn if the failure log seems to stop short of the as-of date, with the click that cures it."""
    # The place is kept either way, so that what follows doesn't move and lose its state.
    place = st.empty()
    if found := implausible_silence(workspace, as_of):
        text, action = place.container().columns([4, 1], vertical_alignment="center")
        text.warning(plain(found.sentence), icon=":material/event_busy:")
        with action:
            as_of_button(found.covered_to)


def as_of_button(day: date) -> None:
    st.button(
        f"Set the as-of date to  \n{day}", wrap=True, on_click=lambda: selection.select(as_of=day.isoformat())
    )


def problems(found: Sequence[Problem], *, key: str = "problems", expanded: bool = False) -> None:
    if found:
        with st.expander(f"{counted(len(found), 'problem')} in the data", expanded, icon=":material/rule:"):
            rows = [(each.file, each.row, each.column, without_flags(each.message)) for each in found]
            frame = pd.DataFrame(rows, columns=["File", "Row", "Column", "Problem"]).astype({"Row": "Int64"})
            tables.table(frame, "Problems", key=key)


@contextmanager
def refusals() -> Iterator[None]:
    """Show a refusal from inside as a message, and go on with the rest of the page."""
    try:
        yield
    except FieldrelError as error:
        st.error(plain(without_flags(str(error))), icon=":material/error:")


def done(message: str) -> NoReturn:
    """After a change: draw the page again from the new data, and say what was done."""
    st.session_state["confirmation"] = message
    st.rerun()


def show_confirmation() -> None:
    if message := st.session_state.pop("confirmation", None):
        st.toast(plain(message), icon=":material/check_circle:")


def next_steps(message: str, *links: tuple[str, str]) -> None:
    """Say what to do where there is nothing to show. A link is an address and a label."""
    st.info(plain(message), icon=":material/info:")
    with st.container(horizontal=True):
        for address, label in links:
            navigation.link(address, label)


def empty(message: str, *links: tuple[str, str]) -> NoReturn:
    """End the page with its `next_steps`."""
    next_steps(message, *links)
    st.stop()


def lacks_logs(workspace: Workspace, purpose: str) -> bool:
    """Whether there are no operating hours, which it then says. ``purpose`` completes "Import … to"."""
    lacking = not log_state(workspace).has_hours
    if lacking:
        next_steps(f"This workspace has no deliveries yet. Import your logs to {purpose}.", *WAYS_TO_LOGS)
    return lacking


def need_logs(workspace: Workspace, purpose: str) -> None:
    """End the page if it `lacks_logs`."""
    if lacks_logs(workspace, purpose):
        st.stop()
