"""Each product's units and failures as arrays, by age and by date. Units that are alike are merged."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reliability.domain.scope import Scope
from reliability.store.ages import ages
from reliability.store.cache import cached, cached_on_logs
from reliability.store.database import Database, script
from reliability.store.exposure import column_value, within
from reliability.store.workspace import Workspace

Columns = Mapping[str, NDArray[Any]]

NO_HISTORY = 0
_CLOCK_START = datetime(1, 1, 1)
_CLOCK = "hours_between(TIMESTAMP '0001-01-01', {})"


@dataclass(frozen=True, eq=False)
class ProductRecord:
    """What the logs hold of one product. A missing text is empty, and a missing number is NaN.

    ``spans``: ``units`` were watched from age ``entry`` to ``exit``. Those that failed have a ``history``.

    ``calendar``: the fleet gained ``duty`` hours an hour from ``entry`` to ``exit``, in `clock_hours`.

    ``failures``: the relevant ones, each with ``history``, ``age``, ``calendar_age``, ``quantity``,
    ``moment``, ``part``, ``mode``, ``from_meter``, ``in_lot``, ``before_service`` and ``on_calendar``
    (its unit's hours are in ``calendar``). One that is not ``in_scope`` happened to a chosen unit while the
    filters didn't apply to it.

    Spans and failures have a ``label``: their value in the column that the record is split by.
    """

    product: str
    reporting_fraction: float
    scrapped_on_failure: bool
    has_deliveries: bool
    summary_failures: int
    spans: Columns
    calendar: Columns
    failures: Columns


def clock_hours(day: date) -> float:
    """The start of a day, on the clock that `ProductRecord.calendar` uses."""
    return (datetime.combine(day, time()) - _CLOCK_START).total_seconds() / 3600


@cached
def product_records(workspace: Workspace, scope: Scope, by: str) -> tuple[ProductRecord, ...]:
    """A record for every product, in the order of their names, with whatever of it is in the scope."""
    with ages(workspace) as database:
        calendars = _calendars(workspace, scope)
        _choose(database, scope, by)
        database.execute(script("ages/histories"))
        products = database.execute(
            f"""SELECT product, coalesce(reporting_fraction, 1), coalesce(scrapped_on_failure, false),
                product_key IN (SELECT DISTINCT product_key FROM delivery_rows), coalesce(failures, 0)
            FROM products
            LEFT JOIN product_settings USING (product_key)
            LEFT JOIN (
                SELECT product_key, sum(failures) AS failures FROM service_rows
                WHERE {within(scope)} GROUP BY 1
            ) USING (product_key)
            ORDER BY product_key"""
        ).fetchall()
        tables = _by_product(database, _SPANS), calendars, _by_product(database, _FAILURES)
    return tuple(ProductRecord(*facts, *columns) for facts, *columns in zip(products, *tables, strict=True))


@cached_on_logs
def _calendars(workspace: Workspace, scope: Scope) -> list[Columns]:
    with ages(workspace) as database:
        _choose(database, scope, "product")
        return _by_product(database, _calendar(scope))


def _choose(database: Database, scope: Scope, by: str) -> None:
    as_of, label = f"TIMESTAMP '{scope.as_of}'", f"coalesce({column_value(by)}, '') AS label"
    database.execute(
        f"""CREATE OR REPLACE TEMP VIEW chosen_spells AS
        SELECT *, {label},
            CASE WHEN quantity = 1 THEN run_hours ELSE
                hours_until({as_of}, runs_from, stopped, duty)
                + CASE WHEN lump_at::DATE > {as_of} THEN 0 ELSE lump END
            END AS unit_hours
        FROM spells_until({as_of}) WHERE {within(scope)};

        CREATE OR REPLACE TEMP VIEW chosen_failures AS
        SELECT *, {label}, {within(scope)} AS in_scope
        FROM failures_until({as_of})
        WHERE relevant AND product IS NOT NULL
            AND (in_scope OR unit_id IN (SELECT unit_id FROM repeated_serials))"""
    )


_SPANS = f"""
    SELECT product, label, coalesce(history, {NO_HISTORY}) AS history, entry, exit, units FROM age_spans"""

_FAILURES = f"""
    SELECT product, label, coalesce(history, {NO_HISTORY}) AS history, quantity::DOUBLE AS quantity,
        coalesce(age, 'NaN') AS age, coalesce(calendar_age, 'NaN') AS calendar_age,
        {_CLOCK.format("failed")} AS moment, coalesce(part, '') AS part, coalesce(mode, '') AS mode,
        from_meter, in_lot, before_service, in_scope, on_calendar OR delivery_id IS NULL AS on_calendar
    FROM aged_failures"""


def _calendar(scope: Scope) -> str:
    until = f"least(stopped, TIMESTAMP '{scope.as_of}')"
    return f"""
        SELECT product, {_CLOCK.format("runs_from")} AS entry, {_CLOCK.format(until)} AS exit,
            sum(duty) AS duty
        FROM (
            SELECT product, runs_from, stopped, quantity * duty * reporting_fraction AS duty
            FROM chosen_spells
            UNION ALL
            SELECT s.product, o.runs_from, o.stopped, -o.quantity * o.duty * s.reporting_fraction
            FROM chosen_spells s JOIN outages o ON o.delivery_id = s.id
        )
        WHERE runs_from < {until}
        GROUP BY product, runs_from, {until}"""


def _by_product(database: Database, query: str) -> list[Columns]:
    products = database.value("SELECT count(*) FROM products")
    columns = dict(
        database.arrays(
            f"""SELECT position, q.* EXCLUDE (product)
            FROM ({query}) q
            JOIN (SELECT product, row_number() OVER (ORDER BY product_key) AS position FROM products)
                USING (product)
            ORDER BY ALL"""
        )
    )
    ends = np.searchsorted(columns.pop("position"), np.arange(products + 1), side="right")
    return [
        {name: values[ends[index] : ends[index + 1]] for name, values in columns.items()}
        for index in range(products)
    ]
