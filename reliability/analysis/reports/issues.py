"""Issuing a report: its basis, revision and fingerprint, and what is kept of it for good."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime

from reliability.analysis.reports.changes import Changes, compare
from reliability.analysis.reports.imprint import Imprint
from reliability.analysis.reports.service_review import ReviewTerms
from reliability.analysis.studies.availability import assess_study
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.product import VERSION
from reliability.domain.reports import Basis, Cover, Issue, Letterhead, ReportKind
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.study import Study
from reliability.domain.tally import Tally
from reliability.store.issued_reports import add_issue, basis_json, issued_file, issued_reports
from reliability.store.report_rows import failure_records, source_files
from reliability.store.settings import product_settings
from reliability.store.tallies import tallies
from reliability.store.workspace import Workspace

__all__ = [
    "Pending",
    "basis_json",
    "changes_between",
    "changes_since",
    "earlier_issues",
    "issued_file",
    "issued_reports",
    "prepare_issue",
    "review_basis",
    "store_issue",
    "study_basis",
]

_PREFIXES: dict[ReportKind, str] = {"study": "AR", "service review": "SR"}
_FINGERPRINT_DIGITS = 16


@dataclass(frozen=True)
class Pending:
    """An issue that has its number, revision and fingerprint, and waits for its documents."""

    issue: Issue
    basis_json: str

    def stamp(self, imprint: Imprint) -> Imprint:
        issue = self.issue
        cover = imprint.cover.model_copy(update={"number": imprint.cover.number or issue.number})
        return replace(
            imprint,
            cover=cover,
            dated=issue.issued_at.date(),
            revision=issue.revision,
            fingerprint=issue.fingerprint,
        )


def study_basis(
    workspace: Workspace, study: Study, as_of: date, letterhead: Letterhead, cover: Cover
) -> Basis:
    with workspace.read():
        result = assess_study(workspace, study, as_of)
        products = result.evidence.products
        # A failure with no product is unmatched, and page one counts those.
        chosen = Scope(as_of).where("product", *(tally.name for tally in products), NOT_RECORDED)
        basis = _basis(workspace, chosen, products, study.confidence, letterhead, cover)
    return basis.model_copy(update={"study": study, "mttr_hours": result.mttr_hours})


def review_basis(workspace: Workspace, terms: ReviewTerms, letterhead: Letterhead, cover: Cover) -> Basis:
    with workspace.read():
        products = tallies(workspace, terms.scope, "product").groups
        basis = _basis(workspace, terms.scope, products, terms.confidence, letterhead, cover)
    return basis.model_copy(update={"period_start": terms.start, "study": terms.study})


def _basis(
    workspace: Workspace,
    scope: Scope,
    products: tuple[Tally, ...],
    confidence: float,
    letterhead: Letterhead,
    cover: Cover,
) -> Basis:
    return Basis(
        version=VERSION,
        as_of=scope.as_of,
        products=products,
        settings={tally.name: product_settings(workspace, tally.name) for tally in products},
        failures=failure_records(workspace, scope),
        files=source_files(workspace),
        confidence=confidence,
        letterhead=letterhead,
        cover=cover,
    )


def earlier_issues(workspace: Workspace, kind: ReportKind, subject: str, number: str = "") -> list[Issue]:
    """A report's issues, the newest first. Its number carries the series on when a study is renamed."""
    return [
        issue
        for issue in issued_reports(workspace)
        if (issue.kind, issue.subject) == (kind, subject) or issue.number.lower() == number.lower()
    ]


def prepare_issue(
    workspace: Workspace,
    kind: ReportKind,
    subject: str,
    basis: Basis,
    finding: str,
    *,
    internal: bool = False,
) -> Pending:
    """The next revision. Without a document number it keeps the last one, or is given a new one."""
    with workspace.read():
        everything = issued_reports(workspace)
        series = earlier_issues(workspace, kind, subject, basis.cover.number)
        number = basis.cover.number or (series[0].number if series else _new_number(kind, everything))
        revisions = [issue for issue in everything if issue.number.lower() == number.lower()]
        numbered = basis.model_copy(update={"cover": basis.cover.changed(number=number)})
        if revisions and _stamped(numbered, revisions[0], internal) == basis_json(workspace, revisions[0]):
            raise InputError(f"Nothing has changed since {revisions[0].label}, so it was not issued again.")
    issue = Issue(
        id=len(everything) + 1,
        kind=kind,
        subject=subject,
        number=number,
        revision=len(revisions) + 1,
        fingerprint="",
        as_of=basis.as_of,
        internal=internal,
        finding=finding,
        version=VERSION,
        issued_by=workspace.user,
        issued_at=datetime.now().replace(microsecond=0),
    )
    text = _stamped(numbered, issue, internal)
    return Pending(replace(issue, fingerprint=_fingerprint(text)), text)


def _stamped(basis: Basis, issue: Issue, internal: bool) -> str:
    stamp = {"revision": issue.revision, "issued_at": issue.issued_at, "internal": internal}
    return basis.model_copy(update=stamp).model_dump_json()


def _fingerprint(text: str) -> str:
    """The start of the SHA-256 of the stored basis, so that any checksum tool can confirm it."""
    digest = hashlib.sha256(text.encode()).hexdigest()
    return "-".join(re.findall("....", digest[:_FINGERPRINT_DIGITS].upper()))


def store_issue(workspace: Workspace, pending: Pending, files: Mapping[str, bytes]) -> Issue:
    with workspace.write(changes_logs=False):
        if len(issued_reports(workspace)) + 1 != pending.issue.id:
            raise StaleEditError("Another report was issued while this one was being made. Issue it again.")
        add_issue(workspace, pending.issue, pending.basis_json, files)
    return pending.issue


def changes_between(workspace: Workspace, earlier: Issue, later: Issue) -> Changes:
    return changes_since(workspace, earlier, Basis.model_validate_json(basis_json(workspace, later)))


def changes_since(workspace: Workspace, issue: Issue, basis: Basis) -> Changes:
    return compare(Basis.model_validate_json(basis_json(workspace, issue)), basis)


def _new_number(kind: ReportKind, issues: tuple[Issue, ...]) -> str:
    taken = {issue.number.upper() for issue in issues}
    numbers = (f"{_PREFIXES[kind]}-{serial:04}" for serial in range(1, len(taken) + 2))
    return next(number for number in numbers if number not in taken)
