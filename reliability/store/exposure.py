"""The one exposure calculation: who ran when, and which failures belong to them.

Inside ``with exposure(workspace) as database`` these can be queried. Each is defined, with its rule, in
``sql/exposure/``:

``spells_until(moment)``    a row a delivery, with its ``hours``
``service_rows``            a row a service-summary line, with its ``hours`` and ``failures``
``failures_until(as_of)``   a row a failure that counts by that day, matched and classified
``classified``              the same for every failure
``spells``, ``outages``     the spans that hours are made of, for questions about periods and ages
``products``                each product's key and name
"""

from collections.abc import Iterator
from contextlib import contextmanager

from reliability.domain.categories import CATEGORY_SPELLINGS
from reliability.domain.scope import NOT_RECORDED, Scope
from reliability.store.cache import derive_from_logs
from reliability.store.database import Database, literal, script
from reliability.store.workspace import Workspace

_STEPS = (
    "delivery_rows",
    "products",
    "matches",
    "stated_spells",
    "repeated_serials",
    "spells",
    "outages",
    "results",
)
# These scan every delivery yet come out small, and no review decision changes them: worth keeping.
_KEPT = {"products", "matches", "repeated_serials", "outages"}

OWN_COLUMNS = ("product", "customer", "batch")


@contextmanager
def exposure(workspace: Workspace) -> Iterator[Database]:
    with workspace.read() as database:
        derive_from_logs(workspace, _define)
        yield database


def column_value(column: str) -> str:
    """SQL for a column to split or filter by, valid on spells, failures and service rows."""
    return column if column in OWN_COLUMNS else f"extra[{literal(column)}]"


def within(scope: Scope, *, or_unknown: bool = False) -> str:
    """SQL that is true for the rows that pass the scope's filters, or, if asked, that might."""
    conditions = ["true"]
    for column, values in scope.filters:
        value = column_value(column)
        allowed = ", ".join(f"lower({literal(each.strip())})" for each in values) or "NULL"
        passes = f"lower(coalesce({value}, {literal(NOT_RECORDED)})) IN ({allowed})"
        conditions.append(f"({passes} OR {value} IS NULL)" if or_unknown else passes)
    return " AND ".join(conditions)


def _define(database: Database) -> None:
    spellings = ", ".join(
        f"({literal(spelling)}, {literal(category.name)}, {category.relevant})"
        for spelling, category in CATEGORY_SPELLINGS.items()
    )
    database.execute(
        "CREATE OR REPLACE TEMP TABLE category_spellings AS "
        f"FROM (VALUES {spellings}) t(spelling, category, relevant)"
    )
    for step in _STEPS:
        sql = script(f"exposure/{step}")
        database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS {sql}" if step in _KEPT else sql)
