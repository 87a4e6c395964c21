"""Part records, imported and from the user's own fleet, and their merged rates."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

import pyarrow as pa

from reliability.domain.parts import (
    ALL_TYPES,
    ENVIRONMENTS,
    PART_RECORDS,
    QUALITIES,
    UNKNOWN_ENVIRONMENT,
    UNKNOWN_QUALITY,
    FleetRecord,
    MergedRate,
    one_spelling,
)
from reliability.store.cache import cached
from reliability.store.database import Database, literal, script
from reliability.store.library.files import from_newest_file
from reliability.store.library.search import closest_first, has_words, is_or_is_under
from reliability.store.workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd

Fleet = tuple[FleetRecord, ...]

_FLEET_COLUMNS = pa.schema(
    {
        **dict.fromkeys(("description", "quality", "environment", "source"), pa.string()),
        "failures": pa.int64(),
        "hours": pa.float64(),
        "population": pa.int64(),
    }
)
# The fleet's records come last, and any exported copy of them is left out.
_GIVEN = """(
    SELECT *, (file_id::BIGINT << 32) + source_row AS position FROM (
        FROM part_records WHERE source NOT IN (SELECT source FROM own_fleet)
        UNION ALL BY NAME
        SELECT *, 1 << 30 AS file_id, row_number() OVER () AS source_row FROM own_fleet
    )
)"""
_CODES = {"quality": (QUALITIES, UNKNOWN_QUALITY), "environment": (ENVIRONMENTS, UNKNOWN_ENVIRONMENT)}
_ORDER = (
    "string_split(lower(description), ', '), summary DESC, unit, quality NULLS FIRST, environment NULLS FIRST"
)
_SEARCHED = "concat_ws(' ', description, source, details, part_number, replace(part_number, '-', ''))"


@dataclass(frozen=True)
class LibraryExtent:
    """How many records there are, and the qualities and environments that they have."""

    records: int
    qualities: tuple[str, ...]
    environments: tuple[str, ...]


@cached
def extent(workspace: Workspace, fleet: Fleet) -> LibraryExtent:
    with _library(workspace, fleet) as database:
        count, qualities, environments = database.execute(
            "SELECT count(*), list(DISTINCT quality), list(DISTINCT environment) FROM library"
        ).fetchall()[0]
    return LibraryExtent(count, tuple(sorted(qualities or ())), tuple(sorted(environments or ())))


def all_rollups(workspace: Workspace, fleet: Fleet, search: str = "") -> tuple[MergedRate, ...]:
    """Every level of description, by every quality and environment."""
    with _library(workspace, fleet) as database:
        return database.records(
            MergedRate, f"FROM ({_rollups('true', by_code=True)}) WHERE {_found(search)} ORDER BY {_ORDER}"
        )


@cached
def rollups_of(workspace: Workspace, fleet: Fleet, descriptions: tuple[str, ...]) -> tuple[MergedRate, ...]:
    """The roll-ups of some descriptions, by every quality and environment."""
    wanted = "SELECT lower(unnest($descriptions::VARCHAR[]))"
    families = "SELECT lower(split_part(unnest($descriptions::VARCHAR[]), ', ', 1))"
    related = f"lower(split_part(description, ', ', 1)) IN ({families})"
    with _library(workspace, fleet) as database:
        return database.records(
            MergedRate,
            f"""FROM ({_rollups(related, by_code=True)})
            WHERE lower(description) IN ({wanted}) ORDER BY {_ORDER}""",
            descriptions=list(descriptions),
        )


@cached
def found_rates(
    workspace: Workspace, fleet: Fleet, search: str, quality: str | None, environment: str | None
) -> pa.Table:
    """A `MergedRate` a row, for each description found. A search picks rows, and never changes a rate."""
    rates = _overview(workspace, fleet, quality, environment)
    search = search.removesuffix(ALL_TYPES)
    if not search.strip():
        return rates
    with _library(workspace, fleet) as database:
        database.connection.register("rates", rates)
        return database.connection.sql(
            f"FROM rates WHERE {_found(search)} ORDER BY {closest_first('description', search)}, {_ORDER}"
        ).to_arrow_table()


@cached
def _overview(workspace: Workspace, fleet: Fleet, quality: str | None, environment: str | None) -> pa.Table:
    with _library(workspace, fleet) as database:
        return database.connection.sql(
            f"""SELECT * REPLACE ($quality::VARCHAR AS quality, $environment::VARCHAR AS environment)
            FROM ({_rollups(_with_codes(quality, environment), by_code=False)}) ORDER BY {_ORDER}""",
            params={"quality": quality, "environment": environment},
        ).to_arrow_table()


@cached
def records_behind(workspace: Workspace, fleet: Fleet, merged: MergedRate) -> pd.DataFrame:
    described = (
        is_or_is_under("description", "$description")
        if merged.summary
        else "lower(description) = lower($description)"
    )
    with _library(workspace, fleet) as database:
        return database.frame(
            f"""SELECT description, quality, environment, source, failures, exposure, population,
                coalesce(bare_rate, 1e6 * failures / exposure) AS rate, part_number, details, file,
                CASE WHEN file IS NOT NULL THEN source_row END AS row
            FROM library LEFT JOIN library_files f ON f.id = file_id
            WHERE {described} AND unit = $unit AND {_with_codes(merged.quality, merged.environment)}
            ORDER BY position""",
            description=merged.description,
            unit=merged.unit,
        )


def descriptions_by_part_number(workspace: Workspace, part_numbers: Sequence[str]) -> dict[str, str]:
    """The description of each of ``part_numbers`` that the library has under just one."""
    with workspace.read() as database:
        rows = database.execute(
            """SELECT number, min(description)
            FROM unnest($numbers::VARCHAR[]) t(number) JOIN part_records ON lower(part_number) = lower(number)
            GROUP BY number HAVING count(DISTINCT lower(description)) = 1""",
            numbers=list(part_numbers),
        ).fetchall()
    return dict(rows)


def part_records_table(workspace: Workspace, fleet: Fleet) -> pd.DataFrame:
    """Every record that counts, under the headers that it is imported by."""
    with _library(workspace, fleet) as database:
        return database.frame(f"SELECT {', '.join(PART_RECORDS.field_names)} FROM library ORDER BY position")


@contextmanager
def _library(workspace: Workspace, fleet: Fleet) -> Iterator[Database]:
    with workspace.read() as database:
        database.connection.register("library", _records(workspace, fleet))
        yield database


@cached
def _records(workspace: Workspace, fleet: Fleet) -> pa.Table:
    """The records that count, ready to merge."""
    with workspace.read() as database:
        own = pa.Table.from_pylist([asdict(record) for record in fleet], _FLEET_COLUMNS)
        database.connection.register("own_fleet", own)
        codes = ", ".join(_spelled_once(database, column, *each) for column, each in _CODES.items())
        return database.connection.sql(
            f"""SELECT *,
                CASE WHEN failures IS NOT NULL THEN coalesce(nullif(hours, 0), nullif(miles, 0)) END
                    AS exposure,
                CASE WHEN exposure IS NULL THEN rate_per_million_hours END AS bare_rate,
                CASE WHEN exposure IS NULL OR hours > 0 THEN 'hours' ELSE 'miles' END AS unit
            FROM (SELECT * REPLACE ({codes}) FROM {_GIVEN}) QUALIFY {from_newest_file(PART_RECORDS)}"""
        ).to_arrow_table()


def _spelled_once(database: Database, column: str, codes: Mapping[str, str], unknown: str) -> str:
    value = f"coalesce({column}, {literal(unknown)})"
    written = database.column(f"SELECT {value} FROM {_GIVEN} GROUP BY 1 ORDER BY min(position)")
    cases = " ".join(
        f"WHEN {literal(spelling)} THEN {literal(first)}"
        for spelling, first in one_spelling(written, codes).items()
        if spelling != first
    )
    return f"CASE {value} {cases} ELSE {value} END AS {column}" if cases else f"{value} AS {column}"


def _rollups(condition: str, *, by_code: bool) -> str:
    merge = script("library/rollups").format(
        columns="quality, environment" if by_code else "NULL AS quality, NULL AS environment",
        groups=", CUBE (quality, environment)" if by_code else "",
    )
    return f"WITH chosen AS (FROM library WHERE {condition}) FROM ({merge})"


def _with_codes(quality: str | None, environment: str | None) -> str:
    wanted = {"quality": quality, "environment": environment}
    return " AND ".join(f"{column} = {literal(code)}" for column, code in wanted.items() if code) or "true"


def _found(search: str) -> str:
    """True for a roll-up whose description has the words, or is that of a record which has them anywhere."""
    return f"""(({has_words("description", search)}) OR NOT summary AND lower(description) IN (
        SELECT lower(description) FROM library WHERE {has_words(_SEARCHED, search)}
    ))"""
