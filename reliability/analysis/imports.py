"""Importing logs month after month: a preview, the import itself, and its history."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.imports import ImportChoices, ImportOutcome
from reliability.domain.logs import LOG_KINDS
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, Peek, ReadOptions, Source, TableKind
from reliability.ingest import check_mapping_used, peek, read_logs, read_table
from reliability.store.imports import store_log
from reliability.store.imports.history import entries as import_history
from reliability.store.imports.history import logs_revision, past_readings
from reliability.store.imports.history import undo as undo_import
from reliability.store.workspace import Workspace

__all__ = [
    "LogReading",
    "Preview",
    "TableImport",
    "import_history",
    "import_tables",
    "logs_revision",
    "plan_reading",
    "preview_import",
    "read_files",
    "undo_import",
]

KINDS = {kind.name: kind for kind in LOG_KINDS}
# The share of their headers that two files must have in common to be exports of one log.
SAME_LAYOUT = 0.7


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


@dataclass(frozen=True)
class LogReading:
    """How to read one sheet of a file. ``kind`` is set where an earlier import of its layout tells."""

    options: ReadOptions
    kind: TableKind | None
    is_log: bool
    remembered: bool = False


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
                    "nothing to tell newer versions from further rows. Nothing was imported. Say which on the "
                    "Import page, or with --lookalikes update or --lookalikes add."
                )
    return outcomes


def plan_reading(
    workspace: Workspace, source: Source, given: ReadOptions | None = None
) -> dict[str | None, LogReading]:
    """Each sheet of a file, read as the last file like it was, except where ``given`` says otherwise."""
    given = given or ReadOptions()
    first = peek(source, LOG_KINDS, given)
    sheets: Sequence[str | None] = first.sheets if first.sheets and not given.sheet else [first.sheet]
    plan = {}
    for sheet in sheets:
        options = replace(given, sheet=sheet)
        try:
            seen = first if sheet == first.sheet else peek(source, LOG_KINDS, options)
        except InputError:
            plan[sheet] = LogReading(options, None, is_log=False)
        else:
            unknown = LogReading(options, None, is_log=not seen.missing)
            plan[sheet] = _remembered(workspace, seen, options) or unknown
    if not any(reading.is_log for reading in plan.values()):
        plan[first.sheet] = replace(plan[first.sheet], is_log=True)
    return plan


def read_files(
    workspace: Workspace, sources: Sequence[Source], given: ReadOptions, choices: ImportChoices
) -> list[TableImport]:
    """Every log in some files, with nobody to ask."""
    found = []
    for source in sources:
        plan = [each for each in plan_reading(workspace, source, given).values() if each.is_log]
        if any(each.remembered for each in plan):
            for each in plan:
                table = read_table(source, [each.kind] if each.kind else LOG_KINDS, each.options)
                found.append(TableImport(table, each.options, choices))
        else:
            found += [TableImport(table, given, choices) for table in read_logs(source, given)]
    check_mapping_used([each.table for each in found], given)
    return found


def _store(workspace: Workspace, tables: Sequence[TableImport]) -> tuple[ImportOutcome, ...]:
    return tuple(store_log(workspace, each.table, each.options, each.choices) for each in tables)


def _remembered(workspace: Workspace, seen: Peek, given: ReadOptions) -> LogReading | None:
    present = set(seen.headers)

    def likeness(other: Sequence[str]) -> float:
        return len(present & set(other)) / max(1, len(present | set(other)))

    past = max(past_readings(workspace), key=lambda each: likeness(each.headers), default=None)
    if past is None or likeness(past.headers) < SAME_LAYOUT:
        return None
    then, kind = past.options, KINDS[past.kind]
    usable = {None, *(present - set(given.mapping.values()))}
    mapping = {name: header for name, header in then.mapping.items() if header in usable} | dict(
        given.mapping
    )
    options = replace(
        given,
        mapping=mapping,
        date_order=given.date_order or then.date_order,
        decimal=given.decimal or then.decimal,
        # A file that is valid Unicode says so itself, whatever the last one was.
        encoding=given.encoding or (None if (seen.encoding or "utf").startswith("utf") else then.encoding),
    )
    # Another column, or another match, may make it another kind of table: deliveries that gain failures.
    same = present == set(past.headers) and not given.mapping
    return LogReading(options, kind if same else None, is_log=True, remembered=True)
