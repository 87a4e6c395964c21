"""One person's editing of one worksheet: saved as they go, with undo, and nothing typed is ever dropped."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic

from reliability.analysis.worksheets.sources import Refresh
from reliability.domain.errors import FieldrelError, StaleEditError
from reliability.domain.worksheets import OWN_COLUMN, AnyRow, Cell, CellEdit, Conflict, Row, StaleCellsError
from reliability.store.worksheets import Binder
from reliability.store.workspace import Workspace

STEPS_KEPT = 100


@dataclass(frozen=True)
class Held:
    """An edit that could not be saved. ``retry`` would save it over what is there now, if anything could."""

    message: str
    retry: CellEdit | None


@dataclass(frozen=True)
class _Step(Generic[AnyRow]):
    edits: Sequence[CellEdit] = ()
    added: Sequence[AnyRow] = ()
    deleted: Sequence[AnyRow] = ()


class Editor(Generic[AnyRow]):
    """``follow_ups(edits, rows)`` gives the further edits that typed ones bring with them."""

    def __init__(
        self,
        binder: Binder[Any, AnyRow],
        key: str,
        follow_ups: Callable[[Sequence[CellEdit], Sequence[AnyRow]], Sequence[CellEdit]],
    ) -> None:
        self.binder = binder
        self.key = key
        self.held: dict[tuple[int, str], Held] = {}
        self._follow_ups = follow_ups
        self._steps: deque[_Step[AnyRow]] = deque(maxlen=STEPS_KEPT)

    @property
    def can_undo(self) -> bool:
        return bool(self._steps)

    def enter(self, workspace: Workspace, edits: Sequence[CellEdit]) -> None:
        """Save what the user typed. An edit that is refused is `held`, and the others go ahead."""
        if not edits:
            return
        try:
            with workspace.write(changes_logs=False):
                self.binder.edit(workspace, self.key, edits)
                further = self._follow_ups(edits, self.binder.rows(workspace, self.key))
                self.binder.edit(workspace, self.key, further)
        except StaleCellsError as error:
            self.held |= {_place(each.edit): _overtaken(each) for each in error.conflicts}
            refused = {each.edit for each in error.conflicts}
            self.enter(workspace, [edit for edit in edits if edit not in refused])
        except FieldrelError as error:
            for edit in edits:
                self.held[_place(edit)] = Held(
                    f"Row {edit.number}: {_yours(edit)} was not saved. {error}", edit
                )
        else:
            for edit in edits:
                self.held.pop(_place(edit), None)
            self._steps.append(_Step(edits=(*edits, *further)))

    def insist(self, workspace: Workspace) -> None:
        """Save the held edits over whatever is there now."""
        self.enter(workspace, [held.retry for held in self.held.values() if held.retry])

    def apply(
        self, workspace: Workspace, edits: Sequence[CellEdit] = (), added: Sequence[AnyRow] = ()
    ) -> None:
        """Make a change that fieldrel worked out: all of it, or if any is stale, none."""
        if edits or added:
            with workspace.write(changes_logs=False):
                self.binder.edit(workspace, self.key, edits)
                numbered = self.binder.add_rows(workspace, self.key, added)
            self._steps.append(_Step(edits, numbered))

    def refresh(self, workspace: Workspace, refresh: Refresh[AnyRow]) -> None:
        self.apply(workspace, refresh.edits, refresh.added)

    def delete(self, workspace: Workspace, shown: Sequence[AnyRow]) -> None:
        self.binder.delete_rows(workspace, self.key, shown)
        self._steps.append(_Step(deleted=shown))

    def undo(self, workspace: Workspace) -> None:
        """Take back the last step. One that another person has built on is refused, and then forgotten."""
        if not self._steps:
            return
        step = self._steps[-1]
        try:
            with workspace.write(changes_logs=False):
                self.binder.edit(workspace, self.key, [edit.reversed() for edit in step.edits])
                self.binder.delete_rows(workspace, self.key, step.added)
                self.binder.restore_rows(workspace, self.key, step.deleted)
        except StaleEditError:
            self._steps.pop()
            raise
        self._steps.pop()


def for_every_mode(
    edits: Sequence[CellEdit], parts: Sequence[Sequence[Row]], *columns: str
) -> list[CellEdit]:
    """The further edits that carry a part's new figure to those of its other rows that had the old one."""
    stated = set(map(_place, edits))
    siblings = {row.number: part for part in parts for row in part if row.subject}
    carried = {
        (other.number, edit.column): CellEdit(other.number, edit.column, edit.before, edit.after)
        for edit in edits
        if edit.column in columns
        for other in siblings.get(edit.number, ())
        if (other.number, edit.column) not in stated and other.cell(edit.column) == edit.before
    }
    return list(carried.values())


def _place(edit: CellEdit) -> tuple[int, str]:
    return edit.number, edit.column


def _overtaken(conflict: Conflict) -> Held:
    edit, row = conflict.edit, conflict.row
    if row is None:
        return Held(f"Row {edit.number} was deleted elsewhere, so {_yours(edit)} was not saved.", None)
    theirs = row.cell(edit.column)
    return Held(
        f"{row.label}: {_yours(edit)} was not saved. It was changed elsewhere to {_quoted(theirs)}.",
        CellEdit(edit.number, edit.column, theirs, edit.after),
    )


def _yours(edit: CellEdit) -> str:
    return f"your {edit.column.removeprefix(OWN_COLUMN).replace('_', ' ')} {_quoted(edit.after)}"


def _quoted(value: Cell) -> str:
    return "(empty)" if value is None else f"“{value:g}”" if isinstance(value, float) else f"“{value}”"
