"""Imported mode records."""

from collections.abc import Sequence

from reliability.domain.modes import MODE_RECORDS, ModeRecord
from reliability.store.cache import cached
from reliability.store.database import literal
from reliability.store.library.files import from_newest_file
from reliability.store.library.search import is_or_is_under
from reliability.store.workspace import Workspace


def mode_records(workspace: Workspace) -> tuple[ModeRecord, ...]:
    return _records(workspace, "true")


def mode_records_of(
    workspace: Workspace, parts: Sequence[str], families: Sequence[str]
) -> tuple[ModeRecord, ...]:
    """The records of ``parts``, and those of ``families`` with all their sub-types."""
    in_family = " OR ".join(is_or_is_under("part", literal(family)) for family in families) or "false"
    named = "lower(part) IN (SELECT lower(unnest($parts::VARCHAR[])))"
    return _records(workspace, f"{named} OR {in_family}", parts=list(parts))


@cached
def parts_with_modes(workspace: Workspace) -> tuple[str, ...]:
    with workspace.read() as database:
        return tuple(
            database.column(
                """SELECT arg_min(part, (file_id, source_row)) FROM mode_records
                GROUP BY lower(part) ORDER BY lower(part)"""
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
