"""One matched column on its way from text to values.

Most cells are plain: an ISO date, a simple number, ordinary text. SQL casts those where they lie. Only
the distinct texts that are left come to Python, and their meanings are joined back on.
"""

import dataclasses
import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any

from reliability.domain.problems import Problem
from reliability.domain.tables import Field
from reliability.ingest.grid import LINE_BREAK, SEPARATOR, STORED_NUMBER, Grid
from reliability.ingest.headers import Header
from reliability.ingest.sql import literal, read_grid
from reliability.ingest.units import header_unit
from reliability.ingest.words import NO_IDENTIFIER, NO_VALUE, NOTHING, folded

LARGEST_NUMBER = 1e15
FAR_AHEAD = timedelta(days=366)

_MOSTLY_DISTINCT = 0.95
_SQL_TYPES = {"date": "TIMESTAMP", "number": "DOUBLE", "count": "BIGINT", "yes_no": "BOOLEAN"}
_TIME_OF_DAY = (
    r"[ T]((?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)(?:\.\d+)?(?: ?[AaPp][Mm]|Z|[-+]\d\d(?::?\d\d)?)?$"
)
_ISO_DATE = r"\d{4}-\d\d-\d\d([ T]([01]\d|2[0-3]):[0-5]\d:[0-5]\d)?"
_NUMBER_SHAPES = (r"[1-9]\d*", r"\d+\.(\d\d?|\d{4,})|(0|\d{4,})\.\d+", r"\d+,(\d\d?|\d{4,})|(0|\d{4,}),\d+")
# Three digits after the mark could be thousands, unless what comes before it rules that out.
_SIMPLE_NUMBER = r"\d{1,15}([.,](\d\d?|\d{4,20}))?|(0|\d{4,15})[.,]\d{3}|\x1c\d{1,15}\.\d+"
_ALTERED_IDENTIFIER = r"'.*|=\x22.*|\x1c?\d+[.,]0|\x1c?\d([.,]\d+)?e\+\d+"


@dataclasses.dataclass(frozen=True)
class Fault:
    """Why a cell has no value, as the end of a sentence that starts with the cell."""

    cause: str


Meaning = str | float | datetime | bool | Fault | None


