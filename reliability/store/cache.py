"""Remembering results until the data behind them change.

Every write gives the workspace a new random revision in the same transaction, and a remembered result
is keyed by the revision read from the file. So a write from another tab or process, or a restored
backup, can't leave a stale figure behind.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from reliability.store.database import Database
from reliability.store.workspace import Workspace

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Question = Callable[Concatenate[Workspace, Arguments], Result]

RESULTS_KEPT = 32


def cached(question: Question[Arguments, Result]) -> Question[Arguments, Result]:
    """Remember ``question(workspace, ...)`` until any write. Results are shared: don't change them."""
    return _remembering(question, "revision")


def cached_on_logs(question: Question[Arguments, Result]) -> Question[Arguments, Result]:
    """As `cached`, for a result that only log rows and product settings can change."""
    return _remembering(question, "logs_revision")


def derive_from_logs(workspace: Workspace, define: Callable[[Database], None]) -> None:
    """Have ``define`` make its temporary tables, unless the connection has them for these very logs."""
    with workspace.read() as database:
        if workspace.writing:
            define(database)
            return
        revision = database.value("SELECT logs_revision FROM workspace")
        # Taken out first, so that tables which are left half made pass for no revision.
        if database.derived_at.pop(define, None) != revision:
            define(database)
        database.derived_at[define] = revision


def _remembering(question: Question[Arguments, Result], revision_column: str) -> Question[Arguments, Result]:
    results: OrderedDict[tuple[Any, Any, Hashable], Result] = OrderedDict()
    guard = threading.Lock()

    @wraps(question)
    def answer(workspace: Workspace, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with workspace.read() as database:
            if workspace.writing:
                return question(workspace, *args, **kwargs)
            revision = database.value(f"SELECT {revision_column} FROM workspace")
            key = (workspace.path, revision, (args, frozenset(kwargs.items())))
            with guard:
                if key in results:
                    results.move_to_end(key)
                    return results[key]
            result = question(workspace, *args, **kwargs)
            with guard:
                for outdated in [old for old in results if old[0] == key[0] and old[1] != revision]:
                    del results[outdated]
                results[key] = result
                if len(results) > RESULTS_KEPT:
                    results.popitem(last=False)
            return result

    return answer
