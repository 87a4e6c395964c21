"""Which column holds which field of a kind of table."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from reliability.domain.tables import Field, TableKind
from reliability.ingest.dates import written_date
from reliability.ingest.headers import Header, keys_of, shortened, without_last_unit
from reliability.ingest.numbers import written_number
from reliability.ingest.units import header_unit
from reliability.ingest.words import NO_VALUE, folded

_CELLS_TRIED = 20


class Fit(IntEnum):
    """How a header came to be matched, best first."""

    CHOSEN = 0
    NAMED = 1
    SHORTENED = 2
    LOOSE = 3


class _Candidate(NamedTuple):
    """Sorting these puts the best first."""

    doubtful_content: bool
    fit: Fit
    is_synonym: bool
    field: int
    preference: int
    column: int


@dataclass(frozen=True)
class Match:
    """``remarks`` are pairs of a header and what the user should know about the way it was taken."""

    kind: TableKind
    columns: Mapping[str, Header]
    fits: Mapping[str, Fit]
    remarks: tuple[tuple[str, str], ...]

    @property
    def mapping(self) -> dict[str, str]:
        return {name: self.columns[name].name for name in self.kind.field_names if name in self.columns}

    @property
    def missing(self) -> tuple[tuple[str, ...], ...]:
        groups = (*self.kind.needs, *((name,) for name in self.kind.marks))
        return tuple(group for group in groups if not any(name in self.columns for name in group))

    @property
    def score(self) -> tuple[bool, float]:
        return not self.missing, sum(0.5 if fit == Fit.LOOSE else 1 for fit in self.fits.values())

    def surely_has(self, *names: str) -> bool:
        """Whether any of these fields has a column, by more than a loose match."""
        return any(self.fits.get(name, Fit.LOOSE) < Fit.LOOSE for name in names)


class Vocabulary:
    """All the headers that a kind of table knows."""

    def __init__(self, kind: TableKind) -> None:
        self._fields = kind.fields
        self._entries: dict[str, list[tuple[int, bool, int]]] = defaultdict(list)
        for number, field in enumerate(kind.fields):
            for preference, name in enumerate((field.name, *field.synonyms, *field.loose)):
                for key in keys_of(name):
                    self._entries[key].append((number, preference > len(field.synonyms), preference))
        self.fields_for = lru_cache(maxsize=4096)(self._fields_for)

    def _fields_for(self, text: str) -> dict[int, tuple[Fit, int]]:
        """The fields that a header may be, by number, each with its best fit and preference."""
        found: dict[int, tuple[Fit, int]] = {}
        without_unit = without_last_unit(text)
        for form in dict.fromkeys((text, *shortened(text), without_unit)):
            for key in keys_of(form):
                for number, loose, preference in self._entries.get(key, ()):
                    if form == without_unit != text and self._fields[number].type != "number":
                        continue
                    fit = Fit.LOOSE if loose else Fit.NAMED if form == text else Fit.SHORTENED
                    found[number] = min((fit, preference), found.get(number, (fit, preference)))
        return found


vocabulary = lru_cache(maxsize=64)(Vocabulary)


def match(kind: TableKind, headers: Sequence[Header], chosen: Mapping[str, str | None]) -> Match:
    """Each field gets at most one column and each column at most one field, the best fits first."""
    columns: dict[str, Header] = {}
    for name, wanted in chosen.items():
        header = header_called(wanted, headers) if wanted else None
        if header and name in kind.field_names and header not in columns.values():
            columns[name] = header
    fits = dict.fromkeys(columns, Fit.CHOSEN)
    remarks = []
    candidates = sorted(_candidates(kind, headers))
    for candidate in candidates:
        field, header = kind.fields[candidate.field], headers[candidate.column]
        if field.name in columns or chosen.get(field.name, "") is None or header in columns.values():
            continue
        if candidate.fit > Fit.NAMED and header_unit(field, header.text).factor is None:
            remarks.append((header.name, f"Its unit can't be converted, so it was not read as {field.name}."))
        elif _has_differing_twin(kind, field, header, headers):
            remarks.append((header.name, f"Two columns have this header. {_advice(field, header)}"))
        else:
            columns[field.name], fits[field.name] = header, candidate.fit
    _fill_needs(kind, headers, candidates, columns, fits, chosen)
    for name, header in _repeated_sets(kind, headers, candidates, columns, chosen).items():
        columns[name], fits[name] = header, Fit.NAMED
    remarks = [each for each in remarks if each[0] not in {header.name for header in columns.values()}]
    remarks += _doubts(kind, headers, candidates, columns, fits, chosen)
    return Match(kind, columns, fits, tuple(dict(remarks[::-1]).items())[::-1])


def header_called(wanted: str, headers: Sequence[Header]) -> Header | None:
    exact = (header for header in headers if header.name == wanted)
    alike = (header for header in headers if folded(header.name) == folded(wanted))
    return next(exact, None) or next(alike, None)


def holds(field: Field, header: Header) -> bool | None:
    """Whether a column's first cells are mostly of the field's type. ``None`` where they say nothing."""
    blanks = NO_VALUE | set(map(folded, field.blanks))
    cells = [cell for cell in header.sample[: 10 * _CELLS_TRIED] if folded(cell) not in blanks][:_CELLS_TRIED]
    if not cells:
        return None
    if field.type in ("text", "identifier", "yes_no"):
        is_row_counter = len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]
        return not (is_row_counter and field.type == "text")
    read = written_date if field.type == "date" else written_number
    return 2 * sum(read(cell) is not None for cell in cells) >= len(cells)


def _candidates(kind: TableKind, headers: Sequence[Header]) -> Iterator[_Candidate]:
    known = vocabulary(kind)
    for column, header in enumerate(headers):
        for number, (fit, preference) in known.fields_for(header.text).items():
            field = kind.fields[number]
            # Ranks and ids are text too, so only a loose match has to look like text.
            doubtful = (field.type != "text" or fit == Fit.LOOSE) and holds(field, header) is False
            if not (doubtful and fit == Fit.LOOSE):
                yield _Candidate(doubtful, fit, preference > 0, number, preference, column)


def _has_differing_twin(kind: TableKind, field: Field, header: Header, headers: Sequence[Header]) -> bool:
    """Nothing tells two such columns apart, and the result would rest on the choice."""
    twins = [other for other in headers if keys_of(other.text) == keys_of(header.text) and other.sample]
    is_needed = field.type != "text" and field.name in {*kind.marks, *sum(kind.needs, ())}
    return is_needed and len({twin.sample for twin in twins}) > 1


def _fill_needs(
    kind: TableKind,
    headers: Sequence[Header],
    candidates: Sequence[_Candidate],
    columns: dict[str, Header],
    fits: dict[str, Fit],
    chosen: Mapping[str, str | None],
) -> None:
    """A field that the table can't do without takes a column from one that it can."""
    needed = set(sum(kind.needs, ()))
    for candidate in candidates:
        name, header = kind.fields[candidate.field].name, headers[candidate.column]
        holder = next((other for other in columns if columns[other] == header), None)
        is_lacking = any(name in group and not set(group) & set(columns) for group in kind.needs)
        if is_lacking and holder and holder not in needed and holder not in chosen and name not in chosen:
            del columns[holder], fits[holder]
            columns[name], fits[name] = header, candidate.fit


