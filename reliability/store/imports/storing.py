"""Storing a checked log."""

from dataclasses import replace

from reliability.domain.imports import ImportChoices, ImportOutcome
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable, ReadOptions
from reliability.store.database import Database, parquet
from reliability.store.imports import history, renames, set_aside
from reliability.store.imports.logs import FAILURE_LOG, logs_fed_by, rows_for
from reliability.store.imports.merging import merge
from reliability.store.workspace import Workspace


def store_log(
    workspace: Workspace,
    table: CheckedTable,
    options: ReadOptions | None = None,
    choices: ImportChoices | None = None,
) -> ImportOutcome:
    """Bring a log up to date with a table, in one transaction. ``options`` are those it was read with."""
    options = options or ReadOptions()
    outcome = ImportOutcome(
        table.kind.name,
        table.file,
        table.sheet,
        choices or ImportChoices(),
        set_aside=table.set_aside_count,
        problems=table.problems,
    )
    with workspace.write() as database:
        first = _is_first(database, table)
        if not first and (earlier := history.same_file(database, table)):
            if earlier.was_read_like(table, options):
                outcome = replace(outcome, already_there=table.row_count, repeats=earlier.imported_at)
                return _without_old_warnings(database, table, outcome, earlier.id)
            history.undo(workspace, earlier.id)
            outcome = replace(outcome, replaces=earlier.imported_at)
        remarks = _repeated_lots(database, table)
        import_id = history.record_import(workspace, table, options, (*table.notes, *remarks))
        outcome = replace(outcome, import_id=import_id, problems=(*table.problems, *remarks))
        set_aside.keep(database, table, import_id)
        if first:
            return _renamed(database, _append(database, table, outcome))
        outcome, repeated = merge(database, table, outcome)
        history.record_merge(database, outcome, repeated)
        outcome = replace(outcome, settled=set_aside.settle_earlier(database, table, import_id, repeated))
        return _without_old_warnings(database, table, _renamed(database, outcome), import_id)


def _renamed(database: Database, outcome: ImportOutcome) -> ImportOutcome:
    followed = renames.follow(database)
    return replace(outcome, renamed=tuple((each.old_name, each.new_name) for each in followed))


def _without_old_warnings(
    database: Database, table: CheckedTable, outcome: ImportOutcome, import_id: int
) -> ImportOutcome:
    """A cumulative export brings its unreadable rows again every month, long after they were dealt with."""
    rows = set_aside.dealt_with(database, import_id)
    problems = tuple(each for each in outcome.problems if each.row not in rows or each in table.notes)
    return replace(outcome, dealt_with=rows, problems=problems)


def _is_first(database: Database, table: CheckedTable) -> bool:
    """Whether there is nothing to merge with: no row of these logs, ever, and no trace of this file."""
    last_ids = " + ".join(log.last_id for log in logs_fed_by(table.kind.name))
    return bool(
        database.value(
            f"""SELECT {last_ids} = 0 AND NOT EXISTS (
                FROM imports
                WHERE kind = $kind OR fingerprint = $fingerprint AND sheet IS NOT DISTINCT FROM $sheet
            )""",
            kind=table.kind.name,
            fingerprint=table.fingerprint,
            sheet=table.sheet,
        )
    )


def _append(database: Database, table: CheckedTable, outcome: ImportOutcome) -> ImportOutcome:
    """The first rows of a log, whose ids can be their row numbers."""
    added = {
        log: database.value(
            f"""INSERT INTO {log.name} BY NAME
            SELECT source_row AS id, {outcome.import_id} AS import_id, *
            FROM ({rows_for(log, table, delivery_id="source_row")})"""
        )
        for log in logs_fed_by(table.kind.name)
    }
    return replace(outcome, added=table.row_count, failures_added=added.get(FAILURE_LOG, 0))


def _repeated_lots(database: Database, table: CheckedTable) -> tuple[Problem, ...]:
    """A serial that is listed once for each failure counts once. Nothing tells that of a lot, so say it."""
    if table.kind.name != "combined" or "quantity" not in table.mapping:
        return ()
    row = database.value(
        f"""SELECT min(first_row) FROM (
            SELECT min(source_row) AS first_row FROM {parquet(table.rows)}
            WHERE failed IS NOT NULL AND quantity > 1
            GROUP BY product, serial, quantity, delivered, in_service, customer, batch HAVING count(*) > 1
        )"""
    )
    message = (
        "This lot is on several rows with a failure. Each row counts as that many more units, all of which "
        "failed. If it is one lot, list it once, and its failures in a failure log."
    )
    return (Problem(table.file, row, table.mapping["quantity"], message),) if row else ()
