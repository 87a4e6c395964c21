from reliability.analysis.reports.imprint import saved_cover, saved_letterhead
from reliability.analysis.reports.issues import issued_reports
from reliability.analysis.studies.saved import save_study, saved_studies
from tests.report.studies import leaks, two_customers
from tests.support import labelled, page_text

PUMPS = {"study": "Pumps, as for Zephyr Mining", "as_of": "2025-01-01"}


def revision(workspace):
    with workspace.read() as database:
        return database.value("SELECT revision FROM workspace")


def view(app, name):
    app.session_state["report_view"] = name
    app.run()
    assert not app.exception, app.exception
    return page_text(app)


def test_an_empty_workspace_says_what_to_do(workspace, open_page):
    app = open_page("report")
    assert "There is no study yet" in page_text(app)
    assert "these logs name no customer" in view(app, "Service record review")
    assert "No report has been issued yet" in view(app, "Issued reports")


def test_writing_issuing_and_comparing(case_study, open_page):
    workspace, study = case_study.workspace, case_study.study
    before = revision(workspace)
    app = open_page("report")
    assert "21 systems meet 0.999" in page_text(app)
    assert revision(workspace) == before

    labelled(app.text_input, "Document number").set_value("Q-17")
    labelled(app.button, "Save details").click().run()
    labelled(app.text_input, "Company").set_value("Example Ltd")
    labelled(app.button, "Save letterhead").click().run()
    assert saved_cover(workspace, "study", study.name).body.number == "Q-17"
    assert saved_letterhead(workspace).body.company == "Example Ltd"
    assert "name is not set" not in page_text(app)
    labelled(app.button, "Yes, issue it").click().run()
    assert "Q-17 revision 1** was issued" in page_text(app)

    save_study(workspace, study.changed(mttr_hours=48), replacing=saved_studies(workspace)[0])
    labelled(app.button, "Yes, issue it").click().run()
    assert "changed after this page was drawn" in page_text(app)
    labelled(app.button, "Yes, issue it").click().run()
    assert [issue.revision for issue in issued_reports(workspace)] == [2, 1]
    assert "The main reason is the change of settings" in view(app, "Issued reports")


def test_an_internal_copy_is_a_choice_and_a_review_can_be_issued(workspace, open_page):
    two_customers(workspace)
    app = open_page("report", **PUMPS)
    assert "Made for Aster Works" in page_text(app)
    labelled(app.toggle, "Internal copy").set_value(True).run()
    assert "don't send it out" in page_text(app)
    assert "MTBF is 6,624 h" in view(app, "Service record review")
    assert "Your company's name is not set" in page_text(app)
    labelled(app.button, "Issue it anyway").click().run()
    assert [issue.label for issue in issued_reports(workspace)] == ["SR-0001 revision 1"]


def test_issuing_names_what_is_still_open(workspace, open_page):
    study = two_customers(workspace)
    app = open_page("report", study=study.name, as_of="2025-01-01")
    points = next(box.value for box in app.warning if "name is not set" in box.value)
    assert "set aside" in points
    assert labelled(app.button, "Issue it anyway")
    assert issued_reports(workspace) == ()


def test_presenting_sends_the_browser_nothing_confidential(workspace, open_page):
    two_customers(workspace)
    app = open_page("present", **PUMPS)
    # The link back carries the selection, which is in the address anyway.
    sent = [
        element.proto for element in app.main if element.type != "page_link" and hasattr(element, "proto")
    ]
    assert "2 systems meet 0.9999" in page_text(app)
    assert any("vega" in type(proto).__name__.lower() for proto in sent)
    assert leaks(" ".join(map(str, sent))) == []
    assert not app.sidebar.children


def test_what_ifs_change_the_verdict_and_store_nothing(case_study, open_page):
    before = revision(case_study.workspace)
    app = open_page("present", study=case_study.study.name)
    labelled(app.number_input, "Extra failures").set_value(8).run()
    assert app.success[0].value.startswith("22 systems meet")
    assert "is not saved" in page_text(app)
    labelled(app.number_input, "Hours to repair").set_value(5000).run()
    assert "None meets the target" in page_text(app)
    labelled(app.number_input, "Target availability").set_value(1).run()
    assert "between 0 and 1" in page_text(app)
    labelled(app.button, "Reset").click().run()
    assert app.success[0].value.startswith("21 systems meet")
    assert revision(case_study.workspace) == before


def test_presenting_never_falls_back_on_another_study_or_lists_products(workspace, open_page):
    study = two_customers(workspace)
    assert page_text(open_page("present", study="Gone")) == "Choose the study to present on the Report page."
    save_study(workspace, study.changed(name="Broken", systems={"Skid": {"Unknown": 1}}, units={}))
    text = page_text(open_page("present", study="Broken"))
    assert text == "This study is not ready to present. The Report page says why."
