"""Accounting for every row of a sheet: kept, set aside with a reason, or named as never having been data."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import duckdb

from reliability.domain.errors import InputError
from reliability.domain.logs import COMBINED, DELIVERIES, FAILURES, LOG_KINDS
from reliability.domain.problems import Problem
from reliability.domain.quantities import counted
from reliability.ingest.columns import Column, text_of
from reliability.ingest.grid import LINE_BREAK
from reliability.ingest.headers import Header
from reliability.ingest.kinds import Recognised
from reliability.ingest.layout import HeaderFinder
from reliability.ingest.limits import PROBLEMS_LISTED
from reliability.ingest.sql import any_of, literal, read_parquet, text_map
from reliability.ingest.verdicts import BLANK, FAULTY, NOT_DATA, SENTENCE, Verdicts

_NONE_SET_ASIDE = f"""SELECT 0 AS source_row, '' AS header, '' AS reason, {text_map({})} AS cells LIMIT 0"""
_ROWS_NAMED = 10


class Accounts:
    """Accounts for the rest, once the ``row_count`` rows of data have been written to ``rows``."""

    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        found: Recognised,
        verdicts: Verdicts,
        rows: Path,
        row_count: int,
    ) -> None:
        self._connection, self._found = connection, found
        self._verdicts, self._grid = verdicts, verdicts.grid
        self._kept = read_parquet(rows)
        self.row_count = row_count
        self.set_aside_count = self.skipped_count = 0
        self.set_aside: list[Problem] = []
        self.notes: list[Problem] = []

    def settle(self, headers: Sequence[Header], beyond: Sequence[Header], path: Path) -> None:
        """Writes the rows set aside to ``path``. ``beyond`` are the places past the header's end."""
        query = _NONE_SET_ASIDE
        if self.row_count < self._grid.last_filled_row - self._found.layout.header_row:
            self._gather_other_rows()
            self._list_other_rows()
            filled = (
                self._rows(f"SELECT count(*), {self._any_filled(beyond)} FROM others")[0][1:]
                if beyond
                else ()
            )
            shown = [
                *headers,
                *(header for header, is_filled in zip(beyond, filled, strict=True) if is_filled),
            ]
            cells = text_map({header.name: text_of(f"c{header.index}", self._grid) for header in shown})
            query = f"""SELECT source_row, fault_header AS header, fault_reason AS reason, {cells} AS cells
                FROM others WHERE verdict = '{FAULTY}' ORDER BY source_row"""
        self._connection.execute(f"COPY ({query}) TO {literal(str(path))} (FORMAT parquet)")

    def note_kept_rows(self, headers: Sequence[Header]) -> None:
        columns = self._verdicts.columns
        for column in columns:
            if column.has_faults and column.keeps_faulty_rows:
                self._note_unread_cells(column)
        if self._found.match.kind == COMBINED:
            self._note_findings_without_a_date(columns)
            self._note_failures_without_hours()
        # Only of a failure log is "none" an answer.
        if not (self.row_count or self.set_aside_count) and self._found.match.kind != FAILURES:
            sheet = self._found.sheet
            which = f"The sheet “{sheet.name}”" if sheet.name else "It"
            self.notes.append(Problem(sheet.file, None, None, f"{which} has headers but no rows of data."))
        if self._found.sheet.separator:
            for condition, message in self._signs_of_shifted_cells(headers):
                self._note_rows(
                    f"FROM raw SEMI JOIN {self._kept} USING (source_row) WHERE {condition}", message
                )

    def _gather_other_rows(self) -> None:
        verdicts = self._verdicts
        rest = verdicts.judged(f"(FROM raw ANTI JOIN {self._kept} USING (source_row))")
        self._connection.execute(
            f"""CREATE TABLE others AS
            SELECT source_row, verdict, {verdicts.header}::VARCHAR AS fault_header,
                {verdicts.reason} AS fault_reason, COLUMNS('^c[0-9]+$')
            FROM {rest} WHERE verdict <> '{BLANK}'"""
        )
        if self._rows(f"FROM others WHERE verdict = '{SENTENCE}' LIMIT 1"):
            [(last,)] = self._rows(f"SELECT coalesce(max(source_row), 0) FROM {self._kept}")
            self._connection.execute(
                f"""UPDATE others SET verdict = if(source_row > {last}, 'remark', '{FAULTY}')
                WHERE verdict = '{SENTENCE}'"""
            )

    def _list_other_rows(self) -> None:
        counts = dict(self._rows("SELECT verdict, count(*) FROM others GROUP BY verdict"))
        self.set_aside_count = counts.pop(FAULTY, 0)
        self.skipped_count = sum(counts.values())
        for verdict, what in NOT_DATA.items():
            if verdict in counts:
                self._note_rows(f"FROM others WHERE verdict = '{verdict}'", f"{what}, not counted as data.")
        faulty = f"""SELECT source_row, fault_header, fault_reason, COLUMNS('^c[0-9]+$') FROM others
            WHERE verdict = '{FAULTY}' ORDER BY source_row LIMIT {PROBLEMS_LISTED}"""
        file = self._found.sheet.file
        for row, header, reason, *cells in self._rows(faulty) if self.set_aside_count else ():
            self._refuse_second_table(row, [cell or "" for cell in cells])
            self.set_aside.append(Problem(file, row, header, reason))
        if unlisted := self.set_aside_count - len(self.set_aside):
            self.set_aside.append(Problem(file, None, None, f"{counted(unlisted, 'more row')} set aside."))

    def _refuse_second_table(self, row: int, cells: Sequence[str]) -> None:
        """The rows below another header would be read under the wrong one."""
        is_log = self._found.match.kind in LOG_KINDS
        if is_log and row < self._grid.last_filled_row and HeaderFinder(LOG_KINDS, {}).is_header(cells):
            raise InputError(
                f"{self._found.sheet.place}, row {row}: a second table starts here, with other headers. "
                "Put each table in a sheet or file of its own."
            )

    def _note_unread_cells(self, column: Column) -> None:
        complaint, name = column.complaint_name, column.header.name
        outcome = " The row is kept without it." if column.field.lenient else ""
        kept = self._verdicts.typed(f"(FROM raw SEMI JOIN {self._kept} USING (source_row))")
        source = f"FROM {kept} WHERE {complaint} IS NOT NULL"
        rows = self._rows(
            f"SELECT source_row, {complaint} {source} ORDER BY source_row LIMIT {PROBLEMS_LISTED}"
        )
        file = self._found.sheet.file
        self.notes += [Problem(file, row, name, message + outcome) for row, message in rows]
        if len(rows) == PROBLEMS_LISTED and (
            more := self._rows(f"SELECT count(*) {source}")[0][0] - len(rows)
        ):
            self.notes.append(Problem(file, None, name, f"{counted(more, 'more cell')} could not be read."))

    def _note_failures_without_hours(self) -> None:
        # Parquet's own statistics answer this for a clean file.
        unstarted = f"FROM {self._kept} WHERE {' AND '.join(f'{name} IS NULL' for name in COMBINED.needs[0])}"
        [(count,)] = self._rows(f"SELECT count(*) {unstarted}")
        if not count:
            return
        verdicts, file = self._verdicts, self._found.sheet.file
        rows = self._rows(
            f"""SELECT source_row, {verdicts.header}, {verdicts.reason}
            FROM {verdicts.typed(f"(FROM raw SEMI JOIN ({unstarted}) USING (source_row))")}
            ORDER BY source_row LIMIT {PROBLEMS_LISTED}"""
        )
        outcome = "Its failure counts, but the row adds no hours until this is corrected."
        self.notes += [Problem(file, row, header, f"{reason} {outcome}") for row, header, reason in rows]
        if more := count - len(rows):
            self.notes.append(Problem(file, None, None, f"The same goes for {counted(more, 'more row')}."))

    def _note_findings_without_a_date(self, columns: Sequence[Column]) -> None:
        # A column that most units fill describes the unit, whatever its header.
        findings = [
            f'"{column.field.name}" IS NOT NULL'
            for column in columns
            if column.field.name not in (*DELIVERIES.field_names, "failed", "description")
            and 2 * len(column.header.sample) <= len(self._found.layout.sample)
        ]
        if findings:
            self._note_rows(
                f"FROM {self._kept} WHERE failed IS NULL AND {any_of(findings)}",
                "It has details of a failure but no date of failure, so no failure is counted.",
            )

    def _signs_of_shifted_cells(self, headers: Sequence[Header]) -> Iterator[tuple[str, str]]:
        layout, separator = self._found.layout, self._found.sheet.separator or ""
        last_named = max((header.index for header in headers if header.text), default=0)
        if self._grid.has_short_rows and last_named:
            yield f"c{last_named} IS NULL", "It has fewer cells than the header. The last are taken as empty."
        for header in headers:
            is_stray = not header.text and 10 * len(layout.headers[header.index].sample) < len(layout.sample)
            if is_stray and header.index == last_named + 1:
                yield (
                    f"c{header.index} <> ''",
                    "It has a cell past the last header, so others may have shifted.",
                )
        if LINE_BREAK in self._grid.marks and last_named:
            # A line inside a cell that has a row's separators, and a date, most likely is a row.
            mark = rf"\x{{{ord(separator):x}}}"
            has_separators = rf"(?:{mark}.*){{{min(last_named, 20)}}}"
            tests = (
                f"contains(c{each.index}, chr(30)) AND regexp_matches(c{each.index}, '{has_separators}') "
                rf"AND regexp_matches(c{each.index}, '(^|\x1e|{mark})\d+[-./]\d+[-./]\d+($|\x1e|{mark})')"
                for each in headers
            )
            yield (
                any_of(tests),
                "A quoted cell here seems to have swallowed other rows. Check its quotation marks.",
            )

    def _note_rows(self, source: str, message: str) -> None:
        """One note, at the first of these rows, that names the next few."""
        [(count, rows)] = self._rows(f"SELECT count(*), min(source_row, {_ROWS_NAMED}) {source}")
        if count > 1:
            more = f" and {count - len(rows):,} more" if count > len(rows) else ""
            message += f" The same goes for row{'s' * (count > 2)} {', '.join(map(str, rows[1:]))}{more}."
        if count:
            self.notes.append(Problem(self._found.sheet.file, rows[0], None, message))

    @staticmethod
    def _any_filled(headers: Sequence[Header]) -> str:
        return ", ".join(f"bool_or(c{header.index} <> '')" for header in headers)

    def _rows(self, query: str) -> list[tuple[Any, ...]]:
        return self._connection.execute(query).fetchall()
