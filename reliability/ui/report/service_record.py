"""The service record review of one customer."""

from datetime import date
from functools import partial

import pandas as pd
import streamlit as st

from reliability.analysis.reports import issues
from reliability.analysis.reports.service_review import (
    ReviewTerms,
    ServiceReview,
    customer_names,
    quarter_start,
    service_review,
)
from reliability.analysis.studies.saved import saved_studies
from reliability.domain import quantities as show
from reliability.domain.study import Study
from reliability.report import documents
from reliability.ui import notices, selection, tables
from reliability.ui.edits import as_shown
from reliability.ui.report import files, front_matter, history, issuing
from reliability.ui.shell import Context
from reliability.ui.text import plain


def show_review(context: Context) -> None:
    workspace = context.workspace
    terms = _terms(context)
    top = st.container()
    cover = front_matter.cover_form(workspace, "service review", terms.customer)
    letterhead = front_matter.letterhead_form(workspace)
    with top:
        review = service_review(workspace, terms, letterhead, cover)
        shown = as_shown("service_review", review)
        notices.answer(review.sentence)
        if review.period.against_target:
            st.markdown(plain(f"For the products in the study: {review.period.against_target.sentence}"))
        notices.caveats(review.caveats)
        series = issues.earlier_issues(workspace, "service review", terms.customer, cover.number)
        history.latest(workspace, series)
        with st.container(horizontal=True):
            title = f"Service record {terms.customer} {terms.as_of} draft"
            files.download(
                "Draft PDF", partial(documents.review_pdf, review), title, "pdf", prominent=not series
            )
            confirmed = issuing.confirmed(
                "Issue this review", review.imprint, review.caveats, series, disabled=workspace.read_only
            )
        if confirmed:
            with notices.refusals(), st.spinner("Issuing"):
                issue = documents.issue_review(workspace, terms, letterhead, cover, shown=shown)
                notices.done(f"Issued {issue.label}.")
    _figures(review)


def _terms(context: Context) -> ReviewTerms:
    customers = customer_names(context.workspace)
    if not customers:
        notices.empty(
            "A service record review covers one customer's units, and these logs name no customer. "
            "Add a customer column to the deliveries.",
            ("import", "Import logs"),
        )
    first, second, third = st.columns([2, 1, 2])
    studies = {saved.name: saved.body for saved in saved_studies(context.workspace)}
    selected = studies.get(selection.current().get("study", ""))
    places = (place for place, name in enumerate(customers) if selected and _is_for(selected, name))
    customer = first.selectbox("Customer", customers, next(places, 0))
    start = second.date_input(
        "Period from",
        quarter_start(context.as_of),
        min_value=date(1899, 1, 1),
        max_value=context.as_of,
        format="YYYY-MM-DD",
        help="The period ends on the as-of date in the sidebar.",
    )
    theirs = [name for name, study in studies.items() if _is_for(study, customer)]
    name = third.selectbox(
        "Against the target of",
        [*theirs, None],
        format_func=lambda name: name or "No study",
        help="A study for this customer gives the target, and the confidence in place of the sidebar's.",
    )
    study = studies[name] if name else None
    return ReviewTerms(
        customer, start, context.as_of, study.confidence if study else context.confidence, study
    )


def _is_for(study: Study, customer: str) -> bool:
    return study.customer.lower() == customer.lower()


def _figures(review: ServiceReview) -> None:
    at_least = f"MTBF at least ({show.percent(review.confidence)})"
    frame = pd.DataFrame(
        {
            "Span": title,
            "Product": group.name,
            "Hours": group.hours,
            "Relevant": group.relevant,
            "Excluded": group.non_relevant,
            "MTBF, h": group.estimate.mtbf,
            at_least: show.whole_at_least(group.estimate.lower),
        }
        for title, span in (("In the period", review.period), ("To date", review.to_date))
        for group in (span.total, *span.products)
    )
    columns = dict.fromkeys(("Hours", "MTBF, h", at_least), tables.whole_numbers())
    tables.table(frame, f"Service record {review.imprint.customer}", key="service_record", columns=columns)
