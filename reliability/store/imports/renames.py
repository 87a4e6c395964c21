"""A product's new name, on the rows that it has and on those that later files bring.

A rename is a correction of each such row. It stands until it is undone, or until a later rename gives the
old name to a product again.
"""

from dataclasses import dataclass, replace

from reliability.domain.logs import UNNAMED_PRODUCT
from reliability.store.database import Database, literal
from reliability.store.imports import statements
from reliability.store.imports.logs import DELIVERY_LOG, LOGS, Log


@dataclass(frozen=True)
class Rename:
    """``import_id`` is its entry in the history."""

    import_id: int
    old_name: str
    new_name: str

    @property
    def of_unnamed(self) -> bool:
        return self.old_name.lower() == UNNAMED_PRODUCT.lower()


def standing(database: Database) -> tuple[Rename, ...]:
    """Oldest first, which is the order that they apply in."""
    return database.records(
        Rename,
        """FROM renames r
        WHERE NOT EXISTS (
            FROM renames later
            WHERE later.import_id > r.import_id AND lower(later.new_name) = lower(r.old_name)
        )
        ORDER BY import_id""",
    )


def record(database: Database, rename: Rename) -> int:
    """Correct every row that has the old name now, and return how many did."""
    database.execute("INSERT INTO renames VALUES ($import_id, $old_name, $new_name)", **vars(rename))
    return sum(_correct(database, log, rename, "true") for log in LOGS.values())


def follow(database: Database) -> tuple[Rename, ...]:
    """Correct the rows that have come in under an old name since. Returns the renames that had any."""
    return tuple(
        rename
        for rename in standing(database)
        if sum(_correct(database, log, rename, _is_due(log, rename)) for log in LOGS.values())
    )


def release(database: Database, log: Log, ids: str) -> None:
    """Take the renames off rows that may get another product, for `follow` to put back where due."""
    # Only its corrections tell which of the rows without a product a rename was meant for.
    by_name = [rename.import_id for rename in standing(database) if not rename.of_unnamed]
    database.execute(
        f"""DELETE FROM corrections
        WHERE import_id IN {by_name}::INTEGER[] AND log = '{log.name}' AND row_id IN ({ids})
            AND lifted_in IS NULL"""
    )


def as_renamed(database: Database, product: str) -> str:
    """SQL for the name under which a file's ``product`` is stored."""
    cases = " ".join(
        f"WHEN lower({literal(each.old_name)}) THEN {literal(each.new_name)}" for each in to_the_end(database)
    )
    return f"CASE lower({product}) {cases} ELSE {product} END" if cases else product


def to_the_end(database: Database) -> tuple[Rename, ...]:
    """The standing renames, each with the name that its product has after all of them."""
    last: dict[str, Rename] = {}
    for rename in reversed(standing(database)):
        name = last.get(rename.new_name.lower(), rename).new_name
        last[rename.old_name.lower()] = replace(rename, new_name=name)
    return tuple(last.values())


def _is_due(log: Log, rename: Rename) -> str:
    """SQL for whether a row with the old name takes the new one.

    A file that names no product may well be another product's, unless it has rows that were renamed.
    """
    corrected = f"SELECT row_id FROM corrections WHERE log = '{log.name}' AND field = 'product'"
    return f"""id NOT IN ({corrected} AND import_id >= {rename.import_id:d} AND lifted_in IS NULL)
        AND product IS DISTINCT FROM {literal(rename.new_name)}
        AND (product IS NOT NULL OR import_id IN (
            SELECT import_id FROM {log.name} WHERE id IN ({corrected} AND import_id = {rename.import_id:d})
        ))"""


def _correct(database: Database, log: Log, rename: Rename, condition: str) -> int:
    rows: int = database.value(
        f"""CREATE OR REPLACE TEMP TABLE renamed AS
        SELECT id FROM {log.name}
        WHERE lower(coalesce(product, $if_blank)) = lower($old_name) AND {condition}""",
        old_name=rename.old_name,
        if_blank=UNNAMED_PRODUCT if log is DELIVERY_LOG else None,
    )
    if rows:
        database.execute(
            f"""INSERT INTO corrections (import_id, log, row_id, field, value)
            SELECT {rename.import_id:d}, '{log.name}', id, 'product', $new_name FROM renamed""",
            new_name=rename.new_name,
        )
        statements.keep_first_statements(database, log, "FROM renamed")
        statements.rebuild(database, log, "FROM renamed")
    return rows
