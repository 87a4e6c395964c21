from dataclasses import replace

import pytest

from reliability.analysis import review
from reliability.analysis.logs.files import load_logs
from reliability.analysis.mtbf import fleet_mtbf
from reliability.analysis.workspaces import Workspace
from reliability.domain.errors import InputError, StaleEditError, WorkspaceError
from reliability.domain.review import QueueFilter, Selection, Standing
from tests.support import NEW_YEAR, SMALL_DELIVERIES, SMALL_FAILURES, csv

UNREVIEWED = QueueFilter(NEW_YEAR, Standing.UNREVIEWED)


@pytest.fixture
def fleet():
    return load_logs(SMALL_DELIVERIES, SMALL_FAILURES, into=Workspace(user="first"))


def found(workspace, search):
    return review.matching(workspace, QueueFilter(NEW_YEAR, search=search)).selection


def row(workspace, search):
    return review.queue_rows(workspace, QueueFilter(NEW_YEAR, search=search), 1).iloc[0]


def history(workspace, search):
    entries = review.failure_history(workspace, int(row(workspace, search)["id"]))
    return [(each.who, each.what, each.why, each.replaced) for each in entries]


def counts(workspace):
    total = fleet_mtbf(workspace, NEW_YEAR).total
    return total.relevant, total.unreviewed, total.non_relevant


def test_an_exclusion_moves_mtbf_and_undo_moves_it_back(fleet):
    action = review.decide(fleet, found(fleet, "R-4"), "Accidental damage", "Dropped on site")
    total = fleet_mtbf(fleet, NEW_YEAR).total
    assert action.summary == "R-4 classed as Accidental damage"
    assert total.estimate.mtbf == 47_736 / 4
    assert review.effect_sentence(total) == (
        "With 3 failures excluded so far, the fleet's MTBF is 11,934 h instead of 6,819 h."
    )
    assert {(each.category, each.from_the_log) for each in review.exclusions(fleet, NEW_YEAR)} == {
        ("Accidental damage", 0),
        ("Commissioning", 1),
        ("No fault found", 1),
    }
    review.undo(fleet, action)
    assert counts(fleet) == (5, 3, 2)


@pytest.mark.parametrize("reason", ["", "  ", "-"])
def test_an_exclusion_needs_a_reason(fleet, reason):
    with pytest.raises(InputError, match="needs a reason"):
        review.decide(fleet, found(fleet, "R-4"), "No fault found", reason)
    assert not review.actions(fleet)


def test_a_bulk_decision_takes_all_that_match_and_nothing_else(fleet):
    action = review.decide(fleet, review.matching(fleet, UNREVIEWED).selection, "Unconfirmed random")
    assert action.summary == "3 failures classed as Unconfirmed random"
    assert counts(fleet) == (5, 0, 2)
    assert review.attention(fleet, NEW_YEAR) == []


def test_history_keeps_who_why_what_was_replaced_and_the_row(fleet):
    review.decide(fleet, found(fleet, "R-1"), "Consequential", "It's the {fan}'s doing")
    fleet.user = "second"
    review.undo(fleet, review.decide(fleet, found(fleet, "R-1"), "Part assembly"))
    assert row(fleet, "R-1")[["category", "decided_by"]].tolist() == ["Consequential", "first"]
    review.withdraw(fleet, found(fleet, "R-1"), "Wrong return")
    assert history(fleet, "R-1") == [
        ("second", "Put back as logged", "Wrong return", "Consequential (excluded)"),
        (
            "second",
            "Undone: back to Consequential (excluded)",
            "It's the {fan}'s doing",
            "Part assembly (counted)",
        ),
        ("second", "Part assembly (counted)", "", "Consequential (excluded)"),
        ("first", "Consequential (excluded)", "It's the {fan}'s doing", "Part design (counted)"),
        ("first", "Imported from failures.csv, row 2", "The log gives the category “Part design”.", ""),
    ]
    assert row(fleet, "R-1")[["category", "decided_in"]].tolist() == ["Part design", "log"]


def test_undo_steps_back_through_ones_own_actions(fleet):
    for category in ("Part design", "Intermittent"):
        review.decide(fleet, found(fleet, "R-4"), category)
    assert review.last_action(fleet, "someone else") is None
    review.undo(fleet, review.last_action(fleet, "first"))
    assert row(fleet, "R-4")["category"] == "Part design"
    last = review.last_action(fleet, "first")
    review.undo(fleet, last)
    assert row(fleet, "R-4")["standing"] == "Unreviewed"
    assert review.last_action(fleet, "first") is None
    with pytest.raises(StaleEditError, match="undone already"):
        review.undo(fleet, last)


