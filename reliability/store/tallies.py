"""Hours and failures added up by product, customer, batch or a kept column."""

from dataclasses import dataclass, replace

from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.tally import Tally
from reliability.store.cache import cached, cached_on_logs
from reliability.store.exposure import OWN_COLUMNS, column_value, exposure, within
from reliability.store.workspace import Workspace

FAILURE_COUNTS = """
    coalesce(sum(quantity) FILTER (relevant), 0)::BIGINT AS relevant,
    coalesce(sum(quantity) FILTER (decided_in IS NULL), 0)::BIGINT AS unreviewed,
    coalesce(sum(quantity) FILTER (NOT relevant), 0)::BIGINT AS non_relevant
"""


@dataclass(frozen=True)
class Tallies:
    """``units`` counts a serial once even where it is in several groups.

    ``unmatched`` failures belong to no product. ``unplaced`` ones have a product, but nothing says
    whether they pass the scope's filters. Neither is in any group.
    """

    groups: tuple[Tally, ...]
    units: int
    unmatched: Tally
    unplaced: int


@dataclass(frozen=True)
class RepairTimes:
    count: int
    mean_hours: float | None
    worst_hours: float | None


@cached
def tallies(workspace: Workspace, scope: Scope, by: str = "product") -> Tallies:
    with exposure(workspace) as database:
        running, units = _running(workspace, scope, by)
        failed = database.execute(
            f"""WITH placed AS (
                SELECT *, CASE
                        WHEN product IS NULL THEN 'unmatched'
                        WHEN {within(scope)} THEN 'grouped'
                        WHEN delivery_id IS NULL AND {within(scope, or_unknown=True)} THEN 'unplaced'
                    END AS place,
                    CASE place WHEN 'grouped' THEN {column_value(by)} END AS name
                FROM failures_until($as_of)
            )
            SELECT place, lower(name), min(name), {FAILURE_COUNTS} FROM placed GROUP BY 1, 2""",
            as_of=scope.as_of,
        ).fetchall()
    groups, unmatched, unplaced = dict(running), Tally("Unmatched"), 0
    for place, key, name, relevant, unreviewed, non_relevant in failed:
        if place == "grouped":
            group = groups.get(key, Tally(name or NOT_RECORDED))
            groups[key] = replace(
                group, relevant=group.relevant + relevant, unreviewed=unreviewed, non_relevant=non_relevant
            )
        elif place == "unmatched":
            unmatched = replace(
                unmatched, relevant=relevant, unreviewed=unreviewed, non_relevant=non_relevant
            )
        elif place == "unplaced":
            unplaced = relevant
    return Tallies(tuple(sorted(groups.values(), key=lambda group: group.name)), units, unmatched, unplaced)


@cached_on_logs
def _running(workspace: Workspace, scope: Scope, by: str) -> tuple[dict[str | None, Tally], int]:
    """Units and hours by group, and the units over all groups. Service summaries bring their failures."""
    value = column_value(by)
    with exposure(workspace) as database:
        rows = database.execute(
            f"""WITH parts AS (
                -- Only a repeated serial needs counting distinctly, which is slow on a whole fleet.
                SELECT {value} AS name, CASE WHEN repeated AND has_started THEN unit_id END AS repeated_unit,
                    sum(quantity) FILTER (has_started AND NOT repeated) AS units, fsum(hours) AS hours,
                    0 AS failures
                FROM spells_until($as_of) WHERE {within(scope)} GROUP BY 1, 2
                UNION ALL
                SELECT {value}, NULL, units, hours, failures FROM service_rows WHERE {within(scope)}
            )
            SELECT grouping(lower(name)), lower(name), min(name),
                coalesce(sum(units), 0) + count(DISTINCT repeated_unit), fsum(hours), sum(failures)
            FROM parts GROUP BY ROLLUP (lower(name)) ORDER BY 1""",
            as_of=scope.as_of,
        ).fetchall()
    *groups, (_, _, _, all_units, _, _) = rows
    return {
        key: Tally(name or NOT_RECORDED, units, hours, relevant=failures)
        for _, key, name, units, hours, failures in groups
    }, all_units


@cached_on_logs
def product_names(workspace: Workspace) -> tuple[str, ...]:
    with exposure(workspace) as database:
        return tuple(database.column("SELECT product FROM products ORDER BY product_key"))


@cached_on_logs
def split_columns(workspace: Workspace) -> tuple[str, ...]:
    """The columns that hours can be split by."""
    with workspace.read() as database:
        kept = database.column(
            """SELECT DISTINCT unnest(kept_columns) AS header FROM imports
            WHERE id IN (SELECT import_id FROM deliveries UNION SELECT import_id FROM service)
            ORDER BY header"""
        )
    return tuple(dict.fromkeys((*OWN_COLUMNS, *kept)))


@cached
def repair_times(workspace: Workspace, scope: Scope) -> RepairTimes:
    """The logged ``repair_hours`` of relevant failures."""
    with exposure(workspace) as database:
        return database.records(
            RepairTimes,
            f"""SELECT count(repair_hours) AS count, avg(repair_hours) AS mean_hours,
                max(repair_hours) AS worst_hours
            FROM failures_until($as_of) WHERE relevant AND {within(scope)}""",
            as_of=scope.as_of,
        )[0]
