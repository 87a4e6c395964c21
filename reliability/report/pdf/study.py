"""A study's report: page one, then the findings, the evidence, the method and the sign-off."""

from collections.abc import Iterator
from dataclasses import replace

from reliability.analysis.questions.outage import chance, period_words
from reliability.analysis.reports.dossier import Dossier, nearest_options
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.analysis.studies.verdicts import headline, headline_context
from reliability.charts.availability import configurations_chart
from reliability.charts.block_diagram import block_diagram
from reliability.domain import quantities as show
from reliability.report.pdf import closing, evidence, method, parts
from reliability.report.pdf.parts import Column, Part, shortened
from reliability.report.pdf.typeset import FrontPage, typeset

KIND = "Availability report"
MOST_ON_PAGE_ONE = 8
MOST_IN_A_CHART = 40

_AGES_HOURS = show.MILLION * show.HOURS_PER_YEAR


def study_document(dossier: Dossier) -> bytes:
    body = (
        parts.page_break(),
        *closing.remarks(dossier.imprint),
        *_layout(dossier),
        *_comparison(dossier),
        *_outage_risk(dossier),
        *_firmness(dossier),
        *evidence.sections(dossier),
        *method.sections(dossier),
        *closing.sign_off(dossier.imprint),
    )
    return typeset(KIND, dossier.result.study.name, dossier.imprint, _front(dossier), body)


def study_preview(dossier: Dossier) -> bytes:
    return typeset(KIND, dossier.result.study.name, dossier.imprint, _front(dossier), None)


def _front(dossier: Dossier) -> FrontPage:
    result, featured, imprint = dossier.result, dossier.featured, dossier.imprint
    study = result.study
    level = show.percent(study.confidence)
    rivals = nearest_options(result, MOST_ON_PAGE_ONE)
    every = len(result.configurations)
    drawn = "Each configuration" if len(rivals) == every else f"{len(rivals)} of the {every} configurations"
    details = {dossier.featured_title: f"{shortened(_described(featured), 380)} {headline_context(result)}"}
    if dossier.contract_mtbf_sentence:
        details["Contractual MTBF"] = shortened(dossier.contract_mtbf_sentence, 500)
    return FrontPage(
        subtitle=f"Prepared for {shortened(imprint.customer, 160)}" if imprint.customer else "",
        particulars={**imprint.particulars, "Hours counted to": result.evidence.as_of.isoformat()},
        statements={"Requirement": _requirement(dossier)},
        verdict=featured.verdict,
        finding=shortened(headline(result), 600),
        details=details,
        figures={
            "Expected availability": show.availability(featured.unavailability),
            f"At least ({level})": show.availability(featured.conservative_unavailability),
            "Target": show.target(featured.target),
            f"Outage risk in {period_words(study.period_hours)}": _chance(
                dossier.outages[featured.name].probability
            ),
        },
        chart=parts.chart(
            configurations_chart(replace(result, configurations=rivals)),
            f"{drawn} against the target, with its expected downtime. It is met when its whole bar is past "
            "the target.",
        ),
        evidence=dossier.evidence_sentence
        + " No failure is unreviewed or unmatched."
        * bool(result.evidence.products and not result.evidence.caveats),
        caveats=shortened(" ".join(dossier.caveats), 900),
    )


def _requirement(dossier: Dossier) -> str:
    study, featured = dossier.result.study, dossier.featured
    required = featured.configuration.required
    together = f" from each system, or {show.target(featured.target)} from the {required:,} required"
    return (
        f"An availability of {show.target(study.target)}{together * (study.target_per == 'system')}, which "
        f"allows {show.downtime_a_year(featured.allowed_unavailability)} of downtime a year. It is judged at "
        f"{show.percent(study.confidence)} confidence, with a mean time to repair of "
        f"{show.hours(dossier.result.mttr_hours)}."
    )


def _described(option: ConfigurationResult) -> str:
    configuration = option.configuration
    opening = f"Configuration “{option.name}” has {show.counted(option.installed, 'system')}"
    if configuration.layout == f"{configuration.required} of {option.installed}":
        return f"{opening}."
    return f"{opening}, laid out as {configuration.layout}."


def _layout(dossier: Dossier) -> Iterator[Part]:
    yield parts.heading(dossier.featured_title)
    required = dossier.featured.configuration.required
    yield parts.paragraph(_described(dossier.featured), f"It needs {required:,} to be working.", leads=True)
    yield parts.chart(
        block_diagram(dossier.result, dossier.featured),
        "Reliability block diagram. Every group from left to right must work.",
    )
    yield parts.bullets(_contents(dossier))


