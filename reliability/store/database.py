"""An open connection, with the few ways in which the store asks for results."""

from __future__ import annotations

import glob
from collections.abc import Hashable, Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import duckdb

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

Row = TypeVar("Row")


class Database:
    """Queries take named parameters (``$name``). User text is only ever a parameter, or a `literal`."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        # In a notebook or at a prompt, DuckDB would draw one over the user's output.
        connection.execute("SET enable_progress_bar = false")
        # For each set of temporary tables that it holds, the revision of the logs that they come from.
        self.derived_at: dict[Hashable, object] = {}

    def execute(self, sql: str, /, **parameters: object) -> duckdb.DuckDBPyConnection:
        return self.connection.execute(sql, parameters or None)

    def value(self, sql: str, /, **parameters: object) -> Any:
        """The first column of the first row, or ``None`` where there is no row."""
        rows = self.execute(sql, **parameters).fetchall()
        return rows[0][0] if rows else None

    def column(self, sql: str, /, **parameters: object) -> list[Any]:
        return [row[0] for row in self.execute(sql, **parameters).fetchall()]

    def records(self, record: type[Row], sql: str, /, **parameters: object) -> tuple[Row, ...]:
        """Each row as ``record(**columns)``."""
        result = self.execute(sql, **parameters)
        names = [description[0] for description in result.description]
        return tuple(record(**dict(zip(names, row, strict=True))) for row in result.fetchall())

    def frame(self, sql: str, /, **parameters: object) -> pd.DataFrame:
        return self.execute(sql, **parameters).df()

    def arrays(self, sql: str, /, **parameters: object) -> Mapping[str, np.ndarray]:
        return self.execute(sql, **parameters).fetchnumpy()  # type: ignore[return-value]


def literal(text: str) -> str:
    """Text as an SQL constant, for the places that take no parameter, such as a view's definition."""
    return "'" + text.replace("\0", "").replace("'", "''") + "'"


def parquet(file: Path) -> str:
    # DuckDB would take brackets in a folder's name for a pattern, and an equals sign for a column.
    return f"read_parquet({literal(glob.escape(str(file)))}, hive_partitioning = false)"


@cache
def script(name: str) -> str:
    """The text of ``sql/<name>.sql``."""
    return (files(__package__) / "sql" / f"{name}.sql").read_text(encoding="utf-8")
