"""The three stored logs, and the rows that a checked table has for each."""

from collections.abc import Iterable
from dataclasses import dataclass

from reliability.domain.tables import CheckedTable
from reliability.store.database import parquet


@dataclass(frozen=True)
class Log:
    """``name`` is its table. ``label`` is SQL for the parts by which a person would know one of its rows."""

    name: str
    noun: str
    fields: tuple[str, ...]
    label: str

    @property
    def stated(self) -> str:
        return f"{self.name}_stated"

    @property
    def which(self) -> str:
        return f"'{self.noun.capitalize()}: ' || concat_ws(', ', {self.label})"

    @property
    def last_id(self) -> str:
        """SQL for the highest id ever given out."""
        return f"greatest(0, (SELECT max(id) FROM {self.name}), (SELECT max(id) FROM {self.stated}))"


DELIVERY_LOG = Log(
    "deliveries",
    "delivery",
    (
        *("product", "serial", "quantity", "delivered", "in_service", "retired"),
        *("hours_per_day", "hours", "hours_date", "customer", "batch"),
    ),
    "product, coalesce(serial, 'lot of ' || quantity), coalesce(delivered, in_service)::DATE",
)
FAILURE_LOG = Log(
    "failures",
    "failure",
    (
        *("delivery_id", "reference", "serial", "product", "failed", "quantity", "category", "relevant"),
        *(
            "description",
            "part",
            "mode",
            "severity",
            "repair_hours",
            "returned",
            "hours",
            "customer",
            "batch",
        ),
    ),
    "reference, product, serial, failed::DATE",
)
SERVICE_LOG = Log(
    "service",
    "service",
    ("product", "reference", "units", "hours", "failures", "customer"),
    "product, reference, customer",
)
LOGS = {log.name: log for log in (DELIVERY_LOG, FAILURE_LOG, SERVICE_LOG)}


def logs_fed_by(kind: str) -> tuple[Log, ...]:
    if kind == "combined":
        return (DELIVERY_LOG, FAILURE_LOG)
    return (LOGS[kind],) if kind in LOGS else ()


def fields_stated(log: Log, kind: str, matched: Iterable[str]) -> tuple[str, ...]:
    """The fields of ``log`` that a table speaks for, its blank cells included."""
    names = set(matched)
    if kind == "combined" and log is FAILURE_LOG:
        # The meter on a unit's row is its total, not its reading at the failure.
        names = names - {"hours"} | {"delivery_id"}
    return tuple(name for name in log.fields if name in names)


def rows_for(log: Log, table: CheckedTable, delivery_id: str) -> str:
    """SQL for a table's rows in ``log``. ``delivery_id`` is SQL for row ``r``'s id as a delivery."""
    fields = fields_stated(log, table.kind.name, table.mapping)
    columns = [f"{delivery_id} AS {name}" if name == "delivery_id" else name for name in fields]
    only_failed = "WHERE failed IS NOT NULL" if "delivery_id" in fields else ""
    return f"SELECT source_row, {', '.join(columns)}, extra FROM {parquet(table.rows)} r {only_failed}"


def as_text(value: str) -> str:
    """SQL for a value as a person would write it: no midnight on a date, no ``.0`` on a whole number."""
    return f"""CASE typeof({value})
        WHEN 'TIMESTAMP' THEN replace({value}::VARCHAR, ' 00:00:00', '')
        WHEN 'DOUBLE' THEN regexp_replace({value}::VARCHAR, '\\.0$', '')
        ELSE {value}::VARCHAR END"""
