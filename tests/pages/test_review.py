import pytest

from reliability.analysis import review
from reliability.analysis.workspaces import open_workspace
from reliability.domain.review import QueueFilter
from tests.support import NEW_YEAR, labelled, page_text

DELIVERIES = "product,serial,delivered\nPSU,1,2024-01-01\nPSU,2,2024-01-01\n"
FAILURES = """
    reference,serial,failed,category,description,part,mode
    A,1,2024-05-01,,Lightning,Fuse,Open
    B,2,2024-06-01,,Dry joint,Fuse,Open
    ![x](y),2,2024-07-01,X1,Dead,,
"""


@pytest.fixture
def app(logs, open_page):
    logs(DELIVERIES, FAILURES)
    return open_page("review", as_of="2025-01-01")


def run(app):
    app.run()
    assert not app.exception, app.exception
    return page_text(app)


def test_an_empty_workspace_says_what_to_do(open_page):
    assert "Import a failure log" in page_text(open_page("review"))


def test_a_service_summary_has_nothing_to_review(case_study, open_page):
    assert "already counted" in page_text(open_page("review"))


def test_accepting_every_suggestion_and_undoing_it(app):
    assert "3 of 3 failures to review, 2 with a suggestion." in page_text(app)
    labelled(app.button, "Accept 2 suggestions").click()
    assert "MTBF is 8,784 h instead of 5,856 h" in run(app)
    labelled(app.button, "Undo: 2 failures classed as suggested").click()
    assert "3 of 3 failures to review" in run(app)


def test_a_decision_needs_a_selection_and_an_exclusion_a_reason(app):
    labelled(app.selectbox, "Category").set_value("Adjustment")
    labelled(app.button, "Apply").click()
    assert "Tick the failures" in run(app)
    labelled(app.checkbox, "All 3").check()
    labelled(app.button, "Apply").click()
    assert "needs a reason" in run(app)
    labelled(app.text_input, "Reason").set_value("Settings")
    labelled(app.button, "Apply").click()
    assert "Nothing is waiting: 3 failures reviewed." in run(app)


def test_a_decision_on_rows_that_another_tab_has_changed_is_refused(app, workspace):
    elsewhere = review.matching(workspace, QueueFilter(NEW_YEAR, search="lightning")).selection
    review.decide(workspace, elsewhere, "Part design")
    labelled(app.button, "Accept 2 suggestions").click()
    assert "changed elsewhere" in run(app)
    assert len(review.actions(workspace)) == 1


def test_a_search_that_leaves_one_failure_shows_its_history(app):
    labelled(app.text_input, "Search").set_value("dead")
    assert "![x](y): PSU, 2024-07-01" in run(app)
    assert "![x]" not in app.subheader[0].value
    assert app.dataframe[1].value["What"].tolist() == ["Imported from failures.csv, row 4"]


def test_the_other_tabs(app):
    labelled(app.button, "Accept 2 suggestions").click()
    run(app)
    for tab, words in {
        "Effect on MTBF": "33% of failures are excluded",
        "Patterns and bunches": "No part has failed twice",
        "Cause codes": "Say once what each",
        "Rules": "Rules only suggest",
        "Activity": "Tick a line to undo it",
    }.items():
        app.session_state["review_tab"] = tab
        assert words in run(app)


def test_keywords_and_cause_codes_are_saved_from_their_tables(app):
    def edit(tab, key_start, row, cells, button):
        app.session_state["review_tab"] = tab
        run(app)
        (key,) = (each.key for each in app.dataframe if each.key and each.key.startswith(key_start))
        app.session_state["review_tab"] = tab
        app.session_state[key] = {"edited_rows": {row: cells}, "added_rows": [], "deleted_rows": []}
        labelled(app.button, button).click()
        return run(app)

    assert "Part design: keywords" in edit("Rules", "review_keywords", 1, {"Keywords": "*"}, "Save the rules")
    assert "3 with a suggestion" in edit(
        "Rules", "review_keywords", 1, {"Keywords": "dead"}, "Save the rules"
    )
    assert "2 of 3 failures" in edit(
        "Cause codes", "cause_codes", 0, {"Category": "Intermittent"}, "Save the codes"
    )


def test_undo_is_not_offered_for_a_decision_from_before_the_cause_codes_were_saved(app):
    labelled(app.button, "Accept 2 suggestions").click()
    run(app)
    same_user = open_workspace(user=review.actions(open_workspace())[0].acted_by)

    review.map_cause_codes(same_user, {review.cause_codes(same_user)[0]: ("Part design", "")})

    run(app)
    assert not [each for each in app.button if each.label.startswith("Undo")]


def test_the_queue_shows_the_users_code_first_and_what_each_category_does(logs, open_page):
    logs(DELIVERIES, FAILURES.replace("Lightning", "Damaged in transport"))
    app = open_page("review", as_of="2025-01-01")

    rows = app.dataframe[0].value
    assert list(rows)[2:5] == ["Description", "Logged as", "Suggestion"]
    assert rows.set_index("Reference").loc["A", "Suggestion"].endswith("Accidental damage")
    assert {"Counts: Part design", "Excludes: Adjustment"} <= set(labelled(app.selectbox, "Category").options)


def test_a_link_opens_the_failures_that_the_log_excludes(logs, open_page):
    logs(DELIVERIES, FAILURES.replace("X1", "NFF"))
    app = open_page("review", as_of="2025-01-01", only="excluded-by-log")
    assert app.dataframe[0].value["Logged as"].tolist() == ["NFF"]
