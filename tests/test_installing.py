"""The two ways to install, each tried from a folder that has nothing to do with the checkout."""

import os
import subprocess
import sys
import venv

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import CHROMIUM, PATIENCE_SECONDS, QUIET, Dashboard, visit
from tests.support import CASE_STUDY, ROOT, program

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


def wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    (built,) = folder.glob("fieldrel-*.whl")
    return built


def repository(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, repository])
def test_the_installed_command_writes_a_report_and_starts_the_dashboard(source, scripts, tmp_path, home):
    pip = [scripts / "python", "-m", "pip", "--quiet"]
    subprocess.run([*pip, "uninstall", "--yes", "fieldrel"], check=True)
    subprocess.run([*pip, "install", "--constraint", ROOT / "requirements.txt", source(tmp_path)], check=True)

    subprocess.run(
        [scripts / "fieldrel", "report", CASE_STUDY, "--output", "study.pdf"], cwd=tmp_path, check=True
    )
    assert (tmp_path / "study.pdf").read_bytes().startswith(b"%PDF")

    with (
        Dashboard(home, command=[scripts / "fieldrel"], folder=tmp_path) as dashboard,
        sync_playwright() as playwright,
    ):
        expect.set_options(timeout=1000 * PATIENCE_SECONDS)
        page = playwright.chromium.launch(executable_path=program(*CHROMIUM), args=QUIET).new_page()
        visit(page, dashboard.url())
        expect(page.get_by_role("button", name="Import my logs")).to_have_css(
            "background-color", "rgb(28, 95, 158)"
        )
        page.get_by_role("button", name="Open the demo fleet").click()
        expect(page.get_by_text("Needs attention")).to_be_visible()
        page.get_by_role("link", name="Configurations").first.click()
        expect(page.get_by_text("Look closer at")).to_be_visible()
