"""What the ``availability`` command found, for `as_json` and `as_text` to print."""

from dataclasses import dataclass

from reliability.analysis.questions.achieved import Achieved
from reliability.analysis.questions.answers import Answers
from reliability.analysis.questions.contract_mtbf import ContractResult
from reliability.analysis.questions.outage import OutageRisk
from reliability.analysis.questions.search import SearchResult
from reliability.analysis.studies.availability import StudyResult


@dataclass(frozen=True)
class Findings:
    """``risks`` has one entry a configuration. A question that wasn't asked is ``None``."""

    result: StudyResult
    caveats: tuple[str, ...]
    risks: tuple[OutageRisk, ...]
    answers: Answers | None
    search: SearchResult | None
    contract: ContractResult | None
    achieved: Achieved | None
