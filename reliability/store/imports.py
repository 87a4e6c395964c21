"""Storing a checked log."""

from datetime import datetime

from reliability.domain.tables import CheckedTable
from reliability.store.database import Database, literal
from reliability.store.workspace import Workspace


def store_log(workspace: Workspace, table: CheckedTable) -> int:
    """Add a checked log's rows in one transaction, and return the import's id."""
    with workspace.write() as database:
        import_id: int = database.value("SELECT coalesce(max(id), 0) + 1 FROM imports")
        database.execute(
            """INSERT INTO imports (id, kind, file, sheet, fingerprint, kept_columns, imported_by, imported_at)
            VALUES ($id, $kind, $file, $sheet, $fingerprint, $kept, $user, $now)""",
            id=import_id,
            kind=table.kind.name,
            file=table.file,
            sheet=table.sheet,
            fingerprint=table.fingerprint,
            kept=list(table.kept_columns),
            user=workspace.user,
            now=datetime.now(),
        )
        rows = f"read_parquet({literal(str(table.rows))})"
        if table.kind.name == "combined":
            first = _append(database, "deliveries", import_id, rows)
            failed = f"""(SELECT * EXCLUDE (hours), {first} + source_row AS delivery_id FROM {rows}
                WHERE failed IS NOT NULL)"""
            _append(database, "failures", import_id, failed)
        else:
            _append(database, table.kind.name, import_id, rows)
        database.execute(
            f"""INSERT INTO set_aside BY NAME
            SELECT {import_id} AS import_id, * FROM read_parquet({literal(str(table.set_aside))})"""
        )
    return import_id


def _append(database: Database, log: str, import_id: int, rows: str) -> int:
    """Insert the columns that ``log`` has. Each id is the returned number plus the row's source row."""
    last_id: int = database.value(f"SELECT coalesce(max(id), 0) FROM {log}")
    stored = database.column(f"DESCRIBE {log}")
    columns = ", ".join(name for name in database.column(f"DESCRIBE FROM {rows}") if name in stored)
    database.execute(
        f"""INSERT INTO {log} BY NAME
        SELECT {last_id} + source_row AS id, {import_id} AS import_id, {columns} FROM {rows}"""
    )
    return last_id