@dataclasses.dataclass
class Column:
    """``unusual`` are the distinct texts that are not plain. ``query`` gives the first row of its result."""

    field: Field
    header: Header
    grid: Grid
    file: str
    query: Callable[[str], tuple[Any, ...]]
    unusual: list[str] = dataclasses.field(default_factory=list)
    meanings: dict[str, Meaning] = dataclasses.field(default_factory=dict)
    notes: list[Problem] = dataclasses.field(default_factory=list)

    @property
    def cell(self) -> str:
        return f"c{self.header.index}"

    @cached_property
    def factor(self) -> float | None:
        return header_unit(self.field, self.header.text).factor

    @cached_property
    def blanks(self) -> frozenset[str]:
        general = {"text": NOTHING, "identifier": NO_IDENTIFIER}.get(self.field.type, NO_VALUE)
        return frozenset(map(folded, (*general, *self.field.blanks)))

    @property
    def has_faults(self) -> bool:
        return any(isinstance(meaning, Fault) for meaning in self.meanings.values())

    @property
    def keeps_faulty_rows(self) -> bool:
        """An identifier's only fault is to be ruined, and its unit still exists."""
        return self.field.lenient or self.field.type == "identifier"

    def row_of(self, text: str) -> int | None:
        row: int | None = self.query(f"SELECT min(source_row) FROM raw WHERE {self._key} = {literal(text)}")[
            0
        ]
        return row

    def plain_numbers(self) -> list[str]:
        """A whole number, one with a decimal point and one with a decimal comma, as far as there are any."""
        cell = self.cell
        found = (f"max({cell}) FILTER (regexp_full_match({cell}, '{shape}'))" for shape in _NUMBER_SHAPES)
        return list(filter(None, self.query(f"SELECT {', '.join(found)} FROM raw")))

    def highest_day_of_plain_dates(self) -> int | None:
        day: int | None = self.query(f"SELECT max(day({self._cast})) FROM raw WHERE {self._is_plain}")[0]
        return day

    def note(self, message: str) -> None:
        self.notes.append(Problem(self.file, None, self.header.name, message))

    @property
    def survey(self) -> str:
        """A query for ``unusual``, with the column's index beside each. Texts that repeat are tested once."""
        is_unusual = f"CASE WHEN {self.cell} <> '' THEN NOT ({self._is_plain}) END"
        sample = self.header.sample
        if len(set(sample)) > _MOSTLY_DISTINCT * len(sample):
            return f"SELECT {self.header.index}, {self._key} FROM raw WHERE {is_unusual}"
        # A test on a grouping key would be moved ahead of the grouping, and run on every cell after all.
        texts = f"SELECT unnest([{self.cell}]) AS {self.cell} FROM (SELECT DISTINCT {self.cell} FROM raw)"
        return f"SELECT {self.header.index}, {self._key} FROM ({texts}) WHERE {is_unusual}"

    def write_meanings(self) -> None:
        if not self.meanings:
            return
        with self._meanings_file.open("w", encoding="utf-8", newline="\n") as file:
            for text, meaning in self.meanings.items():
                cause, value = (meaning.cause, None) if isinstance(meaning, Fault) else ("", meaning)
                file.write(SEPARATOR.join((text, "" if value is None else str(value), cause)) + "\n")

    @property
    def join(self) -> str:
        """The clause that `value` and `complaint` need, once the meanings are written."""
        if not self.meanings:
            return ""
        return f"""LEFT JOIN (
            SELECT text, nullif(value, '')::{self.sql_type} AS value, nullif(cause, '') AS cause
            FROM {read_grid(self._meanings_file, ("text", "value", "cause"))}
        ) AS {self._meaning} ON {self._meaning}.text = {self._key}"""

    @property
    def sql_type(self) -> str:
        return sql_type(self.field)

    @property
    def value(self) -> str:
        if not self.meanings:
            return self._cast
        found = f"{self._meaning}.value"
        if self.field.type == "date":
            found = f"if(contains({self.cell}, ':'), {found} + {_time_of_day(self.cell)}, {found})"
        return f"CASE WHEN {self._meaning}.text IS NULL THEN {self._cast} ELSE {found} END"

    @property
    def complaint_name(self) -> str:
        return f"complaint_{self.header.index}"

    @property
    def complaint(self) -> str:
        """What is wrong with the cell, and null where nothing is."""
        shown = text_of(self.cell, self.grid)
        shown = f"if(length({shown}) > 60, left({shown}, 60) || '…', {shown})"
        cause = f"{self._meaning}.cause"
        return f"CASE WHEN {cause} IS NOT NULL THEN '“' || {shown} || '” ' || {cause} END"

    @property
    def _meanings_file(self) -> Path:
        return self.grid.path.with_name(self._meaning)

    @property
    def _meaning(self) -> str:
        return f"meaning_{self.header.index}"

    @property
    def _key(self) -> str:
        """A date is looked up without its time of day, or nearly every cell would be distinct."""
        cell = self.cell
        if self.field.type != "date":
            return cell
        return f"if(contains({cell}, ':'), regexp_replace({cell}, '{_TIME_OF_DAY}', ''), {cell})"

    @property
    def _cast(self) -> str:
        cell = self.cell
        if self.field.type == "number":
            return f"try_cast(nullif(replace(replace({cell}, ',', '.'), chr(28), ''), '') AS DOUBLE)"
        if self.sql_type == "VARCHAR":
            return text_of(cell, self.grid)
        return f"try_cast(nullif({cell}, '') AS {self.sql_type})"

    @property
    def _is_plain(self) -> str:
        kind, cell = self.field.type, self.cell
        if kind == "date":
            # From 1971, since 1970-01-01 is a computer's way of saying that it has no date.
            is_usual = f"{self._cast} BETWEEN '1971-01-01' AND '{date.today() + FAR_AHEAD}'"
            return f"regexp_full_match({cell}, '{_ISO_DATE}') AND coalesce({is_usual}, false)"
        if kind in ("text", "identifier"):
            forms = [re.sub(r"([^\w\s\x80-\U0010ffff])", r"\\\1", word) for word in sorted(self._blank_words)]
            forms += [_ALTERED_IDENTIFIER] * (kind == "identifier")
            return f"NOT regexp_full_match({cell}, {literal('(?i)' + '|'.join(forms))})"
        if kind == "yes_no" or self.factor != 1:
            return "false"
        shape = _SIMPLE_NUMBER if kind == "number" else r"\d{1,15}"
        lowest = -LARGEST_NUMBER if self.field.minimum is None else self.field.minimum
        highest = LARGEST_NUMBER if self.field.maximum is None else self.field.maximum
        return f"regexp_full_match({cell}, '{shape}') AND {self._cast} BETWEEN {lowest} AND {highest}"

    @property
    def _blank_words(self) -> frozenset[str]:
        return self.blanks | (NO_IDENTIFIER if self.field.type == "identifier" else NOTHING)


def _time_of_day(cell: str) -> str:
    clock = f"coalesce(nullif(regexp_extract({cell}, '{_TIME_OF_DAY}', 1), ''), '0:00')::INTERVAL"
    half_days = rf"""CASE WHEN NOT regexp_matches({cell}, '(?i)m$') THEN 0
        WHEN regexp_matches({cell}, '(?i)[ t](0?\d|1[01])(:\d\d)+(\.\d+)? ?pm$') THEN 1
        WHEN regexp_matches({cell}, '(?i)[ t]12(:\d\d)+(\.\d+)? ?am$') THEN -1 ELSE 0 END"""
    return f"{clock} + to_hours(12 * {half_days})"


def sql_type(field: Field) -> str:
    return _SQL_TYPES.get(field.type, "VARCHAR")


def text_of(cell: str, grid: Grid) -> str:
    """A cell as it was written, and null where it is empty."""
    if STORED_NUMBER in grid.marks:
        cell = f"replace({cell}, {literal(STORED_NUMBER)}, '')"
    if LINE_BREAK in grid.marks:
        cell = f"replace({cell}, {literal(LINE_BREAK)}, chr(10))"
    return f"nullif({cell}, '')"
