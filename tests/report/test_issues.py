import hashlib
import json
from dataclasses import astuple, replace
from datetime import date, datetime

import pytest

from reliability.analysis.logs.corrections import correct_row, find_rows, remove_row
from reliability.analysis.logs.files import load_logs
from reliability.analysis.logs.imports import undo_import
from reliability.analysis.reports import issues
from reliability.analysis.reports.changes import compare
from reliability.analysis.reports.dossier import study_dossier
from reliability.analysis.reports.imprint import save_cover, saved_cover
from reliability.analysis.studies.availability import assess_study
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import InputError, StaleEditError, WorkspaceError
from reliability.domain.product import VERSION
from reliability.domain.reports import Cover, Letterhead
from reliability.domain.settings import ProductSettings
from reliability.report.documents import issue_study
from reliability.store.settings import save_product_settings
from tests.report.studies import (
    OWN_DELIVERIES,
    OWN_FAILURES,
    decide_on,
    leaks,
    pdf_pages,
    two_customers,
    workbook_source,
)
from tests.support import NEW_YEAR, csv

SUMMER = date(2025, 7, 1)
PLAIN = (Letterhead(), Cover())


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Two issues with everything changed between them, and the first one's files as they were at first."""
    workspace = Workspace(tmp_path_factory.mktemp("issues") / "fleet.duckdb", user="tester")
    study = two_customers(workspace)
    first = issue_study(workspace, study, NEW_YEAR, *PLAIN)
    files = {suffix: issues.issued_file(workspace, first, suffix) for suffix in ("pdf", "xlsx")}
    results = [assess_study(workspace, study, day) for day in (NEW_YEAR, SUMMER)]
    more = OWN_FAILURES + "    RMA-13,AB-1002,,2025-03-03,,Stopped again,,\n"
    load_logs(csv(OWN_DELIVERIES, "Zephyr secret.csv"), csv(more, "secret.csv"), into=workspace)
    results.append(assess_study(workspace, study, SUMMER))
    decide_on(workspace, "RMA-11", "Part design", "The casting was thin")
    results.append(assess_study(workspace, study, SUMMER))
    study = study.changed(mttr_hours=72)
    results.append(assess_study(workspace, study, SUMMER))
    second = issue_study(workspace, study, SUMMER, *PLAIN)
    return Workspace(workspace.path), study, first, second, files, results


def test_an_issue_downloads_unchanged_after_imports_and_decisions(history):
    workspace, _, first, second, files, _ = history
    assert issues.issued_reports(workspace) == (second, first)
    assert {suffix: issues.issued_file(workspace, first, suffix) for suffix in files} == files
    assert issues.issued_file(workspace, second, "pdf") != files["pdf"]
    assert [(each.label, each.issued_by) for each in (first, second)] == [
        ("AR-0001 revision 1", "tester"),
        ("AR-0001 revision 2", "tester"),
    ]


def test_the_fingerprint_is_on_every_page_and_follows_the_manuals_recipe(history):
    workspace, _, first, second, files, _ = history
    assert all(first.fingerprint in page and "Revision 1" in page for page in pdf_pages(files["pdf"]))
    assert first.fingerprint in workbook_source(files["xlsx"])
    assert leaks(workbook_source(files["xlsx"])) == []
    digest = hashlib.sha256(issues.basis_json(workspace, first).encode()).hexdigest()
    assert first.fingerprint.replace("-", "") == digest[:16].upper()
    assert second.fingerprint != first.fingerprint


def test_an_issue_keeps_its_inputs_decisions_settings_and_version(history):
    workspace, _, first, *_ = history
    basis = json.loads(issues.basis_json(workspace, first))
    assert (basis["version"], basis["as_of"], basis["study"]["mttr_hours"]) == (VERSION, "2025-01-01", 24)
    assert basis["products"][0]["hours"] == 5 * 1827 * 24
    assert basis["settings"]["Pump"]["hours_per_day"] == 24
    assert [each["file"] for each in basis["files"]] == ["Zephyr secret.csv", "secret.csv"]
    assert [(each["reason"], each["decided_by"]) for each in basis["failures"] if each["reason"]] == [
        ("Their lorry hit it", "tester")
    ]


