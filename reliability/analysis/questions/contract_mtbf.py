"""The contract names an MTBF: do the field data show it, and what test would?"""

import math
from dataclasses import dataclass, replace

from reliability.analysis.questions.proof import Proof, proof_of
from reliability.analysis.studies.availability import StudyResult
from reliability.analysis.studies.evidence import Evidence
from reliability.domain import quantities as show
from reliability.domain.errors import InputError
from reliability.domain.study import ContractMtbf, Study, Verdict
from reliability.stats.demonstration import DemonstrationPlan, demonstration_plan
from reliability.stats.series import SeriesRates, series_rates
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class ContractResult:
    """The system or unit ``subject`` against a promised MTBF. An MTBF whose rate is zero is infinite."""

    terms: ContractMtbf
    subject: str
    rates: SeriesRates
    proof: Proof
    plan: DemonstrationPlan

    @property
    def verdict(self) -> Verdict:
        return self.proof.verdict

    @property
    def observed_mtbf(self) -> float:
        return _mtbf(self.rates.observed)

    @property
    def planning_mtbf(self) -> float:
        return _mtbf(self.rates.planning)

    @property
    def mtbf_lower(self) -> float:
        """One-sided, at the study's confidence."""
        return _mtbf(self.rates.conservative)

    @property
    def chance_of_passing(self) -> float:
        """Of the demonstration test, if the planning MTBF is the true one."""
        return self.plan.chance_of_passing(self.planning_mtbf)

    @property
    def sentence(self) -> str:
        promise = f"an MTBF of {show.hours(self.terms.hours)}"
        claim = {
            Verdict.MET: f"{self.subject} meets {promise}.",
            Verdict.NOT_PROVEN: f"{self.subject} may meet {promise}, but the evidence doesn't prove it yet.",
            Verdict.MISSED: f"{self.subject} misses {promise} on the evidence so far.",
        }[self.verdict]
        seen = f"Its observed MTBF is {show.hours_at_least(self.observed_mtbf)}"
        assumed = [unit.name for unit in self.rates.units if not unit.evidence]
        return (
            f"{claim} {seen if self.rates.observed else 'It has had no relevant failure'}; at "
            f"{show.percent(self.rates.confidence)} confidence its MTBF is at least "
            f"{show.hours_at_least(self.mtbf_lower)}."
            + (f" This rests on an assumed rate for {', '.join(assumed)}." if assumed else "")
        )

    @property
    def plan_sentence(self) -> str:
        plan = self.plan
        allowed = f"at most {show.counted(plan.accept_failures, 'relevant failure')}"
        return (
            f"To demonstrate it by test, run {show.hours(math.ceil(plan.hours))} in all and accept on "
            f"{allowed if plan.accept_failures else 'no relevant failure'}. The customer's risk, that a true "
            f"MTBF of only {show.hours(plan.lower_mtbf)} passes, is {show.percent(plan.customer_risk)}. The "
            f"supplier's risk, that one of {show.hours(plan.upper_mtbf)} fails, is "
            f"{show.percent(plan.supplier_risk)}. At the planning MTBF of {show.hours(self.planning_mtbf)}, "
            f"the chance of passing is {show.percent(self.chance_of_passing, 2)}."
        )


def assess_contract_mtbf(
    workspace: Workspace, result: StudyResult, terms: ContractMtbf | None = None
) -> ContractResult:
    """Judge a promised MTBF, given by ``terms`` or the study, as a target availability is judged.

    For a single unit the conservative rate is the chi-square bound, so this is the usual comparison.
    """
    study = result.study
    promise = terms or study.contract_mtbf
    if promise is None:
        raise InputError("contract_mtbf.hours is missing: give the MTBF that the contract names.")
    subject = _subject(study, promise)

    def rates(evidence: Evidence) -> SeriesRates:
        if subject in study.systems:
            return series_rates(evidence.units_of(study, subject), study.confidence)
        units = (unit for system in study.systems for unit in evidence.units_of(study, system))
        one = next(replace(unit, quantity=1) for unit in units if unit.name == subject)
        return series_rates([one], study.confidence)

    def verdict(evidence: Evidence) -> Verdict:
        found = rates(evidence)
        if _mtbf(found.conservative) >= promise.hours:
            return Verdict.MET
        return Verdict.MISSED if _mtbf(found.observed) < promise.hours else Verdict.NOT_PROVEN

    now = rates(result.evidence)
    products = tuple(dict.fromkeys(tally.name for unit in now.units for tally in unit.evidence))
    return ContractResult(
        terms=promise,
        subject=subject,
        rates=now,
        proof=proof_of(workspace, result.evidence, products, verdict),
        plan=demonstration_plan(
            promise.hours, promise.discrimination_ratio, promise.supplier_risk, promise.customer_risk
        ),
    )


def contract_subjects(study: Study) -> tuple[str, ...]:
    """What an MTBF can be promised for: the study's systems, then their units."""
    return tuple(
        dict.fromkeys((*study.systems, *(unit for units in study.systems.values() for unit in units)))
    )


def _subject(study: Study, terms: ContractMtbf) -> str:
    subjects = contract_subjects(study)
    if terms.of in subjects or (terms.of is None and len(study.systems) == 1):
        return terms.of or subjects[0]
    fault = f"“{terms.of}” is not" if terms.of else "say which system or unit it is for,"
    raise InputError(f"contract_mtbf.of: {fault} one of: {', '.join(subjects)}.")


def _mtbf(rate_per_million_hours: float) -> float:
    return show.MILLION / rate_per_million_hours if rate_per_million_hours else math.inf
