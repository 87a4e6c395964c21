"""Returns by shipment period, by cause and by group, and the units that may yet come back."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.domain.tally import Tally
from reliability.store.ages import ages
from reliability.store.cache import cached, cached_on_logs
from reliability.store.exposure import column_value, exposure, within
from reliability.store.histories import Columns
from reliability.store.workspace import Workspace

Step = Literal["month", "quarter"]
Cause = Literal["part", "mode", "category"]


@dataclass(frozen=True)
class Shipment:
    """``returns`` maps each period after shipment, 0 being its own, to the relevant failures in it."""

    start: date
    shipped: int
    returns: dict[int, int]


@cached
def shipments(workspace: Workspace, scope: Scope, step: Step) -> tuple[Shipment, ...]:
    """Dated deliveries by the period that they left in, with the failures that can be traced to them."""
    with exposure(workspace) as database:
        return database.records(
            Shipment,
            f"""WITH sent AS NOT MATERIALIZED (
                SELECT id, quantity, date_trunc($step, coalesce(delivered, in_service))::DATE AS start
                FROM spells_until($as_of)
                WHERE coalesce(delivered, in_service)::DATE <= $as_of AND {within(scope)}
            ),
            returned AS (
                SELECT start, date_diff($step, start, failed::DATE) AS age, sum(f.quantity) AS returns
                FROM sent s JOIN failures_until($as_of) f ON f.delivery_id = s.id
                WHERE relevant AND failed >= start
                GROUP BY ALL
            )
            SELECT start, shipped, coalesce(returns, MAP {{}}) AS returns
            FROM (SELECT start, sum(quantity) AS shipped FROM sent GROUP BY 1)
            LEFT JOIN (SELECT start, map(list(age), list(returns)) AS returns FROM returned GROUP BY 1)
                USING (start)
            ORDER BY start""",
            as_of=scope.as_of,
            step=step,
        )


@cached
def failures_by(
    workspace: Workspace, scope: Scope, cause: Cause, *, relevant_only: bool
) -> tuple[tuple[str, int], ...]:
    """Each value of the column with its number of failures, the commonest first and the blanks last."""
    with exposure(workspace) as database:
        rows = database.execute(
            f"""SELECT coalesce(mode({cause} ORDER BY {cause}), $nothing), sum(quantity)
            FROM failures_until($as_of)
            WHERE (relevant OR NOT $relevant_only) AND {within(scope)}
            GROUP BY lower({cause})
            ORDER BY lower({cause}) IS NULL, 2 DESC, 1""",
            as_of=scope.as_of,
            relevant_only=relevant_only,
            nothing=NOT_RECORDED,
        ).fetchall()
    return tuple(rows)


@cached_on_logs
def columns_in_use(workspace: Workspace, columns: tuple[str, ...]) -> tuple[str, ...]:
    """Those of the columns in which the deliveries have more than one value."""
    varies = ", ".join(f"min({value}) < max({value})" for value in map(column_value, columns))
    with workspace.read() as database:
        (row,) = database.execute(f"SELECT {varies} FROM deliveries").fetchall()
    return tuple(column for column, used in zip(columns, row, strict=True) if used)


@cached
def tallies_within_products(workspace: Workspace, scope: Scope, by: str) -> dict[str, list[Tally]]:
    """The hours and relevant failures of each product's deliveries, split by a column, in one pass."""
    value = column_value(by)
    with exposure(workspace) as database:
        rows = database.execute(
            f"""SELECT product, min(name), fsum(hours), sum(failures)
            FROM (
                SELECT product, {value} AS name, fsum(hours) AS hours, 0 AS failures
                FROM spells_until($as_of) WHERE {within(scope)} GROUP BY 1, 2
                UNION ALL
                SELECT product, {value}, 0, quantity
                FROM failures_until($as_of) WHERE relevant AND {within(scope)}
            )
            WHERE name IS NOT NULL GROUP BY product, lower(name) ORDER BY 1, 2""",
            as_of=scope.as_of,
        ).fetchall()
    found: dict[str, list[Tally]] = {}
    for product, name, hours, failures in rows:
        found.setdefault(product, []).append(Tally(name, hours=hours, relevant=failures))
    return found


@cached_on_logs
def units_running(workspace: Workspace, scope: Scope) -> dict[str, Columns]:
    """Each product's ``units`` in service and warranty, by ``age``, ``duty`` and calendar ``hours_left``.

    This looks ahead, so unlike any count of hours it runs a meter on from its last reading. Ages and duties
    are kept to three digits, which merges a large fleet into few rows.
    """
    with ages(workspace) as database:
        columns = database.arrays(
            f"""WITH scrapped AS (
                SELECT delivery_id AS id, sum(quantity) AS gone FROM outages
                WHERE runs_from::DATE <= $as_of GROUP BY 1
            ),
            running AS (
                SELECT product,
                    s.quantity - CASE WHEN scrapped_on_failure THEN coalesce(gone, 0) ELSE 0 END AS units,
                    CASE WHEN duty > 0 THEN duty ELSE stated_duty END AS pace,
                    coalesce(earlier_hours, 0) + CASE
                        WHEN s.quantity = 1 THEN run_hours
                        ELSE hours_until($as_of::TIMESTAMP, s.runs_from, stopped, duty) + lump
                    END + pace * greatest(0, hours_between(meter_read, $as_of::TIMESTAMP)) AS age,
                    hours_between($as_of::TIMESTAMP, least(retired, warranty_end)) AS hours_left
                FROM spells_until($as_of) s
                LEFT JOIN scrapped USING (id)
                LEFT JOIN earlier_hours e ON e.delivery_id = s.id
                WHERE coalesce(s.runs_from::DATE <= $as_of, true)
                    AND coalesce(least(left_service, warranty_end)::DATE > $as_of, true) AND {within(scope)}
            )
            SELECT product, round(age, 2 - floor(log10(greatest(age, 1)))::INTEGER) AS age,
                round(pace, 2 - floor(log10(greatest(pace, 1e-9)))::INTEGER) AS duty,
                coalesce(hours_left, 'infinity') AS hours_left, sum(units)::DOUBLE AS units
            FROM running WHERE running.units > 0 GROUP BY 1, 2, 3, 4 ORDER BY ALL""",
            as_of=scope.as_of,
        )
    products = columns["product"]
    return {
        product: {name: values[products == product] for name, values in columns.items()}
        for product in set(products)
    }
