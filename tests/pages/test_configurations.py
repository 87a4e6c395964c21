from reliability.analysis.parts.bills import save_bill
from reliability.analysis.studies.saved import save_study, saved_studies
from reliability.domain.bills import Bill, BillLine
from tests.support import CASE_STUDY, labelled, page_text


def editing(app):
    app.session_state["study_view"] = "Edit"
    return app.run()


def save(app, form):
    next(button for button in app.button if button.label == "Save" and form in button.form_id).click().run()


def test_an_empty_workspace_says_what_to_do(open_page):
    assert "Import your logs" in page_text(open_page("configurations"))


def test_the_case_study(open_page, case_study):
    app = open_page("configurations")
    assert "21 systems meet 0.999. Expect about 23 minutes of downtime a year" in page_text(app)
    assert list(app.dataframe[0].value["Verdict"])[:3] == ["✕ missed", "✓ met, cheapest", "✓ met"]
    labelled(app.selectbox, "Look closer at").select("1").run()
    assert "20 systems miss 0.999 on the evidence so far" in page_text(app)


def test_a_first_study_takes_one_form(open_page, small_fleet):
    app = open_page("configurations", as_of="2025-01-01")
    labelled(app.text_input, "Study name").set_value("Tender")
    labelled(app.number_input, "Availability target").set_value(99.9)
    labelled(app.button, "Create study").click().run()
    assert "For a percentage, change “Written as”" in page_text(app)

    labelled(app.selectbox, "Written as").select("percent")
    labelled(app.button, "Create study").click().run()
    assert "2 systems meet 0.999" in page_text(app)
    assert [saved.name for saved in saved_studies(small_fleet)] == ["Tender"]


def test_a_study_file_can_be_added(open_page, logs):
    logs(CASE_STUDY.with_name("service.csv").read_text(encoding="utf-8"))
    app = open_page("configurations")
    app.file_uploader[0].upload("study.toml", CASE_STUDY.read_bytes()).run()
    labelled(app.button, "Add this study").click().run()
    assert "21 systems meet 0.999" in page_text(app)


def test_editing_the_requirement_moves_the_verdict(open_page, case_study):
    app = editing(open_page("configurations"))
    labelled(app.number_input, "Hours to repair").set_value(100)
    save(app, "requirement")
    assert "22 systems meet 0.999" in page_text(app)


def test_an_edit_of_a_study_changed_elsewhere_is_refused(open_page, case_study):
    app = editing(open_page("configurations"))
    (saved,) = saved_studies(case_study.workspace)
    save_study(case_study.workspace, saved.body.changed(target=0.99), replacing=saved)
    save(app, "blocks")
    assert "changed elsewhere" in page_text(app)


def test_a_study_that_cannot_be_judged_can_still_be_edited(open_page, case_study):
    (saved,) = saved_studies(case_study.workspace)
    save_study(case_study.workspace, saved.body.changed(systems={"Switch": {"Gone": 1}}), replacing=saved)
    app = open_page("configurations")
    assert "“Gone” is not a product" in page_text(app)
    assert labelled(app.text_input, "Study name").value == "Switching product"


def test_saving_the_tables_untouched_changes_nothing(open_page, case_study):
    app = editing(open_page("configurations"))
    for form in ("blocks", "units"):
        save(app, form)
    (saved,) = saved_studies(case_study.workspace)
    assert (saved.version, saved.body) == (3, case_study.study)


def test_a_prediction_becomes_a_unit(open_page, case_study):
    line = BillLine(description="Lamp", quantity=2, rate_per_million_hours=1.5)
    save_bill(case_study.workspace, Bill(name="Panel", lines=(line,)))
    save(editing(open_page("configurations")), "prediction")
    panel = saved_studies(case_study.workspace)[0].body.units["Panel"]
    assert (panel.rate_per_million_hours, panel.basis) == (3, "prediction")
