"""The method, with the featured configuration's own numbers in each formula."""

from collections.abc import Iterator

from reliability.analysis.questions.outage import period_words
from reliability.analysis.reports.dossier import Dossier
from reliability.analysis.reports.working import MEDIAN_CHI_SQUARE, unit_estimate
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.domain import quantities as show
from reliability.domain.study import Block
from reliability.report.pdf import parts
from reliability.report.pdf.parts import Column, Part, formula, paragraph
from reliability.stats.series import SeriesRates, SeriesUnit

# Past these, a formula would be too small to read. The workbook has every term.
MOST_TERMS = 7
MOST_FACTORS = 3

_SOURCES = (
    "Sources. C. McCollin and J. Disney, “An Availability Study for a SME”, for the approach and the failure "
    "categories, which expand those of MIL-HDBK-781A. M. P. Fay and E. J. Feuer, Statistics in Medicine 16 "
    "(1997), for the upper limit on a weighted sum of Poisson rates."
)


def sections(dossier: Dossier) -> Iterator[Part]:
    featured = dossier.featured
    yield parts.heading("Method")
    yield paragraph(
        f"The numbers here are those of configuration “{featured.name}”, rounded for print. The workbook "
        "that goes with this report has the same steps as live formulas, for every configuration. Rates λ "
        "are per million hours.",
        leads=True,
    )
    yield from _unit_rates(dossier)
    yield from _system_rates(featured)
    yield from _groups(featured)
    yield from _verdict(dossier)
    yield parts.heading("Outage risk", 2)
    yield paragraph(
        "With j of a group's systems down, the next failure comes at the rate of those still running and the "
        "next repair at the rate of those being repaired. The chance of an outage is the exact probability "
        "that this chain, starting with every system working, has too few at some time within "
        f"{period_words(dossier.result.study.period_hours)}.",
        "McCollin and Disney approximate this chance; their approximation is not used here.",
    )
    yield parts.note(_SOURCES)


def _unit_rates(dossier: Dossier) -> Iterator[Part]:
    units = [unit for rates in dossier.featured.rates.values() for unit in rates.units if unit.evidence]
    if not units:
        return
    yield parts.heading("From hours and failures to a unit's rate", 2)
    confidence = dossier.result.study.confidence
    # One example of each case, and the driver if it fits.
    units.sort(key=lambda unit: unit.name != dossier.firmness.driver)
    for failed in (True, False):
        if unit := next((unit for unit in units if bool(unit.failures) == failed), None):
            yield from _unit_rate(unit, confidence)


def _unit_rate(unit: SeriesUnit, confidence: float) -> Iterator[Part]:
    estimate = unit_estimate(unit, confidence)
    hours, rate = show.figure(unit.hours), _number(unit.planning_rate)
    if unit.failures:
        yield paragraph(
            f"{unit.name} ran for T = {hours} hours with r = "
            f"{show.counted(unit.failures, 'relevant failure')}. Its planning rate, and the chi-square lower "
            "bound on its MTBF at confidence C, are:",
            leads=True,
        )
        yield formula("planning_rate", hours, f"{unit.failures:,}", rate)
    else:
        yield paragraph(
            f"{unit.name} has had no relevant failure in T = {hours} hours. Its observed rate is zero, so "
            "its planning rate is the 50% upper bound:",
            leads=True,
        )
        yield formula("planning_rate_without_failure", hours, _number(MEDIAN_CHI_SQUARE), rate)
    yield formula(
        "lower_bound",
        *(
            hours,
            f"{confidence:g}",
            f"{estimate.lower_degrees_of_freedom}",
            _number(estimate.lower_chi_square),
        ),
        show.hours_at_least(estimate.lower),
    )


def _system_rates(option: ConfigurationResult) -> Iterator[Part]:
    yield parts.heading("From units to a system", 2)
    yield paragraph(
        "A system's rate is the sum of its units' rates. Its conservative rate is the larger of the planning "
        "rate and Fay and Feuer's upper limit, the quantile G of a gamma distribution with the shape and "
        "scale below. A product's weight w is 10⁶ × quantity / T, summed over the units that draw on it.",
        f"With {len(option.rates)} kinds of system, each is bounded at a higher confidence, so that all the "
        "bounds hold together." * (len(option.rates) > 1),
    )
    for name, rates in option.rates.items():
        yield from _system_rate(name, rates)


