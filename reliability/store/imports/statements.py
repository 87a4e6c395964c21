"""How a log's rows follow from what each import stated and what people corrected.

A row is what the newest standing import said of it, with the columns that this import lacks taken from
the newest one that has them, and with corrections on top. Importing, correcting and undoing all change
the statements or corrections, and then `rebuild` the rows concerned.
"""

from collections.abc import Iterator, Mapping, Sequence

from reliability.domain.imports import BY_HAND, SET_ASIDE_BECAUSE, SET_ASIDE_FROM
from reliability.store.database import Database, literal
from reliability.store.imports.logs import DELIVERY_LOG, Log, fields_stated, logs_fed_by

REMOVED = "removed"


def keep_first_statements(database: Database, log: Log, ids: str) -> None:
    """Call before changing rows that may so far exist only in the log. ``ids`` is a query."""
    database.execute(
        f"""INSERT INTO {log.stated}
        FROM {log.name} ANTI JOIN {log.stated} USING (id) WHERE id IN ({ids})"""
    )


def rebuild(database: Database, log: Log, ids: str) -> None:
    rows = with_corrections(log, as_stated(database, log, ids))
    database.execute(f"DELETE FROM {log.name} WHERE id IN ({ids})")
    database.execute(
        f"""INSERT INTO {log.name} BY NAME
        SELECT * EXCLUDE (withdrawn, corrections) FROM ({rows})
        WHERE NOT withdrawn AND corrections['{REMOVED}'] IS NULL ORDER BY id"""
    )


def as_stated(database: Database, log: Log, ids: str) -> str:
    """SQL for rows as the files have them. One that only undone imports hold is ``withdrawn``."""
    aggregates, fields, kept = [], [], []
    for number, (column, is_field, imports) in enumerate(_dropped_columns(database, log)):
        value = column if is_field else f"extra[{literal(column)}]"
        aggregates.append(
            f"arg_max_null({value}, import_id) FILTER (import_id IN {imports}) AS earlier_{number},"
        )
        if is_field:
            fields.append(f"coalesce(s.{column}, earlier_{number}) AS {column},")
        else:
            kept.append(f"{literal(column)}: coalesce(s.{value}, earlier_{number})")
    rows = f"""
        SELECT s.* REPLACE ({" ".join(fields)} map_concat(s.extra, MAP {{{", ".join(kept)}}}) AS extra),
            newest.standing IS NULL AS withdrawn
        FROM {log.stated} s
        JOIN (
            SELECT id, {" ".join(aggregates)} max(import_id) AS of_all,
                max(import_id) FILTER (import_id IN (SELECT id FROM imports)) AS standing
            FROM {log.stated} WHERE id IN ({ids}) GROUP BY id
        ) newest ON newest.id = s.id AND s.import_id = coalesce(newest.standing, newest.of_all)"""
    return _with_meters_dated(rows) if log is DELIVERY_LOG else rows


def with_corrections(log: Log, rows: str) -> str:
    """SQL for ``rows`` as corrected, with the corrections that hold as a map from field to value."""
    fields = ", ".join(
        f"if(map_contains(corrections, '{name}'), cast_to_type(corrections['{name}'], r.{name}), r.{name})"
        f" AS {name}"
        for name in log.fields
    )
    return f"""
        SELECT r.* REPLACE ({fields}), corrections
        FROM ({rows}) r
        LEFT JOIN (
            SELECT row_id, map(list(field), list(value)) AS corrections
            FROM (
                FROM corrections WHERE log = '{log.name}' AND lifted_in IS NULL
                QUALIFY row_number() OVER (PARTITION BY row_id, field ORDER BY import_id DESC) = 1
            )
            GROUP BY row_id
        ) c ON c.row_id = r.id"""


def other_columns(headers: Sequence[str], mapping: Mapping[str, str]) -> tuple[str, ...]:
    """The headers that no field took, less those that fieldrel itself put in a download."""
    taken = {*mapping.values(), SET_ASIDE_FROM, SET_ASIDE_BECAUSE}
    return tuple(header for header in headers if header not in taken)


def _dropped_columns(database: Database, log: Log) -> Iterator[tuple[str, bool, list[int]]]:
    """Each column that one import has and a later one lacks: whether it is a field, and who has it."""
    having: dict[tuple[str, bool], list[int]] = {}
    dropped: set[tuple[str, bool]] = set()
    files = database.execute(
        f"SELECT id, kind, headers, mapping FROM imports WHERE kind <> '{BY_HAND}' ORDER BY id"
    )
    for import_id, kind, headers, mapping in files.fetchall():
        if log in logs_fed_by(kind):
            columns = {(name, True) for name in fields_stated(log, kind, mapping) if name != "hours_date"}
            columns |= {(header, False) for header in other_columns(headers, mapping)}
            dropped |= having.keys() - columns
            for column in columns:
                having.setdefault(column, []).append(import_id)
    return ((*column, having[column]) for column in sorted(dropped))


def _with_meters_dated(rows: str) -> str:
    """A meter total keeps the date it had, for as long as later files only repeat it.

    With no date of its own it would be taken as read on the day of its row's import, which moves.
    """
    return f"""
        WITH undated AS MATERIALIZED ({rows})
        SELECT u.* REPLACE (coalesce(u.hours_date, m.read_on) AS hours_date)
        FROM undated u
        LEFT JOIN (
            SELECT s.id, coalesce(
                arg_max(s.hours_date, s.import_id),
                min(date_trunc('day', i.imported_at)) FILTER (
                    s.import_id < u.import_id AND u.retired IS NULL
                    AND coalesce(u.delivered, u.in_service) NOTNULL
                )
            ) AS read_on
            FROM undated u
            JOIN deliveries_stated s ON s.id = u.id AND s.hours = u.hours
            JOIN imports i ON i.id = s.import_id
            GROUP BY s.id
        ) m USING (id)"""
