"""Things that a user does on the way to what a test is about."""

from playwright.sync_api import expect

from tests.browser.harness import settle, visit


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    settle(page)


def upload_logs(page, dashboard, *files):
    """Import some files on the Import page, as they are recognised."""
    visit(page, dashboard.url("import"))
    page.locator('input[type="file"]').set_input_files(files)
    for file in files:
        expect(page.locator("strong", has_text=file.name).first).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("Imported", exact=True)).to_be_visible()
    settle(page)
