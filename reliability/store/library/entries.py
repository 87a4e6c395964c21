"""Component entries, with every version that each has had."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import pyarrow as pa

from reliability.domain.components import ComponentEntry
from reliability.store.cache import cached
from reliability.store.library.search import closest_first, has_words
from reliability.store.workspace import Workspace

_COLUMNS = "id, body, withdrawn, reason, saved_by, saved_at"
_STANDING = """(
    FROM component_entries
    QUALIFY id = max(id) OVER (PARTITION BY lower(name)) AND NOT withdrawn
)"""
_SEARCHED = "name || ' ' || (body ->> 'source')"


@dataclass(frozen=True)
class SavedEntry:
    """One version of an entry: who made it, when and why."""

    id: int
    entry: ComponentEntry
    withdrawn: bool
    reason: str
    saved_by: str
    saved_at: datetime


@cached
def entry_count(workspace: Workspace, search: str = "") -> int:
    with workspace.read() as database:
        count: int = database.value(f"SELECT count(*) FROM {_STANDING} WHERE {has_words(_SEARCHED, search)}")
    return count


def find_entries(
    workspace: Workspace, search: str = "", limit: int | None = None, offset: int = 0
) -> tuple[SavedEntry, ...]:
    found = f"""{_STANDING} WHERE {has_words(_SEARCHED, search)}
        ORDER BY {closest_first("name", search)}, lower(name) LIMIT $limit OFFSET $offset"""
    return _load(workspace, found, limit=limit, offset=offset)


def entries_named(workspace: Workspace, names: Sequence[str]) -> dict[str, SavedEntry]:
    """Those of ``names`` that are entries now, by their names in lower case."""
    named = f"{_STANDING} WHERE lower(name) IN (SELECT lower(unnest($names::VARCHAR[])))"
    return {saved.entry.name.lower(): saved for saved in _load(workspace, named, names=list(names))}


def entry_history(workspace: Workspace, name: str) -> tuple[SavedEntry, ...]:
    """Newest first."""
    return _load(workspace, "component_entries WHERE lower(name) = lower($name) ORDER BY id DESC", name=name)


def append_versions(
    workspace: Workspace,
    versions: Sequence[tuple[ComponentEntry, str]],
    *,
    withdrawn: bool = False,
    file_id: int | None = None,
) -> None:
    """Store each entry, with its reason, as the newest version of its name."""
    rows = pa.table(
        {
            "name": [entry.name for entry, _ in versions],
            "body": [entry.model_dump_json() for entry, _ in versions],
            "reason": [reason for _, reason in versions],
        },
        pa.schema(dict.fromkeys(("name", "body", "reason"), pa.string())),
    )
    with workspace.write(changes_logs=False) as database:
        database.connection.register("new_versions", rows)
        database.execute(
            """INSERT INTO component_entries BY NAME
            SELECT *, (SELECT coalesce(max(id), 0) FROM component_entries) + row_number() OVER () AS id,
                $file AS file_id, $withdrawn AS withdrawn, $user AS saved_by, $now AS saved_at
            FROM new_versions""",
            file=file_id,
            withdrawn=withdrawn,
            user=workspace.user,
            now=datetime.now(),
        )


def _load(workspace: Workspace, rows: str, /, **parameters: Any) -> tuple[SavedEntry, ...]:
    with workspace.read() as database:
        found = database.execute(f"SELECT {_COLUMNS} FROM {rows}", **parameters).fetchall()
    return tuple(
        SavedEntry(number, ComponentEntry.model_validate_json(body), *rest) for number, body, *rest in found
    )
