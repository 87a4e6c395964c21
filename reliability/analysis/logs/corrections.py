"""Putting the logs right by hand: one row, or a product's name on all of its rows."""

import math
from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any

from reliability.domain.errors import InputError
from reliability.domain.logs import DELIVERIES, FAILURES, SERVICE
from reliability.domain.tables import Field, TableKind
from reliability.store.imports import by_hand
from reliability.store.imports.by_hand import StoredRow, find_rows
from reliability.store.workspace import Workspace

__all__ = [
    "LOGS",
    "StoredRow",
    "add_row",
    "checked_reason",
    "correct_row",
    "find_rows",
    "remove_row",
    "rename_product",
]

LOGS = {kind.name: kind for kind in (DELIVERIES, FAILURES, SERVICE)}

Values = Mapping[str, Any]


def add_row(workspace: Workspace, log: str, values: Values) -> int:
    """Add a delivery, failure or service row. Like each change here, it returns its id in the history."""
    return by_hand.add_row(workspace, log, _checked(LOGS[log], values))


def correct_row(workspace: Workspace, shown: StoredRow, values: Values) -> int:
    """Replace some fields of the row as it was ``shown``. Later imports leave those fields alone."""
    checked = _checked(LOGS[shown.log], {**shown.values, **values})
    changes = {name: checked[name] for name in values if checked[name] != shown.values[name]}
    if not changes:
        raise InputError("Nothing was changed, so there is nothing to save.")
    return by_hand.correct_row(workspace, shown, changes)


def remove_row(workspace: Workspace, shown: StoredRow, reason: str) -> int:
    return by_hand.remove_row(workspace, shown, checked_reason(reason))


def rename_product(workspace: Workspace, name: str, new_name: str) -> int:
    """Rename a product in all three logs, as one change. Given another product's name, it merges the two."""
    if new_name.strip() in ("", name):
        raise InputError(f"Give “{name}” a new name, or choose the product to merge it into.")
    return by_hand.rename_product(workspace, name, new_name.strip())


def checked_reason(text: str) -> str:
    if not text.strip():
        raise InputError("Give a reason. Leaving a row out changes the figures, so the history records why.")
    return text.strip()


def _checked(kind: TableKind, values: Values) -> dict[str, Any]:
    """The same demands as on a row of a file."""
    checked = {field.name: _value(field, values.get(field.name)) for field in kind.fields}
    for group in kind.needs:
        if all(checked[name] is None for name in group):
            raise InputError(f"Fill in {' or '.join(name.replace('_', ' ') for name in group)}.")
    return checked


def _value(field: Field, value: Any) -> Any:
    if isinstance(value, str):
        value = value.strip() or None
    if value is None:
        return None
    if field.type == "date" and isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time.min)
    if field.type in ("number", "count") and isinstance(value, int | float):
        return _number(field, value)
    if isinstance(value, {"text": str, "identifier": str, "yes_no": bool}.get(field.type, ())):
        return value
    raise InputError(f"{value!r} can't be {field.name}, which is a {field.type.replace('_', ' or ')}.")


def _number(field: Field, value: float) -> float:
    lowest = -math.inf if field.minimum is None else field.minimum
    highest = 1e15 if field.maximum is None else field.maximum
    if not lowest <= value <= highest or (field.type == "count" and value % 1):
        kind = "whole number" if field.type == "count" else "number"
        span = f"from {lowest:g}" + ("" if field.maximum is None else f" to {highest:g}")
        raise InputError(f"{field.name} is {value:g}. It must be a {kind} {span}.")
    return int(value) if field.type == "count" else float(value)
