"""Merging a table into a log that already has rows.

The work is done in temporary tables:

``incoming``     the file's rows
``known``        every row that the log has or had, as corrected; ``gone`` if no file holds it any more
``uncorrected``  the corrected ones among them, as their files had them
``pairs``        which incoming row is which known row
``differences``  a row a cell in which the two of a pair differ
``placed``       for each log in turn, the id and the fate of each of the file's rows
"""

from dataclasses import replace

from reliability.domain.imports import BY_HAND, AbsentRow, Change, ImportChoices, ImportOutcome
from reliability.domain.tables import CheckedTable
from reliability.store.database import Database, literal
from reliability.store.imports import renames, statements
from reliability.store.imports.logs import (
    DELIVERY_LOG,
    FAILURE_LOG,
    Log,
    as_text,
    fields_stated,
    logs_fed_by,
    rows_for,
)
from reliability.store.imports.pairing import pair_rows
from reliability.store.imports.statements import REMOVED

MOST_LISTED = 20_000

_ITS_DELIVERY = f"(SELECT id FROM placed p WHERE log = '{DELIVERY_LOG.name}' AND p.source_row = r.source_row)"


def merge(
    database: Database, table: CheckedTable, outcome: ImportOutcome
) -> tuple[ImportOutcome, frozenset[int]]:
    """Store the rows. Returns ``outcome`` filled in, and the earlier imports that the table repeats."""
    choices = outcome.choices
    database.execute(
        """CREATE OR REPLACE TEMP TABLE placed (
            log VARCHAR, source_row INTEGER, id BIGINT, added BOOLEAN, updated BOOLEAN, conflicts BOOLEAN
        )"""
    )
    repeated: frozenset[int] = frozenset()
    for log in logs_fed_by(table.kind.name):
        _gather(database, log, table)
        pairing = pair_rows(database, log, table, choices.lookalikes, repeated)
        repeated = pairing.repeated_imports
        _compare(database, log, table)
        _place(database, log, choices)
        absent, absent_rows = _find_absent(database, log, repeated)
        outcome = replace(
            outcome,
            lookalikes=max(outcome.lookalikes, pairing.lookalikes),
            undecided=outcome.undecided or pairing.undecided,
            absent=outcome.absent + absent,
            absent_rows=outcome.absent_rows + absent_rows,
            changes=outcome.changes + _changes(database, log),
        )
        _store(database, log, outcome.import_id, choices)
    return _counted(database, table, outcome), repeated


def _gather(database: Database, log: Log, table: CheckedTable) -> None:
    corrected = f"SELECT row_id FROM corrections WHERE log = '{log.name}' AND lifted_in IS NULL"
    not_in_log = f"SELECT id FROM {log.stated} ANTI JOIN {log.name} USING (id)"
    database.execute(
        f"""CREATE OR REPLACE TEMP TABLE incoming AS
        (FROM {log.name} LIMIT 0) UNION ALL BY NAME ({rows_for(log, table, _ITS_DELIVERY)});

        CREATE OR REPLACE TEMP TABLE uncorrected AS
        SELECT * EXCLUDE (withdrawn), withdrawn OR id IN (
            {corrected} AND field = '{REMOVED}' AND value <> '{BY_HAND}'
        ) AS gone
        FROM ({statements.as_stated(database, log, f"{corrected} UNION {not_in_log}")});

        CREATE OR REPLACE TEMP VIEW known AS
        SELECT *, false AS gone FROM {log.name} ANTI JOIN uncorrected USING (id)
        UNION ALL BY NAME ({statements.with_corrections(log, "FROM uncorrected")})"""
    )


def _compare(database: Database, log: Log, table: CheckedTable) -> None:
    cells = [
        (name, name, f"coalesce(map_contains(o.corrections, '{name}'), false)")
        for name in fields_stated(log, table.kind.name, table.mapping)
        if name != "delivery_id"
    ]
    others = statements.other_columns(table.headers, table.mapping)
    cells += [(header, f"extra[{literal(header)}]", "false") for header in others]
    # A blank cell contradicts neither a correction nor a meter's date, which may have been derived.
    differing = ", ".join(
        f"""CASE WHEN n.{value} IS DISTINCT FROM o.{value}
            AND (n.{value} IS NOT NULL OR NOT ({corrected} OR {value == "hours_date"}))
        THEN {{
            field: {literal(name)}, stored: {as_text(f"o.{value}")}, new: {as_text(f"n.{value}")},
            corrected: {corrected}
        }} END"""
        for name, value, corrected in cells
    )
    database.execute(
        f"""CREATE OR REPLACE TEMP TABLE differences AS
        SELECT source_row, id, cell.*
        FROM (
            SELECT p.source_row, p.id, unnest(if(
                o.corrections['{REMOVED}'] = '{BY_HAND}',
                [{{field: '{REMOVED}', stored: 'yes', new: 'no', corrected: true}}],
                list_filter([{differing}], lambda cell: cell IS NOT NULL AND (cell.corrected OR NOT o.gone))
            )) AS cell
            FROM pairs p
            JOIN (
                SELECT * REPLACE ({renames.as_renamed(database, "product")} AS product) FROM incoming
            ) n USING (source_row)
            JOIN known o ON o.id = p.id
        )"""
    )


