"""Where do things stand, and what needs attention?"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from reliability.analysis import data_quality, fmeca, parts, review, trends
from reliability.analysis.assumptions import study_rate_caveats
from reliability.analysis.mtbf import FleetMtbf, fleet_mtbf
from reliability.analysis.studies.availability import StudyResult, assess_study
from reliability.analysis.studies.saved import saved_studies
from reliability.domain.errors import InputError
from reliability.domain.problems import Attention
from reliability.domain.study import Study
from reliability.store.cache import cached
from reliability.store.workspace import Workspace

COMPARED_DAYS = 90

_WATCHERS: tuple[Callable[[Workspace, date], Sequence[Attention]], ...] = (
    data_quality.attention,
    trends.attention,
    review.attention,
    fmeca.attention,
    parts.attention,
)


@dataclass(frozen=True)
class StudyStanding:
    """A study's result, or else the reason why it can't be judged."""

    study: Study
    result: StudyResult | None
    refusal: str | None = None
    rate_caveats: tuple[str, ...] = ()


@dataclass(frozen=True)
class Overview:
    """``mtbf_change`` is the fleet MTBF's relative change over `COMPARED_DAYS`, where dates can show one."""

    studies: tuple[StudyStanding, ...]
    fleet: FleetMtbf
    mtbf_change: float | None
    attention: tuple[Attention, ...]


@cached
def overview(workspace: Workspace, as_of: date, confidence: float) -> Overview:
    fleet = fleet_mtbf(workspace, as_of, confidence)
    earlier = fleet_mtbf(workspace, as_of - timedelta(days=COMPARED_DAYS), confidence)
    now, then = fleet.total.estimate.mtbf, earlier.total.estimate.mtbf
    found = [each for watcher in _WATCHERS for each in watcher(workspace, as_of)]
    return Overview(
        studies=tuple(_standing(workspace, saved.body, as_of) for saved in saved_studies(workspace)),
        fleet=fleet,
        mtbf_change=now / then - 1 if now and then and fleet.logs.has_deliveries else None,
        attention=tuple(sorted(found, key=lambda each: not each.urgent)),
    )


def _standing(workspace: Workspace, study: Study, as_of: date) -> StudyStanding:
    try:
        result = assess_study(workspace, study, as_of)
    except InputError as error:
        return StudyStanding(study, None, str(error))
    return StudyStanding(study, result, rate_caveats=study_rate_caveats(workspace, result))
