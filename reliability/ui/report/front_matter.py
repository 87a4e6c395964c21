"""Forms for the letterhead, and for what the user writes on a report."""

import streamlit as st

from reliability.analysis.reports import imprint
from reliability.analysis.workspaces import Workspace
from reliability.domain.reports import Cover, Letterhead, Paper, ReportKind
from reliability.domain.tables import Upload
from reliability.ui import notices
from reliability.ui.edits import as_shown

_PAPERS: tuple[Paper, ...] = ("A4", "Letter")


def cover_form(workspace: Workspace, kind: ReportKind, subject: str) -> Cover:
    """Returns the cover as it is saved."""
    saved = imprint.saved_cover(workspace, kind, subject)
    shown = as_shown(f"cover_{saved.name}", saved)
    cover, key = shown.body, f"cover_{shown.name}_{shown.version}"
    with st.expander("Document number and remarks", icon=":material/edit_note:"), st.form(key, border=False):
        left, right = st.columns(2)
        number = left.text_input(
            "Document number", cover.number, max_chars=40, help="Left empty, one is given when you issue it."
        )
        author = right.text_input("Prepared by", cover.author, max_chars=80)
        remarks = st.text_area(
            "Remarks", cover.remarks, help="Printed as plain text, at the top of page two."
        )
        if st.form_submit_button("Save details", disabled=workspace.read_only):
            with notices.refusals():
                edited = Cover.checked(number=number, author=author, remarks=remarks)
                imprint.save_cover(workspace, edited, replacing=shown)
                notices.done("The details are saved.")
    return saved.body


def letterhead_form(workspace: Workspace) -> Letterhead:
    """Returns the letterhead as it is saved."""
    saved = imprint.saved_letterhead(workspace)
    shown = as_shown("letterhead", saved)
    head = shown.body
    with (
        st.expander("Your company's name, logo and paper", icon=":material/domain:"),
        st.form(f"letterhead_{shown.version}", border=False),
    ):
        company = st.text_input("Company", head.company, max_chars=120)
        paper = st.radio("Paper", _PAPERS, _PAPERS.index(head.paper), horizontal=True)
        picture = st.file_uploader("Logo", ["png", "jpg", "jpeg"], max_upload_size=20)
        removed = bool(head.logo) and st.checkbox("Remove the logo")
        if st.form_submit_button("Save letterhead", disabled=workspace.read_only):
            with notices.refusals():
                logo = None if removed else head.logo
                if picture:
                    logo = imprint.checked_logo(Upload(picture.name, picture.getvalue()))
                edited = Letterhead.checked(company=company, logo=logo, paper=paper)
                imprint.save_letterhead(workspace, edited, replacing=shown)
                notices.done("The letterhead is saved, for every report of this workspace.")
    return saved.body
