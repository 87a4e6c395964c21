"""The workspaces in the user's data folder."""

import re
from pathlib import Path

from reliability.domain.errors import InputError
from reliability.domain.product import data_folder
from reliability.store.workspace import Workspace

__all__ = ["OWN_WORKSPACE", "Workspace", "open_workspace", "workspace_names", "workspace_path"]

OWN_WORKSPACE = "My fleet"
SUFFIX = ".duckdb"

_NAME = re.compile(r"\w([\w ()+,.&-]{0,58}[\w)])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def workspace_names() -> list[str]:
    """The workspaces that exist, the one last changed first."""
    files = sorted(data_folder().glob(f"*{SUFFIX}"), key=lambda file: file.stat().st_mtime, reverse=True)
    return [file.stem for file in files if _NAME.fullmatch(file.stem)]


def workspace_path(name: str) -> Path:
    if not _NAME.fullmatch(name) or _WINDOWS_DEVICE.fullmatch(name):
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
