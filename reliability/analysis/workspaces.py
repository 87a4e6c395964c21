"""The workspaces in the user's data folder."""

import re
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from reliability.domain.errors import InputError
from reliability.domain.product import data_folder
from reliability.store.workspace import SUFFIX, Workspace

__all__ = [
    "OWN_WORKSPACE",
    "Workspace",
    "create_workspace",
    "existing_workspace",
    "free_name",
    "open_workspace",
    "unused_path",
    "workspace_files",
    "workspace_names",
    "workspace_path",
]

OWN_WORKSPACE = "My fleet"

_NAME = re.compile(r"\w([\w ()+,.&-]{0,58}[\w)])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class WorkspaceFile:
    name: str
    changed_at: datetime
    size_bytes: int


def workspace_names() -> list[str]:
    """The workspaces that exist, the one last changed first."""
    files = sorted(data_folder().glob(f"*{SUFFIX}"), key=lambda file: file.stat().st_mtime, reverse=True)
    return [file.stem for file in files if _is_allowed(file.stem)]


def workspace_files() -> list[WorkspaceFile]:
    """What the folder tells of each workspace, so a damaged one is listed too."""
    states = {name: workspace_path(name).stat() for name in workspace_names()}
    return [
        WorkspaceFile(name, datetime.fromtimestamp(state.st_mtime), state.st_size)
        for name, state in states.items()
    ]


def workspace_path(name: str) -> Path:
    if not _is_allowed(name):
        raise InputError(
            f"“{name}” can't be a workspace's name, which is also its file's. Use up to 60 letters, digits, "
            "spaces and hyphens."
        )
    return data_folder() / f"{name}{SUFFIX}"


def open_workspace(
    name: str = OWN_WORKSPACE, *, user: str | None = None, read_only: bool = False
) -> Workspace:
    """Open one of the dashboard's workspaces by name, creating it if it is new."""
    return Workspace(workspace_path(name), user=user, read_only=read_only)


def existing_workspace(name: str) -> Workspace:
    """As `open_workspace`, for a job that a mistyped name must not turn into an empty success."""
    if not workspace_path(name).exists():
        known = ", ".join(f"“{each}”" for each in sorted(workspace_names())) or "none yet"
        raise InputError(f"There is no workspace “{name}” in {data_folder()}. There are: {known}.")
    return open_workspace(name)


def create_workspace(name: str) -> Workspace:
    return Workspace(unused_path(name.strip()))


def unused_path(name: str) -> Path:
    path = workspace_path(name)
    if _is_taken(name):
        raise InputError(f"There is already a workspace called “{name}”. Choose another name.")
    return path


def free_name(wanted: str, remark: str) -> str:
    """``wanted``, or where that is taken "wanted (remark)", "wanted (remark 2)" and so on."""
    wanted = wanted if _is_allowed(wanted) else OWN_WORKSPACE
    if not _is_taken(wanted):
        return wanted
    names = (f"{wanted[:40].strip()} ({remark}{f' {number}' * (number > 1)})" for number in count(1))
    return next(name for name in names if not _is_taken(name))


def _is_allowed(name: str) -> bool:
    return bool(_NAME.fullmatch(name)) and not _WINDOWS_DEVICE.fullmatch(name)


def _is_taken(name: str) -> bool:
    """Letter case doesn't count, as on Windows. A journal left behind would be replayed into a new file."""
    files = {file.name.casefold() for file in data_folder().glob(f"*{SUFFIX}*")}
    return bool(files & {f"{name}{SUFFIX}".casefold(), f"{name}{SUFFIX}.wal".casefold()})
