import pandas as pd
from playwright.sync_api import expect

from tests.browser.harness import settle, visit
from tests.support import ROOT


def test_a_handbook_is_imported_exported_and_removed(dashboard, page, tmp_path):
    visit(page, dashboard.url("parts"))
    page.locator("input[type=file]").set_input_files(ROOT / "data" / "parts" / "nprd-95-examples.csv")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("typically 41.7 failures per million hours")).to_be_visible()

    page.get_by_role("tab", name="Import and export").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="All part records").click()
    download.value.save_as(tmp_path / "export.xlsx")
    assert pd.read_excel(tmp_path / "export.xlsx", engine="calamine")["failures"].sum() == 1506

    # The grid is a canvas: this is the tick box of its first row.
    page.get_by_test_id("stDataFrame").click(position={"x": 16, "y": 52})
    page.get_by_role("button", name="Remove nprd-95-examples.csv and its 8 rows").click()
    settle(page)
    page.get_by_role("tab", name="Part rates").click()
    expect(page.get_by_text("The library has no part records yet")).to_be_visible()
