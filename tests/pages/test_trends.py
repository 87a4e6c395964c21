import pytest

from reliability.analysis.examples import open_example
from reliability.analysis.trends.over_time import mtbf_target
from tests.support import NEW_YEAR, labelled, page_text

TABS = {
    "Over time": "Over the last twelve months MTBF is",
    "By age": "failures per 100 units",
    "Life": "shows early-life failures",
    "Shipments": "had the most",
    "Forecast": "returns in the next 12 months",
    "Compare": "Batch PS-07 fails",
    "Causes": "The commonest part is “Electrolytic capacitor”",
}


def on_tab(app, tab):
    app.session_state["trends_tab"] = tab
    app.run()
    assert not app.exception, app.exception
    assert not app.error
    return page_text(app)


def test_the_demo_fleet_opens_with_findings_and_each_tab_has_its_answer(open_page):
    workspace = open_example("demo fleet", last_day=NEW_YEAR)
    app = open_page("trends", workspace=workspace.name, as_of=str(NEW_YEAR))
    said = page_text(app)
    assert "2 of 5 products don't have a constant failure rate" in said
    assert "“Fan bearing” is wearing out" in said
    assert "Weibull" not in said, "a closed tab was computed"
    labelled(app.selectbox, "Product").select("PS-480 power supply")
    for tab, answer in TABS.items():
        assert answer in on_tab(app, tab)


@pytest.mark.parametrize(("product", "as_of"), [("Controller", "2025-01-01"), ("Fan tray", "2020-01-01")])
def test_every_tab_copes_with_next_to_no_data(open_page, small_fleet, product, as_of):
    app = open_page("trends", as_of=as_of)
    labelled(app.selectbox, "Product").select(product)
    for tab in TABS:
        assert "too few dated failures" in on_tab(app, tab)


def test_a_target_is_saved_and_judged(open_page, small_fleet):
    app = open_page("trends", as_of=str(NEW_YEAR))
    labelled(app.number_input, "Target MTBF, hours").set_value(50_000)
    labelled(app.button, "Save target").click().run()
    assert "the target of 50,000 h is missed on the evidence so far" in page_text(app)
    assert mtbf_target(small_fleet, "Controller") == (50_000, 1)


def test_a_service_summary_has_no_dates(open_page, case_study):
    assert "A service summary has no dates, so it can't show a trend" in page_text(open_page("trends"))


def test_a_nevada_chart_can_be_fitted_in_an_empty_workspace(open_page):
    app = open_page("trends")
    assert "no deliveries yet" in page_text(app)
    chart = b"month,shipped,Jul,Aug,Sep\nJun,100,3,3,5\nJul,140,,2,4\nAug,150,,,4\n"
    app.file_uploader[0].upload("nevada.csv", chart).run()
    assert "shape of 1.39" in page_text(app)
    labelled(app.radio, "A return failed").set_value("period-end")
    labelled(app.number_input, "Periods ahead").set_value(1).run()
    assert "shape of 2.49" in page_text(app)
    assert "Expect about 29 returns in the next period" in page_text(app)
