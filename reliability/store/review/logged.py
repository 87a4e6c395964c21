"""What the log has decided by itself."""

from dataclasses import dataclass
from datetime import date

from reliability.store.cache import cached
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class LoggedExclusion:
    """Failures that are excluded by the log's ``category``, or without one by its relevant column."""

    category: str | None
    failures: int
    ids: list[int]


@cached
def excluded_by_log(workspace: Workspace, as_of: date) -> tuple[LoggedExclusion, ...]:
    """The most first."""
    with exposure(workspace) as database:
        return database.records(
            LoggedExclusion,
            """SELECT min(logged_category) FILTER (f.category NOTNULL) AS category,
                sum(quantity) AS failures, list(id ORDER BY id) AS ids
            FROM failures_until($as_of) f WHERE decided_in = 'log' AND NOT relevant
            GROUP BY f.category ORDER BY 2 DESC, 1""",
            as_of=as_of,
        )
