from playwright.sync_api import expect

from reliability.analysis.studies.saved import saved_studies
from tests.browser.harness import settle, visit


def test_a_found_layout_is_added_from_its_row_in_one_click(case_study, dashboard, page):
    visit(page, dashboard.url("configurations"))
    section = page.locator(".st-key-question_search")
    section.get_by_text("Which layout is cheapest?").click()
    expect(section).to_contain_text("The cheapest layout that meets 0.999 is 20 of 21")
    settle(page)

    # The table is a canvas, with rows 35 pixels high. Its fourth layout is the first that the study lacks.
    section.get_by_test_id("stDataFrame").click(position={"x": 35, "y": 35 * 4.5})
    expect(page.get_by_text("Added 1 layout to the study.")).to_be_visible()
    assert saved_studies(case_study.workspace)[0].body.configurations[-1].name == "20 of 23"
