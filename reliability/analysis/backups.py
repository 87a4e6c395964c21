"""Keeping a workspace safe: backup, restore, and a full export that needs no fieldrel to read."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import BinaryIO, TypeVar
from uuid import uuid4

from reliability.analysis.workspaces import Workspace, free_name, unused_path
from reliability.domain.errors import InputError
from reliability.domain.tables import Source
from reliability.store.backups import name_in_backup, restore_backup, write_backup
from reliability.store.export import write_export

__all__ = ["as_bytes", "restore", "save", "write_backup", "write_export"]

Result = TypeVar("Result")
Writer = Callable[[Workspace, BinaryIO], Result]


def as_bytes(write: Writer[object], workspace: Workspace) -> bytes:
    """``write`` is `write_backup` or `write_export`."""
    file = BytesIO()
    write(workspace, file)
    return file.getvalue()


def save(write: Writer[Result], workspace: Workspace, target: Path) -> Result:
    """As a zip file, which takes the place of an earlier one only once it is whole."""
    if target.suffix.lower() != ".zip":
        raise InputError(f"{target.name} should end in .zip.")
    draft = target.with_name(f"{target.name}.{uuid4().hex[:8]}.part")
    with _file_errors(f"{target} can't be written"):
        try:
            with draft.open("wb") as file:
                result = write(workspace, file)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    return result


def restore(backup: Source, name: str | None = None) -> str:
    """Make a new workspace of a backup, and return its name. No workspace that exists is touched.

    By default it has the name it had, with "(restored)" added if that is taken.
    """
    with (
        _file_errors(f"{backup.name} can't be restored"),
        backup.open("rb") if isinstance(backup, Path) else BytesIO(backup.content) as file,
    ):
        name = name or free_name(name_in_backup(file, backup.name), "restored")
        restore_backup(file, backup.name, unused_path(name))
    return name


@contextmanager
def _file_errors(what: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{what}: {error.strerror or error}.") from error