def _place(database: Database, log: Log, choices: ImportChoices) -> None:
    database.execute(
        f"""INSERT INTO placed
        SELECT '{log.name}', source_row, coalesce(p.id, {log.last_id} + source_row),
            p.id IS NULL OR p.id IN (SELECT id FROM uncorrected WHERE gone),
            source_row IN (
                SELECT source_row FROM differences WHERE NOT corrected OR {choices.overwrite_corrections}
            ),
            source_row IN (SELECT source_row FROM differences WHERE corrected)
        FROM incoming LEFT JOIN pairs p USING (source_row)"""
    )


def _find_absent(database: Database, log: Log, repeated: frozenset[int]) -> tuple[int, tuple[AbsentRow, ...]]:
    """Only a file that repeats an earlier one can lack its rows. A month's increment lacks none."""
    count = database.value(
        f"""CREATE OR REPLACE TEMP TABLE absent AS
        SELECT id, import_id, source_row, {log.which} AS which
        FROM {log.name} ANTI JOIN pairs USING (id) WHERE import_id IN {sorted(repeated)}::INTEGER[]"""
    )
    return count, database.records(
        AbsentRow,
        f"""SELECT which, i.file, source_row AS row FROM absent a JOIN imports i ON i.id = a.import_id
        ORDER BY a.id LIMIT {MOST_LISTED}""",
    )


def _changes(database: Database, log: Log) -> tuple[Change, ...]:
    return database.records(
        Change,
        f"""SELECT d.source_row AS row, {log.which} AS which, field AS column, stored, new,
            corrected AS corrected_by_hand
        FROM (FROM differences ORDER BY corrected DESC, source_row LIMIT {MOST_LISTED}) d
        JOIN known USING (id)
        ORDER BY d.source_row, field""",
    )


def _store(database: Database, log: Log, import_id: int | None, choices: ImportChoices) -> None:
    touched = "SELECT id FROM pairs" + (" UNION ALL SELECT id FROM absent" if choices.remove_absent else "")
    rows = f"""SELECT n.* REPLACE (p.id AS id, {import_id} AS import_id)
        FROM incoming n JOIN placed p ON p.source_row = n.source_row AND p.log = '{log.name}'"""
    statements.keep_first_statements(database, log, touched)
    _lift_corrections(database, log, import_id, choices)
    if choices.remove_absent:
        database.execute(
            f"""INSERT INTO corrections (import_id, log, row_id, field, value)
            SELECT {import_id}, '{log.name}', id, '{REMOVED}', 'absent' FROM absent"""
        )
    database.execute(
        f"""INSERT INTO {log.stated} {rows} WHERE p.id IN (SELECT id FROM pairs);
        INSERT INTO {log.name} {rows} WHERE p.id NOT IN (SELECT id FROM pairs) ORDER BY p.id"""
    )
    statements.rebuild(database, log, touched)


def _lift_corrections(database: Database, log: Log, import_id: int | None, choices: ImportChoices) -> None:
    """A correction has done its job once the file agrees with it, and later changes must get through."""
    same = {name: f"n.{name} = o.{name}" for name in log.fields}
    # A row that was put back under a renamed product's old name needs its correction to stay there.
    same["product"] += f" AND {renames.as_renamed(database, 'n.product')} = o.product"
    agreed = " ".join(f"WHEN '{name}' THEN {test}" for name, test in same.items())
    database.execute(
        f"""UPDATE corrections c SET lifted_in = {import_id}
        FROM (FROM pairs SEMI JOIN uncorrected USING (id)) p
        JOIN incoming n USING (source_row)
        JOIN known o ON o.id = p.id
        WHERE c.log = '{log.name}' AND c.row_id = p.id AND c.lifted_in IS NULL AND (
            CASE c.field {agreed} WHEN '{REMOVED}' THEN c.value <> '{BY_HAND}' END
            OR {choices.overwrite_corrections}
                AND EXISTS (FROM differences d WHERE d.id = p.id AND d.corrected AND d.field = c.field)
        )"""
    )


def _counted(database: Database, table: CheckedTable, outcome: ImportOutcome) -> ImportOutcome:
    """A unit's row that gains a failure counts as updated."""
    added, changed, conflicts, failures_added = database.execute(
        f"""SELECT count(*) FILTER (added AND log = '{logs_fed_by(table.kind.name)[0].name}'),
            count(DISTINCT source_row) FILTER (added OR updated),
            count(DISTINCT source_row) FILTER (conflicts),
            count(*) FILTER (added AND log = '{FAILURE_LOG.name}')
        FROM placed"""
    ).fetchall()[0]
    return replace(
        outcome,
        added=added,
        updated=changed - added,
        already_there=table.row_count - changed,
        conflicts=conflicts,
        failures_added=failures_added,
    )
