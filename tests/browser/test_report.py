from playwright.sync_api import expect

from tests.browser.harness import settle, visit
from tests.report.studies import pdf_pages, workbook_source


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.suggested_filename, started.value.path().read_bytes()


def test_downloading_issuing_and_presenting(case_study, dashboard, page):
    visit(page, dashboard.url("report"))
    name, content = download(page, "Draft PDF")
    assert name == "Switching product draft.pdf"
    assert "21 systems meet 0.999" in pdf_pages(content)[0]
    name, content = download(page, "Draft workbook")
    assert name == "Switching product draft.xlsx"
    assert "CHISQ.INV" in workbook_source(content)

    page.get_by_role("button", name="Issue this report").click()
    expect(page.get_by_text("Your company's name is not set")).to_be_visible()
    page.get_by_role("button", name="Issue it anyway").click()
    expect(page.get_by_text("was issued on")).to_be_visible()
    settle(page)
    name, content = download(page, "Issued PDF")
    assert name == "AR-0001 revision 1.pdf"
    assert page.locator("code").inner_text() in pdf_pages(content)[0]

    page.set_viewport_size({"width": 1024, "height": 768})
    page.get_by_role("link", name="Present in a meeting").click()
    expect(page.get_by_text("What if…")).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_have_count(0)
    expect(page.get_by_role("link", name="End the meeting")).to_be_in_viewport()
    repair = page.get_by_label("Hours to repair")
    repair.fill("100")
    repair.press("Enter")
    expect(page.get_by_text("22 systems meet 0.999")).to_be_visible()
