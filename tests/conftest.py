import json

import pytest
from click.testing import CliRunner
from hypothesis import settings

from reliability.analysis.logs.files import load_logs
from reliability.analysis.studies.saved import load_study, save_study
from reliability.analysis.workspaces import open_workspace
from reliability.cli import cli
from tests.support import CASE_STUDY, SMALL_DELIVERIES, SMALL_FAILURES, csv

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A data folder of the test's own."""
    monkeypatch.setenv("FIELDREL_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def workspace(home):
    """The dashboard's default workspace: an empty DuckDB file."""
    return open_workspace(user="tester")


@pytest.fixture
def small_fleet(workspace):
    return load_logs(SMALL_DELIVERIES, SMALL_FAILURES, into=workspace)


@pytest.fixture
def case_study(workspace):
    """The published study, saved in the default workspace: its ``study`` and ``workspace``."""
    loaded = load_study(CASE_STUDY, into=workspace)
    save_study(workspace, loaded.study)
    return loaded


@pytest.fixture
def logs(workspace):
    """Loads blocks of CSV into the default workspace."""

    def load(deliveries, failures=None):
        return load_logs(
            csv(deliveries, "deliveries.csv"), failures and csv(failures, "failures.csv"), into=workspace
        )

    return load


@pytest.fixture
def run():
    """Runs the command line in this process."""
    return lambda *arguments: CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def run_json(run):
    def succeed(*arguments):
        result = run(*arguments, "--json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return succeed
