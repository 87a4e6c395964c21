"""Sections that every kind of report has: the user's remarks, a list of failures, and the sign-off."""

from collections.abc import Iterable, Iterator

from reliability.analysis.reports.confidentiality import ShownFailure
from reliability.analysis.reports.imprint import Imprint
from reliability.report.pdf import parts
from reliability.report.pdf.parts import Column, Part, shortened


def remarks(imprint: Imprint) -> Iterator[Part]:
    if imprint.cover.remarks:
        yield parts.heading("Supplier's remarks")
        yield from map(parts.paragraph, filter(str.strip, imprint.cover.remarks.splitlines()))


def failure_list(failures: Iterable[ShownFailure], *, with_customer: bool = False) -> Part:
    """Each failure in full."""

    def row(failure: ShownFailure) -> tuple[parts.Cell, ...]:
        many = f" × {failure.quantity:,}" * (failure.quantity > 1)
        identity = (failure.serial, failure.reference, failure.customer * with_customer)
        if failure.relevant:
            decision = (f"Counts: {failure.category if failure.reviewed else 'not yet reviewed'}", "")
        else:
            decision = (f"Excluded: {failure.category}", failure.reason)
        return (
            failure.day.isoformat(),
            (failure.product + many, " · ".join(filter(None, identity))),
            failure.description,
            decision,
        )

    return parts.table(
        [
            Column("Failed", "text"),
            parts.words("Unit", 3),
            parts.words("What was found", 4),
            parts.words("Decision and reason", 4),
        ],
        map(row, failures),
    )


def sign_off(imprint: Imprint) -> Iterator[Part]:
    supplier = imprint.letterhead.company or "The supplier"
    yield parts.heading("Sign-off")
    yield parts.paragraph(
        f"This is revision {imprint.revision} of {imprint.cover.number}. Its fingerprint, "
        f"{imprint.fingerprint}, identifies the data, decisions and settings behind it, which the supplier "
        "keeps with the report."
        if imprint.fingerprint
        else "This is a draft. An issued report also carries a revision, and a fingerprint of the data, "
        "decisions and settings behind it.",
        leads=True,
    )
    parties = (
        ("Prepared by", supplier, imprint.cover.author),
        ("Approved by", supplier, ""),
        ("Accepted by", imprint.customer or "The customer", ""),
    )
    yield {
        "kind": "signatures",
        "parties": [
            {"role": role, "body": shortened(body, 120), "name": name} for role, body, name in parties
        ],
    }
