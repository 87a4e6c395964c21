"""The queue's rows, marked where they belong to a pattern or a bunch."""

import pandas as pd

from reliability.analysis.review.bunching import bunches
from reliability.analysis.review.recurrence import patterns
from reliability.domain.review import QueueFilter
from reliability.store.review.queue import queue_rows
from reliability.store.workspace import Workspace


def flagged_rows(
    workspace: Workspace, wanted: QueueFilter, limit: int | None, offset: int = 0
) -> pd.DataFrame:
    """`queue_rows` with the column ``flags``, such as ``Bunch of 6, pattern of 2``."""
    with workspace.read():
        rows = queue_rows(workspace, wanted, limit, offset)
        groups = [
            *(
                (f"bunch of {len(each.failure_ids):,}", each.failure_ids)
                for each in bunches(workspace, wanted.as_of)
            ),
            *(
                (f"pattern of {each.failures:,}", each.failure_ids)
                for each in patterns(workspace, wanted.as_of)
            ),
        ]
    flags: dict[int, list[str]] = {failure_id: [] for failure_id in rows["id"]}
    for flag, members in groups:
        for failure_id in flags.keys() & members:
            flags[failure_id].append(flag)
    words = [", ".join(each).capitalize() or None for each in flags.values()]
    return rows.assign(flags=pd.Series(words, rows.index, dtype="string"))