def _contents(dossier: Dossier) -> Iterator[str]:
    """In full, since the diagram cuts long names and lists short."""
    for system in dossier.featured.configuration.systems:
        units = dossier.result.study.systems[system].items()
        listed = "; ".join(f"{quantity:,} × {unit}" if quantity > 1 else unit for unit, quantity in units)
        yield f"Each {system} consists of {listed}."


def _comparison(dossier: Dossier) -> Iterator[Part]:
    result = dossier.result
    options, priced = result.configurations, result.study.costs.given
    level = show.percent(result.study.confidence)
    best_differs = any(option.observed_unavailability != option.unavailability for option in options)
    yield parts.heading("Comparison of configurations")
    yield parts.paragraph(
        f"A configuration is met if it reaches the target at {level} confidence, and missed if it falls "
        "short even in the best case, which takes the failures so far at face value. Anything between is "
        "not proven.",
        "Here the best case is the expected figure." * (not best_differs),
        "Availabilities are rounded down.",
        leads=True,
    )
    yield parts.table(
        [
            parts.words("Configuration"),
            *map(Column, ("Systems", *["Cost"] * priced, *["Best case"] * best_differs, "Expected")),
            Column(f"At least\n({level})"),
            Column("Downtime\na year"),
            Column("Verdict", "verdict"),
        ],
        (
            (
                _labelled(dossier, option),
                f"{option.installed:,}",
                *[show.figure(option.cost)] * priced,
                *[_best_case(option)] * best_differs,
                show.availability(option.unavailability),
                show.availability(option.conservative_unavailability),
                show.downtime_a_year(option.unavailability),
                option.verdict,
            )
            for option in options
        ),
        marked=options.index(dossier.featured),
    )
    if len(options) > MOST_ON_PAGE_ONE:
        for first in range(0, len(options), MOST_IN_A_CHART):
            some = options[first : first + MOST_IN_A_CHART]
            yield parts.chart(
                configurations_chart(replace(result, configurations=some)),
                f"Configurations {first + 1} to {first + len(some)} against the target.",
            )


def _best_case(option: ConfigurationResult) -> str:
    down = option.observed_unavailability
    return show.availability(down) if down else "no failure"


def _labelled(dossier: Dossier, option: ConfigurationResult) -> tuple[str, str]:
    layout = option.configuration.layout
    target = f", target {show.target(option.target)}" * (option.target != dossier.featured.target)
    return option.name, (layout * (layout not in option.name) + target).lstrip(", ")


def _outage_risk(dossier: Dossier) -> Iterator[Part]:
    study, featured = dossier.result.study, dossier.featured
    risk = dossier.outages[featured.name]
    yield parts.heading("Outage risk")
    yield parts.paragraph(
        f"Take configuration “{featured.name}”.", risk.tolerance_sentence, risk.sentence, leads=True
    )
    yield parts.table(
        [
            parts.words("Configuration"),
            Column("Failures always\nsurvived"),
            Column(f"Chance of an outage\nin {period_words(study.period_hours)}"),
            Column(f"At most\n({show.percent(study.confidence)})"),
            Column("Outages\na year"),
            Column("Mean time\nto the first"),
        ],
        (
            (
                name,
                f"{each.survives:,}",
                _chance(each.probability),
                _chance(each.conservative_probability),
                parts.tiny(each.outages_a_year),
                show.duration(each.mean_hours_to_first)
                if each.mean_hours_to_first < _AGES_HOURS
                else "over 10⁶ years",
            )
            for name, each in dossier.outages.items()
        ),
        marked=list(dossier.outages).index(featured.name),
    )


def _chance(probability: float) -> str:
    return parts.tiny(probability, 2) if probability < 1e-6 else chance(probability)


def _firmness(dossier: Dossier) -> Iterator[Part]:
    found = dossier.firmness
    yield parts.heading("How firm the verdict is")
    yield parts.paragraph(found.sentence, dossier.proof_sentence, leads=True)
    yield parts.bullets(found.sentences[1:])
    if any(unit.further_failures is not None for unit in found.units):
        yield parts.table(
            [parts.words("Unit"), *map(Column, ("Hours", "Relevant failures", "Further failures survived"))],
            (
                (
                    unit.unit,
                    show.figure(unit.hours),
                    f"{unit.failures:,}",
                    "any number" if unit.further_failures is None else f"{unit.further_failures:,}",
                )
                for unit in found.units
            ),
        )
