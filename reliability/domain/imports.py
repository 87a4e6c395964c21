"""What the user decides about an import, and what came of it."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from reliability.domain.problems import Problem
from reliability.domain.quantities import counted

Lookalikes = Literal["update", "add"]

BY_HAND = "by hand"
# The columns that a download of set-aside rows gains. The first tells, when the corrected file comes
# back, which rows it settles.
SET_ASIDE_FROM = "Set aside from"
SET_ASIDE_BECAUSE = "Set aside because"


@dataclass(frozen=True)
class ImportChoices:
    """``lookalikes`` are rows that resemble stored ones, with nothing to prove that they are the same."""

    lookalikes: Lookalikes | None = None
    remove_absent: bool = False
    overwrite_corrections: bool = False


@dataclass(frozen=True)
class Change:
    """One cell in which a file differs from what is stored. ``which`` names the row for a person."""

    row: int
    which: str
    column: str
    stored: str | None
    new: str | None
    corrected_by_hand: bool


@dataclass(frozen=True)
class AbsentRow:
    """A stored row that an earlier export held, and the newer one doesn't."""

    which: str
    file: str
    row: int | None


@dataclass(frozen=True)
class ImportOutcome:
    """Where each row of one table went: read = added + updated + already there + set aside.

    ``conflicts`` counts the rows that disagree with a correction made by hand. ``undecided`` means that
    the ``lookalikes`` could as well be new rows, so the user has to say. ``changes`` and ``absent_rows``
    list only the first of very many. ``dealt_with`` are the set-aside rows that were dismissed or retyped
    when an earlier file had them. ``renamed`` pairs the old and new names of products that new rows took.
    """

    kind: str
    file: str
    sheet: str | None
    choices: ImportChoices
    import_id: int | None = None
    added: int = 0
    updated: int = 0
    already_there: int = 0
    set_aside: int = 0
    failures_added: int = 0
    absent: int = 0
    conflicts: int = 0
    lookalikes: int = 0
    undecided: bool = False
    settled: int = 0
    dealt_with: frozenset[int] = frozenset()
    renamed: tuple[tuple[str, str], ...] = ()
    repeats: datetime | None = None
    replaces: datetime | None = None
    changes: tuple[Change, ...] = ()
    absent_rows: tuple[AbsentRow, ...] = ()
    problems: tuple[Problem, ...] = ()

    @property
    def read(self) -> int:
        return self.added + self.updated + self.already_there + self.set_aside

    @property
    def removed(self) -> int:
        return self.absent if self.choices.remove_absent else 0

    @property
    def open_set_aside(self) -> int:
        return self.set_aside - len(self.dealt_with)

    @property
    def source(self) -> str:
        return source_name(self.file, self.sheet)

    @property
    def account(self) -> str:
        return (
            f"{counted(self.read, 'row')} read = {self.added + self.updated:,} stored "
            f"({self.added:,} new, {self.updated:,} updated) + {self.already_there:,} already there "
            f"+ {self.set_aside:,} set aside"
        )

    @property
    def forecast(self) -> str:
        """The `account` before anything is stored."""
        fates = (
            (self.added, "to add"),
            (self.updated, "to update"),
            (self.already_there, "already there"),
            (self.open_set_aside, "to set aside"),
            (len(self.dealt_with), "dealt with before"),
        )
        listed = ", ".join(f"{count:,} {fate}" for count, fate in fates if count)
        return f"{counted(self.read, 'row')} read: {listed or 'nothing to add'}"

    @property
    def remarks(self) -> tuple[str, ...]:
        """What the counts don't say."""
        choices = (self.lookalikes_remark, self.absent_remark, self.conflicts_remark)
        return (*self.notes, *filter(None, choices))

    @property
    def notes(self) -> tuple[str, ...]:
        """The remarks that leave the user nothing to choose."""
        notes = (
            self.repeats and f"This very file was imported on {self.repeats:%Y-%m-%d}, so nothing changes.",
            self.replaces
            and f"This file was imported on {self.replaces:%Y-%m-%d} and read otherwise. This replaces it.",
            self.kind == "combined" and self.failures_added and f"New failures: {self.failures_added:,}.",
            self.settled and f"It puts right {counted(self.settled, 'row')} set aside earlier.",
            self.dealt_with
            and f"{counted(len(self.dealt_with), 'unreadable row was', 'unreadable rows were')} dismissed or "
            "corrected before, which still holds.",
            *(f"New rows of “{old}” go under “{new}”, its new name." for old, new in self.renamed),
        )
        return tuple(note for note in notes if note)

    @property
    def lookalikes_remark(self) -> str:
        if not self.lookalikes:
            return ""
        rows = counted(self.lookalikes, "row looks like a stored one", "rows look like stored ones")
        if self.undecided:
            return f"{rows}, and the file doesn't tell newer versions from further rows."
        if self.choices.lookalikes == "add":
            return f"{rows}, and {'is' if self.lookalikes == 1 else 'are'} added all the same."
        return f"{rows}, and {'replaces it' if self.lookalikes == 1 else 'replace them'}."

    @property
    def absent_remark(self) -> str:
        if not self.absent:
            return ""
        lacks = f"This file lacks {counted(self.absent, 'row')} that an earlier export had."
        they_are = "It is" if self.absent == 1 else "They are"
        if self.removed:
            return f"{lacks} {they_are} removed."
        if self.added or self.failures_added:
            return f"{lacks} {they_are} kept, so check that no new row is the same one, corrected."
        return f"{lacks} {they_are} kept."

    @property
    def conflicts_remark(self) -> str:
        if not self.conflicts:
            return ""
        winner = "file" if self.choices.overwrite_corrections else "correction"
        rows = counted(self.conflicts, "row disagrees", "rows disagree")
        return f"{rows} with a correction made by hand. The {winner} stands."


@dataclass(frozen=True)
class HistoryEntry:
    """An import, or a change by hand, which ``summary`` then describes."""

    id: int
    kind: str
    file: str
    sheet: str | None
    summary: str | None
    added: int
    updated: int
    already_there: int
    set_aside: int
    removed: int
    imported_by: str
    imported_at: datetime
    undone_by: str | None
    undone_at: datetime | None

    @property
    def what(self) -> str:
        return self.summary or source_name(self.file, self.sheet)


def source_name(file: str, sheet: str | None) -> str:
    return f"{file}, sheet {sheet}" if sheet else file
