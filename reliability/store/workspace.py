"""A workspace: one DuckDB file, opened for each operation and written in transactions."""

import getpass
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import duckdb

from reliability.domain.errors import WorkspaceError
from reliability.store import migrations
from reliability.store.connections import InFile, InMemory, is_locked
from reliability.store.database import Database, literal

SUFFIX = ".duckdb"
LOCK_WAIT_SECONDS = 30

_FILE_FAULTS = (
    duckdb.IOException,
    duckdb.FatalException,
    duckdb.TransactionException,
    duckdb.SerializationException,
    duckdb.OutOfMemoryException,
)


@dataclass
class _Access:
    """One process's use of one database. Threads take turns: DuckDB mixes up a shared connection's rows."""

    turn: threading.RLock = field(default_factory=threading.RLock)
    database: Database | None = None
    writing: bool = False
    # The file's size and time of change when it was last known to be whole.
    sound_at: tuple[int, int] | None = None


class _RehearsedError(Exception):
    """Ends a rehearsal's transaction without committing it."""


_accesses: dict[Path, _Access] = {}


class Workspace:
    """Everything one company has imported and decided.

    A file is opened for each operation, because a writer locks other processes out while it is open.
    With no ``path`` the workspace lives in memory. ``user`` signs the audit trail.
    """

    def __init__(self, path: Path | None = None, *, user: str | None = None, read_only: bool = False) -> None:
        self.path = Path(path).resolve() if path else None
        self.user = user or _login_name()
        self.read_only = read_only
        self._access = _accesses.setdefault(self.path, _Access()) if self.path else _Access()
        self._home = InFile(self.path, LOCK_WAIT_SECONDS) if self.path else InMemory()
        self._prepare()

    def __repr__(self) -> str:
        return f"Workspace({self.name!r})"

    @property
    def name(self) -> str:
        return self.path.stem if self.path else "in memory"

    @property
    def writing(self) -> bool:
        """Whether the current operation is a transaction that may yet be rolled back."""
        return self._access.writing

    @contextmanager
    def read(self) -> Iterator[Database]:
        """One unchanging view of the data. Reads nest, so several can be made to agree."""
        with self._access.turn:
            if self._access.database:
                yield self._access.database
            else:
                with self._open(write=False) as database:
                    yield database

    @contextmanager
    def write(self, *, changes_logs: bool = True) -> Iterator[Database]:
        """One transaction: all of it is stored, or none. Reads and writes inside it join it.

        Pass ``changes_logs=False`` when no log row or product setting changes, to keep cached hours.
        """
        if self.read_only:
            raise WorkspaceError("You can view this workspace but not change it.")
        with self._access.turn, self._transaction() as database:
            logs_too = ", logs_revision = uuid()" if changes_logs else ""
            database.execute(f"UPDATE workspace SET revision = uuid(){logs_too}")
            yield database

    @contextmanager
    def rehearsal(self) -> Iterator[None]:
        """A transaction that is always rolled back, for seeing what a change would do."""
        with self._access.turn, suppress(_RehearsedError):
            if self.writing:
                raise RuntimeError("A rehearsal can't start inside a write.")
            with self.write(changes_logs=False):
                yield
                raise _RehearsedError

    def check(self) -> None:
        """Refuse a file with a damaged block anywhere. DuckDB notices one only when it reads that block."""
        with self._access.turn:
            if self._file_state() in (None, self._access.sound_at):
                return
            with self.read() as database:
                for table in database.column("SELECT table_name FROM duckdb_tables() WHERE NOT temporary"):
                    database.value(f"SELECT bit_xor(hash(*COLUMNS(*))) FROM query_table({literal(table)})")
                self._access.sound_at = self._file_state()

    @contextmanager
    def closed_file(self) -> Iterator[Path]:
        """The file, complete and held still against every writer, for copying."""
        if self.path is None:
            raise WorkspaceError("A workspace in memory has no file.")
        with self._access.turn:
            if self.path.with_name(self.path.name + ".wal").exists():
                with self._open(write=True) as database:
                    database.execute("CHECKPOINT")
            with self._open(write=False):
                yield self.path

    @contextmanager
    def _transaction(self) -> Iterator[Database]:
        if self._access.database:
            if not self._access.writing:
                raise RuntimeError("A write can't start inside a read.")
            yield self._access.database
            return
        # Writing to a damaged file could destroy what can still be rescued from it.
        self.check()
        with self._open(write=True) as database:
            database.execute("BEGIN")
            self._access.writing = True
            try:
                yield database
                database.execute("COMMIT")
            finally:
                # Closing the connection rolls back whatever was not committed.
                self._access.writing = False
        self._access.sound_at = self._file_state()

    def _file_state(self) -> tuple[int, int] | None:
        if self.path is None or not self.path.exists():
            return None
        status = self.path.stat()
        return status.st_size, status.st_mtime_ns

    @contextmanager
    def _open(self, *, write: bool) -> Iterator[Database]:
        try:
            with self._home.writing() if write else self._home.reading() as database:
                self._access.database = database
                yield database
        except duckdb.Error as error:
            if not (isinstance(error, _FILE_FAULTS) or _is_corrupt(error)):
                raise
            raise WorkspaceError(self._failure_message(error, write=write)) from error
        finally:
            self._access.database = None

    def _failure_message(self, error: duckdb.Error, *, write: bool) -> str:
        if is_locked(error):
            return f"The workspace “{self.name}” is busy in another program. Try again when that is done."
        cause = str(error).splitlines()[0]
        if isinstance(error, duckdb.OutOfMemoryException):
            return f"There is not enough memory for this. The workspace “{self.name}” is as it was. ({cause})"
        if write and not _is_corrupt(error):
            return f"The workspace “{self.name}” could not be written, and is as it was. ({cause})"
        return (
            f"The workspace “{self.name}” is damaged or can't be read. It has been left untouched: "
            f"restore a backup. ({cause})"
        )

    def _prepare(self) -> None:
        """Create the schema, or bring an older one up to date after keeping a copy."""
        with self._access.turn:
            if self.path and self.path.exists():
                with self.read() as database:
                    version = migrations.stored_version(database, self.name)
                if version == migrations.current_version():
                    return
                if version:
                    self.check()
                    with self.closed_file() as file:
                        migrations.keep_copy(file, version)
            elif self.path:
                _make_folder(self.path.parent)
            with self._transaction() as database:
                migrations.migrate(database, self.name)


def _is_corrupt(error: duckdb.Error) -> bool:
    # A wrong checksum has no class of its own.
    return "corrupt database" in str(error).lower()


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WorkspaceError(f"The data folder {folder} can't be created: {error.strerror}.") from error


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"
