"""Sign-in against a mock OpenID Connect provider on loopback."""

import urllib.error
import urllib.request
from urllib.parse import urlsplit

import pytest
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from tests.browser.harness import Dashboard, settle, visit

SETTINGS = """
url = "http://127.0.0.1:{port}"
editors = ["quality@example.com"]
viewers = ["@example.com"]

[sign_in]
server_metadata_url = "http://localhost:{provider}/.well-known/openid-configuration"
client_id = "fieldrel"
client_secret = "known to the mock"
cookie_secret = "a test's secret of more than thirty-two characters"
"""


@pytest.fixture
def shared(browser, home, case_study):
    dashboard = Dashboard(home)
    with run_server_in_thread() as provider:
        settings = SETTINGS.format(port=dashboard.port, provider=provider.server_port)
        (home / "sharing.toml").write_text(settings, encoding="utf-8")
        with dashboard:
            yield dashboard


def sign_in(page, email):
    page.get_by_role("button", name="Sign in").click()
    page.get_by_placeholder("sub").fill(email)
    page.get_by_role("button", name="Authorize").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def sign_out(page):
    page.get_by_role("button", name="Sign out").click()
    end_session = page.get_by_role("button", name="End session")
    expect(end_session.or_(page.get_by_role("button", name="Sign in"))).to_be_visible()
    if end_session.count():
        end_session.click()


def copy_study(page, shared):
    visit(page, shared.url("configurations"))
    page.get_by_text("Edit", exact=True).click()
    page.get_by_role("tab", name="Copy, export or delete").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Study file").first.click()
    address = download.value.url
    assert page.request.get(address).ok
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address)
    page.get_by_role("button", name="Make a copy").click()
    settle(page)


def test_strangers_see_nothing_viewers_change_nothing_and_editors_sign_their_work(page, shared, case_study):
    # The mock's own page asks a public site for a style sheet.
    page.route(
        lambda url: urlsplit(url).hostname not in ("127.0.0.1", "localhost"), lambda route: route.abort()
    )
    visit(page, shared.url("configurations", workspace="My fleet"))
    expect(page.get_by_text("Sign in to see this dashboard")).to_be_visible()
    assert "Switching product" not in page.content()

    sign_in(page, "stranger@example.org")
    expect(page.get_by_text("is not on this dashboard's list")).to_be_visible()
    assert "Switching product" not in page.content()
    sign_out(page)

    sign_in(page, "sales@example.com")
    copy_study(page, shared)
    expect(page.get_by_text("You can view this workspace but not change it")).to_be_visible()
    sign_out(page)

    sign_in(page, "quality@example.com")
    copy_study(page, shared)
    expect(page.get_by_text("Saved the study")).to_be_visible()
    with case_study.workspace.read() as database:
        signed = database.column("SELECT saved_by FROM documents WHERE kind = 'study' ORDER BY name")
    assert signed == ["tester", "quality@example.com"]
