"""A workspace as a zip file, and back."""

import shutil
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from reliability.domain.errors import InputError, WorkspaceError
from reliability.store.migrations import columns_by_table
from reliability.store.workspace import SUFFIX, Workspace

_DATABASE_MARK = b"DUCK"
_MARK_OFFSET = 8


def write_backup(workspace: Workspace, target: BinaryIO) -> None:
    """Refuses a damaged workspace, whose backup would be found useless only when it is needed."""
    workspace.check()
    with (
        workspace.closed_file() as file,
        zipfile.ZipFile(
            target, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
        ) as archive,
    ):
        archive.write(file, file.name)


def name_in_backup(backup: BinaryIO, file_name: str) -> str:
    """The name that the workspace had. A bare workspace file, such as a migration's copy, also serves."""
    if _is_database(backup):
        return file_name.partition(SUFFIX)[0]
    with _open_archive(backup, file_name) as archive:
        return Path(_only_workspace(archive, file_name).filename).stem


def restore_backup(backup: BinaryIO, file_name: str, target: Path) -> None:
    """Unpack, upgrade and read through a copy, which becomes ``target`` only if all of that succeeds."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix="restoring-", dir=target.parent) as folder:
        draft = Path(folder) / target.name
        _unpack(backup, file_name, draft)
        try:
            _check_whole(draft)
        except WorkspaceError as error:
            reason = str(error).replace(": restore a backup", "")
            raise InputError(f"{file_name} can't be restored, and nothing was changed. {reason}") from error
        if target.exists():
            raise InputError(f"There is already a workspace called “{target.stem}”. Choose another name.")
        draft.rename(target)


def _check_whole(file: Path) -> None:
    workspace = Workspace(file)
    with workspace.read() as restored, Workspace().read() as fresh:
        if columns_by_table(restored) != columns_by_table(fresh):
            raise WorkspaceError("Its tables are not those of a fieldrel workspace.")
    workspace.check()


def _unpack(backup: BinaryIO, file_name: str, draft: Path) -> None:
    with draft.open("wb") as copy:
        if _is_database(backup):
            shutil.copyfileobj(backup, copy)
            return
        with _open_archive(backup, file_name) as archive:
            member = _only_workspace(archive, file_name)
            if member.file_size > shutil.disk_usage(draft.parent).free / 2:
                raise InputError(
                    f"{file_name} unpacks to {member.file_size / 1e6:,.0f} MB. The disk is too full."
                )
            try:
                with archive.open(member) as content:
                    shutil.copyfileobj(content, copy)
            except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
                raise InputError(f"{file_name} is damaged, and can't be restored. ({error})") from error


def _is_database(file: BinaryIO) -> bool:
    file.seek(_MARK_OFFSET)
    mark = file.read(len(_DATABASE_MARK))
    file.seek(0)
    return mark == _DATABASE_MARK


def _open_archive(backup: BinaryIO, file_name: str) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(backup)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError(
            f"{file_name} is not a fieldrel backup, or is damaged. Nothing was changed."
        ) from error


def _only_workspace(archive: zipfile.ZipFile, file_name: str) -> zipfile.ZipInfo:
    members = [member for member in archive.infolist() if member.filename.endswith(SUFFIX)]
    if len(members) != 1:
        raise InputError(
            f"{file_name} is not a fieldrel backup, which holds one workspace. An export is not one."
        )
    return members[0]
