"""Pattern failures: one part failing in one way, twice or more."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache

from reliability.analysis.modes.rules import rulebook
from reliability.domain.modes import UNKNOWN, wording_key
from reliability.store.cache import cached
from reliability.store.review.groups import Pattern, failures_by_wording
from reliability.store.workspace import Workspace


@cached
def patterns(workspace: Workspace, as_of: date) -> tuple[Pattern, ...]:
    """The commonest first. Wordings that the user has grouped under Failure modes are one mode here too."""
    rules_for = cache(rulebook(workspace).for_part)
    by_mode: dict[tuple[str, str], list[Pattern]] = defaultdict(list)
    names: dict[tuple[str, str], str] = {}
    for worded in failures_by_wording(workspace, as_of):
        mode = rules_for(worded.part).mode_of(worded.mode)
        if mode != UNKNOWN:
            key = (worded.part, wording_key(mode))
            by_mode[key].append(worded)
            names.setdefault(key, mode)
    found = (
        _together(names[key], wordings)
        for key, wordings in by_mode.items()
        if len(wordings) > 1 or wordings[0].failures > 1
    )
    return tuple(sorted(found, key=lambda pattern: -pattern.failures))


def _together(mode: str, wordings: Sequence[Pattern]) -> Pattern:
    return Pattern(
        part=wordings[0].part,
        mode=mode,
        products=sorted({product for each in wordings for product in each.products}),
        failures=sum(each.failures for each in wordings),
        unreviewed=sum(each.unreviewed for each in wordings),
        first=min(each.first for each in wordings),
        last=max(each.last for each in wordings),
        failure_ids=sorted(failure_id for each in wordings for failure_id in each.failure_ids),
    )