def _repeated_sets(
    kind: TableKind,
    headers: Sequence[Header],
    candidates: Sequence[_Candidate],
    columns: Mapping[str, Header],
    chosen: Mapping[str, str | None],
) -> dict[str, Header]:
    """Where ranks come twice, the left set is today's and the right is after action, however spelled."""
    places: dict[str, list[Header]] = defaultdict(list)
    for candidate in sorted(candidates, key=lambda each: each.column):
        field, header = kind.fields[candidate.field], headers[candidate.column]
        taken = columns.get(field.name)
        if field.repeated_as and taken and (header == taken or header not in columns.values()):
            # A "Consequence" in prose is no twin of a "Severity" in figures.
            as_number = replace(field, type="number")
            if {holds(as_number, header), holds(as_number, taken)} != {True, False}:
                places[field.name].append(header)
    starts = [found[0].index for found in places.values()]
    settled = {}
    for field in kind.fields:
        if not field.repeated_as or field.name in chosen or field.name not in places:
            continue
        first, *others = places[field.name]
        # Two columns side by side are two wordings of one rank. A second set follows the whole first.
        later = [each for each in others if len(starts) > 1 and each.index > max(starts)]
        if later:
            settled[field.name] = first
            if field.repeated_as not in columns and field.repeated_as not in chosen:
                settled[field.repeated_as] = later[0]
    return settled


def _doubts(
    kind: TableKind,
    headers: Sequence[Header],
    candidates: Sequence[_Candidate],
    columns: Mapping[str, Header],
    fits: Mapping[str, Fit],
    chosen: Mapping[str, str | None],
) -> Iterator[tuple[str, str]]:
    unused = [header for header in headers if header.sample and header not in columns.values()]
    for number, field in enumerate(kind.fields):
        taken = columns.get(field.name)
        if taken is None and field.name not in chosen:
            for header in unused:
                wording = "".join(filter(str.isalnum, folded(header.text)))
                if any(clue in wording for clue in field.clues) and holds(field, header):
                    yield header.name, f"This column was not used. {_advice(field, header)}"
        elif taken and fits[field.name] != Fit.CHOSEN and (field.type != "text" or field.name == "product"):
            if fits[field.name] == Fit.LOOSE:
                rivals = [headers[each.column] for each in candidates if each.field == number]
                passed_over = " or ".join(f"“{each.name}”" for each in rivals if each in unused)
                rather = f", rather than {passed_over}" if passed_over else ""
                yield (
                    taken.name,
                    f"This column is taken to be {field.in_words}{rather}. "
                    f"If it is not, use --map {field.name}=HEADER.",
                )
            for rival in candidates:
                header = headers[rival.column]
                is_close = rival.field == number and rival.fit < Fit.LOOSE and not rival.doubtful_content
                if is_close and header in unused and header.sample != taken.sample:
                    yield (
                        header.name,
                        f"Not used, since “{taken.name}” fits as well. {_advice(field, header)}",
                    )


def _advice(field: Field, header: Header) -> str:
    return f'To read it as {field.name}, use --map "{field.name}={header.name}".'
