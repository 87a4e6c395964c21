"""What FMECA and FMEDA worksheets share: numbered rows, their columns, and edits of single cells.

A row holds what the user gave, right or wrong. A rank off the scale or a negative rate is stored, named
in a `RowProblem` and left out of the figures, so no mistake costs an edit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, Literal, Protocol, TypeAlias, TypeVar

from pydantic import Field as Constraint

from reliability.domain.errors import StaleEditError
from reliability.domain.model import Model
from reliability.domain.tables import Field, FieldType, TableKind

Cell: TypeAlias = str | float | date | None
ColumnType = Literal["text", "rank", "number", "share", "date"]

_FIELD_TYPES: dict[ColumnType, FieldType] = {
    "text": "text",
    "rank": "text",
    "number": "number",
    "share": "number",
    "date": "date",
}

# Sets a column that the user's own file brought apart from a field of the same name.
OWN_COLUMN = "extra:"


@dataclass(frozen=True)
class Column:
    """A worksheet column. ``label`` heads it on screen and in a workbook; ``width`` is in characters.

    ``loose`` headers don't state their unit, so the user is told when one is taken.
    """

    name: str
    label: str
    type: ColumnType
    meaning: str
    synonyms: tuple[str, ...] = ()
    width: int = 24
    loose: tuple[str, ...] = ()


SOURCE_COLUMNS = (
    Column("source", "Source", "text", "Where the rate and mode ratio came from", ("data source",), 40),
    Column("source_key", "Source key", "text", "Lets fieldrel refresh the figures. Leave it as it is"),
)

# A hidden column of an exported workbook, from which it reads back with its scales and title block.
SETTINGS_HEADER = "fieldrel settings"


def table_kind(
    name: str, title: str, columns: Sequence[Column], *, any_of: tuple[str, ...], headers: tuple[str, ...]
) -> TableKind:
    """A table with all of ``headers``, whose rows fill ``any_of`` those columns.

    One bad cell must not set aside a row full of prose, so every field is lenient and has no limits.
    """
    after_action = {each.name.removesuffix("_after"): each.name for each in columns if "_after" in each.name}
    fields = (
        Field(
            each.name,
            _FIELD_TYPES[each.type],
            each.meaning,
            (each.label, *each.synonyms),
            minimum=None,
            loose=each.loose,
            lenient=True,
            repeated_as=after_action.get(each.name),
        )
        for each in columns
    )
    return TableKind(name, title, tuple(fields), needs=(any_of,), marks=headers)


class Row(Model):
    """One failure mode. ``number`` is its row in the file it came from, and never changes."""

    number: int = 0
    reference: str = ""
    mode: str = ""
    mode_ratio: float | None = None
    comments: str = ""
    source: str = ""
    source_key: str = ""
    extra: dict[str, str] = Constraint(default_factory=dict)

    @property
    def subject(self) -> str:
        """The item or component that has this failure mode."""
        raise NotImplementedError

    @property
    def blank(self) -> bool:
        return all(value in ("", None, {}) for name, value in vars(self).items() if name != "number")

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.subject, self.mode))) or "empty"

    @property
    def label(self) -> str:
        return f"Row {self.number} ({self.title})"

    def has_words(self, words: str) -> bool:
        """Whether each word is somewhere in its text, or is its number."""
        if not words:
            return True
        texts = (*(value for value in vars(self).values() if isinstance(value, str)), *self.extra.values())
        text = " ".join(texts).casefold()
        return all(word in text or word == str(self.number) for word in words.casefold().split())

    def cell(self, column: str) -> Cell:
        """``None`` where it is empty."""
        if column.startswith(OWN_COLUMN):
            return self.extra.get(column.removeprefix(OWN_COLUMN))
        value: Cell = getattr(self, column)
        return None if value == "" else value


class Line(Protocol):
    """A row together with the figures worked out from it."""

    @property
    def row(self) -> Row: ...

    def cell(self, column: str) -> Cell: ...


class Heading(Model):
    """A worksheet's title block. ``product`` is the product in the logs that it is compared with."""

    name: str = Constraint(min_length=1, max_length=200)
    product: str = ""
    drawing: str = ""
    revision: str = ""
    author: str = ""


AnyRow = TypeVar("AnyRow", bound=Row)
AnyHeading = TypeVar("AnyHeading", bound=Heading)


@dataclass(frozen=True)
class Entry(Generic[AnyHeading]):
    """A stored worksheet without its rows. ``version`` goes up with each change of its settings."""

    key: str
    version: int
    settings: AnyHeading

    @property
    def name(self) -> str:
        return self.settings.name


@dataclass(frozen=True)
class CellEdit:
    """``before`` is what the user saw in the cell when they changed it to ``after``."""

    number: int
    column: str
    before: Cell
    after: Cell

    def reversed(self) -> "CellEdit":
        return CellEdit(self.number, self.column, self.after, self.before)


@dataclass(frozen=True)
class Conflict:
    """An edit of a cell that has changed since. ``row`` is as it is now, or ``None`` if it was deleted."""

    edit: CellEdit
    row: Row | None


class StaleCellsError(StaleEditError):
    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        numbers = sorted({each.edit.number for each in conflicts})
        super().__init__(
            f"Row {', '.join(map(str, numbers[:10]))} changed elsewhere after you opened the worksheet, so "
            "nothing was saved. Look at it as it is now, then try again."
        )
        self.conflicts = tuple(conflicts)


@dataclass(frozen=True)
class RowProblem:
    row: Row
    column: str
    message: str

    def __str__(self) -> str:
        return f"{self.row.label}: {self.message}"


def edits_between(before: Row, after: Row) -> list[CellEdit]:
    """The edits that turn one state of a row into another."""
    columns = (
        *(name for name in type(before).model_fields if name not in ("number", "extra")),
        *(OWN_COLUMN + header for header in before.extra | after.extra),
    )
    edits = (CellEdit(before.number, name, before.cell(name), after.cell(name)) for name in columns)
    return [edit for edit in edits if edit.before != edit.after]


def with_cells(row: AnyRow, cells: Mapping[str, Cell]) -> AnyRow:
    """A checked copy of a row. ``None`` empties a cell."""
    values = row.model_dump(exclude_defaults=True)
    extra = values.setdefault("extra", {})
    for column, value in cells.items():
        place = extra if column.startswith(OWN_COLUMN) else values
        if value is None:
            place.pop(column.removeprefix(OWN_COLUMN), None)
        else:
            place[column.removeprefix(OWN_COLUMN)] = value
    return row.checked(**values)


def own_columns(rows: Sequence[Row]) -> tuple[Column, ...]:
    """The columns of the user's file that fieldrel has no field for."""
    headers = dict.fromkeys(header for row in rows for header in row.extra)
    return tuple(Column(OWN_COLUMN + header, header, "text", "A column of your own") for header in headers)


def name_key(name: str) -> str:
    """Names match regardless of letter case and spacing."""
    return " ".join(name.casefold().split())
