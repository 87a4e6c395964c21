"""Open data problems for a reader who may not see them: their messages quote serials, cells and files."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from reliability.domain.problems import Problem


@dataclass(frozen=True)
class Doubt:
    """``count`` problems of one kind, and what the figures make of them."""

    topic: str
    count: int
    treatment: str


_SET_ASIDE = ("Rows that could not be read", "They are set aside, and add neither hours nor failures.")
_POSTDATED = (
    "Failures dated in the future",
    "Each is dated after the day of its import, and is left out of every figure before that date. If it "
    "happened earlier, the figures are too good.",
)
_DATES_TO_COME = ("Columns with dates still to come", "A row is left out of every figure before its date.")
_NAMESAKES = ("Product names that are nearly the same", "Each spelling is taken for a product of its own.")
_IDENTITY = (
    "Serial numbers and product names",
    "A failure whose unit is in doubt counts against its product where that is known. A unit that is "
    "listed twice counts once.",
)
_DATES = (
    "Dates",
    "A failure up to the as-of date counts even when it is dated outside its unit's service, or on the same "
    "day as another.",
)
_CAUSES = ("Failure categories", "A failure with an unknown or conflicting category counts as relevant.")
_METERS = ("Hour meter readings", "A reading is never projected beyond the day on which it was taken.")
_OTHER = ("Other notes made on reading the logs", "The rows concerned count as they were read.")
_BY_COLUMN = {
    **dict.fromkeys(("serial", "product"), _IDENTITY),
    **dict.fromkeys(("failed", "returned", "retired"), _DATES),
    **dict.fromkeys(("category", "relevant"), _CAUSES),
    "hours": _METERS,
}
_BY_OPENING = {
    "Set aside": _SET_ASIDE,
    "Dated in the future": _POSTDATED,
    "The dates here reach": _DATES_TO_COME,
    "Nearly the same name": _NAMESAKES,
}


def doubts_by_topic(problems: Sequence[Problem]) -> tuple[Doubt, ...]:
    """Counts in fixed wording, with nothing of the problems' own text."""
    topics = Counter(_topic(problem) for problem in problems if problem.file or problem.column)
    return tuple(Doubt(topic, count, treatment) for (topic, treatment), count in topics.items())


def _topic(problem: Problem) -> tuple[str, str]:
    by_opening = (topic for opening, topic in _BY_OPENING.items() if problem.message.startswith(opening))
    return next(by_opening, _BY_COLUMN.get(problem.column or "", _OTHER))
