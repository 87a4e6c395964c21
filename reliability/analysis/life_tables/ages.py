"""A table of ages, checked row by row."""

from dataclasses import dataclass

import numpy as np
import pyarrow.parquet as pq

from reliability.analysis.trends.ageing import FEWEST_OF_A_KIND, MOST_KINDS_FITTED
from reliability.analysis.trends.fleet import labels
from reliability.analysis.trends.life import Life, life_of
from reliability.domain.errors import InputError
from reliability.domain.life_tables import AGE_UNITS, AGES, has_failed, yes_means_failed
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable
from reliability.stats.life.data import LifeData
from reliability.stats.life.risk_set import Flags, Floats, totals

MOST_PROBLEMS = 1000

_STATUS_ADVICE = "Write failed or running."


@dataclass(frozen=True, eq=False)
class Ages:
    """The usable rows, a column an array. ``unit`` follows an age in a sentence."""

    age: Floats
    failed: Flags
    quantity: Floats
    entry_age: Floats
    last_working: Floats
    mode: np.ndarray
    unit: str

    def life_data(self, counted: Flags) -> LifeData:
        """With only the ``counted`` rows as failures. Any other unit ran as long as it is known to have."""
        return LifeData.from_ages(
            np.where(counted, self.age, self.last_working),
            counted,
            self.quantity,
            entry=self.entry_age,
            last_working=self.last_working,
        )


def read_ages(table: CheckedTable) -> tuple[Ages, list[Problem], int]:
    """The rows that can be used, the problems with the others, and how many those are."""
    rows = pq.read_table(table.rows, columns=["source_row", *AGES.field_names]).combine_chunks()
    age, quantity, entry, last_working = (
        rows[name].to_numpy().astype(float) for name in ("age", "quantity", "entry_age", "last_working")
    )
    header = table.mapping["status"]
    statuses, status_of = labels(rows["status"].to_numpy())
    meanings = _meanings(table, statuses)
    failed = np.array([meaning is True for meaning in meanings], dtype=bool)[status_of]
    unknown = np.array([meaning is None for meaning in meanings], dtype=bool)[status_of]
    entry = np.nan_to_num(entry)
    last_working = np.where(failed & ~np.isnan(last_working), np.maximum(last_working, entry), age)
    unusable = unknown | (entry > age) | (last_working > age)

    def problem(index: int) -> Problem:
        if unknown[index]:
            column, cause = header, f"“{statuses[status_of[index]]}” is not a known status. {_STATUS_ADVICE}"
        else:
            column = table.mapping["entry_age" if entry[index] > age[index] else "last_working"]
            cause = f"This is more than the unit's age, {age[index]:g}."
        return Problem(table.file, rows["source_row"][index].as_py(), column, f"{cause} The row is left out.")

    problems = [problem(index) for index in np.flatnonzero(unusable)[:MOST_PROBLEMS].tolist()]
    if unusable.all():
        first = next(iter((*problems, *table.problems)), None)
        raise InputError(f"{table.file} has no row that can be used. {first or ''}".strip())
    if yes_means_failed(header) is False:
        problems.append(Problem(table.file, None, header, "1 or yes here is read as still running."))
    unit = next((f" {unit}" for unit in AGE_UNITS if unit.lower() == table.mapping["age"].lower()), "")
    usable = ~unusable
    ages = Ages(
        age=age[usable],
        failed=failed[usable],
        quantity=np.nan_to_num(quantity[usable], nan=1),
        entry_age=entry[usable],
        last_working=last_working[usable],
        mode=rows["mode"].fill_null("").to_numpy()[usable],
        unit=unit,
    )
    return ages, [*problems, *_repeated_units(table)], int(unusable.sum())


def lives_by_mode(ages: Ages, confidence: float) -> tuple[Life, ...]:
    """A fit for each of the commonest modes. A unit that failed another way counts as running until then."""
    names, codes = labels(ages.mode[ages.failed])
    counts = totals(codes, ages.quantity[ages.failed], len(names))
    mode_of = np.full(len(ages.age), -1)
    mode_of[ages.failed] = codes
    fitted = [code for code in np.argsort(-counts) if names[code] and counts[code] >= FEWEST_OF_A_KIND]
    return tuple(
        life_of(names[code], ages.life_data(mode_of == code), confidence, ages.unit)
        for code in fitted[:MOST_KINDS_FITTED]
    )


def _meanings(table: CheckedTable, statuses: list[str]) -> list[bool | None]:
    header = table.mapping["status"]
    # Where the codes are 1 and 2, or 1 and −1, it is not even known what the 1 means.
    if "1" in statuses and "0" not in statuses and (other := {"2", "-1"}.intersection(statuses)):
        raise InputError(
            f"{table.file}, {header}: the statuses are 1 and {min(other)}, and programs differ on which "
            f"means failed. {_STATUS_ADVICE}"
        )
    return [has_failed(status, header) for status in statuses]


def _repeated_units(table: CheckedTable) -> list[Problem]:
    """Warns of repair histories, which look like a table of ages but have several rows a unit."""
    header = next((each for each in table.kept_columns if each.lower() in ("id", "serial", "unit id")), None)
    if header is None:
        return []
    first_rows = next(pq.ParquetFile(table.rows).iter_batches(MOST_PROBLEMS, columns=["extra"]))
    names = [name for cells in first_rows["extra"].to_pylist() if (name := dict(cells).get(header))]
    message = (
        "Some units have several rows, and each row was taken as a unit of its own. For units that are "
        "repaired and run on, import dated logs and use the trends instead."
    )
    return [Problem(table.file, None, header, message)] if len(set(names)) < len(names) else []
