"""Field-data reliability tracking. The names in ``__all__`` are the public API; see docs/python-api.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from reliability.domain.errors import FieldrelError
from reliability.domain.product import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from reliability.analysis.data_quality import data_problems
    from reliability.analysis.logs.files import load_logs
    from reliability.analysis.mtbf import fleet_mtbf
    from reliability.analysis.questions.answers import answer_questions, assess_achieved
    from reliability.analysis.questions.contract_mtbf import assess_contract_mtbf
    from reliability.analysis.questions.search import search_layouts
    from reliability.analysis.studies.availability import assess_study
    from reliability.analysis.studies.saved import load_study
    from reliability.analysis.trends.summary import fleet_trends
    from reliability.analysis.workspaces import open_workspace
    from reliability.domain.tables import ReadOptions
    from reliability.report.documents import write_report
    from reliability.stats.mtbf import estimate_mtbf

__all__ = [
    "FieldrelError",
    "ReadOptions",
    "__version__",
    "answer_questions",
    "assess_achieved",
    "assess_contract_mtbf",
    "assess_study",
    "data_problems",
    "estimate_mtbf",
    "fleet_mtbf",
    "fleet_trends",
    "load_logs",
    "load_study",
    "open_workspace",
    "search_layouts",
    "write_report",
]

# Imported on first use, so that a command loads only the libraries it needs.
_HOMES = {
    "ReadOptions": "domain.tables",
    "answer_questions": "analysis.questions.answers",
    "assess_achieved": "analysis.questions.answers",
    "assess_contract_mtbf": "analysis.questions.contract_mtbf",
    "assess_study": "analysis.studies.availability",
    "data_problems": "analysis.data_quality",
    "estimate_mtbf": "stats.mtbf",
    "fleet_mtbf": "analysis.mtbf",
    "fleet_trends": "analysis.trends.summary",
    "load_logs": "analysis.logs.files",
    "load_study": "analysis.studies.saved",
    "open_workspace": "analysis.workspaces",
    "search_layouts": "analysis.questions.search",
    "write_report": "report.documents",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
