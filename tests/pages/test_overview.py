from reliability.analysis.studies.edits import starter_study
from reliability.analysis.studies.saved import save_study
from tests.support import labelled, page_text


def test_the_first_start_offers_three_ways_in(open_page):
    app = open_page("")
    assert [button.label for button in app.button] == [
        "Import my logs",
        "Open the case study",
        "Open the demo fleet",
    ]
    labelled(app.button, "Open the case study").click().run()
    assert "21 systems meet 0.999" in page_text(app)
    assert labelled(app.selectbox, "Workspace").value == "Case study"


def test_fleet_figures_and_their_change(open_page, small_fleet):
    app = open_page("", as_of="2025-01-01")
    mtbf = labelled(app.metric, "MTBF")
    # On 2024-10-03 there were 1,184 unit-days, or 28,416 hours, and 3 relevant failures: 9,472 hours each.
    assert (mtbf.value, mtbf.delta) == ("9,547 h", "+0.8% in 90 days")


def test_a_study_that_cannot_be_judged_does_not_hide_the_others(open_page, case_study):
    save_study(case_study.workspace, starter_study(["Gone"], 1, name="Old", target=0.9, mttr_hours=1))
    text = page_text(open_page(""))
    assert "“Gone” is not a product" in text
    assert "21 systems meet 0.999" in text
