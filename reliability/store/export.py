"""Every table of a workspace in open formats. The tables are found, not listed, so none can be forgotten."""

import codecs
import re
import shutil
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from reliability.store.database import Database, literal
from reliability.store.workspace import Workspace

README = """\
Everything that a fieldrel workspace holds, a file a table.

csv/      For spreadsheets: UTF-8, commas, decimal points, dates as year-month-day. Text that a spreadsheet
          would take for a formula has an apostrophe put in front of it.
parquet/  The same tables with every value exactly as stored.
files/    Stored documents, such as issued reports.

deliveries, failures and service are the logs as they stand. A row's import_id is the id in imports of the
file that it came from, and source_row is its row there. In decisions, failure_id is an id in failures, and
a failure's newest decision stands. Studies and other small records are JSON in documents.

An export can't be restored. Use a backup for that.
"""

_FORMULA_START = literal(r"^(\s*[=+@-]|[\t\r])")


def write_export(workspace: Workspace, target: BinaryIO) -> dict[str, int]:
    """Write a zip file, and return each table's number of rows."""
    counts = {}
    with (
        workspace.read() as database,
        TemporaryDirectory(prefix="fieldrel-") as folder,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        scratch = Path(folder) / "table"
        archive.writestr("README.txt", README)
        tables = database.column("SELECT table_name FROM duckdb_tables() WHERE NOT temporary ORDER BY 1")
        for table in tables:
            types = {name: kind for name, kind, *_ in database.execute(f"DESCRIBE {table}").fetchall()}
            counts[table] = database.value(f"COPY {table} TO {literal(str(scratch))} (FORMAT parquet)")
            archive.write(scratch, f"parquet/{table}.parquet")
            columns = ", ".join(_for_spreadsheets(database, table, types))
            database.execute(f"COPY (SELECT {columns} FROM {table}) TO {literal(str(scratch))} (FORMAT csv)")
            with (
                archive.open(f"csv/{table}.csv", "w", force_zip64=True) as member,
                scratch.open("rb") as text,
            ):
                # Without the mark, Excel reads UTF-8 as the local code page.
                member.write(codecs.BOM_UTF8)
                shutil.copyfileobj(text, member)
            _add_documents(archive, database, table, types)
    return counts


def _for_spreadsheets(database: Database, table: str, types: dict[str, str]) -> list[str]:
    """A log's kept columns become columns again. Other nested values become JSON."""
    columns = []
    for name, kind in types.items():
        column = _quoted(name)
        if name == "extra" and kind.startswith("MAP"):
            headers = database.column(f"SELECT DISTINCT unnest(map_keys(extra)) FROM {table} ORDER BY 1")
            columns += [
                f"{_inert(f'extra[{literal(each)}]')} AS {_quoted(f'extra: {each}')}" for each in headers
            ]
        elif kind == "VARCHAR":
            columns.append(f"{_inert(column)} AS {column}")
        elif kind.endswith(("]", ")")) and not kind.startswith("DECIMAL"):
            columns.append(f"to_json({column}) AS {column}")
        elif kind != "BLOB":
            columns.append(column)
    return columns


def _add_documents(archive: zipfile.ZipFile, database: Database, table: str, types: dict[str, str]) -> None:
    """Each stored file, named after its row, with the ending that the row's ``suffix`` gives it."""
    suffix = "suffix" if "suffix" in types else "'bin'"
    for name in (name for name, kind in types.items() if kind == "BLOB"):
        rows = database.execute(f"SELECT #1::VARCHAR, {suffix}, {_quoted(name)} FROM {table}")
        for number, (key, ending, content) in enumerate(iter(rows.fetchone, None), start=1):
            key, ending = (re.sub(r"\W", "", part or "")[:40] for part in (key, ending))
            archive.writestr(f"files/{table}-{key}-row-{number}.{ending}", content or b"")


def _inert(text: str) -> str:
    return f"if(regexp_matches({text}, {_FORMULA_START}), '''' || {text}, {text})"


def _quoted(name: str) -> str:
    return '"' + name.replace("\0", "").replace('"', '""') + '"'
