"""Changes by hand to one row, or to a product's name. Each is an entry in the history, and can be undone."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from reliability.domain.errors import StaleEditError
from reliability.domain.imports import BY_HAND
from reliability.store.cache import cached_on_logs
from reliability.store.database import Database
from reliability.store.imports import history, renames, statements
from reliability.store.imports.logs import LOGS, Log
from reliability.store.settings import product_settings, save_product_settings
from reliability.store.tallies import product_names
from reliability.store.workspace import Workspace

_SEARCHED = ("reference", "serial", "product", "customer", "batch", "description", "delivered", "failed")


@dataclass(frozen=True)
class StoredRow:
    """A row as it was read. Hand it back with an edit, so that a stale one can be refused."""

    log: str
    id: int
    which: str
    file: str
    source_row: int | None
    values: Mapping[str, Any]


@cached_on_logs
def find_rows(workspace: Workspace, log_name: str, text: str, limit: int) -> tuple[StoredRow, ...]:
    """The newest rows that have each word of ``text`` in a name or date; an exact serial comes first."""
    log = LOGS[log_name]
    words = {f"word_{number}": word for number, word in enumerate(text.lower().split())}
    searched = f"lower(concat_ws(' ', {', '.join(name for name in _SEARCHED if name in log.fields)}))"
    has_all = " AND ".join(["true", *(f"contains({searched}, ${word})" for word in words)])
    name = "serial" if "serial" in log.fields else "product"
    with workspace.read() as database:
        return _rows(
            database,
            log,
            f"WHERE {has_all} ORDER BY lower({name}) = $text DESC NULLS LAST, r.id DESC LIMIT {limit:d}",
            text=text.strip().lower(),
            **words,
        )


def add_row(workspace: Workspace, log_name: str, values: Mapping[str, Any]) -> int:
    log = LOGS[log_name]
    given = {name: values[name] for name in log.fields if values.get(name) is not None}
    with workspace.write() as database:
        entry = history.record_by_hand(workspace, "", added=1)
        row_id, which = database.execute(
            f"""INSERT INTO {log.name} (id, import_id, extra, {", ".join(given)})
            VALUES ({log.last_id} + 1, {entry}, MAP {{}}, {", ".join(f"${name}" for name in given)})
            RETURNING id, {log.which}""",
            **given,
        ).fetchall()[0]
        history.summarise(database, entry, _did("Added", which))
        # As corrections, the typed values outlast a later file that has the same row with others.
        _correct(database, log, row_id, entry, given)
    return entry


def correct_row(workspace: Workspace, shown: StoredRow, changes: Mapping[str, Any]) -> int:
    log = LOGS[shown.log]
    details = "; ".join(
        f"{name} from {_text(shown.values[name]) or 'blank'} to {_text(value) or 'blank'}"
        for name, value in changes.items()
    )
    if shown.values.get("delivery_id") and changes.keys() & {"serial", "product"}:
        # It no longer belongs to the unit on whose row it was written.
        changes = {**changes, "delivery_id": None}
    with workspace.write() as database:
        _refuse_stale(database, shown)
        entry = history.record_by_hand(workspace, f"{_did('Corrected', shown.which)} ({details})", updated=1)
        _correct(database, log, shown.id, entry, changes)
    return entry


def remove_row(workspace: Workspace, shown: StoredRow, reason: str) -> int:
    with workspace.write() as database:
        _refuse_stale(database, shown)
        entry = history.record_by_hand(workspace, f"{_did('Removed', shown.which)} ({reason})", removed=1)
        _correct(database, LOGS[shown.log], shown.id, entry, {statements.REMOVED: BY_HAND})
    return entry


def rename_product(workspace: Workspace, name: str, new_name: str) -> int:
    """Give a product a new name, in later files too. Under another product's name, it joins that one."""
    with workspace.write() as database:
        products = {each.lower(): each for each in product_names(workspace)}
        joined = products.get(new_name.lower()) if new_name.lower() != name.lower() else None
        summary = (
            f"Merged product {name} into {joined}" if joined else f"Renamed product {name} to {new_name}"
        )
        entry = history.record_by_hand(workspace, summary)
        rows = renames.record(database, renames.Rename(entry, name, joined or new_name))
        if not rows:
            raise StaleEditError(
                f"No row has the product “{name}”. It may have been renamed elsewhere. Nothing was changed."
            )
        database.execute("UPDATE imports SET updated = $rows WHERE id = $id", rows=rows, id=entry)
        if not joined:
            # Copied and not moved, so that they are there again if this is undone.
            save_product_settings(workspace, new_name, product_settings(workspace, name))
    return entry


def _correct(database: Database, log: Log, row_id: int, entry: int, values: Mapping[str, Any]) -> None:
    statements.keep_first_statements(database, log, f"{row_id:d}")
    database.execute(
        """INSERT INTO corrections (import_id, log, row_id, field, value)
        SELECT $entry, $log, $row_id, unnest($fields), unnest($texts::VARCHAR[])""",
        entry=entry,
        log=log.name,
        row_id=row_id,
        fields=list(values),
        texts=[_text(value) for value in values.values()],
    )
    statements.rebuild(database, log, f"{row_id:d}")


def _refuse_stale(database: Database, shown: StoredRow) -> None:
    now = _rows(database, LOGS[shown.log], "WHERE r.id = $id", id=shown.id)
    if not now or now[0].values != shown.values:
        raise StaleEditError(
            f"This {LOGS[shown.log].noun} was {'changed' if now else 'removed'} elsewhere after you opened "
            "it, so your edit was not saved. Look at it as it is now, then make the edit again."
        )


def _rows(database: Database, log: Log, selection: str, **parameters: object) -> tuple[StoredRow, ...]:
    return database.records(
        StoredRow,
        f"""SELECT '{log.name}' AS log, r.id, {log.which} AS which, i.file, source_row,
            struct_pack({", ".join(f"r.{name}" for name in log.fields)}) AS "values"
        FROM {log.name} r JOIN imports i ON i.id = r.import_id {selection}""",
        **parameters,
    )


def _did(verb: str, which: str) -> str:
    return f"{verb} {which[0].lower()}{which[1:]}"


def _text(value: object) -> str | None:
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return None if value is None else str(value)
