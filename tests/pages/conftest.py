import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest

from reliability.ui.navigation import PAGES
from tests.support import ROOT


@pytest.fixture(autouse=True)
def listening_on():
    """Tells the pages which address their server has. AppTest opens no socket."""
    config.set_option("server.address", "127.0.0.1")
    return lambda address: config.set_option("server.address", address)


@pytest.fixture
def open_page():
    """Runs a page by its address, with a selection such as ``as_of="2025-01-01"``."""

    def run(address, **selection):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        app.query_params.update(selection)
        if address:
            app.switch_page(PAGES[address].script)
        app.run()
        assert not app.exception, app.exception
        return app

    return run
