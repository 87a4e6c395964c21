"""Importing logs month after month: a preview, the import itself, and its history."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from reliability.analysis.logs.remembered import read_as_before
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.imports import ImportChoices, ImportOutcome
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, ReadOptions, Source
from reliability.ingest import check_mapping_used
from reliability.store.imports import store_log
from reliability.store.imports.history import entries as import_history
from reliability.store.imports.history import logs_revision
from reliability.store.imports.history import undo as undo_import
from reliability.store.workspace import Workspace

__all__ = [
    "Preview",
    "TableImport",
    "import_history",
    "import_tables",
    "logs_revision",
    "preview_import",
    "read_files",
    "undo_import",
]


@dataclass(frozen=True)
class TableImport:
    """A table, the options that it was read with, and the user's choices for it."""

    table: CheckedTable
    options: ReadOptions = field(default_factory=ReadOptions)
    choices: ImportChoices = field(default_factory=ImportChoices)


@dataclass(frozen=True)
class Preview:
    """What an import would do to the logs as they were at ``revision``."""

    outcomes: tuple[ImportOutcome, ...]
    revision: str


def preview_import(workspace: Workspace, tables: Sequence[TableImport]) -> Preview:
    """Carry the import out and take it back, so that a preview can't differ from the real thing."""
    with workspace.rehearsal():
        revision = logs_revision(workspace)
        return Preview(_store(workspace, tables), revision)


def import_tables(
    workspace: Workspace, tables: Sequence[TableImport], *, previewed: Preview | None = None
) -> tuple[ImportOutcome, ...]:
    """Store the tables in order, all or none. Given a preview, refuse if the logs have changed since."""
    with workspace.write(changes_logs=False):
        if previewed and previewed.revision != logs_revision(workspace):
            raise StaleEditError(
                "The logs were changed elsewhere after this preview was made, so nothing was imported. "
                "Look at the preview as it is now, then import again."
            )
        outcomes = _store(workspace, tables)
        for outcome in outcomes:
            if outcome.undecided:
                raise InputError(
                    f"{outcome.source} has {counted(outcome.lookalikes, 'row')} resembling stored ones, with "
                    "nothing to tell newer versions from further rows. Nothing was imported. Say which on "
                    "the Import page, or with --lookalikes update or --lookalikes add."
                )
    return outcomes


def read_files(
    workspace: Workspace, sources: Sequence[Source], given: ReadOptions, choices: ImportChoices
) -> list[TableImport]:
    """Every log in some files, with nobody to ask."""
    found = [
        TableImport(table, options, choices)
        for source in sources
        for table, options in read_as_before(workspace, source, given)
    ]
    check_mapping_used([each.table for each in found], given)
    return found


def _store(workspace: Workspace, tables: Sequence[TableImport]) -> tuple[ImportOutcome, ...]:
    return tuple(store_log(workspace, each.table, each.options, each.choices) for each in tables)
