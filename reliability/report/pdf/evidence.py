"""The sections that a sceptical reader goes to first: the evidence, and all that was left out or assumed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date

from reliability.analysis.mtbf import GroupMtbf
from reliability.analysis.reports.confidentiality import ShownFailure
from reliability.analysis.reports.dossier import Dossier
from reliability.analysis.reports.working import unit_estimate
from reliability.analysis.studies.verdicts import rate_source
from reliability.charts.mtbf import mtbf_intervals
from reliability.domain import quantities as show
from reliability.domain.problems import without_flags
from reliability.domain.tally import Tally
from reliability.report.pdf import closing, parts
from reliability.report.pdf.parts import Column, Part

MOST_UNITS_DRAWN = 24
MOST_PROBLEMS_LISTED = 200


def sections(dossier: Dossier) -> Iterator[Part]:
    yield from _field_evidence(dossier)
    yield from _exclusions(dossier)
    yield from _assumptions(dossier)
    yield from _problems(dossier)


def _field_evidence(dossier: Dossier) -> Iterator[Part]:
    result = dossier.result
    study = result.study
    level = show.percent(study.confidence)
    units = {unit.name: unit for system in result.systems.values() for unit in system.units}
    measured = {
        name: GroupMtbf(
            **asdict(Tally.sum(name, unit.evidence)), estimate=unit_estimate(unit, study.confidence)
        )
        for name, unit in units.items()
        if unit.evidence
    }

    def figures(group: GroupMtbf | None) -> list[str]:
        if group is None:
            return [show.NO_FIGURE] * 7
        estimate = group.estimate
        return [
            f"{group.units:,}" if group.units else show.NO_FIGURE,
            show.figure(group.hours),
            f"{group.relevant:,}",
            f"{group.non_relevant:,}",
            show.hours(estimate.mtbf),
            show.hours_at_least(estimate.lower),
            show.hours_interval(*estimate.interval).replace(" – ", " to\n").replace(" or more", "\nor more"),
        ]

    yield parts.heading("Field evidence")
    yield parts.paragraph(
        dossier.evidence_sentence,
        "It comes from every unit in service, whoever operates it. The planning rate is in failures per "
        "million hours." * bool(measured),
        leads=True,
    )
    titles = ("In the\nfield", "Hours", "Relevant\nfailures", "Excluded", "MTBF", f"At least\n({level})")
    yield parts.table(
        [parts.words("Unit"), *map(Column, (*titles, f"{level}\ninterval", "Planning\nrate"))],
        (
            (
                (name, rate_source(study, name) if name in study.units else ""),
                *figures(measured.get(name)),
                show.figure(unit.planning_rate, 4),
            )
            for name, unit in units.items()
        ),
    )
    if 0 < len(measured) <= MOST_UNITS_DRAWN:
        yield parts.chart(
            mtbf_intervals(list(measured.values())),
            "Each unit's MTBF. “At least” is the one-sided lower bound; the interval is two-sided.",
        )


def _exclusions(dossier: Dossier) -> Iterator[Part]:
    exclusions = dossier.exclusions
    yield parts.heading("Excluded failures")
    if not exclusions:
        yield parts.paragraph(
            "No logged failure of these units is excluded.",
            "A service summary gives relevant failures only, so any that it left out are not seen here."
            * dossier.result.evidence.logs.has_service,
        )
        return
    own = [failure for failure in exclusions if not failure.withheld]
    others = [failure for failure in exclusions if failure.withheld]
    yield parts.paragraph(
        f"{_counted(exclusions)} classified as non-relevant, in the manner of MIL-HDBK-781, and left out of "
        "the rates. Every one is listed here.",
        dossier.firmness.challenge_sentence,
        leads=True,
    )
    if own:
        if others:
            yield parts.heading("On this customer's units", 2)
        yield closing.failure_list(own, with_customer=dossier.imprint.internal)
    if others:
        yield parts.heading("Elsewhere in the fleet", 2)
        yield parts.paragraph(
            "Other operators' names, serial numbers and remarks are confidential, so these are given by "
            "product, category and date.",
            leads=True,
        )
        yield _by_category(others)
    if meanings := {failure.category: failure.meaning for failure in exclusions if failure.meaning}:
        defined = (f"{category}: {meaning}" for category, meaning in sorted(meanings.items()))
        yield parts.note("What the categories mean.", *defined)


def _counted(failures: Sequence[ShownFailure]) -> str:
    return show.counted(sum(failure.quantity for failure in failures), "failure is", "failures are")


def _by_category(failures: Sequence[ShownFailure]) -> Part:
    days: defaultdict[tuple[str, str, str], Counter[date]] = defaultdict(Counter)
    for failure in failures:
        days[failure.product, failure.category, failure.reason][failure.day] += failure.quantity
    return parts.table(
        [
            parts.words("Product", 3),
            parts.words("Category and its source", 5),
            Column("Failures"),
            Column("Dates", "dates", 6.5),
        ],
        (
            (
                product,
                (category, reason),
                f"{counts.total():,}",
                tuple(f"{day}" + f" ×{count:,}" * (count > 1) for day, count in counts.items()),
            )
            for (product, category, reason), counts in sorted(days.items())
        ),
    )


def _assumptions(dossier: Dossier) -> Iterator[Part]:
    yield parts.heading("Assumptions")
    yield parts.bullets(dossier.assumptions)
    if dossier.rate_checks:
        yield parts.heading("What the data say about a constant failure rate", 2)
        products: defaultdict[str, list[str]] = defaultdict(list)
        for check in dossier.rate_checks:
            products[check.finding].append(check.product)
        yield parts.table(
            [parts.words("Product"), parts.words("Finding", 2)],
            ((";\n".join(names), finding) for finding, names in products.items()),
        )


def _problems(dossier: Dossier) -> Iterator[Part]:
    caveats = dossier.result.evidence.caveats
    yield parts.heading("Open data problems")
    if not (caveats or dossier.doubts):
        yield parts.paragraph("None. Every row was read, and no failure is unreviewed or unmatched.")
    if caveats:
        yield parts.bullets(caveats)
    if dossier.doubts:
        yield parts.paragraph(
            "These notes were made in reading and checking the supplier's logs, for all products. A note "
            "need not be an error, and each is given with its effect on the figures.",
            leads=True,
        )
        yield parts.table(
            [parts.words("Subject"), Column("Notes"), parts.words("How they are treated", 2)],
            ((doubt.topic, f"{doubt.count:,}", doubt.treatment) for doubt in dossier.doubts),
        )
    if problems := dossier.problems[:MOST_PROBLEMS_LISTED]:
        yield parts.table(
            [parts.words("File"), Column("Row"), parts.words("Problem", 3)],
            ((each.file or "", str(each.row or ""), without_flags(each.message)) for each in problems),
        )
    if unlisted := len(dossier.problems) - len(problems):
        yield parts.note(f"The dashboard lists {unlisted:,} more.")
