"""A workspace of every format that was ever released still opens.

Each format has two fixtures. One holds the small fleet, with failure R-4 corrected by hand and R-5 excluded
in review, one row set aside, and one product renamed. The other is the synthetic demo fleet with an issued
report. A released fixture never changes.
"""

import gzip
import hashlib

import pytest

from reliability.analysis import fmeca, parts
from reliability.analysis.fmeda.functions import assess_function, saved_functions
from reliability.analysis.logs.imports import TableImport, import_history, import_tables, undo_import
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.reports import issues
from reliability.analysis.studies.saved import saved_studies
from reliability.analysis.trends.over_time import mtbf_target
from reliability.domain.logs import LOG_KINDS
from reliability.domain.reports import Cover, Letterhead
from reliability.ingest import read_table
from reliability.store.migrations import columns_by_table, current_version
from reliability.store.workspace import Workspace
from tests.support import NEW_YEAR, ROOT, csv

FIXTURES = ROOT / "tests" / "fixtures" / "workspaces"
ISSUED_PDF_SHA256 = {1: "47fefc8cf587"}


@pytest.fixture(params=range(1, current_version() + 1), ids="format {}".format)
def version(request):
    return request.param


@pytest.fixture
def migrated(version, tmp_path):
    return opened(FIXTURES / f"format-{version}.duckdb.gz", tmp_path)


def opened(fixture, tmp_path):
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


def test_its_renamed_product_keeps_the_new_name_in_a_later_file(migrated):
    later = read_table(csv("product,serial,delivered\nController,C-900,2024-12-01"), LOG_KINDS)

    (outcome,) = import_tables(migrated, [TableImport(later)])

    assert outcome.renamed == (("Controller", "Controller Mk 1"),)


def test_its_studies_reports_library_and_worksheets_still_work(version, tmp_path):
    demo = opened(FIXTURES / f"format-{version}-demo.duckdb.gz", tmp_path)
    studies = {saved.name: saved.body for saved in saved_studies(demo)}
    assert list(studies) == ["Signalling cabinets", "Vessel tracking"]
    assert mtbf_target(demo, "CT-200 controller")[0] == 200_000

    (issue,) = issues.issued_reports(demo)
    assert (
        hashlib.sha256(issues.issued_file(demo, issue, "pdf"))
        .hexdigest()
        .startswith(ISSUED_PDF_SHA256[version])
    )
    basis = issues.study_basis(demo, studies[issue.subject], NEW_YEAR, Letterhead(), Cover())
    assert issues.changes_since(demo, issue, basis).changes == ()

    assert "optimistic" in parts.attention(demo, NEW_YEAR)[0].message
    assert "1 corrective action overdue" in fmeca.attention(demo, NEW_YEAR)[0].message
    (function,) = saved_functions(demo)
    assert assess_function(demo, function.body).sil in (1, 2, 3)
