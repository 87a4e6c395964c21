"""A workspace of every format that was ever released still opens.

Each fixture holds the small fleet, with failure R-4 corrected by hand and R-5 excluded in review, and one
row set aside. A released fixture never changes.
"""

import gzip

import pytest

from reliability.analysis.imports import import_history, undo_import
from reliability.analysis.mtbf import fleet_mtbf
from reliability.store.migrations import columns_by_table, current_version
from reliability.store.workspace import Workspace
from tests.support import NEW_YEAR, ROOT

FIXTURES = ROOT / "tests" / "fixtures" / "workspaces"


@pytest.fixture(params=range(1, current_version() + 1), ids="format {}".format)
def migrated(request, tmp_path):
    fixture = FIXTURES / f"format-{request.param}.duckdb.gz"
    assert fixture.exists(), (
        f"Every format needs a small workspace as a fixture, and {fixture.name} is missing"
    )
    path = tmp_path / "Old.duckdb"
    path.write_bytes(gzip.decompress(fixture.read_bytes()))
    return Workspace(path)


def test_its_schema_becomes_that_of_a_new_workspace(migrated):
    with migrated.read() as old, Workspace().read() as new:
        assert columns_by_table(old) == columns_by_table(new), "A change to the schema needs a new format"


def test_its_logs_decisions_and_history_still_work(migrated):
    result = fleet_mtbf(migrated, NEW_YEAR)
    assert (result.total.hours, result.total.relevant, result.logs.set_aside) == (47_736, 4, 1)

    (correction,) = (entry for entry in import_history(migrated) if entry.what.startswith("Corrected"))
    undo_import(migrated, correction.id)

    with migrated.read() as database:
        assert (
            database.value("SELECT description FROM failures WHERE reference = 'R-4'")
            == "No output, fuse open"
        )
