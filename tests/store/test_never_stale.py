"""What is remembered between operations gives way to any write, whoever makes it."""

import shutil
import subprocess
import sys

import pytest

from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import fleet_mtbf
from reliability.store.ages import ages
from reliability.store.workspace import Workspace
from tests.support import NEW_YEAR, ROOT, csv

DELIVERIES = "product,serial,delivered\nFan,A1,2024-12-22\n"
FAILURES = "serial,failed\nA1,2024-12-23\nA2,2024-12-31\n"
LATER_DELIVERIES = "product,serial,delivered\nFan,A2,2024-12-27\n"

IMPORT = """
import sys
from reliability.analysis.logs.files import load_logs
from reliability.store.workspace import Workspace

load_logs(sys.argv[2], into=Workspace(sys.argv[1]))
"""

EXCLUDE_ALL = """
import sys
from datetime import date
from reliability.analysis import review
from reliability.domain.review import QueueFilter
from reliability.store.workspace import Workspace

workspace = Workspace(sys.argv[1])
everything = review.matching(workspace, QueueFilter(date(2025, 1, 1))).selection
review.decide(workspace, everything, "No fault found", "Tested good")
"""


@pytest.fixture
def workspace(tmp_path):
    return load_logs(csv(DELIVERIES), csv(FAILURES, "failures.csv"), into=Workspace(tmp_path / "a.duckdb"))


def in_another_process(program, *arguments):
    subprocess.run([sys.executable, "-c", program, *arguments], cwd=ROOT, check=True)


def figures(workspace):
    """The fans' hours, relevant failures and ages at failure."""
    fans = fleet_mtbf(workspace, NEW_YEAR)["Fan"]
    with ages(workspace) as database:
        at_failure = database.column("SELECT age_hours FROM failure_ages() WHERE age_hours > 0 ORDER BY 1")
    return fans.hours, fans.relevant, at_failure


def test_an_import_and_a_decision_by_another_process_show_at_once(workspace, tmp_path):
    assert figures(workspace) == (240, 2, [24])

    (tmp_path / "later.csv").write_text(LATER_DELIVERIES, "utf-8")
    in_another_process(IMPORT, workspace.path, tmp_path / "later.csv")
    assert figures(workspace) == (360, 2, [24, 96])

    in_another_process(EXCLUDE_ALL, workspace.path)
    assert figures(workspace) == (360, 0, [24, 96])


def test_a_file_put_back_from_a_copy_shows_at_once(workspace, tmp_path):
    copy = shutil.copyfile(workspace.path, tmp_path / "copy")
    load_logs(csv(LATER_DELIVERIES, "later.csv"), into=workspace)
    assert figures(workspace) == (360, 2, [24, 96])

    copy.replace(workspace.path)

    assert figures(workspace) == (240, 2, [24])


@pytest.mark.parametrize("file", [None, "b.duckdb"])
def test_a_rehearsed_import_leaves_no_trace_in_the_figures(file, tmp_path):
    workspace = Workspace(file and tmp_path / file)
    load_logs(csv(DELIVERIES), csv(FAILURES, "failures.csv"), into=workspace)
    assert figures(workspace) == (240, 2, [24])

    with workspace.rehearsal():
        load_logs(csv(LATER_DELIVERIES, "later.csv"), into=workspace)
        assert figures(workspace) == (360, 2, [24, 96])

    assert figures(workspace) == (240, 2, [24])
