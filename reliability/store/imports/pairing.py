"""Pairing a file's rows with stored rows, by the rules in `identity`.

It reads the temporary ``incoming`` and ``known`` (see `merging`) and fills ``pairs``.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from reliability.domain.imports import Lookalikes
from reliability.domain.tables import CheckedTable
from reliability.store.database import Database, literal
from reliability.store.imports.identity import RULES, SAME_LINE, Rule
from reliability.store.imports.logs import DELIVERY_LOG, FAILURE_LOG, SERVICE_LOG, Log, fields_stated
from reliability.store.imports.statements import other_columns

_NAMES = {"product", "serial", "reference", "customer", "batch"}
# These can be derived rather than stated, so they say nothing about which row it is.
_NOT_IDENTIFYING = {"delivery_id", "hours_date"}


@dataclass(frozen=True)
class Pairing:
    """``repeated_imports`` are the earlier imports that this file has rows in common with."""

    repeated_imports: frozenset[int]
    lookalikes: int
    undecided: bool


def pair_rows(
    database: Database, log: Log, table: CheckedTable, choice: Lookalikes | None, repeated: Collection[int]
) -> Pairing:
    """``repeated`` are imports that the file is already known to repeat."""
    _define_sides(database, log, table)
    database.execute(
        """CREATE OR REPLACE TEMP TABLE pairs (
            source_row INTEGER, id BIGINT, import_id INTEGER, certainty VARCHAR
        )"""
    )
    evidence = f"""SELECT unnest({sorted(repeated)}::INTEGER[])
        UNION SELECT import_id FROM pairs WHERE certainty IN ('sure', 'likely')"""
    _apply(database, RULES[log], "NOT gone", evidence)
    lookalikes, doubts = database.execute(
        f"""SELECT count(*), count(*) FILTER (certainty = 'doubtful' AND import_id NOT IN ({evidence}))
        FROM pairs WHERE certainty <> 'sure'"""
    ).fetchall()[0]
    undecided = choice is None and bool(doubts or (log is SERVICE_LOG and _totals_fall(database)))
    if choice == "add":
        database.execute("DELETE FROM pairs WHERE certainty <> 'sure'")
    repeated = {*repeated, *database.column("SELECT DISTINCT import_id FROM pairs")}
    # A row that comes back gets its old id, and with it its decisions and corrections.
    _apply(
        database, [SAME_LINE, *(rule for rule in RULES[log] if rule.certainty == "sure")], "gone", evidence
    )
    return Pairing(frozenset(repeated), lookalikes, undecided)


def _apply(database: Database, rules: Sequence[Rule], pool: str, evidence: str) -> None:
    """Try each rule in turn, until one side has no row left."""
    left = database.value(
        f"""SELECT least(
            (SELECT count(*) FROM new_side) - (SELECT count(*) FROM pairs),
            (SELECT count(*) FROM old_side WHERE {pool})
        )"""
    )
    for rule in rules:
        if left > 0:
            left -= database.value(_pairing_sql(rule, pool, evidence))


def _pairing_sql(rule: Rule, pool: str, evidence: str) -> str:
    only_repeated = f"AND import_id IN ({evidence})" if rule.certainty == "faint" else ""
    alone = "QUALIFY count(DISTINCT {}) OVER (PARTITION BY key) = 1" if rule.unique else ""
    keyed = f"SELECT *, row({rule.key})::VARCHAR AS key"
    return f"""
        INSERT INTO pairs
        WITH n AS MATERIALIZED (
            SELECT *, row_number() OVER (PARTITION BY key ORDER BY {rule.order}) AS place
            FROM ({keyed} FROM new_side WHERE {rule.among} {alone.format("source_row")})
            ANTI JOIN pairs USING (source_row)
        ),
        o AS (
            -- A corrected row is here twice, as its file had it and as it is now, and takes one place.
            SELECT *, dense_rank() OVER (PARTITION BY key ORDER BY import_id DESC, {rule.order}, id) AS place
            FROM ({keyed} FROM old_side WHERE {pool} AND {rule.among} {only_repeated} {alone.format("id")})
            ANTI JOIN pairs USING (id)
            SEMI JOIN n USING (key)
        )
        SELECT n.source_row, o.id, o.import_id, '{rule.certainty}'
        FROM n JOIN o USING (key, place)
        WHERE {rule.provided}
        QUALIFY row_number() OVER (PARTITION BY o.id ORDER BY n.source_row) = 1"""


def _define_sides(database: Database, log: Log, table: CheckedTable) -> None:
    columns = _comparable_columns(database, log, table)
    same_sheet = "fingerprint = $fingerprint AND sheet IS NOT DISTINCT FROM $sheet"
    database.execute(f"CREATE OR REPLACE TEMP TABLE new_side AS SELECT source_row, {columns} FROM incoming")
    database.execute(
        f"""CREATE OR REPLACE TEMP TABLE old_side AS
        SELECT id, import_id, source_row, gone, {columns},
            import_id IN (SELECT id FROM undone_imports WHERE {same_sheet}) AS same_file
        FROM (FROM known UNION ALL BY NAME FROM uncorrected)
        -- Rows on two sheets of one workbook are two rows.
        WHERE import_id NOT IN (SELECT id FROM imports WHERE fingerprint = $fingerprint)""",
        fingerprint=table.fingerprint,
        sheet=table.sheet,
    )


def _comparable_columns(database: Database, log: Log, table: CheckedTable) -> str:
    """SQL for what the rules see of a row: only columns that the file has and some stored row fills."""
    fields = [
        name for name in fields_stated(log, table.kind.name, table.mapping) if name not in _NOT_IDENTIFYING
    ]
    others = [f"extra[{literal(header)}]" for header in other_columns(table.headers, table.mapping)]
    counts = ", ".join(f"count({column})" for column in (*fields, *others))
    filled = database.execute(f"SELECT {counts} FROM known").fetchall()[0]
    shared = [column for column, count in zip((*fields, *others), filled, strict=True) if count]

    seen = {name: f"lower({name})" if name in _NAMES else name for name in log.fields}
    seen |= {name: f"cast_to_type(NULL, {name})" for name in log.fields if name not in shared}
    seen["others"] = f"[{', '.join(column for column in others if column in shared)}]::VARCHAR[]"
    if log is DELIVERY_LOG:
        starts = [name for name in ("delivered", "in_service") if name in shared] or [
            "delivered",
            "in_service",
        ]
        seen["dated"] = f"coalesce({', '.join(starts)})::DATE"
        seen |= {"began": "coalesce(delivered, in_service)", "ended": "retired"}
    elif log is FAILURE_LOG:
        seen |= {"dated": "failed::DATE", "on_own_row": "delivery_id IS NOT NULL"}
    whole = [seen[name] for name in (*fields, "others", "dated") if name in seen]
    seen["everything"] = f"md5(row({', '.join(whole)})::VARCHAR)"
    return ", ".join(f"{value} AS {name}" for name, value in seen.items())


def _totals_fall(database: Database) -> bool:
    """Whether a service summary can't be the stored totals, grown: some fall, or another column differs."""
    return bool(
        database.value(
            """SELECT count(*) FROM (
                SELECT 1
                FROM pairs p JOIN new_side n USING (source_row) JOIN old_side o USING (id)
                GROUP BY n.product
                HAVING sum(n.hours) < sum(o.hours) OR sum(n.failures) < sum(o.failures)
                    OR bool_or(n.others IS DISTINCT FROM o.others)
            )"""
        )
    )
