"""Reading a log as the last file like it was read, so that a question is answered once."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reliability.domain.errors import InputError
from reliability.domain.logs import LOG_KINDS
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, Peek, ReadOptions, Source, TableKind
from reliability.ingest import peek, read_logs, read_table
from reliability.store.imports.history import PastReading, past_readings
from reliability.store.workspace import Workspace

KINDS = {kind.name: kind for kind in LOG_KINDS}
# The share of their headers that two files must have in common to be exports of one log.
SAME_LAYOUT = 0.7


@dataclass(frozen=True)
class LogReading:
    """How to read one sheet of a file. ``kind`` is set where an earlier import tells."""

    options: ReadOptions
    kind: TableKind | None = None
    is_log: bool = True
    remembered: bool = False


def plan_reading(
    workspace: Workspace, source: Source, given: ReadOptions | None = None
) -> dict[str | None, LogReading]:
    """Each sheet of a file, read as the last one like it was, except where ``given`` says otherwise."""
    given = given or ReadOptions()
    past = past_readings(workspace)
    best = peek(source, LOG_KINDS, given)
    if given.sheet or len(best.sheets) < 2:
        return {best.sheet: _recall(past, source, best, given) or LogReading(given)}
    logs = _sheets_with_logs(source, given) or [best.sheet]
    plan: dict[str | None, LogReading] = {}
    for sheet in best.sheets:
        options = replace(given, sheet=sheet)
        try:
            recalled = _recall(past, source, peek(source, LOG_KINDS, options), options) if past else None
        except InputError:
            recalled = None
        plan[sheet] = recalled or LogReading(options, is_log=sheet in logs)
    return plan


def read_as_before(
    workspace: Workspace, source: Source, given: ReadOptions
) -> list[tuple[CheckedTable, ReadOptions]]:
    """Every log in a file, each with the options that it was read with."""
    plan = plan_reading(workspace, source, given) if past_readings(workspace) else {}
    if not any(each.remembered for each in plan.values()):
        return [(table, given) for table in read_logs(source, given)]
    (first, options), *others = (
        (read_table(source, [each.kind] if each.kind else LOG_KINDS, each.options), each.options)
        for each in plan.values()
        if each.is_log
    )
    unread = tuple(
        Problem(
            source.name, None, None, f"The sheet “{sheet}” was not recognised as a log, and was not read."
        )
        for sheet, each in plan.items()
        if not each.is_log
    )
    return [(replace(first, problems=first.problems + unread), options), *others]


def _sheets_with_logs(source: Source, given: ReadOptions) -> list[str | None]:
    # Any answers will do here: the tables are thrown away, and the questions come when they are read.
    answered = replace(given, date_order=given.date_order or "dmy", decimal=given.decimal or "point")
    try:
        return [table.sheet for table in read_logs(source, answered)]
    except InputError:
        return []


def _recall(past: Sequence[PastReading], source: Source, seen: Peek, given: ReadOptions) -> LogReading | None:
    present = set(seen.headers)
    name = _letters(source.name, seen.sheet)

    def likeness(then: PastReading) -> float:
        return len(present & set(then.headers)) / len(present | set(then.headers))

    def is_same_log(then: PastReading) -> bool:
        """Two logs can have the same headers, such as "Serial" and "Date"."""
        return (
            then.kind == seen.kind.name
            or bool(seen.missing)
            or _letters(then.file, then.sheet) == name
            or bool(present & set(then.mapping.values()) - set(seen.mapping.values()))
        )

    alike = [then for then in past if likeness(then) >= SAME_LAYOUT and is_same_log(then)]
    if not alike:
        return None
    last = max(alike, key=likeness)
    usable = {None, *(present - set(given.mapping.values()))}
    mapping = {field: header for field, header in last.options.mapping.items() if header in usable}
    options = replace(
        given,
        mapping=mapping | dict(given.mapping),
        date_order=given.date_order or last.options.date_order,
        decimal=given.decimal or last.options.decimal,
        # A file that is valid Unicode says so itself, whatever the last one was.
        encoding=given.encoding
        or (None if (seen.encoding or "utf").startswith("utf") else last.options.encoding),
    )
    # Another column, or another match, may make it another kind of table: deliveries that gain failures.
    is_unchanged = likeness(last) == 1 and not given.mapping
    return LogReading(options, KINDS[last.kind] if is_unchanged else None, remembered=True)


def _letters(file: str, sheet: str | None) -> str:
    """A name without the numbers that change from month to month."""
    return re.sub(r"[\W\d_]", "", f"{file}{sheet or ''}").casefold()
