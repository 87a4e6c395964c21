from playwright.sync_api import expect

from tests.browser.harness import visit
from tests.browser.steps import upload_logs
from tests.support import field_data


def test_real_drives_go_from_the_uploader_to_their_mtbf(page, dashboard):
    upload_logs(page, dashboard, field_data("drives-2013.csv"))
    expect(page.get_by_text("29,072 rows read = 29,072 stored")).to_be_visible()

    visit(page, dashboard.url("mtbf", as_of="2013-12-31"))

    answer = page.get_by_role("heading", level=4).first
    expect(answer).to_contain_text("211,783")
    expect(answer).to_contain_text("201,827")