def _system_rate(name: str, rates: SeriesRates) -> Iterator[Part]:
    yield paragraph(
        f"{name} has an observed rate of {_number(rates.observed)}, a planning rate of "
        f"{_number(rates.planning)} and a conservative rate of {_number(rates.conservative)}:",
        leads=True,
    )
    terms = [
        f"{unit.quantity:,} × " * (unit.quantity > 1) + _number(unit.planning_rate) for unit in rates.units
    ]
    shown = terms if len(terms) <= MOST_TERMS else [*terms[: MOST_TERMS - 2], "…", terms[-1]]
    yield formula("system_rate", shown, _number(rates.planning))
    if limit := rates.fay_feuer:
        yield formula("fay_feuer_terms", *map(_number, (limit.observed, limit.variance, limit.largest)))
        yield formula(
            "fay_feuer",
            *(f"{limit.confidence:.6g}", _number(limit.shape), _number(limit.scale)),
            _number(limit.assumed) if limit.assumed else "",
            _number(limit.upper_limit),
        )


def _groups(option: ConfigurationResult) -> Iterator[Part]:
    blocks, downs = option.configuration.blocks, option.group_unavailabilities
    yield parts.heading("From systems to the configuration", 2)
    for block, down in zip(blocks, downs, strict=True):
        yield from _group(option, block, down)
    yield paragraph("The groups are in series, so the unavailability of the whole is:", leads=True)
    whole = _number(option.unavailability)
    if len(blocks) > MOST_FACTORS:
        yield formula("series_in_short", whole)
    else:
        factors = [(_number(down), str(block.count)) for block, down in zip(blocks, downs, strict=True)]
        yield formula("series", factors, whole)


def _group(option: ConfigurationResult, block: Block, down: float) -> Iterator[Part]:
    rate, mttr = _number(option.rates[block.system].planning), show.figure(option.mttr_hours, 5)
    first, installed = str(block.spares + 1), str(block.installed)
    opening = (
        f"A group of {block.system} needs k = {block.required:,} of its n = {block.installed:,} systems."
    )
    if not (block.standby or block.crews or block.common_cause):
        yield paragraph(
            opening, "Each is down for a share q of the time, and the group is binomial:", leads=True
        )
        yield formula("system_down", rate, mttr, _number(option.system_unavailabilities[block.system]))
        yield formula("binomial", first, installed, _number(down))
        return
    yield paragraph(
        opening,
        "The long-run chances p of j systems down add up to 1, and follow from the systems running and those "
        "being repaired.",
        "Common cause, a share β of the rate, stops the whole group." * bool(block.common_cause),
        leads=True,
    )
    ratio = f"({1 - block.common_cause:g} × {rate})" if block.common_cause else rate
    running = str(block.required) * block.standby
    yield formula("chain", running, str(block.crews or block.installed), first, installed, ratio, mttr)
    common = f"{block.common_cause:g} × {rate} × {mttr}" if block.common_cause else ""
    yield formula("chain_result", common, _number(down))


def _verdict(dossier: Dossier) -> Iterator[Part]:
    option, study = dossier.featured, dossier.result.study
    yield parts.heading("The verdict", 2)
    if study.target_per == "system":
        yield paragraph("The target is for each system, so it is raised to the number required:", leads=True)
        required = str(option.configuration.required)
        yield formula("target_per_system", show.target(study.target), required, show.target(option.target))
    allowed = option.allowed_unavailability
    yield paragraph(
        f"The target allows an unavailability of {_number(allowed)}. The same steps with each of the three "
        f"rates give the verdict “{option.verdict}”.",
        leads=True,
    )
    cases = {
        "Observed (the best case)": option.observed_unavailability,
        "Planning (the expected figure)": option.unavailability,
        f"Conservative ({show.percent(study.confidence)} confidence)": option.conservative_unavailability,
    }
    if option.observed_unavailability == option.unavailability:
        yield paragraph(
            "The observed and planning rates differ only for a unit that has never failed, so here they are "
            "the same.",
            leads=True,
        )
    yield parts.table(
        [parts.words("Rate"), *map(Column, ("Unavailability", "Availability", "Within the target"))],
        (
            (case, _number(down), show.availability(down), "yes" if down <= allowed else "no")
            for case, down in cases.items()
        ),
    )


def _number(value: float) -> str:
    return parts.tiny(value, 5) if value < 1 else show.figure(value, 5)
