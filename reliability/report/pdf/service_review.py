"""The service record review: one customer's units, for a period and to date."""

from collections.abc import Iterator

from reliability.analysis.questions.achieved import Achieved, AchievedPeriod, Downtime
from reliability.analysis.reports.service_review import ServiceReview, Span
from reliability.charts.mtbf import mtbf_intervals
from reliability.domain import quantities as show
from reliability.report.pdf import closing, parts
from reliability.report.pdf.parts import Column, Part, shortened
from reliability.report.pdf.typeset import FrontPage, typeset

MOST_ON_PAGE_ONE = 8


def review_document(review: ServiceReview) -> bytes:
    body = (
        parts.page_break(),
        *closing.remarks(review.imprint),
        parts.heading("Hours, failures and MTBF"),
        *_record("In the period", review.period, review.confidence),
        *_record("To date", review.to_date, review.confidence),
        *_availability(review),
        parts.heading("Failures in the period"),
        closing.failure_list(review.failures) if review.failures else parts.paragraph("None is logged."),
        parts.heading("Basis"),
        parts.bullets(
            (
                "Only this customer's units are counted. MTBF is operating hours over relevant failures, and "
                "its lower bound is the one-sided chi-square bound, which assumes a constant failure rate.",
                f"Hours run to the start of {review.as_of}. Failures on that day are included.",
                *review.assumptions,
            )
        ),
        *closing.sign_off(review.imprint),
    )
    return typeset("Service record review", review.imprint.customer, review.imprint, _front(review), body)


def _front(review: ServiceReview) -> FrontPage:
    period = review.period
    drawn = sorted((each for each in review.to_date.products if each.hours), key=lambda each: -each.hours)
    busiest = f", for the {MOST_ON_PAGE_ONE} with most hours" * (len(drawn) > MOST_ON_PAGE_ONE)
    details = {"To date": review.to_date.total.sentence}
    if period.against_target:
        details["Against the target, for the products in the study"] = shortened(
            period.against_target.sentence, 600
        )
    achieved = period.achieved.to_date
    return FrontPage(
        subtitle=f"From {review.start} to {review.as_of}",
        particulars=review.imprint.particulars,
        statements={},
        verdict=None,
        finding=review.sentence,
        details=details,
        figures={
            "Hours in the period": show.figure(period.total.hours),
            "Relevant failures": f"{period.total.relevant:,}",
            f"MTBF at least ({show.percent(review.confidence)})": show.hours_at_least(
                period.total.estimate.lower
            ),
            "Unit availability": show.availability(
                achieved.all_causes.unit_unavailability if achieved else None
            ),
        },
        chart=parts.chart(mtbf_intervals(drawn[:MOST_ON_PAGE_ONE]), f"Each product's MTBF to date{busiest}.")
        if drawn
        else None,
        evidence="" if review.caveats else "No failure is unreviewed or unmatched.",
        caveats=" ".join(review.caveats),
    )


def _record(title: str, span: Span, confidence: float) -> Iterator[Part]:
    titles = (
        "Units",
        "Hours",
        "Relevant failures",
        "Excluded",
        "MTBF",
        f"At least ({show.percent(confidence)})",
    )
    yield parts.heading(title, 2)
    yield parts.table(
        [parts.words("Product"), *map(Column, titles)],
        (
            (
                group.name,
                f"{group.units:,}",
                show.figure(group.hours),
                f"{group.relevant:,}",
                f"{group.non_relevant:,}",
                show.hours(group.estimate.mtbf),
                show.hours_at_least(group.estimate.lower),
            )
            for group in (*span.products, span.total)
        ),
        marked=len(span.products),
    )


def _availability(review: ServiceReview) -> Iterator[Part]:
    spans = {"In the period": review.period, "To date": review.to_date}
    yield parts.heading("Achieved availability")
    measured = _known({title: span.achieved for title, span in spans.items()})
    if not measured:
        yield parts.paragraph(review.to_date.achieved.sentence)
        return
    yield parts.paragraph(
        "A single unit's availability is its operating hours over those hours plus its logged downtime. "
        "The supplier's share leaves out failures that were outside the supplier's control.",
        leads=True,
    )
    yield parts.table(
        [
            parts.words("Single units"),
            *map(Column, ("Stoppages", "Downtime", "All causes", "Supplier's share")),
        ],
        (
            (
                title,
                f"{each.all_causes.failures:,}",
                show.hours(each.all_causes.hours),
                show.availability(each.all_causes.unit_unavailability),
                show.availability(each.supplier.unit_unavailability),
            )
            for title, each in measured.items()
        ),
    )
    caveats = list(review.to_date.achieved.caveats)
    against = review.to_date.against_target
    if against and against.allowed_unavailability and against.to_date:
        yield _against_target(_known({title: span.against_target for title, span in spans.items()}), against)
        caveats += against.caveats
    yield parts.note(*dict.fromkeys(caveats))


def _against_target(estimates: dict[str, AchievedPeriod], against: Achieved) -> Part:
    def judged(downtime: Downtime) -> str:
        standing = {None: "", True: " (meets it)", False: " (misses it)"}[downtime.meets_target]
        return show.availability(downtime.configuration_unavailability) + standing

    target = show.target(1 - (against.allowed_unavailability or 0))
    return parts.table(
        [
            parts.words(f"The configuration, against {target}"),
            Column("All causes"),
            Column("Supplier's share"),
        ],
        ((title, judged(each.all_causes), judged(each.supplier)) for title, each in estimates.items()),
    )


def _known(spans: dict[str, Achieved | None]) -> dict[str, AchievedPeriod]:
    return {title: each.to_date for title, each in spans.items() if each and each.to_date}
