"""Failures taken together: by part and mode, by day, and by the category that excludes them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from reliability.domain.review import QueueFilter
from reliability.store.cache import cached
from reliability.store.exposure import exposure
from reliability.store.review.queue import passes, queue
from reliability.store.workspace import Workspace


@dataclass(frozen=True)
class Pattern:
    """Relevant failures of one part in one mode."""

    part: str
    mode: str
    products: list[str]
    failures: int
    unreviewed: int
    first: date
    last: date
    failure_ids: list[int]


@dataclass(frozen=True)
class Exclusion:
    """``category`` is ``None`` where the log only says "not relevant"."""

    category: str | None
    failures: int
    from_the_log: int


def failures_by_wording(workspace: Workspace, as_of: date) -> tuple[Pattern, ...]:
    """The relevant failures of each part that has several, by their mode's wording, the commonest first."""
    with queue(workspace) as database:
        return database.records(
            Pattern,
            f"""SELECT any_value(part_name) AS part, min(mode) AS mode,
                coalesce(list(DISTINCT product) FILTER (product NOTNULL), []) AS products,
                sum(quantity) AS failures, sum(if(decided_in IS NULL, quantity, 0)) AS unreviewed,
                min(failed)::DATE AS first, max(failed)::DATE AS last, list(id) AS failure_ids
            FROM (
                SELECT *, min(part) OVER same_part AS part_name FROM queue
                WHERE relevant AND part_key NOTNULL AND mode_key NOTNULL AND {passes(QueueFilter(as_of))}
                WINDOW same_part AS (PARTITION BY part_key)
                QUALIFY sum(quantity) OVER same_part > 1
            )
            GROUP BY part_key, lower(mode) ORDER BY failures DESC, part_key, lower(mode)""",
        )


def failure_days(workspace: Workspace, as_of: date) -> Mapping[str, np.ndarray]:
    """A row a failure, relevant or not: ``id``, ``day``, ``product`` and ``customer``.

    ``day`` counts from 1970. ``product_number`` and ``customer_number`` are 0 where that is unknown, and
    ``started`` is the day on which the unit entered service.
    """
    with exposure(workspace) as database:
        return database.arrays(
            """SELECT id, failed::DATE - DATE '1970-01-01' AS day,
                least(started, failed)::DATE - DATE '1970-01-01' AS started,
                coalesce(product, '') AS product, coalesce(customer, '') AS customer,
                if(product IS NULL, 0, dense_rank() OVER (ORDER BY product_key)) AS product_number,
                if(customer IS NULL, 0, dense_rank() OVER (ORDER BY lower(customer))) AS customer_number
            FROM failures_until($as_of) ORDER BY id""",
            as_of=as_of,
        )


@cached
def unreviewed_ids(workspace: Workspace) -> frozenset[int]:
    with queue(workspace) as database:
        return frozenset(database.arrays("SELECT id FROM queue WHERE decided_in IS NULL")["id"].tolist())


@cached
def exclusions(workspace: Workspace, as_of: date) -> tuple[Exclusion, ...]:
    with queue(workspace) as database:
        return database.records(
            Exclusion,
            f"""SELECT category, sum(quantity) AS failures,
                coalesce(sum(quantity) FILTER (decided_in = 'log'), 0) AS from_the_log
            FROM queue WHERE NOT relevant AND {passes(QueueFilter(as_of))}
            GROUP BY category ORDER BY failures DESC, category""",
        )
