"""Looking at a file before anything is stored."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import pandas as pd
import pyarrow.parquet

from reliability.domain.imports import SET_ASIDE_BECAUSE
from reliability.domain.tables import CheckedTable
from reliability.ingest import peek, read_table, records
from reliability.ingest.proposals import likeliest_column

__all__ = ["first_rows", "likeliest_column", "peek", "read_table", "rows_as_written", "rows_set_aside"]


def first_rows(table: CheckedTable, limit: int) -> pd.DataFrame:
    """The first rows as they were understood: the matched fields, then the other columns."""
    fields = [name for name in table.kind.field_names if name in table.mapping]
    kept = [header for header in table.kept_columns if header]
    return pd.DataFrame(
        [
            (row["source_row"], *(row[name] for name in fields), *map(dict(row["extra"] or {}).get, kept))
            for row in records(table, limit)
        ],
        columns=_distinct(["Row", *fields, *kept]),
    )


def rows_set_aside(
    table: CheckedTable, limit: int | None = None, offset: int = 0, *, without: Collection[int] = ()
) -> pd.DataFrame:
    wanted = [("source_row", "not in", list(without))] if without else None
    unread = pyarrow.parquet.read_table(table.set_aside, filters=wanted)
    rows = unread.sort_by("source_row").slice(offset, limit).to_pylist()
    return rows_as_written(
        [{"Row": row["source_row"], SET_ASIDE_BECAUSE: row["reason"]} for row in rows],
        [dict(row["cells"] or {}) for row in rows],
    )


def rows_as_written(
    remarks: Sequence[Mapping[str, Any]], cells: Sequence[Mapping[str, str | None]]
) -> pd.DataFrame:
    """Each row's cells under its own headers, after what there is to say about it."""
    frame = pd.concat([pd.DataFrame(remarks), pd.DataFrame(cells, dtype="str")], axis="columns")
    return frame.set_axis(_distinct(list(frame.columns)), axis="columns")


def _distinct(headers: Sequence[str]) -> list[str]:
    """The user's own column may be called “Row” too."""
    names: list[str] = []
    for header in headers:
        while header in names:
            header += " (in the file)"
        names.append(header)
    return names
