"""Reports as files: written to a path, or issued and frozen in the workspace."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TypeVar

from reliability.analysis.reports import issues
from reliability.analysis.reports.dossier import Dossier, study_dossier
from reliability.analysis.reports.imprint import checked_logo, saved_cover, saved_letterhead
from reliability.analysis.reports.service_review import ReviewTerms, ServiceReview, service_review
from reliability.analysis.studies.verdicts import headline
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.model import given
from reliability.domain.reports import Cover, Issue, Letterhead, Paper
from reliability.domain.study import Study
from reliability.domain.tables import Upload
from reliability.report.workbook import study_workbook

Shown = TypeVar("Shown", Dossier, ServiceReview)


def study_pdf(dossier: Dossier) -> bytes:
    # Charts and typesetting take a second to load, which a workbook or a mere page view should not pay.
    from reliability.report.pdf.study import study_document

    return study_document(dossier)


def page_one(dossier: Dossier) -> bytes:
    """As a PNG."""
    from reliability.report.pdf.study import study_preview

    return study_preview(dossier)


def review_pdf(review: ServiceReview) -> bytes:
    from reliability.report.pdf.service_review import review_document

    return review_document(review)


def write_report(
    workspace: Workspace,
    study: Study,
    path: str | Path,
    as_of: date | None = None,
    *,
    internal: bool = False,
    company: str | None = None,
    logo: str | Path | None = None,
    paper: Paper | None = None,
    number: str | None = None,
    author: str | None = None,
    remarks: str | None = None,
) -> Dossier:
    """Write a study's report, as of a day (default today), to a ``.pdf`` or an ``.xlsx`` with live formulas.

    It holds no cost and nothing of any customer but the study's, unless it is ``internal``. Whatever is
    not given here is taken from the workspace's Report page. Returns what the report shows.
    """
    path = Path(path)
    render = {".pdf": study_pdf, ".xlsx": study_workbook}.get(path.suffix.lower())
    if render is None:
        raise InputError(f"{path.name} must end in .pdf or .xlsx, to say which kind of report to write.")
    picture = None if logo is None else checked_logo(_read(Path(logo)))
    letterhead = saved_letterhead(workspace).body.changed(**given(company=company, logo=picture, paper=paper))
    cover = saved_cover(workspace, "study", study.name).body
    cover = cover.changed(**given(number=number, author=author, remarks=remarks))
    dossier = study_dossier(workspace, study, as_of or date.today(), letterhead, cover, internal=internal)
    content = render(dossier)
    try:
        path.write_bytes(content)
    except OSError as error:
        advice = " If it is open in another program, close it first." * isinstance(error, PermissionError)
        raise InputError(f"{path} can't be written: {error.strerror}.{advice}") from None
    return dossier


def issue_study(
    workspace: Workspace,
    study: Study,
    as_of: date,
    letterhead: Letterhead,
    cover: Cover,
    *,
    internal: bool = False,
    shown: Dossier | None = None,
) -> Issue:
    """Freeze a study's PDF and workbook as its next revision, unless it is no longer as it was ``shown``."""
    with workspace.read():
        dossier = _unchanged(
            study_dossier(workspace, study, as_of, letterhead, cover, internal=internal), shown
        )
        basis = issues.study_basis(workspace, study, as_of, letterhead, cover)
        finding = headline(dossier.result)
        pending = issues.prepare_issue(workspace, "study", study.name, basis, finding, internal=internal)
    dossier = replace(dossier, imprint=pending.stamp(dossier.imprint))
    return issues.store_issue(
        workspace, pending, {"pdf": study_pdf(dossier), "xlsx": study_workbook(dossier)}
    )


def issue_review(
    workspace: Workspace,
    terms: ReviewTerms,
    letterhead: Letterhead,
    cover: Cover,
    *,
    shown: ServiceReview | None = None,
) -> Issue:
    """As `issue_study`, for a service record review, which has a PDF only."""
    with workspace.read():
        review = _unchanged(service_review(workspace, terms, letterhead, cover), shown)
        basis = issues.review_basis(workspace, terms, letterhead, cover)
        pending = issues.prepare_issue(workspace, "service review", terms.customer, basis, review.sentence)
    review = replace(review, imprint=pending.stamp(review.imprint))
    return issues.store_issue(workspace, pending, {"pdf": review_pdf(review)})


def _unchanged(current: Shown, shown: Shown | None) -> Shown:
    if shown not in (None, current):
        raise StaleEditError(
            "The report changed after this page was drawn, so it was not issued. Look at it as it is now, "
            "then issue it."
        )
    return current


def _read(path: Path) -> Upload:
    try:
        return Upload(path.name, path.read_bytes())
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}.") from None
