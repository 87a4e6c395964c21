"""Component entries: saved with a reason, withdrawn, and turned to and from the rows of a table."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from reliability.domain.components import RATIO_TOLERANCE, ComponentEntry
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.problems import Problem
from reliability.domain.quantities import figure
from reliability.store.library.entries import (
    SavedEntry,
    append_versions,
    entries_named,
    entry_count,
    entry_history,
    find_entries,
)
from reliability.store.workspace import Workspace

__all__ = [
    "SavedEntry",
    "changed_entries",
    "entries_from_rows",
    "entry_count",
    "entry_history",
    "entry_rows",
    "entry_sentence",
    "find_entries",
    "save_entry",
    "withdraw_entry",
]

Row = dict[str, Any]


def save_entry(
    workspace: Workspace, entry: ComponentEntry, reason: str, *, replacing: SavedEntry | None = None
) -> None:
    """Store a new entry, or a new version of ``replacing``, which is refused if that has changed since."""
    if replacing and not reason.strip():
        raise InputError("Give the reason for the change. It is kept in the entry's history.")
    with workspace.write(changes_logs=False):
        renamed = replacing is not None and replacing.entry.name.lower() != entry.name.lower()
        if (renamed or not replacing) and entries_named(workspace, [entry.name]):
            raise InputError(
                f"There is already an entry “{entry.name}”. Change that one, or the application."
            )
        if replacing and renamed:
            withdraw_entry(workspace, replacing, f"Now “{entry.name}”. {reason}")
            reason = f"Was “{replacing.entry.name}”. {reason}"
        elif replacing:
            _refuse_stale(workspace, replacing)
        append_versions(workspace, [(entry, reason.strip() or "Added.")])


def withdraw_entry(workspace: Workspace, saved: SavedEntry, reason: str) -> None:
    """Take an entry out of the library. Its history stays, and goes on if the name is used again."""
    if not reason.strip():
        raise InputError("Give the reason for withdrawing the entry. It is kept in its history.")
    with workspace.write(changes_logs=False):
        _refuse_stale(workspace, saved)
        append_versions(workspace, [(saved.entry, reason.strip())], withdrawn=True)


def changed_entries(workspace: Workspace, entries: Sequence[ComponentEntry]) -> list[ComponentEntry]:
    """Those of ``entries`` that the library doesn't already have just as they are."""
    standing = entries_named(workspace, [entry.name for entry in entries])
    known = {_as_a_workbook_keeps_it(saved.entry) for saved in standing.values()}
    return [entry for entry in entries if _as_a_workbook_keeps_it(entry) not in known]


def entry_sentence(entry: ComponentEntry) -> str:
    modes = ", ".join(f"{figure(entry.fit * share)} as “{mode}”" for mode, share in entry.shares.items())
    return f"{entry.name}: {figure(entry.fit)} FIT" + (f", of which {modes}." if modes else ", no modes yet.")


def entry_rows(entries: Iterable[ComponentEntry]) -> list[Row]:
    """A row a mode, under the headers that entries are imported by."""
    return [
        entry.model_dump(exclude={"modes"}) | mode
        for entry in entries
        for mode in [{"mode": each.mode, "mode_ratio": each.ratio} for each in entry.modes] or [{}]
    ]


def entries_from_rows(rows: Iterable[Row], file: str) -> tuple[list[ComponentEntry], list[Problem]]:
    """The sound entries in a table with a row a mode, and a problem for each of the others."""
    grouped: defaultdict[str, list[Row]] = defaultdict(list)
    for row in rows:
        described = ComponentEntry.model_construct(
            group=row["group"], type=row["type"] or "", application=row["application"] or "", fit=0
        )
        grouped[described.name.lower()].append(row)
    entries, problems = [], []
    for group in grouped.values():
        try:
            entries.append(_entry(group))
        except InputError as error:
            problems.append(Problem(file, group[0]["source_row"], None, str(error)))
    return entries, problems


def _entry(rows: Sequence[Row]) -> ComponentEntry:
    first = rows[0]
    for row in rows:
        if row["fit"] != first["fit"]:
            raise InputError(
                f"fit is {first['fit']:g} here but {row['fit']:g} in row {row['source_row']}. Give the "
                "component's whole rate on each of its rows."
            )
        if (row["mode"] is None) != (row["mode_ratio"] is None):
            raise InputError(f"Row {row['source_row']} needs both a mode and its mode_ratio, or neither.")
    ratios = [(row["mode"], row["mode_ratio"]) for row in rows if row["mode"]]
    in_percent = abs(sum(ratio for _, ratio in ratios) / 100 - 1) <= RATIO_TOLERANCE
    return ComponentEntry.checked(
        **{name: first[name] or "" for name in ("group", "type", "application", "source")},
        fit=first["fit"],
        basis=(first["basis"] or "expert").lower(),
        modes=[{"mode": mode, "ratio": ratio / 100 if in_percent else ratio} for mode, ratio in ratios],
    )


def _as_a_workbook_keeps_it(entry: ComponentEntry) -> tuple[object, ...]:
    # Excel keeps fewer digits than a float has.
    modes = tuple((each.mode, f"{each.ratio:.12g}") for each in entry.modes)
    return entry.name, f"{entry.fit:.12g}", modes, entry.basis, entry.source


def _refuse_stale(workspace: Workspace, shown: SavedEntry) -> None:
    if shown not in entries_named(workspace, [shown.entry.name]).values():
        raise StaleEditError(
            f"The entry “{shown.entry.name}” was changed elsewhere after you opened it, so your edit was "
            "not saved. Look at it as it is now, then make the edit again."
        )
