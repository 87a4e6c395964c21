"""The schema's versions. ``schema/<n>/`` holds the scripts that take a workspace from n − 1 to n.

A released folder never changes: a later change to the schema is a new folder.
"""

import shutil
from pathlib import Path

import duckdb

from reliability.domain.errors import WorkspaceError
from reliability.store.database import Database

SCHEMA = Path(__file__).parent / "schema"


def current_version() -> int:
    return max(int(folder.name) for folder in SCHEMA.iterdir() if folder.name.isdigit())


def stored_version(database: Database, name: str) -> int:
    """The workspace's version, 0 for an empty database. Refuses one that this release can't keep whole."""
    tables = database.column("SELECT table_name FROM duckdb_tables() WHERE NOT temporary")
    if not tables:
        return 0
    if "workspace" not in tables or "schema_version" not in database.column("DESCRIBE workspace"):
        raise WorkspaceError(f"“{name}” is a database, but not a fieldrel workspace. It is left untouched.")
    version: int = database.value("SELECT schema_version FROM workspace")
    if version > current_version():
        raise WorkspaceError(
            f"The workspace “{name}” comes from a newer release of fieldrel (format {version}; this release "
            f"reads up to {current_version()}). It is left untouched: update fieldrel to open it."
        )
    return version


def keep_copy(file: Path, version: int) -> None:
    copy = file.with_name(f"{file.name}.format-{version}.bak")
    try:
        shutil.copyfile(file, copy)
    except OSError as error:
        raise WorkspaceError(
            f"“{file.stem}” needs upgrading, but the safety copy {copy.name} can't be written: "
            f"{error.strerror}. The workspace is left untouched."
        ) from error


def migrate(database: Database, name: str) -> None:
    """Run the steps that the workspace lacks, inside the caller's transaction."""
    for version in range(stored_version(database, name) + 1, current_version() + 1):
        for step in sorted((SCHEMA / str(version)).glob("*.sql")):
            try:
                database.execute(step.read_text(encoding="utf-8"))
            except duckdb.Error as error:
                raise WorkspaceError(
                    f"The workspace “{name}” could not be brought to format {version}, and is as it was. "
                    f"({str(error).splitlines()[0]})"
                ) from error
        database.execute(
            f"UPDATE workspace SET schema_version = {version}, revision = uuid(), logs_revision = uuid()"
        )


def columns_by_table(database: Database) -> dict[str, list[str]]:
    """The schema: each table's or view's columns, with their types and defaults."""
    described = database.execute(
        """SELECT table_name, list(
            concat_ws(' ', column_name, data_type, if(is_nullable, NULL, 'NOT NULL'), column_default)
            ORDER BY column_index
        )
        FROM duckdb_columns() WHERE database_name = current_database() AND NOT internal GROUP BY 1"""
    )
    return dict(described.fetchall())
