"""Issued reports: added once, then only read."""

from collections.abc import Mapping
from dataclasses import asdict

from reliability.domain.errors import WorkspaceError
from reliability.domain.reports import Issue
from reliability.store.workspace import Workspace


def issued_reports(workspace: Workspace) -> tuple[Issue, ...]:
    """The newest first."""
    with workspace.read() as database:
        return database.records(Issue, "SELECT * EXCLUDE (basis) FROM issued_reports ORDER BY id DESC")


def add_issue(workspace: Workspace, issue: Issue, basis_json: str, files: Mapping[str, bytes]) -> None:
    """``files`` are the documents, by suffix."""
    values = {**asdict(issue), "basis": basis_json}
    with workspace.write(changes_logs=False) as database:
        database.execute(
            f"INSERT INTO issued_reports ({', '.join(values)}) VALUES (${', $'.join(values)})", **values
        )
        for suffix, content in files.items():
            database.execute(
                "INSERT INTO issued_files VALUES ($id, $suffix, $content)",
                id=issue.id,
                suffix=suffix,
                content=content,
            )


def issued_file(workspace: Workspace, issue: Issue, suffix: str) -> bytes:
    """A document exactly as it was issued. ``suffix`` is ``pdf`` or ``xlsx``."""
    with workspace.read() as database:
        content = database.value(
            "SELECT content FROM issued_files WHERE report_id = $id AND suffix = $suffix",
            id=issue.id,
            suffix=suffix,
        )
    if content is None:
        raise WorkspaceError(f"This workspace has no .{suffix} file of {issue.label}.")
    return bytes(content)


def basis_json(workspace: Workspace, issue: Issue) -> str:
    with workspace.read() as database:
        text: str | None = database.value("SELECT basis FROM issued_reports WHERE id = $id", id=issue.id)
    if text is None:
        raise WorkspaceError(f"This workspace does not have {issue.label}.")
    return text
