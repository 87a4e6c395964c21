from playwright.sync_api import expect

from reliability.analysis.examples import open_example
from tests.browser.harness import settle, visit

CHARTS_ON_TABS = {
    "Over time": 4,
    "By age": 1,
    "Life": 2,
    "Shipments": 1,
    "Forecast": 1,
    "Compare": 1,
    "Causes": 1,
}


def test_from_a_finding_through_every_tab(page, dashboard):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    visit(page, dashboard.url("trends", workspace=open_example("demo fleet").name))
    expect(page.get_by_text("batch PS-07 fails")).to_be_visible()
    for tab, charts in CHARTS_ON_TABS.items():
        page.get_by_role("tab", name=tab).click()
        settle(page)
        drawn = page.locator('[data-testid="stVegaLiteChart"] :is(svg.marks, canvas):visible')
        expect(drawn).to_have_count(charts)
    assert errors == []