def test_undoing_a_bulk_decision_spares_what_was_decided_again_since(fleet):
    bulk = review.decide(fleet, review.matching(fleet, UNREVIEWED).selection, "Adjustment", "Settings")
    single = review.decide(fleet, found(fleet, "R-5"), "Intermittent")
    assert review.undo(fleet, bulk).summary.endswith("but for 1 decided again since")
    assert counts(fleet) == (5, 2, 2)
    review.undo(fleet, single)
    assert counts(fleet) == (5, 3, 2)


def test_a_decision_from_an_outdated_view_is_refused(fleet):
    rows = review.queue_rows(fleet, UNREVIEWED, 10).set_index("reference")
    ticked = {
        name: Selection.of_rows(NEW_YEAR, rows.loc[[name], "id"], rows.loc[[name], "stamp"])
        for name in rows.index
    }
    all_unreviewed = review.matching(fleet, UNREVIEWED).selection
    review.decide(fleet, ticked["R-4"], "Part design")
    for stale in (ticked["R-4"], all_unreviewed):
        with pytest.raises(StaleEditError, match="not saved"):
            review.decide(fleet, stale, "Adjustment", "From another tab")
    review.decide(fleet, ticked["R-5"], "Intermittent")
    assert counts(fleet) == (5, 1, 2)


def test_accepting_takes_only_failures_with_a_suggestion_and_keeps_its_reason():
    workspace = load_logs(
        csv("product,serial,delivered\nPSU,1,2024-01-01"),
        csv(
            "serial,failed,quantity,description\n1,2024-05-01,2,Lightning\n1,2024-06-01,,Dead", "failures.csv"
        ),
    )
    everything = review.matching(workspace, UNREVIEWED)
    assert (everything.rows, everything.unreviewed, everything.suggested_exclusions) == (2, 3, 2)
    assert (
        review.accept_suggestions(workspace, everything.selection).summary
        == "2 failures classed as suggested"
    )
    assert row(workspace, "lightning")["reason"] == "Accepted suggestion: The log says “lightning”."
    assert counts(workspace) == (1, 1, 2)
    with pytest.raises(InputError, match="nothing was done"):
        review.accept_suggestions(workspace, review.matching(workspace, UNREVIEWED).selection)


def test_a_cause_code_is_mapped_once_for_every_failure_that_has_it():
    workspace = load_logs(
        csv("product,serial,delivered\nPSU,1,2024-01-01"),
        csv("serial,failed,category\n1,2024-05-01,RTS\n1,2024-06-01,rts\n1,2024-07-01,NFF", "failures.csv"),
        into=Workspace(user="first"),
    )
    (code,) = review.cause_codes(workspace)
    assert (code.code, code.failures, code.category) == ("RTS", 2, None)
    with pytest.raises(InputError, match=r"“RTS”.*needs a reason"):
        review.map_cause_codes(workspace, {code: ("No fault found", "")})
    review.map_cause_codes(workspace, {code: ("No fault found", "Returned to stock")})
    assert counts(workspace) == (0, 0, 3)
    assert history(workspace, "rts")[0] == (
        "first",
        "Cause code “rts” mapped to No fault found",
        "Returned to stock",
        "",
    )
    with pytest.raises(StaleEditError, match="mapped elsewhere"):
        review.map_cause_codes(workspace, {code: ("Part design", "")})
    review.map_cause_codes(workspace, {replace(code, category="No fault found"): (None, "")})
    assert counts(workspace) == (2, 2, 1)


def test_a_viewer_can_read_the_queue_but_not_decide(small_fleet):
    viewer = Workspace(small_fleet.path, read_only=True)
    with pytest.raises(WorkspaceError, match="not change"):
        review.decide(viewer, found(viewer, "R-4"), "Part design")


def test_a_decision_outlasts_a_newer_export_and_the_history_shows_both_files(fleet):
    shown = found(fleet, "R-5")
    review.decide(fleet, found(fleet, "R-4"), "Accidental damage", "Dropped")
    newer = (
        SMALL_FAILURES.read_text(encoding="utf-8")
        .replace("fuse open", "case bent")
        .replace("Watchdog", "Odd")
    )
    load_logs(SMALL_DELIVERIES, csv(newer, "newer.csv"), into=fleet)
    assert [what for _, what, _, _ in history(fleet, "R-4")] == [
        "Imported from newer.csv, row 5",
        "Accidental damage (excluded)",
        "Imported from failures.csv, row 5",
    ]
    assert counts(fleet) == (4, 2, 3)
    with pytest.raises(StaleEditError):
        review.decide(fleet, shown, "Intermittent")
