"""What a report needs of the logs beyond their tallies: failures, files, and whose names are whose."""

from collections.abc import Collection
from datetime import date

from reliability.domain.imports import BY_HAND
from reliability.domain.reports import FailureRecord, SourceFile
from reliability.domain.scope import Scope
from reliability.store.cache import cached_on_logs
from reliability.store.exposure import exposure, within
from reliability.store.workspace import Workspace


def failure_records(
    workspace: Workspace, scope: Scope, *, only_excluded: bool = False
) -> tuple[FailureRecord, ...]:
    """The scope's failures, oldest first."""
    with exposure(workspace) as database:
        return database.records(
            FailureRecord,
            f"""SELECT c.product, c.failed, c.quantity, c.relevant, c.decided_in IS NOT NULL AS reviewed,
                c.category, c.serial, c.reference, c.description, c.reason, c.decided_by,
                -- A unit that was resold is delivered to one customer and returned by another.
                CASE WHEN lower(coalesce(f.customer, c.customer)) = lower(c.customer) THEN c.customer END
                    AS customer,
                id
            FROM (FROM failures_until($as_of) WHERE {within(scope)}) c JOIN failures f USING (id)
            WHERE NOT (c.relevant AND $only_excluded)
            ORDER BY c.failed, id""",
            as_of=scope.as_of,
            only_excluded=only_excluded,
        )


def last_failure_day(workspace: Workspace, scope: Scope) -> date | None:
    with exposure(workspace) as database:
        day: date | None = database.value(
            f"SELECT max(failed)::DATE FROM failures_until($as_of) WHERE {within(scope)}", as_of=scope.as_of
        )
    return day


def source_files(workspace: Workspace) -> tuple[SourceFile, ...]:
    """Changes by hand belong here too: some, like dismissing a row, show in nothing else that is kept."""
    with workspace.read() as database:
        return database.records(
            SourceFile,
            """SELECT if(kind = $by_hand, concat('By hand (', imported_by, '): ', summary), file) AS file,
                fingerprint, imported_at
            FROM imports ORDER BY id""",
            by_hand=BY_HAND,
        )


@cached_on_logs
def customer_names(workspace: Workspace) -> tuple[str, ...]:
    """Every customer that any log names."""
    with workspace.read() as database:
        return tuple(
            database.column(
                """SELECT min(customer) FROM (
                    SELECT customer FROM deliveries UNION SELECT customer FROM failures
                    UNION SELECT customer FROM service
                ) WHERE customer IS NOT NULL GROUP BY lower(customer) ORDER BY lower(customer)"""
            )
        )


def serials_of_others(workspace: Workspace, customer: str, candidates: Collection[str]) -> set[str]:
    """Those of the lower-case ``candidates`` that are serial numbers, but none of this customer's."""
    if not candidates:
        return set()
    with workspace.read() as database:
        return set(
            database.column(
                """SELECT lower(serial) FROM (
                    SELECT serial, customer FROM deliveries UNION ALL SELECT serial, customer FROM failures
                ) WHERE lower(serial) IN (SELECT unnest($candidates))
                GROUP BY 1 HAVING NOT coalesce(bool_or(lower(customer) = lower($customer)), false)""",
                candidates=list(candidates),
                customer=customer,
            )
        )
