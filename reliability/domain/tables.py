"""How a kind of input table is described, and what the reader hands back for one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from reliability.domain.problems import Problem

FieldType = Literal["text", "identifier", "date", "number", "count", "yes_no"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]


@dataclass(frozen=True)
class Field:
    """A column that fieldrel understands. ``name`` is its header in the templates.

    A number's name carries its unit, as in ``repair_hours``, and other units are converted to that. A cell
    that is unreadable, below ``minimum`` or above ``maximum`` sets its row aside. In a ``lenient`` field it
    is reported and left empty instead.

    ``synonyms`` are other headers for it, best first. ``loose`` ones are taken only for want of better, and
    that is reported. So is an unused header that holds one of the ``clues``. ``blanks`` are words that mean
    the same as an empty cell. Where a set of columns comes twice, the second is the field ``repeated_as``.
    """

    name: str
    type: FieldType
    meaning: str
    synonyms: tuple[str, ...] = ()
    minimum: float | None = 0
    maximum: float | None = None
    loose: tuple[str, ...] = ()
    clues: tuple[str, ...] = ()
    blanks: tuple[str, ...] = ()
    lenient: bool = False
    repeated_as: str | None = None

    @property
    def in_words(self) -> str:
        """Its meaning as part of a sentence: "the date of delivery", "what was found"."""
        first, *rest = self.meaning.split(" ")
        first = first.lower() if first[1:] == first[1:].lower() else first
        needs_article = first not in ("the", "a", "an", "your", "its", "what", "how", "whether", "which")
        return " ".join(["the"] * needs_article + [first, *rest])


@dataclass(frozen=True)
class TableKind:
    """A kind of table. Every row must fill at least one field of each group in ``needs``.

    Each of its ``marks`` needs a column too, whose cells may be empty.
    """

    name: str
    title: str
    fields: tuple[Field, ...]
    needs: tuple[tuple[str, ...], ...]
    marks: tuple[str, ...] = ()

    @property
    def field_names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.fields)


@dataclass(frozen=True)
class Upload:
    """A file that arrived as bytes."""

    name: str
    content: bytes = field(repr=False)


Source = Path | Upload


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers where a file doesn't explain itself.

    ``mapping`` is field name to header, and overrides the automatic match in each file that has the
    header. A header of ``None`` leaves the field unmatched.
    """

    mapping: Mapping[str, str | None] = field(default_factory=dict)
    date_order: DateOrder | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None


@dataclass(frozen=True)
class Peek:
    """How a file would be read, from its first rows. It is there even if needed columns are missing.

    A text file has no ``sheets``, and a workbook no ``encoding``. ``sample`` is the first rows as written,
    in the order of ``headers``. ``missing`` is the groups of ``kind.needs`` that no column fills.
    """

    sheets: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    headers: tuple[str, ...]
    sample: tuple[tuple[str | None, ...], ...]
    kind: TableKind
    mapping: Mapping[str, str]
    missing: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class CheckedTable:
    """One table, read and checked. Every data row is in exactly one of two Parquet files.

    ``rows`` has ``source_row``, a typed column for each field of ``kind`` (null where not given; text is
    trimmed) and ``extra``, a map of the other columns' text by header. ``set_aside`` has ``source_row``,
    ``header``, ``reason`` and ``cells``, a map of the row as written. The files last as long as
    ``scratch`` is referenced.

    ``problems`` holds the set-aside rows' reasons, up to a limit, and then the ``notes``: assumptions
    made in reading, and other remarks that set no row aside. ``skipped_count`` counts the totals, repeated
    headers and remarks among the rows. They are not data, and the notes say where they are.
    """

    kind: TableKind
    file: str
    sheet: str | None
    fingerprint: str
    headers: tuple[str, ...]
    mapping: Mapping[str, str]
    rows: Path
    row_count: int
    set_aside: Path
    set_aside_count: int
    problems: tuple[Problem, ...]
    scratch: object = field(repr=False, compare=False)
    notes: tuple[Problem, ...] = ()
    skipped_count: int = 0

    @property
    def kept_columns(self) -> tuple[str, ...]:
        """The headers that no field took, which stay available for filtering."""
        return tuple(header for header in self.headers if header not in self.mapping.values())
