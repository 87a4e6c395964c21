"""Kills, failed writes, several writers, damage and upgrades, on real files."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import duckdb
import pytest

from reliability.analysis.logs.files import load_logs
from reliability.analysis.logs.imports import import_history
from reliability.domain.errors import WorkspaceError
from reliability.store import migrations
from reliability.store import workspace as workspace_module
from reliability.store.imports import history
from reliability.store.workspace import Workspace
from tests.support import ROOT, SMALL_DELIVERIES, SMALL_FAILURES, csv

# Stops between writing an import's rows and its commit, and says so.
STALLING_IMPORT = """
import sys
from reliability.analysis.logs.files import load_logs
from reliability.store.imports import history
from reliability.store.workspace import Workspace

history.record_merge = lambda *_: (print("written", flush=True), sys.stdin.read())
load_logs(sys.argv[2], into=Workspace(sys.argv[1]))
"""

# The operating system refuses to let any file grow, as on a full disk.
IMPORT_ON_A_FULL_DISK = """
import resource, signal, sys
from pathlib import Path
from reliability.domain.errors import WorkspaceError
from reliability.domain.logs import LOG_KINDS
from reliability.ingest import read_table
from reliability.store.imports import store_log
from reliability.store.workspace import Workspace

table, workspace = read_table(Path(sys.argv[2]), LOG_KINDS), Workspace(sys.argv[1])
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    store_log(workspace, table)
except WorkspaceError as error:
    print(ascii(error))
