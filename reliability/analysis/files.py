"""Logs given as files, loaded for one calculation."""

from pathlib import Path

from reliability.domain.logs import COMBINED, DELIVERIES, FAILURES, SERVICE
from reliability.domain.tables import ReadOptions, Source
from reliability.ingest import read_table
from reliability.store.imports import store_log
from reliability.store.workspace import Workspace


def load_logs(
    log: str | Source,
    failures: str | Source | None = None,
    *,
    options: ReadOptions | None = None,
    into: Workspace | None = None,
) -> Workspace:
    """Read logs into a workspace in memory, or ``into`` another.

    ``log`` holds deliveries, deliveries and failures together, or a service summary.
    """
    tables = [read_table(_source(log), (DELIVERIES, COMBINED, SERVICE), options)]
    if failures is not None:
        tables.append(read_table(_source(failures), (FAILURES,), options))
    workspace = into or Workspace()
    with workspace.write():
        for table in tables:
            store_log(workspace, table)
    return workspace


def _source(file: str | Source) -> Source:
    return Path(file) if isinstance(file, str) else file
