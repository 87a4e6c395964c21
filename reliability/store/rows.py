"""The rows behind a figure, a page at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from reliability.domain.logs import UNNAMED_PRODUCT
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.store.cache import cached, cached_on_logs
from reliability.store.exposure import column_value, exposure, within
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

Log = Literal["deliveries", "failures", "service"]

MOST_VALUES = 1000

_SOURCES: dict[Log, str] = {
    "deliveries": "spells_until($as_of)",
    "failures": "failures_until($as_of)",
    "service": "(FROM service_rows WHERE $as_of IS NOT NULL)",
}
_COLUMNS: dict[Log, str] = {
    "deliveries": """
        product AS "Product", serial AS "Serial", quantity AS "Quantity", customer AS "Customer",
        batch AS "Batch", started AS "In service", stopped AS "Counted until", meter AS "Meter",
        hours AS "Hours"
    """,
    "failures": """
        reference AS "Reference", coalesce(product, '(unmatched)') AS "Product", serial AS "Serial",
        failed AS "Failed", quantity AS "Quantity",
        CASE WHEN decided_in IS NULL THEN 'yes, unreviewed' WHEN relevant THEN 'yes' ELSE 'no' END
            AS "Counts",
        category AS "Category", description AS "Description", reason AS "Reason",
        CASE decided_in WHEN 'log' THEN 'the log' ELSE decided_by END AS "Decided by"
    """,
    "service": """
        product AS "Product", reference AS "Reference", customer AS "Customer", units AS "Units",
        hours AS "Hours", failures AS "Failures"
    """,
}


@cached
def row_count(workspace: Workspace, scope: Scope, log: Log) -> int:
    with exposure(workspace) as database:
        count: int = database.value(
            f"SELECT count(*) FROM {_SOURCES[log]} WHERE {within(scope)}", as_of=scope.as_of
        )
    return count


def log_rows(
    workspace: Workspace, scope: Scope, log: Log, limit: int | None, offset: int = 0
) -> pd.DataFrame:
    """Rows as they count, in the order of their files, each with the file and row that it came from."""
    return (_rows if limit is None else _remembered_rows)(workspace, scope, log, limit, offset)


def _rows(workspace: Workspace, scope: Scope, log: Log, limit: int | None, offset: int) -> pd.DataFrame:
    with exposure(workspace) as database:
        return database.frame(
            f"""SELECT {_COLUMNS[log]}, (SELECT file FROM imports i WHERE i.id = r.import_id) AS "File",
                source_row AS "Row"
            FROM (FROM {_SOURCES[log]} WHERE {within(scope)} ORDER BY id LIMIT $limit OFFSET $offset) r
            ORDER BY id""",
            as_of=scope.as_of,
            limit=limit,
            offset=offset,
        )


_remembered_rows = cached(_rows)


@cached_on_logs
def column_values(workspace: Workspace, column: str) -> tuple[str, ...]:
    """A column's most common values, in alphabetical order, for a filter to offer."""
    value = column_value(column)
    with exposure(workspace) as database:
        names = database.column(
            f"""SELECT coalesce(min(name), $nothing)
            FROM (
                SELECT {value} AS name FROM delivery_rows UNION ALL SELECT {value} FROM service_rows
            )
            GROUP BY lower(name) ORDER BY count(*) DESC, 1 LIMIT {MOST_VALUES}""",
            nothing=UNNAMED_PRODUCT if column == "product" else NOT_RECORDED,
        )
    return tuple(sorted(names, key=str.lower))
