"""Columns of a delivery log that no field took, but that tell of failures or of units no longer running.

Ignoring either kind would flatter MTBF.
"""

from collections.abc import Iterator, Mapping, Sequence

from reliability.domain.log_headers import FAILED_CLUES, OUT_OF_SERVICE
from reliability.domain.logs import COMBINED, DELIVERIES, SERVICE
from reliability.ingest.headers import Header
from reliability.ingest.matching import Match, holds
from reliability.ingest.words import folded

_FAILED = next(field for field in COMBINED.fields if field.name == "failed")
_OUT_OF_SERVICE = frozenset(map(folded, OUT_OF_SERVICE))


def leftovers(
    taken: Match, matches: Mapping[str, Match], headers: Sequence[Header]
) -> Iterator[tuple[str, str]]:
    """Pairs of a header and a remark. ``matches`` is the sheet matched as each of the logs."""
    if taken.kind not in (DELIVERIES, COMBINED):
        return
    counts = matches[SERVICE.name].columns.get("failures") if taken.kind == DELIVERIES else None
    for header in headers:
        if header in taken.columns.values() or not header.sample:
            continue
        is_about_failures = any(word.startswith(FAILED_CLUES) for word in folded(header.text).split())
        if header == counts or (is_about_failures and holds(_FAILED, header)):
            remark = (
                "If this column records failures, they are not counted. Give each a row in a failure log."
            )
            yield header.name, remark
        elif "retired" not in taken.columns:
            state = next((cell for cell in header.sample if folded(cell) in _OUT_OF_SERVICE), None)
            if state:
                remark = (
                    f"Units marked “{state}” count as still running. Add a column for the date they retired."
                )
                yield header.name, remark
