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
from reliability.store.cache import cached_on_logs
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
        if not database.has_exposure or workspace.writing:
            _define(workspace, database)
            database.has_exposure = True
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


def _define(workspace: Workspace, database: Database) -> None:
    spellings = ", ".join(
        f"({literal(spelling)}, {literal(category.name)}, {category.relevant})"
        for spelling, category in CATEGORY_SPELLINGS.items()
    )
    database.execute(
        "CREATE OR REPLACE TEMP TABLE category_spellings AS "
        f"FROM (VALUES {spellings}) t(spelling, category, relevant)"
    )
    kept = _kept_tables(workspace)
    for step in _STEPS:
        sql = script(f"exposure/{step}")
        if step not in _KEPT:
            database.execute(sql)
        elif step in kept:
            database.connection.register("kept", kept[step])
            database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS FROM kept")
            database.connection.unregister("kept")
        else:
            database.execute(f"CREATE OR REPLACE TEMP TABLE {step} AS {sql}")
            # A workspace in memory serves one command, which would pay for the copy and never use it.
            if workspace.path:
                kept[step] = database.connection.table(step).to_arrow_table()


@cached_on_logs
def _kept_tables(workspace: Workspace) -> dict[str, object]:
    """A place for Arrow copies of the kept steps, emptied whenever the logs change."""
    return {}
