"""Hours and failures by reporting period. The periods add up to the total exactly."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from reliability.domain.scope import Scope
from reliability.domain.tally import Tally
from reliability.store.cache import cached, cached_on_logs
from reliability.store.exposure import exposure, within
from reliability.store.tallies import FAILURE_COUNTS
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Period:
    """From the start of ``start`` to the start of ``end``. ``tally.units`` were in service at its end."""

    start: date
    end: date
    tally: Tally


@dataclass(frozen=True)
class Periods:
    """``earlier`` came before the first period. ``undated`` has no date to be placed by."""

    earlier: Tally
    periods: tuple[Period, ...]
    undated: Tally


@cached
def period_tallies(workspace: Workspace, scope: Scope, starts: tuple[date, ...]) -> Periods:
    """Periods that begin on each of ``starts``, ascending. The last ends on the as-of day, with its failures.

    Like the fleet total, a scope without filters includes the unmatched failures.
    """
    starts = tuple(start for start in starts if start <= scope.as_of)
    edges = (*starts, scope.as_of)
    with exposure(workspace) as database:
        run, in_service, undated = _running(workspace, scope, edges)
        rows = database.execute(
            f"""SELECT len(list_filter($starts::DATE[], lambda start: start <= failed)), {FAILURE_COUNTS}
            FROM failures_until($as_of)
            WHERE {within(scope)} {"AND product IS NOT NULL" if scope.filters else ""} GROUP BY 1""",
            starts=list(starts),
            as_of=scope.as_of,
        ).fetchall()
    failed = {index: counts for index, *counts in rows}
    earlier, *tallies = (
        Tally(name, in_service[index], after - before, *failed.get(index, ()))
        for index, (name, (before, after)) in enumerate(
            zip(("Earlier", *map(str, starts)), pairwise((0, *run)), strict=True)
        )
    )
    return Periods(earlier, tuple(map(Period, starts, edges[1:], tallies)), undated)


@cached_on_logs
def first_day(workspace: Workspace, scope: Scope) -> date | None:
    """The day of the scope's first service or failure, or ``None`` where nothing is dated."""
    with exposure(workspace) as database:
        day: date | None = database.value(
            f"""SELECT least(
                (SELECT min(started) FROM spells_until($as_of) WHERE has_started AND {within(scope)}),
                (SELECT min(failed) FROM failures_until($as_of) WHERE {within(scope)})
            )::DATE""",
            as_of=scope.as_of,
        )
    return day


@cached_on_logs
def _running(
    workspace: Workspace, scope: Scope, edges: tuple[date, ...]
) -> tuple[list[float], list[int], Tally]:
    """The hours run and the units in service by each edge, and what can't be placed in time."""
    with exposure(workspace) as database:
        rows = database.execute(
            f"""WITH chosen AS NOT MATERIALIZED (
                FROM spells_until($as_of) WHERE started IS NOT NULL AND {within(scope)}
            ),
            -- Whole fleets share a few thousand spans, so these are merged before they meet the edges.
            spans AS (
                SELECT runs_from, stopped, least(left_service, warranty_end) AS gone,
                    CASE WHEN lump > 0 THEN lump_at END AS lump_at, sum(quantity) AS units,
                    sum(quantity * duty * reporting_fraction) AS duty,
                    sum(quantity * lump * reporting_fraction) AS lump
                FROM chosen GROUP BY ALL
                UNION ALL
                SELECT o.runs_from, o.stopped, NULL, NULL, 0,
                    -sum(o.quantity * o.duty * s.reporting_fraction), 0
                FROM outages o JOIN chosen s ON s.id = o.delivery_id GROUP BY 1, 2
            )
            SELECT
                coalesce(fsum(
                    hours_until(edge::TIMESTAMP, runs_from, stopped, duty)
                    + CASE WHEN lump_at::DATE <= edge THEN lump ELSE 0 END
                ), 0),
                coalesce(sum(units) FILTER (runs_from < edge AND coalesce(gone >= edge, true)), 0)
            FROM unnest($edges::DATE[]) WITH ORDINALITY e(edge, position) LEFT JOIN spans ON true
            GROUP BY position ORDER BY position""",
            edges=list(edges),
            as_of=scope.as_of,
        ).fetchall()
        (undated,) = database.records(
            Tally,
            f"""SELECT 'Undated' AS name, coalesce(sum(units), 0) AS units, coalesce(fsum(hours), 0) AS hours,
                coalesce(sum(failures), 0) AS relevant
            FROM (
                SELECT quantity AS units, hours, 0 AS failures FROM spells_until($as_of)
                WHERE started IS NULL AND {within(scope)}
                UNION ALL
                SELECT units, hours, failures FROM service_rows WHERE {within(scope)}
            )""",
            as_of=scope.as_of,
        )
    return [hours for hours, _ in rows], [units for _, units in rows], undated
