"""What every page has around it: the sidebar, the open workspace, and errors shown as messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import streamlit as st

from reliability.analysis.workspaces import OWN_WORKSPACE, Workspace, open_workspace, workspace_names
from reliability.domain.errors import FieldrelError
from reliability.domain.scope import Scope
from reliability.ui import access, navigation, notices, selection
from reliability.ui.text import plain

# Streamlit's fixed margins take a fifth of a small laptop's or a projector's width, and have no setting.
_MARGINS = (
    "<style>[data-testid=stMainBlockContainer] {padding-inline: clamp(1rem, 6vw - 2.2rem, 5rem)}</style>"
)
_LOGO = Path(__file__).with_name("logo.svg").read_text(encoding="utf-8")


@dataclass(frozen=True)
class Context:
    """The user's selection, for a page to pass to ``analysis``."""

    workspace: Workspace
    as_of: date
    confidence: float

    @property
    def scope(self) -> Scope:
        return Scope(self.as_of)


@contextmanager
def page(
    address: str, *, as_of: bool = True, confidence: bool = True, bare: bool = False
) -> Iterator[Context]:
    """Open a page: ``with shell.page("mtbf") as context``. A refusal inside ends it with its message.

    ``as_of`` and ``confidence`` say whether the page uses those choices, and so shows them. A ``bare``
    page has no sidebar or title.
    """
    name = _frame(address, as_of=as_of, confidence=confidence, bare=bare)
    try:
        who = access.visitor()
        workspace = open_workspace(name, user=who.name, read_only=not who.can_edit)
    except FieldrelError as error:
        st.error(plain(error), icon=":material/error:")
        navigation.link("workspace", "Restore a backup or choose another workspace")
        st.stop()
    with notices.refusals():
        yield Context(workspace, selection.as_of(), selection.confidence())


def page_without_workspace(address: str) -> str:
    """The frame alone, and the selected workspace's name, for a page that must work when that won't open."""
    return _frame(address, as_of=False, confidence=False, bare=False)


def _frame(address: str, *, as_of: bool, confidence: bool, bare: bool) -> str:
    this = navigation.PAGES[address]
    st.set_page_config(page_title=f"{this.title} · fieldrel", page_icon="📈", layout="wide")
    who = access.visitor()
    st.html(_MARGINS)
    names = workspace_names()
    # Opening a workspace creates it, so a viewer is only offered those that exist.
    if OWN_WORKSPACE not in names and who.can_edit:
        names.append(OWN_WORKSPACE)
    if not names:
        st.title("fieldrel", anchor=False)
        access.show_visitor(who)
        notices.empty("There is nothing to look at yet. A colleague who can edit has to import logs first.")
    name = selection.current().get("workspace", "")
    name = name if name in names else names[0]
    selection.select(workspace=name)
    if not bare:
        st.logo(_LOGO, size="large")
        with st.sidebar:
            selection.pick("Workspace", "workspace", sorted(names), selection.switch_workspace)
            if as_of or confidence:
                left, right = (
                    st.columns([5, 3], gap="xsmall") if as_of and confidence else [st.container()] * 2
                )
                if as_of:
                    with left:
                        selection.as_of_input()
                if confidence:
                    with right:
                        selection.confidence_input()
            navigation.menu()
            navigation.link("workspace")
            access.show_visitor(who)
        st.title(this.title, anchor=False)
    notices.show_confirmation()
    return name
