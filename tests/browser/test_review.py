"""The review as a user does it, and the figures that follow it."""

from playwright.sync_api import expect

from reliability.analysis.examples import open_example
from reliability.analysis.studies.saved import save_study
from reliability.analysis.workspaces import open_workspace
from reliability.domain.study import Study
from tests.browser.harness import settle, visit
from tests.browser.steps import upload_logs
from tests.support import SMALL_DELIVERIES, SMALL_FAILURES

ROW_HEIGHT = 35
TICK_COLUMN = 16
ONE_RACK = Study.checked(
    target=0.99,
    mttr_hours=24,
    systems={"Rack": {"PSU-48": 1, "Controller": 1}},
    configurations=[{"name": "Single", "blocks": [{"system": "Rack", "required": 1, "installed": 1}]}],
)


def click(page, role, name):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def tick(page, row):
    """The queue is drawn on a canvas, so a row is found by its place."""
    table = page.get_by_test_id("stDataFrame").first
    table.scroll_into_view_if_needed()
    place = {"x": TICK_COLUMN, "y": ROW_HEIGHT * (row + 1.5)}
    table.hover(position=place)
    table.click(position=place, delay=100)
    settle(page)


def choose_category(page, name):
    page.get_by_role("combobox", name="Category").fill(name)
    page.get_by_role("option", name=name).click()


def test_reclassifying_a_failure_moves_mtbf_and_availability_and_survives_a_restart(dashboard, page):
    def go(address):
        visit(page, dashboard.url(address, workspace="My fleet", as_of="2025-01-01"))

    def figures_are(mtbf, downtime):
        go("mtbf")
        expect(page.get_by_text(f"MTBF is {mtbf}")).to_be_visible()
        go("configurations")
        expect(page.get_by_text(f"Expect about {downtime} of downtime a year").first).to_be_visible()

    upload_logs(page, dashboard, SMALL_DELIVERIES, SMALL_FAILURES)
    save_study(open_workspace(), ONE_RACK)
    # 47,736 h ÷ 5. With λ = 2/24,912 + 2/14,040, the downtime is 8,760 × 24λ/(1 + 24λ).
    figures_are("9,547 h", "47 hours")

    go("review")
    # The unreviewed are, the newest first.
    tick(page, 2)
    choose_category(page, "Accidental damage")
    click(page, "button", "Apply to 1 ticked")
    expect(page.get_by_text("so it needs a reason")).to_be_visible()
    page.get_by_role("textbox", name="Reason").fill("Dropped by the carrier")
    click(page, "button", "Apply to 1 ticked")
    expect(page.get_by_text("2 of 7 failures to review")).to_be_visible()
    # 47,736 h ÷ 4, and λ = 1/24,912 + 2/14,040.
    figures_are("11,934 h", "38 hours")

    dashboard.stop()
    dashboard.start()
    figures_are("11,934 h", "38 hours")
    go("review")
    expect(page.get_by_role("button", name="Undo: R-4 classed as Accidental damage")).to_be_visible()
    click(page, "radio", "Excluded")
    tick(page, 0)
    expect(page.get_by_text("Reason: Dropped by the carrier")).to_be_visible()


def test_the_demo_fleets_49_returns_are_cleared_in_a_few_clicks(dashboard, page):
    visit(page, dashboard.url("review", workspace=open_example("demo fleet").name))
    click(page, "radio", "No fault found 4")
    click(page, "button", "Accept 4 suggestions")
    click(page, "button", "Accept 42 suggestions")
    choose_category(page, "Unconfirmed random")
    page.get_by_text("All 3", exact=True).click()
    click(page, "button", "Apply")
    expect(page.get_by_text("Nothing is waiting: 264 failures reviewed.")).to_be_visible()
