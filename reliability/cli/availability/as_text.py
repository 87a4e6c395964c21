"""The command's findings as sentences and tables."""

import math
import textwrap

from reliability.analysis.questions.achieved import Achieved, Downtime
from reliability.analysis.questions.answers import Answers
from reliability.analysis.questions.contract_mtbf import ContractResult
from reliability.analysis.questions.outage import chance, period_words
from reliability.analysis.questions.proof import Proof
from reliability.analysis.questions.search import SearchResult
from reliability.analysis.studies.availability import ConfigurationResult
from reliability.analysis.studies.verdicts import headline
from reliability.cli import output
from reliability.cli.availability import Findings
from reliability.domain import quantities as show
from reliability.domain.study import Study

_WIDTH = 100


def print_findings(found: Findings) -> None:
    result = found.result
    _paragraphs(f"{result.study.name} as of {result.evidence.as_of}: {headline(result)}", *found.caveats)
    output.say("")
    output.print_table(
        ("failures per million hours", "observed", "planning", "conservative"),
        (
            (name, *(show.figure(rate, 5) for rate in (rates.observed, rates.planning, rates.conservative)))
            for name, rates in result.systems.items()
        ),
    )
    if result.configurations:
        output.say("")
        output.print_table(
            ("configuration", *_headers(result.study)),
            (
                (
                    option.name,
                    *_cells(result.study, option, risk.probability, cheapest=option is result.cheapest),
                )
                for option, risk in zip(result.configurations, found.risks, strict=True)
            ),
        )
    if found.search:
        _search(found.search)
    if found.answers:
        _answers(found.answers)
    if found.contract:
        _contract(found.contract)
    if found.achieved:
        _achieved(found.achieved)


def _headers(study: Study) -> tuple[str, ...]:
    return (
        "layout",
        "cost" if study.costs.given else "systems",
        "availability",
        f"at least ({show.percent(study.confidence)})",
        f"outage in {period_words(study.period_hours)}",
        "verdict",
    )


def _cells(study: Study, option: ConfigurationResult, risk: float, *, cheapest: bool) -> tuple[str, ...]:
    limit = study.search.outage_limit
    return (
        option.configuration.layout,
        show.figure(option.cost),
        show.availability(option.unavailability),
        show.availability(option.conservative_unavailability),
        chance(risk) + (" (over the limit)" if limit and risk > limit else ""),
        option.verdict + (", cheapest" if cheapest else ""),
    )


def _search(found: SearchResult) -> None:
    _section("Which layout is cheapest?", found.sentence)
    output.say("")
    output.print_table(
        _headers(found.study),
        (
            _cells(found.study, each.option, each.outage_probability, cheapest=each is found.cheapest)
            for each in found.layouts
        ),
    )


def _answers(answers: Answers) -> None:
    option, outage = answers.option, answers.outage
    output.say("", f"About configuration “{option.name}”, {option.configuration.layout}:")
    _section(
        "What if a second system fails?",
        outage.tolerance_sentence,
        outage.sentence,
        outage.frequency_sentence,
        outage.paper_sentence,
    )
    _section("Is the redundancy real?", answers.redundancy.sentence)
    _section("How many spares should we hold?", answers.spares.sentence)
    _section("How firm is the verdict?", *answers.firmness.sentences)
    if answers.proof.steps:
        _section("What would it take to prove it?")
        _proof(answers.proof)


def _proof(proof: Proof) -> None:
    _paragraphs(proof.sentence, indent="  ")
    if not any(step.hours for step in proof.steps):
        return
    output.say("")
    output.print_table(
        ("more failures", "further hours", "reached on"),
        (
            (
                str(step.failures),
                show.figure(step.total_hours and math.ceil(step.total_hours)),
                str(step.day or show.NO_FIGURE),
            )
            for step in proof.steps
        ),
    )


def _contract(found: ContractResult) -> None:
    _section("Is the contractual MTBF met?", found.sentence)
    if found.proof.steps:
        _proof(found.proof)
    _section("What test would demonstrate it?", found.plan_sentence)


def _achieved(found: Achieved) -> None:
    def configuration(downtime: Downtime) -> str:
        missed = " missed" if downtime.meets_target is False else ""
        return show.availability(downtime.configuration_unavailability) + missed

    _section("What has been achieved?", found.sentence, *found.caveats)
    if found.to_date:
        output.say("")
        output.print_table(
            (
                "period",
                "hours",
                "failures",
                "hours down",
                "single units",
                "configuration",
                "supplier's causes only",
            ),
            (
                (
                    period.name,
                    show.figure(period.operating_hours),
                    f"{period.all_causes.failures:,}",
                    show.figure(period.all_causes.hours),
                    show.availability(period.all_causes.unit_unavailability),
                    configuration(period.all_causes),
                    configuration(period.supplier),
                )
                for period in (*found.periods, found.to_date)
            ),
        )


def _section(question: str, *sentences: str | None) -> None:
    output.say("", question)
    _paragraphs(*sentences, indent="  ")


def _paragraphs(*sentences: str | None, indent: str = "") -> None:
    for sentence in filter(None, sentences):
        output.say(
            *textwrap.wrap(
                sentence, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
            )
        )
