"""A real dashboard on loopback, and a real browser to use it with."""

import os
import socket
import subprocess
import sys
import time
from urllib.parse import urlencode

from tests.support import ROOT

CHROMIUM = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE_SECONDS = 90


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Dashboard:
    def __init__(self, home, *arguments, command=(sys.executable, "-m", "reliability"), folder=ROOT):
        self.port = free_port()
        self.command = [*map(str, command), "--no-browser", "--port", str(self.port), *map(str, arguments)]
        self.home = home
        self.folder = folder

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()

    def start(self):
        environment = {**os.environ, "FIELDREL_HOME": str(self.home)}
        self.process = subprocess.Popen(
            self.command, cwd=self.folder, env=environment, stdout=subprocess.DEVNULL
        )
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return
            time.sleep(0.1)
        self.stop()
        raise RuntimeError("The dashboard did not start.")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def url(self, address="", **selection):
        return f"http://127.0.0.1:{self.port}/{address}?{urlencode(selection)}"


def settle(page):
    """Wait until the script has run and stayed idle, since one click can set off several runs."""
    idle = page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
    page.locator('[data-testid="stMain"] [data-testid="stElementContainer"]').first.wait_for(state="attached")
    quiet_looks = 0
    while quiet_looks < 4:
        page.wait_for_timeout(150)
        quiet_looks = quiet_looks + 1 if idle.count() else 0
        idle.wait_for()


def visit(page, url):
    page.goto(url)
    settle(page)
