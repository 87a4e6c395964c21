"""An editable page of a worksheet's rows. Each cell is saved as it is left.

Streamlit reports edits by position, so a grid remembers which rows and values it showed. `save_edits`
runs before anything else on the page, and therefore before a filter or page button can change them.
"""

import threading
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count
from typing import Any

import pandas as pd
import streamlit as st

from reliability.analysis.worksheets.editor import Editor
from reliability.analysis.workspaces import Workspace
from reliability.domain.worksheets import Cell, CellEdit, Column, Line, RowProblem
from reliability.ui import tables
from reliability.ui.text import plain

PAGE_ROWS = 100
ROWS_IN_VIEW = 14
ROW_PIXELS = 35
TICK, NUMBER = "tick", "row"

_DTYPES = {"text": "str", "rank": "str", "number": "float64", "share": "float64", "date": "datetime64[s]"}
_FORMATS = {
    "criticality": "%.2e",
    "reduction": "percent",
    "mission_hours": "plain",
    "rpn": "%d",
    "rpn_after": "%d",
}
_widget_numbers = count()


@dataclass
class _Shown:
    """``order`` is every row in the view, and ``lines`` and ``cells`` the page of them that was drawn."""

    editor: Editor[Any]
    widget: str = "not drawn yet"
    view: Hashable = None
    order: list[int] = field(default_factory=list)
    known: set[int] = field(default_factory=set)
    offset: int = 0
    columns: dict[str, Column] = field(default_factory=dict)
    lines: Sequence[Line] = ()
    cells: list[dict[str, Cell]] = field(default_factory=list)
    # A quick second edit starts a run while the last one is still saving.
    saving: threading.Lock = field(default_factory=threading.Lock)

    def differences(self, edited: Mapping[int, Mapping[str, Any]]) -> list[tuple[int, str, Cell]]:
        """Where the browser's cells differ from `cells`: the position, the column and the browser's value."""
        typed = (
            (int(position), name, _cell(value, self.columns[name]))
            for position, changes in edited.items()
            for name, value in changes.items()
            if name in self.columns and int(position) < len(self.cells)
        )
        return [each for each in typed if each[2] != self.cells[each[0]][each[1]]]


def save_edits(workspace: Workspace) -> None:
    for shown in list(_grids().values()):
        edited = _edited(shown)
        with shown.saving:
            changes = shown.differences(edited)
            edits = [
                CellEdit(shown.lines[at].row.number, name, shown.cells[at][name], new)
                for at, name, new in changes
            ]
            shown.editor.enter(workspace, edits)
            for at, name, new in changes:
                shown.cells[at][name] = new


def grid(
    editor: Editor[Any],
    everything: Sequence[Line],
    chosen: Sequence[Line],
    columns: Sequence[Column],
    *,
    key: str,
    view: Hashable,
    problems: Sequence[RowProblem] = (),
    results: Sequence[Column] = (),
    choices: Mapping[str, Sequence[str]] | None = None,
    pinned: Sequence[str] = (),
    ticks: bool = True,
) -> list[Line]:
    """Draw the ``chosen`` lines, and return those that are ticked. ``results`` can't be edited.

    ``view`` stands for the filters. Until it changes, rows stay put even if an edit would move or hide them.
    """
    shown = _grids().setdefault(f"{key}_{editor.key}", _Shown(editor))
    on_screen = shown.widget in st.session_state
    by_number = {line.row.number: line for line in everything}
    _arrange(shown, by_number, chosen, keep=on_screen and view == shown.view)
    body, footer = st.container(), st.container(horizontal=True, vertical_alignment="center")
    in_view = [by_number[number] for number in shown.order]
    with footer:
        title = f"{editor.binder.kind} rows"
        tables.download(
            lambda: {title: _download(in_view, columns)}, title, key=key, label="Download these rows"
        )
        shown.offset = tables.page_offset(len(in_view), key=f"{key}_{hash(view)}", page_rows=PAGE_ROWS)
    lines = in_view[shown.offset : shown.offset + PAGE_ROWS]
    worked_out = [column.name for column in results]
    editable = {column.name: column for column in columns if column.name not in worked_out}
    same_layout = editable == shown.columns and _numbers(lines) == _numbers(shown.lines)
    edited = _edited(shown)
    with shown.saving:
        shown.view, shown.columns, shown.lines = view, editable, lines
        shown.cells = [{name: line.cell(name) for name in editable} for line in lines]
        # The browser goes on painting its own edits, so after an undo or a refusal it needs a new widget.
        if not (on_screen and same_layout) or shown.differences(edited):
            shown.widget = f"{key}_grid_{next(_widget_numbers)}"
    if not lines:
        body.info("No row matches." if everything else "There are no rows yet.", icon=":material/info:")
        return []
    frame = _frame(lines, columns, {problem.row.number for problem in problems})
    config = {
        each.name: _config(each, frame, (choices or {}).get(each.name), each.name in pinned)
        for each in columns
    }
    after = body.data_editor(
        frame,
        key=shown.widget,
        hide_index=True,
        height=ROW_PIXELS * (1 + min(len(lines), ROWS_IN_VIEW)) + 3,
        placeholder="",
        disabled=[NUMBER, *(column.name for column in columns if column.name in worked_out)],
        column_config={
            TICK: st.column_config.CheckboxColumn("", width=34, pinned=True) if ticks else None,
            NUMBER: st.column_config.TextColumn(
                "Row", width=56, pinned=True, help="⚠ marks a row with a problem"
            ),
            **config,
        },
        alt=f"{editor.binder.kind} worksheet",
    )
    return [line for line, ticked in zip(lines, after[TICK], strict=True) if ticked]


