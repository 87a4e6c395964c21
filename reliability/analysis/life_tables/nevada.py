"""A Nevada chart: a row a shipment period, and a column for each period's returns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from reliability.analysis.life_tables.months import own_columns
from reliability.analysis.trends.life import Life
from reliability.analysis.trends.returns import Cohort, ReturnsForecast
from reliability.domain.categories import spelling_key
from reliability.domain.errors import InputError, NoEstimateError
from reliability.domain.life_tables import AGE, STATUS
from reliability.domain.problems import Problem
from reliability.domain.tables import CheckedTable
from reliability.ingest import records, written_month
from reliability.stats.life.data import LifeData
from reliability.stats.life.forecast import Running, forecast_at_constant_rate, forecast_by_age

Convention = Literal["intervals", "period-end"]
_Remark = tuple[int | None, str]

CONVENTIONS: dict[Convention, str] = {
    "intervals": "A return is taken to have failed at some time within its period.",
    "period-end": "A return is taken to have failed at the very end of its period.",
}

_BY_AGE = "It follows the fitted Weibull curve, which beyond an age of {} is a projection."
_COUNT = re.compile(r"(?P<whole>\d{1,12}|[1-9]\d{0,2}([,.'’\s]\d{3})+)([.,]0{1,2})?")
_TOO_EARLY = "It was shipped before the columns begin, so its first returns are missing. The row is left out."
_DASHES = ("-", "–", "—")
_NOT_A_PERIOD = re.compile(r"\b(totals?|sum|summe|gesamt|suma|rate|notes?|comments?|remarks?)\b|%", re.I)
_AGES_HEADERS = {spelling_key(name) for field in (AGE, STATUS) for name in (field.name, *field.synonyms)}


@dataclass(frozen=True)
class NevadaChart:
    cohorts: tuple[Cohort, ...]
    periods: tuple[str, ...]
    convention: Convention

    @property
    def reading(self) -> str:
        """How the file was understood, for the user to check."""
        columns = " to ".join(f"“{name}”" for name in dict.fromkeys((self.periods[0], self.periods[-1])))
        return f"Read as a Nevada chart, with returns in {columns}. {CONVENTIONS[self.convention]}"

    def life_data(self) -> LifeData:
        """Returns at age k failed in (k − 1, k], or at k. The rest of a shipment is running at its age."""
        failed = [(age, True, count) for each in self.cohorts for age, count in enumerate(each.returns, 1)]
        running = [(len(each.returns), False, each.shipped - sum(each.returns)) for each in self.cohorts]
        ages, is_failure, quantity = np.array(failed + running, dtype=float).T
        last_working = ages - is_failure if self.convention == "intervals" else None
        return LifeData.from_ages(ages, is_failure, quantity, last_working=last_working)

    def forecast(self, life: Life, periods: int) -> ReturnsForecast:
        """Returns from the units that have not come back yet. None is replaced, and no warranty ends."""
        units = np.array([each.shipped - sum(each.returns) for each in self.cohorts], dtype=float)
        ages = np.add.outer([len(each.returns) for each in self.cohorts], np.arange(periods + 1.0))
        running = Running(units, ages, repaired=False)
        if life.fit:
            figures, basis = forecast_by_age(running, life.fit), _BY_AGE.format(life.age(life.oldest))
        elif time := life.data.total_time:
            figures = forecast_at_constant_rate(running, time, life.data.failures, life.confidence)
            basis = "With no Weibull fit, it assumes a constant rate."
        else:
            raise NoEstimateError("No unit has come through a period yet, so there is no forecast.")
        names = tuple(f"+{period}" for period in range(1, periods + 1))
        horizon = "period" if periods == 1 else f"{periods} periods"
        return ReturnsForecast(figures, names, horizon, round(units.sum()), basis)


@dataclass(frozen=True)
class _Row:
    """``cells`` are ``None`` where blank. ``own_column`` is that of the period of the shipment itself."""

    number: int
    name: str
    shipped: int
    cells: tuple[int | None, ...]
    own_column: int | None

    @property
    def filled(self) -> list[int]:
        return [column for column, cell in enumerate(self.cells) if cell is not None]

    @property
    def is_too_early(self) -> bool:
        return (self.own_column or 0) < -1

    @property
    def has_returns_in_own_period(self) -> bool:
        return self.own_column in range(len(self.cells)) and bool(self.cells[self.own_column or 0])


def read_nevada(table: CheckedTable, convention: Convention) -> tuple[NevadaChart, list[Problem], int]:
    """The chart, its problems, and the number of rows that those leave out."""
    headers = _period_headers(table)
    read = [_row(table, record, headers) for record in records(table)]
    rows = [each for each in read if isinstance(each, _Row)]
    problems = [each for each in read if isinstance(each, Problem)]
    if not rows:
        first = next(iter((*problems, *table.problems)), None)
        raise InputError(f"{table.file} has no row that can be used. {first or ''}".strip())
    rows, headers, trimmings = _without_margins(rows, headers)
    rows = _placed_by_month(rows, headers)
    problems += [Problem(table.file, row.number, None, _TOO_EARLY) for row in rows if row.is_too_early]
    left_out = len(problems)
    if not (rows := [row for row in rows if not row.is_too_early]):
        raise InputError(f"{table.file} has no row that can be used. {problems[-1]}")
    cohorts, remarks = _cohorts(rows, len(headers))
    problems += [Problem(table.file, row, None, remark) for row, remark in (*trimmings, *remarks)]
    return NevadaChart(cohorts, tuple(headers), convention), problems, left_out


def _without_margins(rows: list[_Row], headers: list[str]) -> tuple[list[_Row], list[str], list[_Remark]]:
    """Drops a last row or column that adds up the others, whatever it is called, and periods yet to come."""
    remarks: list[_Remark] = []
    *above, last = rows
    figures = np.array([[row.shipped, *(cell or 0 for cell in row.cells)] for row in rows])
    if len(above) > 1 and figures[-1, 1:].any() and (figures[:-1].sum(axis=0) == figures[-1]).all():
        rows = above
        remarks.append((last.number, "This row adds up the others, so it is not read as a shipment."))
    width, returns = len(headers), figures[:, 1:]
    adds_up = returns[:, -1].any() and (returns[:, :-1].sum(axis=1) == returns[:, -1]).all()
    if width > 2 and len(rows) > 1 and adds_up and not written_month(headers[-1]):
        width -= 1
        remarks.append((None, f"“{headers[-1]}” adds up the other columns, so it is not read as a period."))
    reached = 1 + max((column for row in rows for column in row.filled if column < width), default=width - 1)
    if reached < width:
        remarks.append((None, f"The empty columns from “{headers[reached]}” on are read as yet to come."))
    return [replace(row, cells=row.cells[:reached]) for row in rows], headers[:reached], remarks


def _placed_by_month(rows: list[_Row], headers: Sequence[str]) -> list[_Row]:
    first_returns = [next((column for column in row.filled if row.cells[column]), None) for row in rows]
    places = own_columns([row.name for row in rows], first_returns, headers)
    if places is None:
        return [
            row if (row.own_column or 0) < len(headers) else replace(row, own_column=None) for row in rows
        ]
    # Returns from before a shipment show that its name can't be trusted.
    return [
        replace(row, own_column=place if first is None or first >= place else None)
        for row, place, first in zip(rows, places, first_returns, strict=True)
    ]


def _period_headers(table: CheckedTable) -> list[str]:
    after = table.headers[table.headers.index(table.mapping["shipped"]) + 1 :]
    headers = [each for each in after if each in table.kept_columns and not _NOT_A_PERIOD.search(each)]
    before = table.headers[: -len(after) - 1]
    # A table of ages that lacks a column also has a quantity, and must not be mistaken for a chart.
    if not headers or _AGES_HEADERS.intersection(map(spelling_key, (*headers, *before[1:]))):
        raise InputError(
            f"{table.file} is neither a table of ages, which needs “age” and “status”, nor a Nevada chart, "
            f"which needs “shipped” and then a column of returns for each period. Its headers are: "
            f"{', '.join(table.headers)}."
        )
    return headers


def _row(table: CheckedTable, record: dict[str, Any], headers: Sequence[str]) -> _Row | Problem:
    number, extra = record["source_row"], record["extra"] or {}
    cells: list[int | None] = []
    for header in headers:
        text = extra.get(header)
        if not text or text in _DASHES:
            cells.append(None)
        elif count := _COUNT.fullmatch(text):
            cells.append(int(re.sub(r"\D", "", count["whole"])))
        else:
            return Problem(table.file, number, header, f"“{text}” is not a count. The row is left out.")
    if (returned := sum(filter(None, cells))) > record["shipped"]:
        cause = f"{returned:,} were returned of {record['shipped']:,} shipped. The row is left out."
        return Problem(table.file, number, table.mapping["shipped"], cause)
    name = record["period"] or extra.get(table.headers[0]) or f"Row {number}"
    own = next((at for at, header in enumerate(headers) if spelling_key(header) == spelling_key(name)), None)
    # Returns before that column show it to be the same month of a later year.
    own = None if own is None or any(cells[:own]) else own
    return _Row(number, name, record["shipped"], tuple(cells), own)


def _cohorts(rows: Sequence[_Row], periods: int) -> tuple[tuple[Cohort, ...], list[_Remark]]:
    """Each row's returns by age, and a remark wherever a blank or the layout had to be interpreted."""
    in_own_period = any(row.has_returns_in_own_period for row in rows)
    starts = _first_columns(rows, periods, in_own_period=in_own_period)
    # With every row starting in the first column and ending sooner, the columns are ages and not dates.
    by_age = not any(start for row, start in zip(rows, starts, strict=True) if row.filled) and (
        len(rows) > 1 and len(rows[-1].filled) < periods
    )
    remarks: list[_Remark] = []
    if in_own_period:
        remarks.append((None, "Some units came back in the period that they were shipped, so that is age 1."))
    if by_age:
        remarks.append((None, "The columns are read as ages, and blanks at a row's end as not yet reached."))
    cohorts = []
    for row, start in zip(rows, starts, strict=True):
        cells = row.cells[start : max(row.filled, default=-1) + 1 if by_age else periods]
        if None in cells:
            remarks.append((row.number, "A blank after the shipment is read as no returns."))
        cohorts.append(Cohort(row.name, row.shipped, tuple(cell or 0 for cell in cells)))
    return tuple(cohorts), remarks


def _first_columns(rows: Sequence[_Row], periods: int, *, in_own_period: bool) -> list[int]:
    """Where each row's age 1 is: by its name where that heads a column, or else at its first figure."""
    starts: list[int] = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        if row.own_column is not None:
            starts.append(max(0, row.own_column + (not in_own_period)))
        elif following and following.own_column == 0:
            starts.append(0)
        else:
            starts.append(min(row.filled, default=periods))
    return starts
