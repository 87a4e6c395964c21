"""Rows that could not be read: keeping them, and settling them by a later file or by hand."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from reliability.domain.errors import StaleEditError
from reliability.domain.imports import SET_ASIDE_FROM
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable
from reliability.store.cache import cached_on_logs
from reliability.store.database import Database, literal, parquet
from reliability.store.imports import history
from reliability.store.workspace import Workspace

_PLACE = "'import ' || import_id || ', row ' || source_row"
_NAMES = ("reference", "serial", "product", "description")
_SAME_NAMES = " AND ".join(f"coalesce(n.{name} = o.{name}, true)" for name in _NAMES)

# When a row ``n`` of a new file takes the place of a set-aside row ``o``: a key, and a further condition.
# Outside a repeat of the same log, a failure of the same serial may be another failure.
_SUCCESSORS = (
    ("place", "true"),
    ("cells", "true"),
    ("[reference, serial]", "n.reference IS NOT NULL"),
    ("[serial, product]", "n.serial IS NOT NULL AND n.is_news AND (o.repeated OR o.kind = 'deliveries')"),
    ("source_row", f"n.is_news AND o.repeated AND {_SAME_NAMES}"),
)


@dataclass(frozen=True)
class SetAsideRow:
    """``place`` tells it from every other."""

    place: str
    import_id: int
    file: str
    row: int
    reason: str
    cells: Mapping[str, str | None]


def keep(database: Database, table: CheckedTable, import_id: int) -> None:
    if table.set_aside_count:
        database.execute(
            f"""INSERT INTO set_aside BY NAME
            SELECT {import_id} AS import_id, * FROM {parquet(table.set_aside)}"""
        )


def settle_earlier(database: Database, table: CheckedTable, import_id: int, repeated: Collection[int]) -> int:
    """Let a merged table's rows take the place of earlier set-aside ones. Returns how many it put right.

    A row that is set aside again is listed once, under the newer file, and stays dismissed if it was.
    """
    # The cell that could not be read says nothing about which row it is.
    names = ", ".join(
        f"lower(nullif(trim(cells[nullif(i.mapping['{name}'], header)]), '')) AS {name}" for name in _NAMES
    )
    if not database.value(
        f"""CREATE OR REPLACE TEMP TABLE unread AS
        SELECT import_id, source_row, settled, settled_in, kind, {names}, map_values(cells)::VARCHAR AS cells,
            if(import_id = {import_id}, cells[$marker], {_PLACE}) AS place,
            import_id IN $repeated OR i.added + i.updated + i.already_there = 0 AS repeated
        FROM set_aside JOIN imports i ON i.id = import_id
        WHERE settled_row IS NULL AND kind = $kind
            AND (import_id = {import_id} OR fingerprint <> $fingerprint)""",
        marker=SET_ASIDE_FROM,
        repeated=[0, *repeated],
        kind=table.kind.name,
        fingerprint=table.fingerprint,
    ):
        return 0
    _find_successors(database, table, import_id)
    database.execute(
        f"""UPDATE set_aside later SET settled = true, settled_in = s.settled_in
        FROM successors s
        WHERE later.import_id = {import_id} AND later.source_row = s.new_row AND s.settled;
        UPDATE set_aside earlier SET settled = true, settled_in = {import_id}, settled_row = s.new_row
        FROM successors s
        WHERE earlier.import_id = s.import_id AND earlier.source_row = s.source_row
            AND NOT (s.settled AND s.readable)"""
    )
    return int(database.value("SELECT count(*) FROM successors WHERE readable AND NOT settled"))


def dealt_with(database: Database, import_id: int) -> frozenset[int]:
    """An import's set-aside rows that a person has dismissed or retyped, in this file or an earlier one."""
    return frozenset(
        database.column(
            "SELECT source_row FROM set_aside WHERE import_id = $id AND settled AND settled_row IS NULL",
            id=import_id,
        )
    )