"""


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("original") / "Fleet.duckdb"
    load_logs(SMALL_DELIVERIES, SMALL_FAILURES, into=Workspace(path))
    return path


@pytest.fixture
def file(original, home):
    home.mkdir()
    return shutil.copyfile(original, home / original.name)


@pytest.fixture
def newer_export(tmp_path):
    rows = "".join(f"PSU-48,N{number},,2024-06-01,,,,Site D\n" for number in range(2000))
    path = tmp_path / "newer.csv"
    path.write_text(SMALL_DELIVERIES.read_text("utf-8").replace("Site A", "Site Z") + rows, "utf-8")
    return path


def contents(path):
    with duckdb.connect(path, read_only=True) as connection:
        tables = [name for (name,) in connection.execute("SHOW TABLES").fetchall()]
        return {name: connection.execute(f"FROM {name} ORDER BY ALL").fetchall() for name in tables}


def python(*arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, text=True, **pipes)


def test_a_kill_in_mid_import_leaves_the_workspace_as_it_was(file, newer_export, monkeypatch):
    before = contents(file)
    with python("-c", STALLING_IMPORT, file, newer_export) as importer:
        assert importer.stdout.readline() == "written\n"
        monkeypatch.setattr(workspace_module, "LOCK_WAIT_SECONDS", 0)
        with pytest.raises(WorkspaceError, match="busy in another program"):
            Workspace(file)
        importer.kill()

    assert contents(file) == before
    load_logs(newer_export, into=Workspace(file))
    assert len(contents(file)["deliveries"]) == 2009


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on file size to set")
def test_a_full_disk_gets_a_message_and_changes_nothing(file, newer_export):
    before = contents(file)

    said, _ = python("-c", IMPORT_ON_A_FULL_DISK, file, newer_export).communicate()

    assert "could not be written, and is as it was" in said
    assert contents(file) == before


def test_a_fault_in_the_second_file_takes_back_the_first(file, newer_export, monkeypatch):
    def fail_on_failures(database, outcome, repeated):
        if outcome.kind == "failures":
            raise duckdb.IOException("No space left on device")

    before = contents(file)
    monkeypatch.setattr(history, "record_merge", fail_on_failures)

    with pytest.raises(WorkspaceError, match="No space left"):
        load_logs(newer_export, csv("serial,failed\nN1,2024-07-01"), into=Workspace(file))

    assert contents(file) == before


def test_two_tabs_and_a_command_write_at_once(file, newer_export):
    def tab(name):
        """Keeps writing for as long as the command runs, so that they are sure to meet."""
        workspace, written = Workspace(file, user=name), 0
        load_logs(csv(f"serial,delivered\n{name},2024-01-01"), into=workspace)
        while command.poll() is None or not written:
            with workspace.write():
                history.record_by_hand(workspace, "A change")
            written += 1
            with suppress(subprocess.TimeoutExpired):
                command.wait(0.5)
        return written

    command = python("-m", "reliability", "import", newer_export, "--workspace", "Fleet")
    with command, ThreadPoolExecutor() as tabs:
        changes = sum(tabs.map(tab, ["left", "right"]))

    assert command.returncode == 0
    ids = [row[0] for row in contents(file)["deliveries"]]
    assert len(ids) == len(set(ids)) == 9 + 2000 + 2
    assert len(import_history(Workspace(file))) == 2 + 3 + changes


def corrupt_the_failures(content):
    position = content.index(b"Label unreadable")
    return content[:position] + b"X" + content[position + 1 :]


@pytest.mark.parametrize(
    "damage",
    [
        pytest.param(lambda content: b"not a database" * 1000, id="garbage"),
        pytest.param(lambda content: content[: len(content) // 2], id="truncated"),
        pytest.param(corrupt_the_failures, id="corrupt block"),
        pytest.param(lambda content: b"", id="zero bytes"),
    ],
)
def test_a_damaged_workspace_is_refused_and_left_untouched(file, damage):
    damaged = damage(file.read_bytes())
    file.write_bytes(damaged)

    with pytest.raises(WorkspaceError, match="damaged"):
        load_logs(csv("product,hours,failures\nP,100,0"), into=Workspace(file))

    assert file.read_bytes() == damaged
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ("UPDATE workspace SET schema_version = 99", "newer release"),
        ("DROP TABLE workspace", "not a fieldrel workspace"),
    ],
)
def test_a_newer_or_foreign_database_is_refused_and_left_untouched(file, change, complaint):
    with duckdb.connect(file) as connection:
        connection.execute(change)
    before = file.read_bytes()

    with pytest.raises(WorkspaceError, match=complaint):
        Workspace(file)

    assert file.read_bytes() == before


@pytest.fixture
def next_format(tmp_path, monkeypatch):
    """Makes up a further format with one step, and returns the present format's number."""

    def add(sql):
        version = migrations.current_version()
        schema = shutil.copytree(migrations.SCHEMA, tmp_path / "schema")
        (schema / str(version + 1)).mkdir()
        (schema / str(version + 1) / "step.sql").write_text(sql, "utf-8")
        monkeypatch.setattr(migrations, "SCHEMA", schema)
        return version

    return add


def test_a_workspace_is_copied_and_then_migrated(file, next_format):
    before, failures = file.read_bytes(), contents(file)["failures"]
    version = next_format("ALTER TABLE failures ADD COLUMN cost DOUBLE DEFAULT 1")

    Workspace(file)

    assert file.with_name(f"Fleet.duckdb.format-{version}.bak").read_bytes() == before
    after = contents(file)
    assert (after["workspace"][0][0], after["failures"]) == (version + 1, [(*row, 1) for row in failures])


def test_a_migration_that_fails_half_way_changes_nothing(file, next_format):
    before = contents(file)
    next_format("DELETE FROM failures; ALTER TABLE missing ADD COLUMN cost DOUBLE")

    with pytest.raises(WorkspaceError, match="could not be brought to format"):
        Workspace(file)

    assert contents(file) == before


def test_no_migration_starts_without_its_copy(file, next_format):
    before = file.read_bytes()
    file.with_name(f"Fleet.duckdb.format-{next_format('DELETE FROM failures')}.bak").mkdir()

    with pytest.raises(WorkspaceError, match="safety copy"):
        Workspace(file)

    assert file.read_bytes() == before
