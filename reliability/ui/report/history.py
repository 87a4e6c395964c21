"""Issued reports, and what changed between two of them."""

from collections.abc import Sequence
from dataclasses import astuple
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis.reports import issues
from reliability.analysis.reports.changes import Changes
from reliability.analysis.workspaces import Workspace
from reliability.domain import quantities as show
from reliability.domain.reports import Issue
from reliability.ui import notices, tables
from reliability.ui.report import files
from reliability.ui.text import plain


def show_all(workspace: Workspace) -> None:
    issued = issues.issued_reports(workspace)
    if not issued:
        notices.empty("No report has been issued yet. Choose a kind of report above, and issue it there.")
    frame = pd.DataFrame(
        {
            "Document": issue.label + " (internal)" * issue.internal,
            "Subject": issue.subject,
            "Issued": issue.issued_at,
            "By": issue.issued_by,
            "Hours counted to": issue.as_of,
            "Fingerprint": issue.fingerprint,
            "Finding": issue.finding,
        }
        for issue in issued
    )
    st.caption("Tick a row to download that report as it was issued. The newest is shown until you do.")
    columns = {"Issued": tables.moments()}
    chosen = issued[tables.table(frame, "Issued reports", select=True, columns=columns) or 0]
    st.subheader(plain(f"{chosen.label}: {chosen.subject}"), anchor=False)
    st.markdown(plain(chosen.finding))
    with st.container(horizontal=True):
        _downloads(workspace, chosen)
        files.download(
            "Inputs and decisions",
            partial(issues.basis_json, workspace, chosen),
            f"{chosen.label} basis",
            "json",
            internal=True,
            help="All that the fingerprint covers. It names every customer, so keep it to yourselves.",
        )
    _comparison(workspace, chosen)


def latest(workspace: Workspace, series: Sequence[Issue]) -> None:
    """The newest of one report's issues, if it has any."""
    for issue in series[:1]:
        with st.container(border=True):
            copy = ", as an internal copy" * issue.internal
            st.markdown(
                f"**{plain(issue.label)}** was issued on {issue.issued_at:%Y-%m-%d}{copy}, with hours "
                f"counted to {issue.as_of}.  \n"
                f"Fingerprint `{issue.fingerprint}`"
            )
            with st.container(horizontal=True):
                _downloads(workspace, issue)


def changes(found: Changes) -> None:
    notices.answer(found.sentence)
    if found.steps and found.changes:
        st.caption("Each row adds one cause to those above it. A product's settings act through its hours.")
        steps = pd.DataFrame(
            {
                "Step": step.cause,
                "Configuration": step.followed.name,
                "Expected availability": show.availability(step.followed.unavailability),
                "At least": show.availability(step.followed.conservative_unavailability),
                "Verdict": notices.VERDICT_SIGNS[step.followed.verdict],
                "Recommended": step.recommended,
            }
            for step in found.steps
        )
        tables.table(steps, "Effect of each change")
    if found.changes:
        rows = map(astuple, found.changes)
        tables.table(
            pd.DataFrame(rows, columns=["Cause", "What", "Before", "After", "Why"]), "INTERNAL changes"
        )


def _downloads(workspace: Workspace, issue: Issue) -> None:
    content = partial(issues.issued_file, workspace, issue)
    files.download(
        "Issued PDF", partial(content, "pdf"), issue.label, "pdf", internal=issue.internal, prominent=True
    )
    if issue.kind == "study":
        files.download(
            "Issued workbook", partial(content, "xlsx"), issue.label, "xlsx", internal=issue.internal
        )


def _comparison(workspace: Workspace, later: Issue) -> None:
    series = issues.earlier_issues(workspace, later.kind, later.subject, later.number)
    earlier = {issue.label: issue for issue in series if issue.id < later.id}
    if earlier:
        st.subheader("What changed, and why", anchor=False)
        label = st.selectbox("Since", list(earlier), width=360)
        changes(issues.changes_between(workspace, earlier[label], later))
