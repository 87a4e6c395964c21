"""From a recognised sheet to a checked table. Rows stay in DuckDB throughout."""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, ReadOptions
from reliability.ingest.accounts import Accounts
from reliability.ingest.columns import Column, text_of
from reliability.ingest.date_columns import read_dates
from reliability.ingest.grid import unreadable
from reliability.ingest.headers import Header, headers_of
from reliability.ingest.kinds import Recognised
from reliability.ingest.number_columns import read_numbers
from reliability.ingest.numbers import written_number
from reliability.ingest.sql import connect, literal, read_grid, text_map
from reliability.ingest.text_columns import read_texts
from reliability.ingest.verdicts import DATA, Verdicts

_ROWS, _SET_ASIDE = "rows.parquet", "set_aside.parquet"
_QUICK_PARQUET = (
    "FORMAT parquet, COMPRESSION uncompressed, WRITE_BLOOM_FILTER false, DICTIONARY_SIZE_LIMIT 2000"
)


def check(
    found: Recognised, options: ReadOptions, fingerprint: str, file_notes: list[Problem]
) -> CheckedTable:
    scratch = TemporaryDirectory(prefix="fieldrel-", ignore_cleanup_errors=True)
    folder, sheet = Path(scratch.name), found.sheet
    try:
        with connect(folder) as connection:
            table = _Table(connection, folder, found)
            table.interpret(options)
            accounts = table.write()
    except BaseException as error:
        scratch.cleanup()
        if isinstance(error, duckdb.OutOfMemoryException | duckdb.IOException):
            raise unreadable(sheet.place, "there is not enough memory or temporary disk space.") from error
        raise
    notes = (
        *file_notes,
        *sheet.notes,
        *found.layout.notes,
        *(Problem(sheet.file, None, *remark) for remark in (*found.remarks, *found.match.remarks)),
        *(note for column in table.columns for note in column.notes),
        *accounts.notes,
    )
    return CheckedTable(
        kind=found.match.kind,
        file=sheet.file,
        sheet=sheet.name,
        fingerprint=fingerprint,
        headers=tuple(header.name for header in table.headers),
        mapping=found.match.mapping,
        rows=folder / _ROWS,
        row_count=accounts.row_count,
        set_aside=folder / _SET_ASIDE,
        set_aside_count=accounts.set_aside_count,
        problems=(*accounts.set_aside, *notes),
        scratch=scratch,
        notes=notes,
        skipped_count=accounts.skipped_count,
    )


class _Table:
    """A sheet loaded as the view ``raw``, with ``source_row`` and its cells' text in ``c0``, ``c1``, …"""

    def __init__(self, connection: duckdb.DuckDBPyConnection, folder: Path, found: Recognised) -> None:
        self._connection, self._folder, self._found = connection, folder, found
        self._grid = grid = found.sheet.write(folder / "grid")
        layout = found.layout
        connection.execute(
            f"""CREATE TABLE grid AS FROM {read_grid(grid.path, grid.cells)};
            CREATE VIEW raw AS SELECT (rowid + 1)::INTEGER AS source_row, * FROM grid
            WHERE source_row BETWEEN {layout.header_row + 1} AND {grid.last_filled_row}"""
        )
        grid.path.unlink()
        matched = found.match.columns
        self.columns = [
            Column(field, matched[field.name], grid, found.sheet.file, self._row)
            for field in found.match.kind.fields
            if field.name in matched
        ]
        texts = [header.text for header in layout.headers]
        self._all_headers = headers_of(texts + [""] * (grid.width - len(texts)))[: grid.width]
        self.headers: list[Header] = []

    def interpret(self, options: ReadOptions) -> None:
        sheet, layout = self._found.sheet, self._found.layout
        by_index = {column.header.index: column for column in self.columns}
        within = self._all_headers[: len(layout.headers) if sheet.separator else None]
        unnamed = [header.index for header in within if not header.text and header.index not in by_index]
        surveys = [column.survey for column in self.columns]
        surveys += [f"(SELECT {index}, '' FROM raw WHERE c{index} <> '' LIMIT 1)" for index in unnamed]
        empty = set(unnamed)
        query = f"SELECT DISTINCT * FROM ({' UNION ALL '.join(surveys)})"
        for index, text in sorted(self._connection.execute(query).fetchall()) if surveys else ():
            if index in by_index:
                by_index[index].unusual.append(text)
            empty.discard(index)
        self.headers = [header for header in within if header.index not in empty]
        unused = [header for header in layout.headers if header.index not in by_index]
        read_dates(self._of_type("date"), unused, sheet, options.date_order)
        read_numbers(self._of_type("number", "count"), sheet, options.decimal)
        for column in self._of_type("text", "identifier", "yes_no"):
            read_texts(column)
        for column in self.columns:
            column.write_meanings()

    def write(self) -> Accounts:
        found, grid = self._found, self._grid
        kind, is_delimited = found.match.kind, found.sheet.separator is not None
        verdicts = Verdicts(kind, self.columns, found.layout, grid, is_delimited, self._unlabelled_total())
        taken = {column.header.index for column in self.columns}
        kept = {
            each.name: text_of(f"c{each.index}", grid) for each in self.headers if each.index not in taken
        }
        fields = "".join(f"{field}, " for field in verdicts.kept_fields)
        (row_count,) = self._row(
            f"""COPY (SELECT source_row, {fields} {text_map(kept)} AS extra
                FROM {verdicts.judged("raw")} WHERE verdict = '{DATA}')
            TO {literal(str(self._folder / _ROWS))} ({_QUICK_PARQUET})"""
        )
        accounts = Accounts(self._connection, found, verdicts, self._folder / _ROWS, row_count)
        beyond = self._all_headers[len(found.layout.headers) :] if is_delimited else []
        accounts.settle(self.headers, beyond, self._folder / _SET_ASIDE)
        accounts.note_kept_rows(self.headers)
        return accounts

    def _unlabelled_total(self) -> int | None:
        """The last row, if it has nothing but numbers where the others have more, and each is their sum."""
        last = self._grid.last_filled_row
        cells = {
            index: written_number(cell) for index, cell in enumerate(self._grid.last_filled_cells) if cell
        }
        totals = [
            (each, cell)
            for each in self._of_type("number", "count")
            if (cell := cells.get(each.header.index))
        ]
        labels = [each.header for each in self._of_type("text", "identifier", "date") if each.header.sample]
        if not (totals and labels and all(cells.values())) or any(label.index in cells for label in labels):
            return None
        sums = ", ".join(f"coalesce(sum({column.value}), 0)" for column, _ in totals)
        joins = " ".join(column.join for column, _ in totals)
        count, *above = self._row(f"SELECT count(*), {sums} FROM raw {joins} WHERE source_row < {last}")
        adds_up = all(
            any(
                math.isclose(value * (column.factor or 1), total, rel_tol=1e-3)
                for value in cell.values.values()
            )
            for (column, cell), total in zip(totals, above, strict=True)
        )
        return last if count > 1 and adds_up else None

    def _of_type(self, *types: str) -> list[Column]:
        return [column for column in self.columns if column.field.type in types]

    def _row(self, query: str) -> tuple[Any, ...]:
        return self._connection.execute(query).fetchall()[0]
