"""Files of part records, mode records and component entries, taken into the library and out again."""

from dataclasses import dataclass

from reliability.analysis.parts.entries import changed_entries, entries_from_rows
from reliability.domain.components import COMPONENT_ENTRIES
from reliability.domain.errors import InputError, StaleEditError
from reliability.domain.problems import Problem
from reliability.domain.quantities import counted
from reliability.domain.tables import CheckedTable, ReadOptions, Source, TableKind
from reliability.ingest import check_mapping_used, read_table, records
from reliability.store.library.entries import append_versions
from reliability.store.library.files import (
    LibraryFile,
    Stored,
    add_file,
    delete_file,
    library_files,
    store_records,
)
from reliability.store.workspace import Workspace

__all__ = ["Imported", "LibraryFile", "import_file", "import_table", "library_files", "remove_file"]


@dataclass(frozen=True)
class Imported:
    """What an import did, in a sentence, and the rows and assumptions that it has to report."""

    added: int
    sentence: str
    problems: tuple[Problem, ...]


def import_file(
    workspace: Workspace, file: Source, kind: TableKind, options: ReadOptions | None = None
) -> Imported:
    table = read_table(file, (kind,), options)
    check_mapping_used([table], options)
    return import_table(workspace, table)


def import_table(workspace: Workspace, table: CheckedTable) -> Imported:
    """Add a table to the library. It supersedes what earlier files say of the same part and source."""
    of_entries = table.kind == COMPONENT_ENTRIES
    stored = _store_entries(workspace, table) if of_entries else store_records(workspace, table)
    problems = (*table.problems, *stored.problems)
    if stored.same_as:
        return Imported(0, f"The library already has all this, from {stored.same_as}.", problems)
    if not stored.added:
        reasons = [each for each in problems if each not in table.notes]
        first = f" The first problem: {reasons[0]}" if reasons else ""
        raise InputError(f"{table.file} has no row that can be used.{first}")
    nouns = ("entry", "entries") if of_entries else ("record", "records")
    sentence = f"Imported {counted(stored.added, *nouns)} from {table.file}"
    if stored.superseded:
        sentence += f", in place of {stored.superseded:,} from the same sources"
    if set_aside := table.set_aside_count + stored.set_aside:
        sentence += f". {set_aside:,} could not be used"
    return Imported(stored.added, f"{sentence}.", problems)


def remove_file(workspace: Workspace, file: LibraryFile) -> None:
    """Remove what a file brought. Whatever it had superseded counts again."""
    with workspace.write(changes_logs=False):
        if file not in library_files(workspace):
            raise StaleEditError(f"{file.file} has already been removed.")
        delete_file(workspace, file)


def _store_entries(workspace: Workspace, table: CheckedTable) -> Stored:
    entries, problems = entries_from_rows(records(table), table.file)
    with workspace.write(changes_logs=False):
        changed = changed_entries(workspace, entries)
        if changed:
            versions = [(entry, f"Imported from {table.file}.") for entry in changed]
            append_versions(workspace, versions, file_id=add_file(workspace, table))
    same_as = "earlier entries" if entries and not changed else None
    return Stored(len(changed), tuple(problems), len(problems), same_as=same_as)
