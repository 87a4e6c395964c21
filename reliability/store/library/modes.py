"""Imported mode records."""

from collections.abc import Sequence

from reliability.domain.modes import MODE_RECORDS, ModeRecord
from reliability.store.cache import cached
from reliability.store.library.files import from_newest_file
from reliability.store.library.search import has_words, is_or_is_under
from reliability.store.workspace import Workspace


def mode_records(workspace: Workspace, parts: Sequence[str] | None = None) -> tuple[ModeRecord, ...]:
    """The records of ``parts``, or of every part."""
    if parts is None:
        return _records(workspace, "true")
    return _records(workspace, "lower(part) IN (SELECT lower(unnest($parts::VARCHAR[])))", parts=list(parts))


def mode_records_under(workspace: Workspace, part: str) -> tuple[ModeRecord, ...]:
    """The records of a part and of its sub-types."""
    return _records(workspace, is_or_is_under("part", "$part"), part=part)


@cached
def parts_with_modes(workspace: Workspace, search: str = "", limit: int | None = None) -> tuple[str, ...]:
    with workspace.read() as database:
        return tuple(
            database.column(
                f"""SELECT arg_min(part, (file_id, source_row)) FROM mode_records
                WHERE {has_words("part", search)} GROUP BY lower(part) ORDER BY lower(part) LIMIT $limit""",
                limit=limit,
            )
        )


def _records(workspace: Workspace, condition: str, /, **parameters: object) -> tuple[ModeRecord, ...]:
    with workspace.read() as database:
        return database.records(
            ModeRecord,
            f"""SELECT part, mode AS wording, source, quantity, percent, detail, file, source_row AS row
            FROM mode_records JOIN library_files f ON f.id = file_id
            WHERE {condition} QUALIFY {from_newest_file(MODE_RECORDS)} ORDER BY file_id, source_row""",
            **parameters,
        )