def _grids() -> dict[str, _Shown]:
    grids: dict[str, _Shown] = st.session_state.setdefault("worksheet_grids", {})
    return grids


def _edited(shown: _Shown) -> Mapping[int, Mapping[str, Any]]:
    edited: Mapping[int, Mapping[str, Any]] = st.session_state.get(shown.widget, {}).get("edited_rows", {})
    return edited


def _arrange(shown: _Shown, by_number: Mapping[int, Line], chosen: Sequence[Line], *, keep: bool) -> None:
    """New rows go to the top of the page in view, where they can't be missed."""
    if keep:
        order = [number for number in shown.order if number in by_number]
        order[shown.offset : shown.offset] = [number for number in by_number if number not in shown.known]
    shown.order = order if keep else _numbers(chosen)
    shown.known = set(by_number)


def _numbers(lines: Sequence[Line]) -> list[int]:
    return [line.row.number for line in lines]


def _cell(value: Any, column: Column) -> Cell:
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if column.type == "date":
        return date.fromisoformat(str(value)[:10])
    return float(value) if column.type in ("number", "share") else str(value).strip()


def _frame(lines: Sequence[Line], columns: Sequence[Column], faulty: set[int]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            TICK: False,
            NUMBER: [f"{number} ⚠" if number in faulty else str(number) for number in _numbers(lines)],
            **{
                column.name: pd.Series([line.cell(column.name) for line in lines], dtype=_DTYPES[column.type])
                for column in columns
            },
        }
    )


def _download(lines: Sequence[Line], columns: Sequence[Column]) -> pd.DataFrame:
    rows = [(line.row.number, *(line.cell(column.name) for column in columns)) for line in lines]
    return pd.DataFrame(rows, columns=["Row", *(column.label for column in columns)])


def _config(column: Column, frame: pd.DataFrame, choices: Sequence[str] | None, pinned: bool) -> Any:
    """No limits are set here: the browser would silently clamp a wrong figure, where a message is wanted."""
    look: dict[str, Any] = {
        "help": plain(column.meaning),
        "pinned": pinned,
        "width": max(7 * column.width, 42 + 6 * len(column.label)),
    }
    if choices:
        options = dict.fromkeys((*choices, *frame[column.name].dropna()))
        return st.column_config.SelectboxColumn(column.label, options=list(options), **look)
    if column.type == "date":
        return st.column_config.DateColumn(column.label, format="YYYY-MM-DD", **look)
    if column.type in ("number", "share"):
        return st.column_config.NumberColumn(column.label, format=_FORMATS.get(column.name, "%.4g"), **look)
    return st.column_config.TextColumn(
        column.label, alignment="center" if column.type == "rank" else None, **look
    )
