"""Reading tables from files: the steps in order, and the choice among a workbook's sheets."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from difflib import get_close_matches
from itertools import islice
from typing import Any

from reliability.domain.errors import InputError
from reliability.domain.logs import COMBINED, DELIVERIES, LOG_KINDS, SERVICE
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, Peek, ReadOptions, Source, TableKind
from reliability.ingest.checking import check
from reliability.ingest.dates import written_date
from reliability.ingest.grid import as_written
from reliability.ingest.kinds import Recognised, recognise
from reliability.ingest.layout import HeaderFinder
from reliability.ingest.sources import OpenFile, opened
from reliability.ingest.sql import connect, read_parquet
from reliability.ingest.words import folded

_SAMPLE_ROWS = 20
_OWN_SUMMARY = (
    "It looks like a summary of the other sheets, which would count them twice. "
    "If it is of other units, import it by itself with --sheet."
)


def read_table(
    source: Source, kinds: Sequence[TableKind], options: ReadOptions | None = None
) -> CheckedTable:
    """Read ``source`` as whichever of ``kinds`` it fits best, from the sheet that fits best."""
    options = options or ReadOptions()
    with _opened(source, kinds, options) as file:
        best, *others = _best_first(file, kinds, options)
        if not best.fits:
            raise best.refusal(options.mapping)
        peers = [other for other in others if other.is_likeliest == best.is_likeliest]
        rivals = [other for other in peers if other.is_convincing and other.layout.sample]
        if best.match.kind in LOG_KINDS and any(other.match.kind == best.match.kind for other in rivals):
            names = ", ".join(f"“{each.sheet.name}”" for each in (best, *rivals))
            raise InputError(f"{file.name} has several sheets that fit: {names}. Choose one with --sheet.")
        return check(best, options, file.fingerprint, file.notes + _unread(rivals, "Choose it with --sheet."))


def read_logs(source: Source, options: ReadOptions | None = None) -> tuple[CheckedTable, ...]:
    """Every log in a file: one for a text file, and one for each sheet of a workbook that holds one."""
    options = options or ReadOptions()
    with _opened(source, LOG_KINDS, options) as file:
        sheets = _best_first(file, LOG_KINDS, options)
        if not sheets[0].fits:
            raise sheets[0].refusal(options.mapping)
        logs = [each for each in sheets if each.is_convincing] or sheets[:1]
        doubtful = [each for each in sheets if each not in logs and _has_dates(each)]
        notes = file.notes + _unread(
            doubtful, "It holds dates, but its columns were not recognised as a log's."
        )
        if any(each.match.kind in (DELIVERIES, COMBINED) and each.layout.sample for each in logs):
            summaries = [each for each in logs if each.match.kind == SERVICE]
            logs = [each for each in logs if each not in summaries]
            notes += _unread((each for each in summaries if each.layout.sample), _OWN_SUMMARY)
        logs.sort(key=lambda each: file.sheets.index(each.sheet))
        return tuple(
            check(each, options, file.fingerprint, notes if each is logs[0] else []) for each in logs
        )


def peek(source: Source, kinds: Sequence[TableKind], options: ReadOptions | None = None) -> Peek:
    """How ``source`` would be read. Raises only for a file that can't be opened as a table at all."""
    options = options or ReadOptions()
    with _opened(source, kinds, options) as file:
        best = _best_first(file, kinds, options)[0]
    headers = [header for header in best.layout.headers if header.text or header.sample]
    sample = tuple(
        tuple(as_written(row[each.index]) or None if each.index < len(row) else None for each in headers)
        for row in best.layout.sample[:_SAMPLE_ROWS]
    )
    return Peek(
        sheets=file.sheet_names,
        sheet=best.sheet.name,
        encoding=best.sheet.encoding,
        headers=tuple(header.name for header in headers),
        sample=sample,
        kind=best.match.kind,
        mapping=best.match.mapping,
        missing=best.match.missing,
    )


def records(table: CheckedTable, limit: int | None = None) -> list[dict[str, Any]]:
    """The checked rows as dictionaries, for previews and for tables small enough to hold."""
    with connect(table.rows.parent) as connection:
        query = f"FROM {read_parquet(table.rows)} ORDER BY source_row LIMIT $limit"
        result = connection.execute(query, {"limit": limit})
        names = [description[0] for description in result.description]
        return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def check_mapping_used(tables: Sequence[CheckedTable], options: ReadOptions | None) -> None:
    """Refuse a ``mapping`` or ``sheet`` that applied to none of the tables read with ``options``.

    Each applies only to the files that have that header or sheet, so no one file can show a slip in it.
    """
    if options is None:
        return
    files = " or ".join(dict.fromkeys(table.file for table in tables))
    headers = list(dict.fromkeys(header for table in tables for header in table.headers))
    for name, header in options.mapping.items():
        if header is None or any(folded(table.mapping.get(name, "")) == folded(header) for table in tables):
            continue
        if folded(header) not in map(folded, headers):
            raise InputError(
                f"--map {name}={header}: there is no column “{header}” in {files}."
                f"{_suggestion(header, headers)} The headers are: {', '.join(headers)}."
            )
        raise InputError(
            f"--map {name}={header} had no effect: the table with that column has no field “{name}”, "
            "or the column is mapped to another field too."
        )
    if options.sheet and not any(folded(table.sheet or "") == folded(options.sheet) for table in tables):
        raise InputError(f"There is no sheet “{options.sheet}” in {files}.")


def _opened(
    source: Source, kinds: Sequence[TableKind], options: ReadOptions
) -> AbstractContextManager[OpenFile]:
    # One set of options serves a pair of logs, so it may name the other log's fields.
    related = LOG_KINDS if all(kind in LOG_KINDS for kind in kinds) else kinds
    fields = list(dict.fromkeys(name for kind in related for name in kind.field_names))
    for name in options.mapping:
        if name not in fields:
            raise InputError(
                f"--map: there is no field “{name}”.{_suggestion(name, fields)} "
                f"Write it as FIELD=HEADER, where FIELD is one of: {', '.join(fields)}."
            )
    return opened(source, options, HeaderFinder(related, options.mapping).known_headers)


def _best_first(file: OpenFile, kinds: Sequence[TableKind], options: ReadOptions) -> list[Recognised]:
    def merit(each: Recognised) -> tuple[object, ...]:
        return each.fits, each.is_convincing, each.is_likeliest, bool(each.layout.sample), each.match.score

    return sorted(
        (recognise(sheet, kinds, options.mapping) for sheet in file.sheets), key=merit, reverse=True
    )


def _has_dates(sheet: Recognised) -> bool:
    return any(written_date(cell) for row in islice(sheet.layout.sample, _SAMPLE_ROWS) for cell in row)


def _unread(sheets: Iterable[Recognised], remark: str) -> list[Problem]:
    return [
        Problem(each.sheet.file, None, None, f"The sheet “{each.sheet.name}” was not read. {remark}")
        for each in sheets
    ]


def _suggestion(text: str, choices: Sequence[str]) -> str:
    return "".join(f" Did you mean “{each}”?" for each in get_close_matches(text, choices, n=1))
