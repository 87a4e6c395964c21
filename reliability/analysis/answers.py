"""The questions that need nothing beyond the study, answered together for one configuration."""

from dataclasses import dataclass

from reliability.analysis.availability import ConfigurationResult, StudyResult
from reliability.analysis.firmness import Firmness, firmness
from reliability.analysis.outage import OutageRisk, outage_risk
from reliability.analysis.proof import Proof, proof_needed
from reliability.analysis.real_redundancy import RealRedundancy, real_redundancy
from reliability.analysis.spares import SparesPlan, spares_plan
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
    names = [each.name for each in result.configurations]
    if result.featured is None:
        raise InputError("configurations is missing: the study has none to ask about.")
    if configuration is not None and configuration not in names:
        raise InputError(f"configuration “{configuration}” is not one of: {', '.join(names)}.")
    option = result.featured if configuration is None else result[configuration]
    return Answers(
        option=option,
        outage=outage_risk(result, option),
        redundancy=real_redundancy(result, option, common_cause),
        spares=spares_plan(result, option),
        firmness=firmness(result, option),
        proof=proof_needed(workspace, result, option),
    )
