"""The reader's own DuckDB connection, and the quoting of what goes into its queries."""

import glob
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

import duckdb

from reliability.ingest.grid import SEPARATOR

# Beyond this DuckDB moves rows to the scratch folder, so memory doesn't grow with the file.
_MEMORY_LIMIT = "1GB"
_MOST_THREADS = 4


def connect(scratch: Path) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(
        config={
            "autoinstall_known_extensions": False,
            "memory_limit": _MEMORY_LIMIT,
            "temp_directory": str(scratch / "overflow"),
            "threads": min(os.cpu_count() or 1, _MOST_THREADS),
        }
    )
    connection.execute("SET enable_progress_bar = false")
    return connection


def literal(text: str) -> str:
    return "'" + text.replace("\0", "").replace("'", "''") + "'"


def _file_literal(path: Path) -> str:
    """A file to read. DuckDB would take brackets in a user's folder name for a pattern."""
    return literal(glob.escape(str(path)))


def any_of(conditions: Iterable[str]) -> str:
    return f"({' OR '.join(conditions) or 'false'})"


def first_that_holds(outcomes: Iterable[tuple[str, str]], otherwise: str = "NULL::VARCHAR") -> str:
    """A CASE over pairs of condition and outcome. Each is worked out only for the rows that reach it."""
    branches = " ".join(f"WHEN {condition} THEN {outcome}" for condition, outcome in outcomes)
    return f"CASE {branches} ELSE {otherwise} END" if branches else otherwise


def text_map(cells: Mapping[str, str]) -> str:
    """A map from each header to the value of an expression. No two headers may differ only in case."""
    if not cells:
        return "map()::MAP(VARCHAR, VARCHAR)"
    # Ten times quicker than `map`, which looks for repeated keys in every row.
    entries = ", ".join(f"{literal(header)}: {cell}" for header, cell in cells.items())
    return f"{{{entries}}}::MAP(VARCHAR, VARCHAR)"


def read_parquet(path: Path) -> str:
    return f"read_parquet({_file_literal(path)}, hive_partitioning = false)"


def read_grid(path: Path, columns: Iterable[str]) -> str:
    """A grid as a table of text. An empty cell is '', and one that its row lacks is null."""
    types = ", ".join(f"{name}: 'VARCHAR'" for name in columns)
    return f"""read_csv({_file_literal(path)}, columns = {{{types}}}, auto_detect = false, header = false,
        delim = {literal(SEPARATOR)}, quote = '', escape = '', new_line = '\\n', nullstr = chr(1),
        null_padding = true, max_line_size = 4200000, buffer_size = 8400000, hive_partitioning = false)"""