def test_what_changed(history):
    workspace, _, first, second, *_ = history
    later = "counted to 2025-07-01 instead of 2025-01-01"
    assert list(map(astuple, issues.changes_between(workspace, first, second).changes)) == [
        ("Settings", "mttr_hours", "24", "72", ""),
        ("Operating hours", "Pump", "219,240 h", "240,960 h", later),
        ("Operating hours", "Valve for Zephyr Mining", "43,848 h", "48,192 h", later),
        (
            *("Reclassifications", "Pump, AB-1001, RMA-11, 2024-03-05"),
            *("excluded (Accidental damage)", "relevant (Part design)", "The casting was thin (tester)"),
        ),
        (
            "New failures",
            "Pump, AB-1002, RMA-13, 2025-03-03",
            "none",
            "relevant (unreviewed)",
            "Stopped again",
        ),
    ]


def test_each_step_is_what_the_study_said_when_only_that_much_had_changed(history):
    workspace, _, first, second, _, results = history
    found = issues.changes_between(workspace, first, second)
    assert [step.followed.conservative_unavailability for step in found.steps] == pytest.approx(
        [result["The Quarry Group layout"].conservative_unavailability for result in results],
        rel=1e-12,
        abs=0,
    )
    assert found.sentence == (
        "“The Quarry Group layout” still has the verdict “met”, with less room than before. The main reason "
        "is the change of settings. Since the earlier report, one setting changed, the operating hours of 2 "
        "products changed, one failure was reclassified and one failure was added."
    )


def test_a_corrected_date_is_one_change_and_new_rows_with_the_same_words_are_none(workspace):
    study = two_customers(workspace)
    before = issues.study_basis(workspace, study, NEW_YEAR, *PLAIN)
    renumbered = tuple(replace(each, id=each.id + 1000) for each in before.failures)
    assert compare(before, before.model_copy(update={"failures": renumbered})).changes == ()
    correct_row(workspace, *find_rows(workspace, "failures", "RMA-12", 1), {"failed": datetime(2024, 11, 21)})
    found = compare(before, issues.study_basis(workspace, study, NEW_YEAR, *PLAIN))
    assert list(map(astuple, found.changes)) == [
        (
            "Corrected failures",
            "Pump, AB-1002, RMA-12, 2024-11-21",
            "2024-11-20",
            "2024-11-21",
            "its date changed",
        )
    ]
    assert found.sentence.endswith("“met”. Since the earlier report, one failure's entry was corrected.")


def test_a_new_recommendation_is_explained_by_what_became_of_the_old_one(case_study):
    workspace, study = case_study.workspace, case_study.study
    before, stricter, hopeless = (
        issues.study_basis(workspace, study.changed(target=target), NEW_YEAR, *PLAIN)
        for target in (0.999, 0.9999, 0.99999999999)
    )
    assert compare(before, stricter).sentence == (
        "With “2” the target was met and is now not proven. The main reason is the change of settings. "
        "“3” is now recommended. Since the earlier report, one setting changed."
    )
    assert "None is met now" in compare(before, hopeless).sentence


def test_the_same_report_is_not_issued_twice(history):
    workspace, study, _, second, *_ = history
    with pytest.raises(InputError, match="Nothing has changed since AR-0001 revision 2"):
        issue_study(workspace, study, SUMMER, *PLAIN)
    now = issues.study_basis(workspace, study, SUMMER, *PLAIN)
    assert (
        issues.changes_since(workspace, second, now).sentence
        == "Nothing that the figures rest on has changed."
    )


