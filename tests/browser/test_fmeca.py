from datetime import date

import pandas as pd
import pytest
from playwright.sync_api import expect

from reliability.analysis.components import field_components
from reliability.analysis.examples import open_example
from reliability.analysis.fmeca.worksheets import FMECAS
from reliability.domain.fmeca import FmecaRow, FmecaSettings
from reliability.domain.worksheets import CellEdit
from reliability.ui.worksheets.grid import ROW_PIXELS
from tests.browser.harness import settle, visit
from tests.browser.steps import open_tab

# The grid is a canvas, so a cell is found by its distance from the left edge.
SEVERITY, DETECTION = 430, 620


def select_cell(page, row, left):
    canvas = page.locator('[class*="st-key-fmeca_rows_grid"]').get_by_test_id("stDataFrame")
    canvas.click(position={"x": left, "y": ROW_PIXELS * (row + 0.5)})
    page.wait_for_timeout(300)


def type_down(page, *texts):
    """Fill the selected cell and those below it, without waiting for any to be saved."""
    editor = page.locator(".gdg-input")
    for text in texts:
        page.keyboard.press("Enter")
        editor.fill(text)
        editor.press("Enter")
        editor.wait_for(state="detached")
        page.wait_for_timeout(200)


def test_from_the_logs_to_an_exported_action_without_typing_a_rate(dashboard, page, tmp_path):
    demo = open_example("demo fleet")
    visit(page, dashboard.url("modes", workspace=demo.name))
    page.get_by_role("combobox", name="Part").fill("Fan bearing")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Take these modes to the FMECA of FT-12 fan tray").click()
    page.get_by_role("button", name="Add the observed modes").click()
    expect(page.get_by_text("Rank severity and occurrence to see the risk")).to_be_visible()
    settle(page)

    for left, rank in ((SEVERITY, "8"), (DETECTION, "5")):
        select_cell(page, 1, left)
        type_down(page, rank)
        settle(page)
    expect(page.get_by_text("The highest RPN is 240, for Fan bearing")).to_be_visible()

    open_tab(page, "Actions")
    page.get_by_role("textbox", name="What will be done").fill("Fit a sealed ball bearing")
    page.get_by_role("textbox", name="Owner").fill("Design")
    open_tab(page, "Risk")
    open_tab(page, "Actions")
    page.get_by_role("combobox", name="Occurrence after").click()
    page.get_by_role("option", name="3", exact=True).click()
    page.get_by_role("button", name="Add action").click()
    expect(page.get_by_text("1 corrective action: 0 done, 1 still to do")).to_be_visible()
    settle(page)

    with page.expect_download() as download:
        page.get_by_role("button", name="Export to Excel").click()
    download.value.save_as(tmp_path / "export.xlsx")
    sheet = pd.read_excel(tmp_path / "export.xlsx", "FMECA", header=3, engine="calamine")
    bearing = field_components(demo, date.today(), "FT-12 fan tray")[0]
    assert list(sheet["Failure mode"]) == [mode.mode for mode in bearing.modes]
    rates = sheet["Rate per million hours"] * sheet["Mode ratio"]
    assert list(rates) == pytest.approx([mode.rate_per_million_hours for mode in bearing.modes])
    first = sheet.loc[0, ["Action", "Owner", "RPN", "RPN after"]]
    assert list(first) == ["Fit a sealed ball bearing", "Design", 240, 120]


def test_quick_wrong_and_stale_edits_of_a_large_worksheet_are_all_kept(dashboard, page, workspace):
    rows = [FmecaRow(item=f"Card {number // 5}", mode=f"Mode {number}") for number in range(5000)]
    key = FMECAS.create(workspace, FmecaSettings(name="Racks"), rows).key

    def severities(*numbers):
        return [row.severity for row in FMECAS.rows(workspace, key, numbers)]

    visit(page, dashboard.url("fmeca"))
    open_tab(page, "Worksheet")
    select_cell(page, 1, SEVERITY)
    type_down(page, "3", "11", "5", "6")
    page.get_by_test_id("stPagination").get_by_text("2", exact=True).click()
    expect(page.get_by_text("Rows 101 to 200 of 5,000")).to_be_visible()
    settle(page)
    expect(
        page.get_by_role("alert").filter(has_text="Row 2 (Card 0: Mode 1): Severity is “11”").first
    ).to_be_attached()
    assert severities(1, 2, 3, 4, 101) == ["3", "11", "5", "6", ""]

    FMECAS.edit(workspace, key, [CellEdit(101, "severity", None, "9")])
    select_cell(page, 1, SEVERITY)
    type_down(page, "4")
    expect(page.get_by_role("button", name="Save mine anyway")).to_be_visible()
    settle(page)
    assert severities(101) == ["9"]
    page.get_by_role("button", name="Save mine anyway").click()
    expect(page.get_by_role("button", name="Save mine anyway")).to_be_hidden()
    expect(page.get_by_text("Rows 101 to 200 of 5,000")).to_be_visible()
    assert severities(101) == ["4"]
