"""What the ``availability`` command found, for `as_json` and `as_text` to print."""

from dataclasses import dataclass

from reliability.analysis.achieved import Achieved
from reliability.analysis.answers import Answers
from reliability.analysis.availability import StudyResult
from reliability.analysis.contract_mtbf import ContractResult
from reliability.analysis.outage import OutageRisk
from reliability.analysis.search import SearchResult


@dataclass(frozen=True)
class Findings:
    """``risks`` has one entry a configuration. A question that wasn't asked is ``None``."""

    result: StudyResult
    risks: tuple[OutageRisk, ...]
    answers: Answers | None
    search: SearchResult | None
    contract: ContractResult | None
    achieved: Achieved | None
