"""The examples that a new user can open, each in a workspace of its own."""

from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from reliability.analysis import fmeca, fmeda, parts
from reliability.analysis.demo_fleet import DEMO_SETTINGS, demo_logs
from reliability.analysis.logs.files import load_logs
from reliability.analysis.studies.saved import load_study, parse_study, save_study
from reliability.analysis.workspaces import Workspace, open_workspace, workspace_path
from reliability.domain.errors import InputError, WorkspaceError
from reliability.domain.product import app_folder
from reliability.store.settings import save_product_settings

CASE_STUDY = "case study"
DEMO_FLEET = "demo fleet"
EXAMPLE_WORKSPACES = {CASE_STUDY: "Case study", DEMO_FLEET: "Demo fleet (synthetic)"}


def open_example(example: str, *, last_day: date | None = None) -> Workspace:
    """The workspace of the ``"case study"`` or the ``"demo fleet"``, built the first time it is asked for.

    A demo fleet that has to be built runs up to ``last_day`` (default today).
    """
    name = _workspace_name(example)
    return (
        open_workspace(name) if workspace_path(name).exists() else reset_example(example, last_day=last_day)
    )


def reset_example(example: str, *, last_day: date | None = None) -> Workspace:
    """Build an example afresh, discarding whatever was changed in it."""
    name = _workspace_name(example)
    path = workspace_path(name)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # It takes its name only when whole, so an interrupted build leaves things as they were.
        with TemporaryDirectory(prefix="building-", dir=path.parent) as folder:
            draft = Workspace(Path(folder) / path.name)
            fill_example(draft, example, last_day=last_day)
            # A journal left by a crash belongs to the old file, and must not be replayed on the new one.
            path.with_name(f"{path.name}.wal").unlink(missing_ok=True)
            (Path(folder) / path.name).replace(path)
    except OSError as error:
        raise WorkspaceError(f"“{name}” could not be built in {path.parent}: {error.strerror}.") from error
    return open_workspace(name)


def fill_example(workspace: Workspace, example: str, *, last_day: date | None = None) -> None:
    """Put an example into an empty workspace, in one transaction."""
    data = app_folder() / "data"
    with workspace.write():
        if _workspace_name(example) == EXAMPLE_WORKSPACES[CASE_STUDY]:
            save_study(workspace, load_study(data / "case-study" / "study.toml", into=workspace).study)
            return
        load_logs(*demo_logs(last_day), into=workspace)
        for product, settings in DEMO_SETTINGS.items():
            save_product_settings(workspace, product, settings)
        for file in sorted((data / "demo-fleet").glob("*.toml")):
            save_study(workspace, parse_study(file.name, file.read_bytes()))
        # The parts come first, because the worksheets start from their grouped modes and their library.
        parts.add_example(workspace)
        fmeca.add_example(workspace, last_day)
        fmeda.add_example(workspace, last_day)


def demo_archive(last_day: date | None = None) -> bytes:
    """The demo fleet's logs and study files as a zip file, for trying the importer or the command line."""
    content = BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for log in demo_logs(last_day):
            archive.writestr(log.name, log.content)
        for file in sorted((app_folder() / "data" / "demo-fleet").iterdir()):
            archive.writestr(file.name, file.read_bytes())
    return content.getvalue()


def _workspace_name(example: str) -> str:
    """Takes an example by its own name or by its workspace's."""
    if example in EXAMPLE_WORKSPACES.values():
        return example
    if example not in EXAMPLE_WORKSPACES:
        raise InputError(f"There is no example “{example}”. There are: {', '.join(EXAMPLE_WORKSPACES)}.")
    return EXAMPLE_WORKSPACES[example]
