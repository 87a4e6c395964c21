"""Imported mode records."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from reliability.domain.modes import ModeRecord
from reliability.store.cache import cached
from reliability.store.library.search import has_words, is_or_is_under
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

_RECORDS = """
    SELECT part, mode AS wording, source, quantity, percent, detail, file, source_row AS row
    FROM mode_records JOIN library_files f ON f.id = file_id
"""
_IN_ORDER = "ORDER BY file_id, source_row"


def mode_records(workspace: Workspace, parts: Sequence[str] | None = None) -> tuple[ModeRecord, ...]:
    """The records of ``parts``, or of every part."""
    with workspace.read() as database:
        return database.records(
            ModeRecord,
            f"""{_RECORDS} WHERE $every OR lower(part) IN (SELECT lower(unnest($parts::VARCHAR[])))
            {_IN_ORDER}""",
            every=parts is None,
            parts=list(parts or ()),
        )


def mode_records_under(workspace: Workspace, part: str) -> tuple[ModeRecord, ...]:
    """The records of a part and of its sub-types."""
    with workspace.read() as database:
        return database.records(
            ModeRecord, f"{_RECORDS} WHERE {is_or_is_under('part', '$part')} {_IN_ORDER}", part=part
        )


@cached
def parts_with_modes(workspace: Workspace, search: str, limit: int) -> tuple[str, ...]:
    with workspace.read() as database:
        return tuple(
            database.column(
                f"""SELECT arg_min(part, (file_id, source_row)) FROM mode_records
                WHERE {has_words("part", search)} GROUP BY lower(part) ORDER BY lower(part) LIMIT $limit""",
                limit=limit,
            )
        )


def mode_records_table(workspace: Workspace) -> pd.DataFrame:
    """Every record under the headers that it is imported by."""
    with workspace.read() as database:
        return database.frame(f"SELECT * EXCLUDE (file_id, source_row) FROM mode_records {_IN_ORDER}")
