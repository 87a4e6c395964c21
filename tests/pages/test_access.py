import pytest

from reliability.ui.navigation import PAGES
from tests.support import ROOT, page_text

PROXY = 'url = "https://reliability.example.com"\n[proxy]\nauthenticates = true\n'


def test_every_script_is_a_known_page():
    assert {script.stem for script in (ROOT / "pages").glob("*.py")} == PAGES.keys() - {""}


@pytest.mark.parametrize("address", PAGES)
def test_on_the_network_no_page_shows_anything_without_sign_in(open_page, case_study, listening_on, address):
    listening_on("0.0.0.0")
    app = open_page(address, workspace="My fleet")
    assert "shows no data" in page_text(app)
    assert [element.type for element in app.main.children.values()] == ["title", "error"]
    assert not app.sidebar.children


def test_the_operator_can_vouch_for_a_proxy(open_page, case_study, listening_on, home):
    listening_on("0.0.0.0")
    (home / "sharing.toml").write_text(PROXY, encoding="utf-8")
    assert "21 systems meet" in page_text(open_page(""))


@pytest.mark.parametrize(
    "settings", [PROXY + 'user_header = "X-Forwarded-Email"', PROXY + "secret-looking nonsense"]
)
def test_a_missing_header_or_broken_settings_shut_the_door(open_page, case_study, home, settings):
    (home / "sharing.toml").write_text(settings, encoding="utf-8")
    app = open_page("")
    assert [element.type for element in app.main.children.values()] == ["title", "error"]
    assert "nonsense" not in page_text(app)
