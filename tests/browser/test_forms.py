"""What was typed but not yet saved outlasts a look elsewhere on the page."""

from playwright.sync_api import expect

from reliability.analysis import review
from reliability.analysis.parts.bills import save_bill
from reliability.domain.bills import Bill
from tests.browser.harness import settle, visit
from tests.browser.steps import open_tab


def test_in_the_parts_library(dashboard, page, workspace):
    save_bill(workspace, Bill(name="Pump"))
    visit(page, dashboard.url("parts"))
    open_tab(page, "Component entries")
    page.get_by_role("textbox", name="Group").fill("Spring")
    page.get_by_role("spinbutton", name="FIT").fill("200")
    open_tab(page, "From warranty data")
    expect(page.get_by_text("This workspace has no deliveries yet")).to_be_visible()
    open_tab(page, "Component entries")
    page.get_by_role("button", name="Add to the library").click()
    expect(page.get_by_text("Spring: 200 FIT")).to_be_visible()

    open_tab(page, "Predictions")
    open_tab(page, "Lines and settings")
    page.get_by_role("textbox", name="Name", exact=True).fill("Gear pump")
    for _ in ("fold", "unfold"):
        page.get_by_text("Edit the bill of materials").click()
        settle(page)
    page.get_by_role("button", name="Save the bill").click()
    expect(page.get_by_text("Saved Gear pump")).to_be_visible()


def test_on_the_review_and_import_pages(dashboard, page, workspace, small_fleet):
    visit(page, dashboard.url("review"))
    open_tab(page, "Rules")
    page.get_by_role("spinbutton", name="Days after entering service").fill("21")
    open_tab(page, "Activity")
    open_tab(page, "Rules")
    page.get_by_role("button", name="Save the rules").click()
    expect(page.get_by_text("Saved the rules")).to_be_visible()
    assert review.suggestion_rules(workspace).body.commissioning_days == 21

    visit(page, dashboard.url("import"))
    open_tab(page, "Add a row")
    page.get_by_role("textbox", name="Description").fill("Fan seized")
    open_tab(page, "Correct a row")
    open_tab(page, "Add a row")
    expect(page.get_by_role("textbox", name="Description")).to_have_value("Fan seized")
