import pytest

from reliability.analysis.examples import open_example
from reliability.analysis.workspaces import workspace_names
from reliability.domain.sharing import Visitor
from reliability.ui import access
from reliability.ui.navigation import PAGES
from tests.support import ROOT, labelled, page_text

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


@pytest.fixture
def viewer(monkeypatch):
    monkeypatch.setattr(access, "visitor", lambda: Visitor("sales@example.com", can_edit=False))


@pytest.mark.parametrize("address", ["", "import", "workspace"])
def test_a_viewer_has_no_way_to_make_fill_or_reset_a_workspace(open_page, viewer, address):
    open_example("case study")
    app = open_page(address, workspace="My fleet")
    assert "You can look and download here, but not" in page_text(app)
    assert not (app.button)
    assert not (app.file_uploader)
    assert not (app.text_input)
    assert not (app.error)
    assert labelled(app.selectbox, "Workspace").options == workspace_names() == ["Case study"]


def test_a_viewer_who_comes_first_leaves_no_workspace_behind(open_page, viewer):
    for address in ("", "workspace"):
        assert "nothing to look at yet" in page_text(open_page(address))
    assert workspace_names() == []


@pytest.mark.parametrize("address", ["review", "fmeca", "fmeda"])
def test_a_page_for_editing_tells_a_viewer_so(open_page, workspace, viewer, address):
    app = open_page(address)
    assert "You can look and download here, but not" in page_text(app)
    assert not app.error
