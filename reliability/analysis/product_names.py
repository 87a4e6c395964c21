"""Names that look like slips for one product's."""

import re
from collections import defaultdict
from dataclasses import dataclass

from reliability.store.product_names import logged_names, row_counts
from reliability.store.workspace import Workspace

__all__ = ["Merge", "logged_names", "namesakes", "proposed_merges"]

# A plus and a decimal mark tell real products apart: X1 from X1+, and 1.5 kW from 15 kW.
_TELLING = re.compile(r"[^\W_]|\+|(?<=\d)[.,](?=\d)")


@dataclass(frozen=True)
class Merge:
    """``name``, which is on ``rows`` rows of the logs, is probably a slip for ``into``."""

    name: str
    rows: int
    into: str


def namesakes(workspace: Workspace) -> tuple[tuple[str, ...], ...]:
    """Each group of product names that differ only in spacing or punctuation."""
    groups = defaultdict(list)
    for name in logged_names(workspace):
        groups["".join(_TELLING.findall(name.lower())).replace(",", ".")].append(name)
    return tuple(tuple(names) for key, names in groups.items() if key and len(names) > 1)


def proposed_merges(workspace: Workspace) -> tuple[Merge, ...]:
    """Among namesakes, the spelling that most deliveries have is taken for the right one."""
    merges = []
    with workspace.read():
        for names in namesakes(workspace):
            counts = {name: row_counts(workspace, name) for name in names}
            usual = max(names, key=counts.__getitem__)
            merges += [Merge(name, sum(counts[name]), usual) for name in names if name != usual]
    return tuple(merges)
