"""A study's report: download a draft, issue it, or present it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from reliability.analysis.reports import issues
from reliability.analysis.reports.dossier import Dossier, study_dossier
from reliability.analysis.studies.verdicts import headline
from reliability.domain.reports import Cover, Issue, Letterhead
from reliability.domain.study import Study
from reliability.report import documents
from reliability.report.workbook import study_workbook
from reliability.ui import navigation, notices, studies
from reliability.ui.edits import as_shown
from reliability.ui.report import files, front_matter, history, issuing
from reliability.ui.shell import Context
from reliability.ui.text import plain


def show(context: Context) -> None:
    workspace = context.workspace
    left, right = st.columns([3, 2], gap="large")
    with left:
        study = studies.choose_study(context).body
        if not study.configurations:
            notices.empty("This study has no configuration to report yet.", ("configurations", "Add one"))
        top = st.container()
        cover = front_matter.cover_form(workspace, "study", study.name)
        letterhead = front_matter.letterhead_form(workspace)
        internal = st.toggle(
            "Internal copy",
            key=f"internal_{study.name}",
            help="Adds costs, and every customer's names, serial numbers and remarks. Each page is marked.",
        )
    series = issues.earlier_issues(workspace, "study", study.name, cover.number)
    with top:
        dossier = study_dossier(workspace, study, context.as_of, letterhead, cover, internal=internal)
        notices.verdict(dossier.featured.verdict, headline(dossier.result))
        notices.caveats(dossier.caveats)
        history.latest(workspace, series)
        _drafts(dossier, prominent=not series)
        _audience(dossier)
    with left:
        _issue(context, study, letterhead, cover, dossier, series)
    _since_last_issue(context, study, letterhead, cover, series)
    with right, st.container(border=True):
        st.image(_page_one(dossier), width="stretch", alt="Page one of the report")


def _drafts(dossier: Dossier, *, prominent: bool) -> None:
    title, internal = f"{dossier.result.study.name} draft", dossier.imprint.internal
    with st.container(horizontal=True, vertical_alignment="center"):
        files.download(
            "Draft PDF",
            partial(documents.study_pdf, dossier),
            title,
            "pdf",
            internal=internal,
            prominent=prominent,
        )
        files.download(
            "Draft workbook",
            partial(study_workbook, dossier),
            title,
            "xlsx",
            internal=internal,
            help="With live formulas, so that the customer can check the result and try other inputs.",
        )
        navigation.link("present", "Present in a meeting")


def _audience(dossier: Dossier) -> None:
    customer = dossier.imprint.customer
    if dossier.imprint.internal:
        st.error(
            "This is an internal copy. It holds costs and every customer's details, so don't send it out.",
            icon=":material/lock_open:",
        )
        return
    whose = (
        f"Made for {plain(customer)}: it holds no cost, and no other customer's"
        if customer
        else "This study names no customer, so the report holds no cost, and no customer's"
    )
    masked = " A customer's name in your own text has been replaced by a number." * dossier.has_masked_names
    st.caption(f":material/lock: {whose} name, serial numbers or remarks.{masked}")


def _issue(
    context: Context,
    study: Study,
    letterhead: Letterhead,
    cover: Cover,
    dossier: Dossier,
    series: Sequence[Issue],
) -> None:
    workspace, shown = context.workspace, as_shown("dossier", dossier)
    st.subheader("Issue it", anchor=False)
    st.caption(
        "A draft follows the data. Issuing gives the report a revision and a fingerprint, and keeps "
        "both files as they are, for good."
    )
    if issuing.confirmed(
        "Issue this report", dossier.imprint, dossier.caveats, series, disabled=workspace.read_only
    ):
        with notices.refusals(), st.spinner("Issuing"):
            issue = documents.issue_study(
                workspace,
                study,
                context.as_of,
                letterhead,
                cover,
                internal=dossier.imprint.internal,
                shown=shown,
            )
            notices.done(f"Issued {issue.label}.")


def _since_last_issue(
    context: Context, study: Study, letterhead: Letterhead, cover: Cover, series: Sequence[Issue]
) -> None:
    workspace = context.workspace
    for last in series[:1]:
        label = f"What has changed since revision {last.revision}"
        with (box := st.expander(label, icon=":material/difference:", key="since_issue", on_change="rerun")):
            if box.open:
                now = issues.study_basis(workspace, study, context.as_of, letterhead, cover)
                history.changes(issues.changes_since(workspace, last, now))


def _page_one(dossier: Dossier) -> bytes:
    drawn: tuple[Dossier, bytes] | None = st.session_state.get("page_one")
    if drawn is None or drawn[0] != dossier:
        with st.spinner("Drawing page one"):
            st.session_state["page_one"] = drawn = (dossier, documents.page_one(dossier))
    return drawn[1]
