"""Logged downtime, added up by product and reporting period."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from reliability.domain.scope import Scope
from reliability.store.cache import cached
from reliability.store.exposure import exposure, within
from reliability.store.workspace import Workspace

DowntimeBasis = Literal["repair", "away"]

OUTSIDE_CONTROL = "Outside supplier's control"
# These stop nothing that was in service, or nothing that another failure had not stopped already.
_NO_STOP = ("Associated", "Consequential", "Commissioning", "No effect on operation", "Found in maintenance")

# A return on the day of the failure, with no times, says nothing about how long the unit was down.
_AWAY = "CASE WHEN returned > failed THEN hours_between(failed, returned) END"
_LOGGED_HOURS = {"repair": f"coalesce(repair_hours, {_AWAY})", "away": f"greatest(repair_hours, {_AWAY})"}


@dataclass(frozen=True)
class LoggedDowntime:
    """One product's stoppages in one period. ``unlogged`` of the ``failures`` have no downtime logged."""

    start: date
    product: str | None
    outside_control: bool
    failures: int
    unlogged: int
    hours: float


@cached
def mean_downtime(workspace: Workspace, scope: Scope, basis: DowntimeBasis) -> float | None:
    """In hours, over the failures that have one logged."""
    with exposure(workspace) as database:
        mean: float | None = database.value(
            f"""SELECT weighted_avg({_LOGGED_HOURS[basis]}, quantity) FROM failures_until($as_of)
            WHERE {_chosen(scope)}""",
            as_of=scope.as_of,
        )
    return mean


@cached
def logged_downtime(
    workspace: Workspace, scope: Scope, starts: tuple[date, ...], basis: DowntimeBasis
) -> tuple[LoggedDowntime, ...]:
    """Periods begin on each of ``starts``, and the last ends with the as-of day.

    A failure counts in the period where it began. Its downtime runs on from then, across periods.
    """
    with exposure(workspace) as database:
        return tuple(
            database.records(
                LoggedDowntime,
                f"""WITH periods AS (
                    SELECT start,
                        lead(start::TIMESTAMP, 1, $as_of::TIMESTAMP + INTERVAL 1 DAY) OVER (ORDER BY start)
                            AS finish
                    FROM unnest($starts::DATE[]) t(start)
                ),
                stoppages AS (
                    SELECT product, failed, quantity, {_LOGGED_HOURS[basis]} AS down,
                        coalesce(category = $outside, false) AS outside_control
                    FROM failures_until($as_of)
                    WHERE {_chosen(scope)}
                        AND (down IS NOT NULL OR NOT list_contains($no_stop, coalesce(category, '')))
                )
                SELECT start, product, outside_control,
                    coalesce(sum(quantity) FILTER (failed >= start), 0)::BIGINT AS failures,
                    coalesce(sum(quantity) FILTER (down IS NULL), 0)::BIGINT AS unlogged,
                    fsum(quantity * (
                        least(coalesce(down, 0), hours_between(failed, finish))
                        - greatest(0, hours_between(failed, start::TIMESTAMP))
                    )) AS hours
                FROM stoppages JOIN periods
                    ON failed < finish AND (failed >= start OR hours_between(failed, start::TIMESTAMP) < down)
                GROUP BY ALL ORDER BY ALL""",
                starts=list(starts),
                as_of=scope.as_of,
                outside=OUTSIDE_CONTROL,
                no_stop=list(_NO_STOP),
            )
        )


def _chosen(scope: Scope) -> str:
    """Like the fleet total, a scope without filters includes the unmatched failures."""
    return f"{within(scope)} AND product IS NOT NULL" if scope.filters else "true"
