"""The customer's next questions, asked of a configuration by its name."""

from dataclasses import dataclass
from datetime import date

from reliability.analysis.questions.achieved import (
    Achieved,
    DowntimeBasis,
    PeriodLength,
    achieved_availability,
    customer_scope,
)
from reliability.analysis.questions.firmness import Firmness, firmness
from reliability.analysis.questions.outage import OutageRisk, outage_risk
from reliability.analysis.questions.proof import Proof, proof_needed
from reliability.analysis.questions.real_redundancy import RealRedundancy, real_redundancy
from reliability.analysis.questions.spares import SparesPlan, spares_plan
from reliability.analysis.studies.availability import ConfigurationResult, StudyResult
from reliability.domain.errors import InputError
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Answers:
    option: ConfigurationResult
    outage: OutageRisk
    redundancy: RealRedundancy
    spares: SparesPlan
    firmness: Firmness
    proof: Proof


def answer_questions(
    workspace: Workspace,
    result: StudyResult,
    configuration: str | None = None,
    *,
    common_cause: float | None = None,
) -> Answers:
    """The customer's next questions about the named configuration, or else the study's featured one.

    ``common_cause`` is a share to try on every block in the answer about redundancy, and nowhere else.
    """
    option = _chosen(result, configuration)
    return Answers(
        option=option,
        outage=outage_risk(result, option),
        redundancy=real_redundancy(result, option, common_cause),
        spares=spares_plan(result, option),
        firmness=firmness(result, option),
        proof=proof_needed(workspace, result, option),
    )


def assess_achieved(
    workspace: Workspace,
    result: StudyResult,
    configuration: str | None = None,
    *,
    customer: str | None = None,
    period: PeriodLength = "quarter",
    since: date | None = None,
    downtime: DowntimeBasis = "repair",
) -> Achieved:
    """The availability achieved by a configuration's units, one ``customer``'s or all, against the target."""
    option = _chosen(result, configuration)
    scope = customer_scope(workspace, result.evidence.as_of, customer)
    return achieved_availability(
        workspace, scope, result, option, period=period, since=since, downtime=downtime
    )


def _chosen(result: StudyResult, name: str | None) -> ConfigurationResult:
    if result.featured is None:
        raise InputError("configurations is missing: the study has none to ask about.")
    if name is None:
        return result.featured
    names = [each.name for each in result.configurations]
    if name not in names:
        raise InputError(f"configuration “{name}” is not one of: {', '.join(names)}.")
    return result[name]