def _find_successors(database: Database, table: CheckedTable, import_id: int) -> None:
    names = ", ".join(f"lower({name if name in table.mapping else 'NULL'}) AS {name}" for name in _NAMES)
    database.execute(
        f"""CREATE OR REPLACE TEMP TABLE successors (
            import_id INTEGER, source_row INTEGER, settled BOOLEAN, settled_in INTEGER,
            new_row INTEGER, readable BOOLEAN
        );
        CREATE OR REPLACE TEMP TABLE candidates AS
        SELECT source_row, {names}, extra[{literal(SET_ASIDE_FROM)}] AS place, true AS readable,
            source_row IN (SELECT source_row FROM placed WHERE added OR updated) AS is_news
        FROM {parquet(table.rows)} WHERE is_news OR place IS NOT NULL OR reference IS NOT NULL
        UNION ALL BY NAME
        SELECT source_row, {", ".join(_NAMES)}, place, cells, false AS readable, true AS is_news
        FROM unread WHERE import_id = {import_id}"""
    )
    for key, condition in _SUCCESSORS:
        turn = f"{key} AS key, row_number() OVER (PARTITION BY {key} ORDER BY"
        database.execute(
            f"""INSERT INTO successors
            SELECT o.import_id, o.source_row, o.settled, o.settled_in, n.source_row, n.readable
            FROM (
                SELECT *, {turn} repeated DESC, import_id DESC, source_row) AS turn
                FROM unread ANTI JOIN successors USING (import_id, source_row) WHERE import_id <> {import_id}
            ) o
            JOIN (
                SELECT *, {turn} is_news DESC, source_row) AS turn
                FROM candidates WHERE source_row NOT IN (SELECT new_row FROM successors)
            ) n USING (key, turn)
            WHERE {condition}"""
        )


@cached_on_logs
def open_counts(workspace: Workspace) -> dict[int, int]:
    """How many rows of each import nobody has dealt with, newest import first."""
    with workspace.read() as database:
        counts = database.execute(
            "SELECT import_id, count(*) FROM set_aside WHERE NOT settled GROUP BY 1 ORDER BY 1 DESC"
        )
        return dict(counts.fetchall())


def open_rows(
    workspace: Workspace, import_id: int, limit: int | None = None, offset: int = 0
) -> tuple[SetAsideRow, ...]:
    with workspace.read() as database:
        return database.records(
            SetAsideRow,
            f"""SELECT {_PLACE} AS place, import_id, file, source_row AS row, reason, cells
            FROM set_aside JOIN imports i ON i.id = import_id
            WHERE import_id = $id AND NOT settled ORDER BY source_row LIMIT $limit OFFSET $offset""",
            id=import_id,
            limit=limit,
            offset=offset,
        )


def dismiss(workspace: Workspace, import_id: int, rows: Sequence[int] | None, reason: str) -> int:
    """Stop counting an import's set-aside ``rows``, or all of them, as open. Returns the history entry."""
    with workspace.write() as database:
        count = len(rows) if rows is not None else open_counts(workspace).get(import_id, 0)
        file = database.value("SELECT file FROM imports WHERE id = $id", id=import_id)
        entry = history.record_by_hand(workspace, f"Dismissed {counted(count, 'row')} of {file}: {reason}")
        _settle_by_hand(database, import_id, rows, entry)
    return entry


def record_typed(workspace: Workspace, row: SetAsideRow, entry: int) -> None:
    """Note that the import ``entry`` is ``row`` as a person corrected it."""
    with workspace.write() as database:
        _settle_by_hand(database, row.import_id, [row.row], entry)
        summary = f"Corrected row {row.row} of {row.file}, which had been set aside"
        history.summarise(database, entry, summary)


def _settle_by_hand(database: Database, import_id: int, rows: Sequence[int] | None, entry: int) -> None:
    settled = database.value(
        """UPDATE set_aside SET settled = true, settled_in = $entry
        WHERE import_id = $id AND NOT settled AND coalesce(source_row IN $rows::INTEGER[], true)""",
        entry=entry,
        id=import_id,
        rows=rows and list(rows),
    )
    if not settled or (rows and settled != len(rows)):
        raise StaleEditError(
            "Those rows have been dealt with elsewhere in the meantime. Nothing was changed."
        )
