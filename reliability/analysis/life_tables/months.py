"""Placing a Nevada chart's rows among its columns by their months, however each is spelled."""

from collections.abc import Sequence
from itertools import pairwise

from reliability.ingest import written_month


def own_columns(
    names: Sequence[str], first_returns: Sequence[int | None], headers: Sequence[str]
) -> list[int] | None:
    """For each row, the column of its own month: −1 for the month before the first column, and so on.

    ``first_returns`` holds the first column in which each row has any. There is no answer unless the columns
    are consecutive months and every row names a month.
    """
    columns, rows = (
        [month for each in labels if (month := written_month(each))] for labels in (headers, names)
    )
    if len(columns) < len(headers) or len(rows) < len(names):
        return None
    if any((later - earlier) % 12 != 1 for (_, earlier), (_, later) in pairwise(columns)):
        return None
    first_year, first_month = columns[0]
    if first_year and all(year for year, _ in rows):
        return [12 * ((year or 0) - first_year) + month - first_month for year, month in rows]

    # With no years, go from the newest shipment to the oldest, each as late as its returns allow.
    steps = [(later - earlier) % 12 for (_, earlier), (_, later) in pairwise(rows)]
    newest_last = sum(step < 6 for step in steps) >= sum(step > 6 for step in steps)
    places, latest = [0] * len(rows), len(headers)
    for row in sorted(range(len(rows)), reverse=newest_last):
        returns_from = first_returns[row]
        latest = latest if returns_from is None else min(latest, returns_from)
        places[row] = latest = latest - (first_month + latest - rows[row][1]) % 12
    return places
