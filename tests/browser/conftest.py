import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.harness import CHROMIUM, PATIENCE_SECONDS, QUIET, Dashboard
from tests.support import program

expect.set_options(timeout=1000 * PATIENCE_SECONDS)


@pytest.fixture(scope="module")
def browser():
    executable = program(*CHROMIUM)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=QUIET)


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1366, "height": 900}) as context:
        context.set_default_timeout(1000 * PATIENCE_SECONDS)
        yield context.new_page()


@pytest.fixture
def dashboard(browser, home):
    with Dashboard(home) as running:
        yield running
