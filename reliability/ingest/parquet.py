"""A Parquet file as a sheet, whose first row is the column names."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

import duckdb

from reliability.ingest import limits
from reliability.ingest.grid import LINE_BREAK, SEPARATOR, STORED_NUMBER, Sheet, unreadable
from reliability.ingest.sql import connect, literal, read_parquet


def parquet_sheet(stream: BinaryIO, file: str, cleanup: ExitStack) -> Sheet:
    folder = Path(cleanup.enter_context(TemporaryDirectory(prefix="fieldrel-")))
    # DuckDB takes some file names for patterns, and can't read an upload where it is.
    path = folder / "table.parquet"
    stream.seek(0)
    with path.open("wb") as copy:
        shutil.copyfileobj(stream, copy)
    return Sheet(file, _blocks(cleanup.enter_context(connect(folder)), path, file))


def _blocks(connection: duckdb.DuckDBPyConnection, path: Path, file: str) -> Iterator[bytes]:
    table = read_parquet(path)
    try:
        connection.execute("SET TimeZone = 'UTC'")
        columns = connection.execute(f"DESCRIBE FROM {table}").fetchall()
        [(rows,)] = connection.execute(f"SELECT count(*) FROM {table}").fetchall()
        limits.ROWS.check(rows, file)
        limits.COLUMNS.check(len(columns), file)
        cells = [_cell(f"#{number}", column[1]) for number, column in enumerate(columns, 1)]
        connection.execute(f"SELECT concat_ws({literal(SEPARATOR)}, {', '.join(cells)}) FROM {table}")
        lines = [SEPARATOR.join(" ".join(column[0].split()) for column in columns)]
        while lines := lines + [line for (line,) in connection.fetchmany(2 * limits.HEAD_ROWS)]:
            yield "\n".join([*lines, ""]).encode()
            lines = []
    except (duckdb.Error, UnicodeError) as error:
        raise unreadable(file, "it is a damaged Parquet file, or too large when unpacked.") from error


def _cell(column: str, stored_as: str) -> str:
    text = f"{column}::VARCHAR"
    if stored_as.startswith(("FLOAT", "DOUBLE", "DECIMAL")):
        digits = rf"regexp_replace({text}, '\.0+$|^-?nan$', '')"
        text = f"if(contains({digits}, '.'), {literal(STORED_NUMBER)}, '') || {digits}"
    elif stored_as.startswith("TIMESTAMP"):
        text = f"replace({text}, ' 00:00:00', '')" if "ZONE" not in stored_as else text
    elif not stored_as.endswith(("INT", "INTEGER", "DATE", "BOOLEAN")):
        text = f"left({text}, {limits.CELL_CHARACTERS.most + 1})"
        text = rf"regexp_replace({text}, '[\x00-\x08\x0b-\x1f\x7f]', '', 'g')"
        text = f"replace({text}, chr(10), {literal(LINE_BREAK)})"
    return f"coalesce({text}, '')"
