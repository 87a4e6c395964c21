"""Logs given as files, loaded for one calculation."""

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

from reliability.analysis.logs.imports import TableImport, import_tables
from reliability.domain.imports import ImportChoices
from reliability.domain.logs import COMBINED, DELIVERIES, FAILURES, SERVICE
from reliability.domain.tables import CheckedTable, ReadOptions, Source
from reliability.ingest import check_mapping_used, read_logs, read_table
from reliability.store.workspace import Workspace

_WITH_HOURS = (DELIVERIES, COMBINED, SERVICE)


def load_logs(
    log: str | Source,
    failures: str | Source | None = None,
    *,
    options: ReadOptions | None = None,
    into: Workspace | None = None,
) -> Workspace:
    """Read logs into a workspace in memory, or ``into`` another.

    ``log`` holds deliveries, deliveries and failures together or as two sheets, or a service summary.
    """
    options = options or ReadOptions()
    # Reading a log starts on one core, so the smaller jobs are done on another meanwhile.
    with ThreadPoolExecutor(1) as meanwhile:
        second = (
            None
            if failures is None
            else meanwhile.submit(read_table, _source(failures), (FAILURES,), options)
        )
        opened = meanwhile.submit(lambda: into or Workspace())
        # Every bound needs it, and it takes as long to import as 200,000 rows take to read.
        meanwhile.submit(import_module, "scipy.special")
        tables = _logs_with_hours(_source(log), options)
    if second:
        table = second.result()
        if (table.fingerprint, table.sheet) not in {(each.fingerprint, each.sheet) for each in tables}:
            tables.append(table)
    check_mapping_used(tables, options)
    workspace = opened.result()
    # Files that are given together are not versions of each other.
    choices = ImportChoices(lookalikes=None if into else "add")
    import_tables(workspace, [TableImport(table, options, choices) for table in tables])
    return workspace


def _logs_with_hours(source: Source, options: ReadOptions) -> list[CheckedTable]:
    tables = list(read_logs(source, options))
    if any(table.kind in _WITH_HOURS for table in tables):
        return tables
    # It looks like a failure log. Either it also reads as units with meters, or this says what it lacks.
    return [read_table(source, _WITH_HOURS, options)]


def _source(file: str | Source) -> Source:
    return Path(file) if isinstance(file, str) else file
