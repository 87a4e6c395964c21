"""Rows that take their figures from the field data or the library, remember it, and can be refreshed."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Generic

from reliability.analysis.components import Component, ModeRate, field_components, library_components
from reliability.domain.quantities import counted
from reliability.domain.worksheets import AnyRow, Cell, CellEdit, Row, edits_between, name_key, with_cells
from reliability.store.workspace import Workspace

TYPED = "Typed in"
ANY_MODE = "Any failure (mode not recorded)"
LIBRARY_MATCHES = 200


@dataclass(frozen=True)
class Link:
    """Which mode of which component a row stands for. Without a ``product`` it is in the library."""

    product: str
    component: str
    mode: str

    @classmethod
    def to(cls, component: Component, mode: ModeRate) -> "Link":
        return cls(component.product or "", component.name, mode.mode)

    @classmethod
    def of(cls, row: Row) -> "Link | None":
        try:
            names = json.loads(row.source_key or "null")
        except (ValueError, RecursionError):
            return None
        return cls(*map(str, names)) if isinstance(names, list) and len(names) == 3 else None

    @property
    def text(self) -> str:
        return json.dumps([self.product, self.component, self.mode], ensure_ascii=False)

    @property
    def key(self) -> tuple[str, str, str]:
        return name_key(self.product), name_key(self.component), name_key(self.mode)


@dataclass(frozen=True)
class Refresh(Generic[AnyRow]):
    """What bringing a worksheet up to date with its sources comes to. ``lost`` rows keep their figures."""

    edits: list[CellEdit] = field(default_factory=list)
    added: list[AnyRow] = field(default_factory=list)
    lost: list[AnyRow] = field(default_factory=list)

    @property
    def sentence(self) -> str:
        changed = len({edit.number for edit in self.edits if edit.column != "source"})
        said = [f"Updated the figures of {counted(changed, 'row')}." if changed else "No figure has changed."]
        if self.added:
            said.append(f"Added {counted(len(self.added), 'new mode')}.")
        if self.lost:
            numbers = ", ".join(str(row.number) for row in self.lost[:10])
            said.append(f"The source no longer has the mode in row {numbers}, which keeps its old figures.")
        return " ".join(said)


def modes_of(component: Component) -> tuple[ModeRate, ...]:
    """A component with no known mode still has a rate, which must not go missing."""
    return component.modes or (ModeRate(ANY_MODE, 1, component.rate_per_million_hours, 0),)


def observed(workspace: Workspace, as_of: date, product: str | None, part: str | None) -> list[Component]:
    """What a link from the failure modes names: the part in the logs, or failing that in the library."""
    found = field_components(workspace, as_of, product)
    if not part:
        return list(found)
    logged = [each for each in found if name_key(each.name) == name_key(part)]
    return logged or list(filter(None, [_component(workspace, as_of, Link("", part, ""))]))


def source_cells(component: Component, mode: ModeRate, as_of: date) -> dict[str, Cell]:
    """The mode ratio, with where it and the rate came from."""
    place = f"Field data of {component.product}" if component.product else f"Library, {component.origin}"
    evidence = f", {counted(mode.failures, 'failure')}" if mode.failures else ""
    return {
        "mode_ratio": mode.share,
        "source": f"{place}{evidence}, as of {as_of}",
        "source_key": Link.to(component, mode).text,
    }


def unlisted(rows: Sequence[Row], components: Sequence[Component]) -> list[tuple[Component, ModeRate]]:
    """The modes of ``components`` that no row stands for, by its link or else by its names."""
    listed = Listed(rows)
    return [(each, mode) for each in components for mode in modes_of(each) if not listed.rows(each, mode)]


class Listed(Generic[AnyRow]):
    """Finds the rows that stand for a component's mode."""

    def __init__(self, rows: Sequence[AnyRow]) -> None:
        self._rows: dict[tuple[str, ...], list[AnyRow]] = {}
        self._subjects = {name_key(row.subject) for row in rows}
        for row in rows:
            link = Link.of(row)
            for key in (*([link.key] if link else []), (name_key(row.subject), name_key(row.mode))):
                self._rows.setdefault(key, []).append(row)

    def has(self, component: Component) -> bool:
        return name_key(component.name) in self._subjects

    def rows(self, component: Component, mode: ModeRate) -> list[AnyRow]:
        key = Link.to(component, mode).key
        named = (
            row
            for row in self._rows.get(key[1:], [])
            # The same part and mode of another product is another row.
            if not (link := Link.of(row)) or link.key[0] in ("", key[0])
        )
        return list({row.number: row for row in (*self._rows.get(key, []), *named)}.values())


def typed_over(edits: Sequence[CellEdit], rows: Sequence[Row], rate_column: str) -> list[CellEdit]:
    """The further edits that mark a row as typed in, so that a refresh leaves the user's figure alone."""
    touched = {edit.number for edit in edits if edit.column in (rate_column, "mode_ratio")}
    return [
        CellEdit(row.number, "source", row.cell("source"), TYPED)
        for row in rows
        if row.number in touched and row.source_key and row.source != TYPED
    ]


def refresh(
    workspace: Workspace,
    as_of: date,
    rows: Sequence[AnyRow],
    figures: Callable[[AnyRow, Component, ModeRate], dict[str, Cell]],
    sibling: Callable[[AnyRow], AnyRow],
) -> Refresh[AnyRow]:
    """Compare linked rows with their sources. ``figures`` gives the cells that a row takes from a mode.

    A mode that a linked component has gained gets a row like ``sibling(row)``, so that no rate is lost.
    """
    linked: dict[tuple[str, str], list[tuple[AnyRow, Link]]] = {}
    for row in rows:
        if (link := Link.of(row)) and row.source != TYPED:
            linked.setdefault(link.key[:2], []).append((row, link))
    result: Refresh[AnyRow] = Refresh()
    listed = Listed(rows)
    for members in linked.values():
        first, first_link = members[0]
        component = _component(workspace, as_of, first_link)
        modes = {name_key(mode.mode): mode for mode in modes_of(component)} if component else {}
        for row, link in members:
            if component and (mode := modes.get(link.key[2])):
                result.edits.extend(edits_between(row, with_cells(row, figures(row, component, mode))))
            else:
                result.lost.append(row)
        for mode in modes.values():
            if component and not listed.rows(component, mode):
                new = sibling(first)
                result.added.append(with_cells(new, {"mode": mode.mode, **figures(new, component, mode)}))
    return result


def _component(workspace: Workspace, as_of: date, link: Link) -> Component | None:
    if link.product:
        candidates = field_components(workspace, as_of, link.product)
    else:
        # What stands in brackets, such as "(all types)", may not be among the words that are searched.
        words = link.component.partition(" (")[0]
        candidates = library_components(workspace, as_of, words, LIBRARY_MATCHES)
    return next((each for each in candidates if name_key(each.name) == link.key[1]), None)