def test_revisions_follow_the_document_number(history):
    workspace, study, *_ = history

    def label(name, number):
        basis = issues.study_basis(
            workspace, study.changed(name=name), SUMMER, Letterhead(), Cover(number=number)
        )
        return issues.prepare_issue(workspace, "study", name, basis, "").issue.label

    assert label("Renamed", "AR-0001") == "AR-0001 revision 3"
    assert label("Another", "") == "AR-0002 revision 1"
    assert label(study.name, "Q-5") == "Q-5 revision 1"


def test_a_report_that_changed_since_it_was_shown_is_not_issued(history):
    workspace, study, *_ = history
    shown = study_dossier(workspace, study.changed(mttr_hours=1), SUMMER)
    with pytest.raises(StaleEditError, match="changed after this page was drawn"):
        issue_study(workspace, study.changed(mttr_hours=2), SUMMER, *PLAIN, shown=shown)
    assert len(issues.issued_reports(workspace)) == 2


def test_two_people_cannot_take_the_same_revision_and_a_viewer_none(case_study):
    workspace, study = case_study.workspace, case_study.study
    basis = issues.study_basis(workspace, study, NEW_YEAR, *PLAIN)
    mine, theirs = (issues.prepare_issue(workspace, "study", study.name, basis, "") for _ in range(2))
    with pytest.raises(WorkspaceError, match="view"):
        issues.store_issue(Workspace(workspace.path, read_only=True), theirs, {})
    issues.store_issue(workspace, theirs, {"pdf": b"theirs"})
    with pytest.raises(StaleEditError):
        issues.store_issue(workspace, mine, {"pdf": b"mine"})


def test_changes_in_summaries_product_settings_and_systems(case_study):
    workspace, study = case_study.workspace, case_study.study
    before = issues.study_basis(workspace, study, NEW_YEAR, *PLAIN)
    load_logs(csv("product,reference,hours,failures\nUnit 2,new,0,2\nUnit 4,new,5000,0"), into=workspace)
    save_product_settings(workspace, "Unit 1", ProductSettings(reporting_fraction=0.5))
    study = study.changed(systems={"Switch": {"Unit 1": 1, "Unit 2": 1, "Unit 4": 1}})
    found = compare(before, issues.study_basis(workspace, study, NEW_YEAR, *PLAIN))
    assert {astuple(change)[1:] for change in found.changes} == {
        ("Unit 1", "170,000 h", "85,000 h", "its settings changed"),
        ("Unit 2", "1", "3", "failures in service summaries"),
        ("systems: Switch: Unit 3", "1", "none", ""),
        ("systems: Switch: Unit 4", "none", "1", ""),
        ("product: Unit 1: reporting_fraction", "1", "0.5", ""),
    }
    assert (
        found.steps[-1].followed.unavailability
        == assess_study(workspace, study, NEW_YEAR)["2"].unavailability
    )


def test_a_stale_edit_of_the_cover_is_refused(workspace):
    blank = saved_cover(workspace, "study", "Pumps")
    save_cover(workspace, Cover(remarks="Mine"), replacing=blank)
    with pytest.raises(StaleEditError):
        save_cover(workspace, Cover(remarks="Theirs"), replacing=blank)
    assert saved_cover(workspace, "study", "Pumps").body.remarks == "Mine"


def test_a_change_by_hand_is_kept_with_who_made_it_and_why(workspace):
    study = two_customers(workspace)
    entry = remove_row(workspace, *find_rows(workspace, "failures", "RMA-11", 1), "Logged twice")
    *files, by_hand = issues.study_basis(workspace, study, NEW_YEAR, *PLAIN).files
    assert [(each.file, bool(each.fingerprint)) for each in files] == [
        ("Zephyr secret.csv", True),
        ("secret.csv", True),
    ]
    assert by_hand.file.startswith("By hand (tester): Removed failure: RMA-11")
    assert by_hand.file.endswith("(Logged twice)")
    undo_import(workspace, entry)
    assert list(issues.study_basis(workspace, study, NEW_YEAR, *PLAIN).files) == files
