"""The queue of failures to review, filtered and a page at a time."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd
import pyarrow as pa

from reliability.domain.categories import CATEGORIES
from reliability.domain.review import NO_SUGGESTION, UNMATCHED, QueueFilter, Selection
from reliability.domain.scope import NOT_RECORDED
from reliability.store.cache import cached, cached_on_logs
from reliability.store.database import Database, literal, script
from reliability.store.exposure import column_value, exposure
from reliability.store.review.rules import clues, suggestion_rules
from reliability.store.rows import MOST_VALUES
from reliability.store.workspace import Workspace

_SEARCHED = """lower(strip_accents(concat_ws(' ', reference, serial, product, customer, batch,
    description, part, mode, logged_category, category, reason,
    array_to_string(map_values(extra), ' '))))"""


@dataclass(frozen=True)
class Matching:
    """The failures that pass a filter. ``rows`` may be fewer than ``failures``: a row can hold several.

    ``suggestions`` counts the unreviewed by suggested category, or `NO_SUGGESTION`, the most first.
    """

    selection: Selection
    rows: int
    failures: int
    suggestions: Mapping[str, int]

    @property
    def unreviewed(self) -> int:
        return sum(self.suggestions.values())

    @property
    def suggested(self) -> int:
        return self.unreviewed - self.suggestions.get(NO_SUGGESTION, 0)

    @property
    def suggested_exclusions(self) -> int:
        return sum(self.suggestions.get(each.name, 0) for each in CATEGORIES if not each.relevant)


@contextmanager
def queue(workspace: Workspace) -> Iterator[Database]:
    """Inside, ``queue`` can be queried. Its columns are those of ``sql/review/queue.sql``."""
    with workspace.read() as database:
        database.connection.register("queue", _queue_table(workspace))
        yield database


@cached
def _queue_table(workspace: Workspace) -> pa.Table:
    rules = suggestion_rules(workspace).body
    with exposure(workspace) as database:
        database.connection.register("clues", clues(workspace, rules.keywords))
        parameters = {"commissioning_days": rules.commissioning_days}
        return database.connection.sql(script("review/queue"), params=parameters).to_arrow_table()


def passes(wanted: QueueFilter) -> str:
    """SQL that is true for the rows of ``queue`` that pass."""
    conditions = [f"contains({_SEARCHED}, lower(strip_accents({literal(w)})))" for w in wanted.search.split()]
    if not wanted.beyond_figures:
        conditions.append(f"in_warranty AND failed::DATE <= DATE '{wanted.as_of}'")
    if wanted.standing:
        conditions.append(f"standing = {literal(wanted.standing)}")
    if wanted.suggested:
        suggested = f"coalesce(suggested, '{NO_SUGGESTION}')"
        conditions.append(f"decided_in IS NULL AND {suggested} = {literal(wanted.suggested)}")
    if wanted.failed_from:
        conditions.append(f"failed::DATE >= DATE '{wanted.failed_from}'")
    if wanted.failed_to:
        conditions.append(f"failed::DATE <= DATE '{wanted.failed_to}'")
    if wanted.failure_ids is not None:
        # As one string, which is parsed far faster than thousands of constants.
        conditions.append(f"id IN (SELECT unnest('{list(map(int, wanted.failure_ids))}'::BIGINT[]))")
    for column, values in wanted.columns:
        allowed = ", ".join(f"lower({literal(value)})" for value in values) or "NULL"
        conditions.append(f"lower({_value(column)}) IN ({allowed})")
    return " AND ".join(conditions) or "true"


@cached
def matching(workspace: Workspace, wanted: QueueFilter) -> Matching:
    with queue(workspace) as database:
        (_, _, rows, failures, stamp), *groups = database.execute(
            f"""SELECT grouping(suggestion), suggestion, count(*), coalesce(sum(quantity), 0),
                coalesce(bit_xor(stamp), 0)
            FROM (
                SELECT quantity, stamp,
                    CASE WHEN decided_in IS NULL THEN coalesce(suggested, '{NO_SUGGESTION}') END AS suggestion
                FROM queue WHERE {passes(wanted)}
            )
            GROUP BY ROLLUP (suggestion) ORDER BY 1 DESC, 4 DESC, 2"""
        ).fetchall()
    suggestions = {name: count for _, name, _, count, _ in groups if name}
    return Matching(Selection(wanted, stamp), rows, failures, suggestions)


def queue_rows(workspace: Workspace, wanted: QueueFilter, limit: int | None, offset: int = 0) -> pd.DataFrame:
    """The unreviewed first, then the last decided; otherwise the newest failure first."""
    return (_rows if limit is None else _remembered_rows)(workspace, wanted, limit, offset)


def _rows(workspace: Workspace, wanted: QueueFilter, limit: int | None, offset: int) -> pd.DataFrame:
    with queue(workspace) as database:
        return database.frame(
            f"""SELECT * EXCLUDE (extra) REPLACE ({_value("product")} AS product) FROM queue
            WHERE {passes(wanted)}
            ORDER BY decided_in IS NOT NULL, decided_at DESC NULLS LAST, failed DESC, id DESC
            LIMIT $limit OFFSET $offset""",
            limit=limit,
            offset=offset,
        )


_remembered_rows = cached(_rows)


@cached_on_logs
def filter_values(workspace: Workspace, column: str) -> tuple[str, ...]:
    """The commonest values that failures have in one of the logs' columns, in alphabetical order."""
    with queue(workspace) as database:
        names = database.column(
            f"""SELECT min(name) FROM (SELECT {_value(column)} AS name FROM queue)
            GROUP BY lower(name) ORDER BY count(*) DESC, 1 LIMIT {MOST_VALUES}"""
        )
    return tuple(sorted(names, key=str.lower))


def _value(column: str) -> str:
    value = column if column == "category" else column_value(column)
    return f"coalesce({value}, {literal(UNMATCHED if column == 'product' else NOT_RECORDED)})"
