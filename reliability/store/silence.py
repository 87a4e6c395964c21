"""When the failure log last had something to say, and how long the fleet has run since."""

from datetime import date

from reliability.store.cache import cached_on_logs
from reliability.store.database import script
from reliability.store.exposure import exposure
from reliability.store.workspace import Workspace


@cached_on_logs
def last_failure_days(workspace: Workspace, most: int) -> tuple[date, ...]:
    """The latest days with any logged failure, relevant or not, the latest first."""
    with workspace.read() as database:
        return tuple(
            database.column(
                f"""SELECT DISTINCT failed::DATE FROM failures ANTI JOIN ({script("postdated")}) USING (id)
                ORDER BY 1 DESC LIMIT $most""",
                most=most,
            )
        )


@cached_on_logs
def dated_hours(workspace: Workspace, day: date) -> float:
    """The fleet's hours up to a day, less the totals that have no start and so belong to no period."""
    with exposure(workspace) as database:
        hours = database.value("SELECT fsum(hours) FROM spells_until($day) WHERE started NOTNULL", day=day)
    return float(hours or 0)
