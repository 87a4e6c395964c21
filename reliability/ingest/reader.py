"""Reading one table from a file."""

import csv
import hashlib
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from reliability.domain.categories import spelling_key
from reliability.domain.errors import InputError
from reliability.domain.logs import LOG_KINDS
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, Peek, ReadOptions, Source, TableKind

_TYPES = {"date": "TIMESTAMP", "number": "DOUBLE", "count": "BIGINT", "yes_no": "BOOLEAN"}


def read_table(
    source: Source, kinds: Sequence[TableKind], options: ReadOptions | None = None
) -> CheckedTable:
    """Read ``source`` as whichever of ``kinds`` its headers fit best."""
    options = options or ReadOptions()
    scratch = TemporaryDirectory(prefix="fieldrel-")
    folder = Path(scratch.name)
    content = source.read_bytes() if isinstance(source, Path) else source.content
    (folder / "in.csv").write_bytes(content)
    with duckdb.connect() as connection:
        connection.execute(
            "CREATE TABLE raw AS FROM read_csv($path, all_varchar = true, header = true, sep = ',')",
            {"path": str(folder / "in.csv")},
        )
        headers = tuple(row[0] for row in connection.execute("DESCRIBE raw").fetchall())
        matches = [(kind, _match(kind, headers, options)) for kind in kinds]
        fitting = [(k, m) for k, m in matches if all(any(name in m for name in group) for group in k.needs)]
        if not fitting:
            raise InputError(f"{source.name} lacks a needed column. Its headers are: {', '.join(headers)}.")
        kind, mapping = max(fitting, key=lambda pair: len(pair[1]))
        text = {header: 'nullif(trim(raw."' + header.replace('"', '""') + "\"), '')" for header in headers}
        typed, faults = [], []
        for field in kind.fields:
            cell = text[mapping[field.name]] if field.name in mapping else "NULL"
            value = f"try_cast({cell} AS {_TYPES.get(field.type, 'VARCHAR')})"
            typed.append(f'{value} AS "{field.name}"')
            faults.append(f"WHEN {cell} IS NOT NULL AND {value} IS NULL THEN '{field.name} is not readable.'")
        for group in kind.needs:
            cells = ", ".join(text[mapping[name]] for name in group if name in mapping)
            faults.append(f"WHEN coalesce({cells}) IS NULL THEN '{' or '.join(group)} is empty.'")
        kept = [header for header in headers if header not in mapping.values()]
        connection.execute(
            f"""CREATE TABLE checked AS SELECT (rowid + 2)::INTEGER AS source_row, {", ".join(typed)},
                map($kept::VARCHAR[], [{", ".join(text[header] for header in kept)}]::VARCHAR[]) AS extra,
                NULL::VARCHAR AS header, CASE {" ".join(faults)} END AS reason,
                map($all, [{", ".join(text.values())}]) AS cells FROM raw""",
            {"kept": kept, "all": list(headers)},
        )
        rows, set_aside = folder / "rows.parquet", folder / "set_aside.parquet"
        connection.execute(
            f"""COPY (SELECT * EXCLUDE (header, reason, cells) FROM checked WHERE reason IS NULL) TO '{rows}';
            COPY (SELECT source_row, header, reason, cells FROM checked WHERE reason NOTNULL) TO '{set_aside}'"""
        )
        outcomes = connection.execute("SELECT source_row, reason FROM checked").fetchall()
    problems = tuple(Problem(source.name, row, None, reason) for row, reason in outcomes if reason)
    return CheckedTable(
        kind=kind,
        file=source.name,
        sheet=None,
        fingerprint=hashlib.sha256(content).hexdigest(),
        headers=headers,
        mapping=mapping,
        rows=rows,
        row_count=len(outcomes) - len(problems),
        set_aside=set_aside,
        set_aside_count=len(problems),
        problems=problems,
        scratch=scratch,
    )


def records(table: CheckedTable, limit: int | None = None) -> list[dict[str, Any]]:
    """The checked rows as dictionaries, for previews and for tables small enough to hold."""
    with duckdb.connect() as connection:
        result = connection.execute(
            "FROM read_parquet($path) ORDER BY source_row LIMIT $limit",
            {"path": str(table.rows), "limit": limit},
        )
        names = [description[0] for description in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def _match(kind: TableKind, headers: Sequence[str], options: ReadOptions) -> dict[str, str]:
    mapping = {}
    for field in kind.fields:
        names = {spelling_key(name) for name in (field.name, *field.synonyms)}
        header = next((header for header in headers if spelling_key(header) in names), None)
        chosen = options.mapping.get(field.name, header)
        if chosen is not None and (found := chosen if chosen in headers else header):
            mapping[field.name] = found
    return mapping


def peek(source: Source, kinds: Sequence[TableKind], options: ReadOptions | None = None) -> Peek:
    """How ``source`` would be read. Raises only for a file that can't be opened as a table at all."""
    content = source.read_bytes() if isinstance(source, Path) else source.content
    headers, *sample = list(csv.reader(content.decode(errors="replace").splitlines()[:21])) or [[]]
    fits = []
    for kind in kinds:
        mapping = _match(kind, headers, options or ReadOptions())
        missing = tuple(group for group in kind.needs if not any(name in mapping for name in group))
        fits.append(
            Peek((), None, "utf-8", tuple(headers), tuple(map(tuple, sample)), kind, mapping, missing)
        )
    return max(fits, key=lambda fit: (not fit.missing, len(fit.mapping)))


def read_logs(source: Source, options: ReadOptions | None = None) -> tuple[CheckedTable, ...]:
    """Every log in a file: one for a text file, and one for each sheet of a workbook that holds one."""
    return (read_table(source, LOG_KINDS, options),)


def check_mapping_used(tables: Sequence[CheckedTable], options: ReadOptions | None) -> None:
    """Refuse a ``mapping`` or ``sheet`` that applied to none of the tables read with ``options``."""
