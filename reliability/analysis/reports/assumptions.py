"""What a report takes for granted, in this study's own terms."""

from collections.abc import Iterator, Mapping

from reliability.analysis.studies.availability import StudyResult
from reliability.domain import quantities as show
from reliability.domain.settings import ProductSettings

_MTTR_SOURCES = {
    "typed": "as stated by the supplier",
    "mean": "the mean of the logged repair times",
    "worst": "the longest of the logged repair times",
}


def study_assumptions(result: StudyResult, settings: Mapping[str, ProductSettings]) -> tuple[str, ...]:
    study = result.study
    return (
        "Each unit fails at a constant rate, and the units to be supplied will behave like those now in "
        "service.",
        f"A failed system is back in service after {show.hours(result.mttr_hours)} on average (the MTTR), "
        f"{_MTTR_SOURCES[study.mttr_source]}. Availability is intrinsic: planned maintenance, and waiting "
        "beyond that time, are not counted as downtime.",
        "A system stops when any one of its units fails. Failures are found at once, and changeover to a "
        "spare never fails.",
        *_redundancy(result),
        *_borrowed_rates(result),
        *counting_assumptions(settings),
    )


def counting_assumptions(settings: Mapping[str, ProductSettings]) -> tuple[str, ...]:
    """How hours were counted: the rule, then each product that departs from it."""
    departures = {product: "; ".join(_departures(each)) for product, each in settings.items()}
    return (
        "Hours are taken from meters or service summaries where the logs have them. Otherwise a unit runs "
        "from the day it enters service, round the clock unless its record says less, except while it is "
        "logged as away for repair.",
        *(f"{product}: {text}." for product, text in departures.items() if text),
    )


def _redundancy(result: StudyResult) -> Iterator[str]:
    blocks = [block for option in result.study.configurations for block in option.blocks]
    if any(block.common_cause for block in blocks):
        yield "Systems fail independently, except for the share of common cause that a layout states."
    else:
        yield (
            "Systems fail independently. Nothing is allowed for a cause that would stop several at once, "
            "such as the loss of a shared supply."
        )
    if any(block.crews for block in blocks):
        yield "Repairs go on side by side, except where a layout limits the crews for each group."
    else:
        yield "Repairs go on side by side, however many systems are down."
    if any(block.standby for block in blocks):
        yield "A spare on cold standby does not fail while it waits."


def _borrowed_rates(result: StudyResult) -> Iterator[str]:
    for unit, source in result.study.units.items():
        note = f" {source.note}" if source.note else ""
        if source.pool:
            yield f"{unit} is taken to fail at the pooled rate of {', '.join(source.pool)}.{note}"
        else:
            yield (
                f"{unit} is given {show.figure(source.rate_per_million_hours, 4)} failures per million hours "
                f"by {source.basis}, not from field data. No confidence bound covers that figure.{note}"
            )


def _departures(settings: ProductSettings) -> Iterator[str]:
    if settings.hours_per_day != 24:
        yield f"runs {show.figure(settings.hours_per_day)} hours a day"
    if settings.commissioning_delay_days:
        yield f"enters service {show.counted(settings.commissioning_delay_days, 'day')} after delivery"
    if settings.warranty_months:
        months = show.counted(settings.warranty_months, "month")
        yield f"hours and failures count only within the warranty of {months}"
    if settings.reporting_fraction != 1:
        share = show.percent(settings.reporting_fraction)
        yield f"{share} of failures are taken to be reported, so {share} of the hours count"
    if settings.scrapped_on_failure:
        yield "a failed unit is scrapped"
    if settings.life_limit_hours:
        yield f"has a stated life of {show.hours(settings.life_limit_hours)}"
