"""Where a sheet's header is, among the titles and remarks above it and the units below."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from reliability.domain.problems import Problem
from reliability.domain.tables import TableKind
from reliability.ingest import limits
from reliability.ingest.dates import written_date
from reliability.ingest.grid import Sheet
from reliability.ingest.headers import Header, headers_of
from reliability.ingest.matching import Fit, vocabulary
from reliability.ingest.units import is_unit
from reliability.ingest.words import NOTHING, folded

Row = Sequence[str]

_VALUE = re.compile(r"\x1c?-?\d[\d\s.,:/-]*")


@dataclass(frozen=True)
class Layout:
    """``header_row`` is the number of the header's last row, and ``header_cells`` its row of names."""

    header_row: int
    header_cells: Row
    headers: list[Header]
    sample: list[Row]
    notes: tuple[Problem, ...]


class HeaderFinder:
    def __init__(self, kinds: Sequence[TableKind], chosen: Mapping[str, str | None]) -> None:
        self._kinds = kinds
        self._chosen = {name: folded(header) for name, header in chosen.items() if header}

    def known_headers(self, row: Row) -> int:
        return self._fit(row)[1]

    def is_header(self, row: Row) -> bool:
        return not _has_values(row) and self._fit(row) >= (True, 2)

    def layout(self, sheet: Sheet) -> Layout:
        rows = sheet.head
        number = self._header_index(rows)
        last, texts = max(self._readings(rows, number), key=lambda reading: self._merit(reading[1]))
        if last + 1 < len(rows) and _is_row_of_units(rows[last + 1]):
            last += 1
            pairs = zip_longest(texts, rows[last], fillvalue="")
            texts = [_with_unit(text, unit) for text, unit in pairs]
        sample = [row for row in rows[last + 1 :] if any(row)]
        if sheet.separator is None:
            texts = [*texts, *[""] * (max(map(len, sample), default=0) - len(texts))]
        notes = tuple(_data_above(sheet.file, rows[:number], rows[number]))
        return Layout(last + 1, rows[number], headers_of(texts, sample), list(sample), notes)

    def _merit(self, row: Row) -> tuple[tuple[bool, int], int]:
        """Of two that fit equally, the better has more headers that are beyond doubt."""
        fits = [vocabulary(kind).fields_for(cell).values() for kind in self._kinds for cell in row]
        return self._fit(row), sum(any(fit < Fit.LOOSE for fit, _ in each) for each in fits)

    def _fit(self, row: Row) -> tuple[bool, int]:
        """Whether a row names all that some kind needs, and how many of its fields."""
        cells = {cell for cell in row if cell and not _VALUE.fullmatch(cell)}
        spelled = {folded(cell) for cell in row} if self._chosen else set()
        best = (False, 0)
        for kind in self._kinds:
            fields_for = vocabulary(kind).fields_for
            known = [cell for cell in cells if fields_for(cell)]
            names = {kind.fields[number].name for cell in known for number in fields_for(cell)}
            chosen = {name for name, header in self._chosen.items() if header in spelled}
            count = min(len(known), len(names)) + len(chosen - names)
            complete = count > 0 and all((names | chosen) & set(group) for group in kind.needs)
            best = max(best, (complete, count))
        return best

    def _header_index(self, rows: Sequence[Row]) -> int:
        searched = rows[: limits.ROWS_ABOVE_HEADER + 1]
        filled = [len(set(row) - {""}) for row in searched]
        wide = [index for index, count in enumerate(filled) if 2 * count > max(filled)]
        for index, following in pairwise(wide):
            is_form = any(cell.endswith(":") for cell in rows[index])
            # A header over data is the one, even if a second table further down has a better one.
            if not is_form and _has_values(rows[following]) and self.is_header(rows[index]):
                return index
        merits = [(self._fit(row), not _has_values(row), filled[index]) for index, row in enumerate(searched)]
        best = merits.index(max(merits))
        (complete, known), has_no_values, _ = merits[best]
        return best if known >= 2 or (complete and has_no_values and best in wide) or not wide else wide[0]

    def _readings(self, rows: Sequence[Row], number: int) -> Iterator[tuple[int, Row]]:
        """The header by itself, then with the row above or below as the other half of a two-row header."""
        yield number, rows[number]
        for top in (number - 1, number):
            if top < 0 or top + 1 >= len(rows) or _has_values(rows[top]) or _has_values(rows[top + 1]):
                continue
            upper, lower = rows[top], rows[top + 1]
            # A title is no half of a header, and neither is the first row of a table of words.
            if sum(map(bool, upper)) < 2 or (top == number and not _has_gaps_over(upper, lower)):
                continue
            yield top + 1, list(self._joined(upper, lower))

    def _joined(self, upper: Row, lower: Row) -> Iterator[str]:
        group = ""
        for above, below in zip_longest(upper, lower, fillvalue=""):
            group = above or group
            together = f"{group} {below}"
            if not below or below == above:
                yield above
            else:
                yield together if group and self.known_headers([together]) else below


def _has_values(row: Row) -> bool:
    return any(map(_VALUE.fullmatch, row))


def _has_gaps_over(upper: Row, lower: Row) -> bool:
    return any(below and (not above or above == below) for above, below in zip_longest(upper, lower))


def _is_row_of_units(row: Row) -> bool:
    cells = [cell for cell in row if cell and folded(cell) not in NOTHING]
    return (
        any(len(cell) > 1 or cell in "h%" for cell in cells)
        and all(map(is_unit, cells))
        and not _has_values(row)
    )


def _with_unit(text: str, unit: str) -> str:
    unit = unit.strip("()[] ")
    return f"{text} ({unit})" if text and unit and folded(unit) not in NOTHING else text


def _data_above(file: str, rows: Sequence[Row], header: Row) -> Iterator[Problem]:
    width = sum(map(bool, header))
    for number, row in enumerate(rows, 1):
        filled = sum(map(bool, row))
        is_dated = filled > 0.6 * width and any(map(written_date, row))
        if filled > 2 and (is_dated or (filled >= width and _has_values(row))):
            yield Problem(
                file, number, None, "This row looks like data but is above the header, so it was not read."
            )
