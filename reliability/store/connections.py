"""Connections to a workspace's database.

A writer's connection lasts for one transaction. A reader's lasts from one operation to the next, with the
temporary tables that it has made, but has the file attached only during each. So others can write in
between, and whatever they wrote is seen at once.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from tempfile import gettempdir
from typing import TypeVar
from uuid import uuid4

import duckdb

from reliability.store.database import Database, literal

Opened = TypeVar("Opened")

MEMORY_LIMIT = "1200MB"
READERS_KEPT = 4

_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "python_enable_replacements": False,
    # Pinned, so that upgrading DuckDB doesn't change the format of a user's file unasked.
    "storage_compatibility_version": "v1.4.0",
}


class InMemory:
    """Rows in memory are not compressed, so past a limit they overflow into a folder that DuckDB removes."""

    def __init__(self) -> None:
        self._reader = Database(_connect_in_memory(memory_limit=MEMORY_LIMIT))

    @contextmanager
    def reading(self) -> Iterator[Database]:
        yield self._reader

    @contextmanager
    def writing(self) -> Iterator[Database]:
        with self._reader.connection.cursor() as connection:
            yield Database(connection)


class InFile:
    """Waits up to ``patience`` seconds for another program to let go of the file."""

    def __init__(self, path: Path, patience: float) -> None:
        self._path, self._patience = path, patience

    @contextmanager
    def reading(self) -> Iterator[Database]:
        reader = _reader_of(self._path)
        attach = f"ATTACH {literal(str(self._path))} AS stored (TYPE duckdb, READ_ONLY); USE stored"
        try:
            self._once_free(lambda: reader.execute(attach))
            try:
                yield reader
            finally:
                reader.execute("USE memory; DETACH stored")
        except (duckdb.Error, KeyboardInterrupt):
            # The connection may be past use, or still hold the file.
            _reader_of.cache_clear()
            reader.connection.close()
            raise

    @contextmanager
    def writing(self) -> Iterator[Database]:
        with self._once_free(lambda: duckdb.connect(str(self._path), config=_CONFIG)) as connection:
            yield Database(connection)

    def _once_free(self, open_file: Callable[[], Opened]) -> Opened:
        deadline = time.monotonic() + self._patience
        while True:
            try:
                return open_file()
            except duckdb.IOException as error:
                if not is_locked(error) or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def is_locked(error: duckdb.Error) -> bool:
    # The first wording is POSIX's, the others Windows'.
    return any(sign in str(error) for sign in ("set lock", "already open in", "used by another process"))


@lru_cache(READERS_KEPT)
def _reader_of(path: Path) -> Database:
    return Database(_connect_in_memory())


def _connect_in_memory(**settings: str) -> duckdb.DuckDBPyConnection:
    overflow = Path(gettempdir()) / f"fieldrel-{uuid4().hex}"
    return duckdb.connect(config=_CONFIG | settings | {"temp_directory": str(overflow)})
