"""Starting the dashboard's server."""

import errno
import os
import socket
import sys
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from threading import Timer
from typing import Any

import streamlit as st
from starlette.middleware import Middleware

from reliability.domain.errors import InputError
from reliability.domain.product import app_folder, data_folder
from reliability.domain.sharing import Sharing, is_loopback, load_sharing, sharing_file
from reliability.ui.guard import Guard

FIRST_PORT = 8501


def serve(*, host: str, port: int | None, open_browser: bool, announce: Callable[[str], None]) -> None:
    """Run until stopped, on ``port`` or else the first free one from 8501."""
    sharing = load_sharing()
    if sharing is None and not is_loopback(host):
        raise InputError(
            f"On {host} others could reach your data, so sign-in has to be set up first, "
            f"in {sharing_file()}. See “Sharing” in the manual."
        )
    # Colleagues' bookmarks and the sign-in provider both know a shared dashboard by its port.
    port = _choose_port(host, port or (FIRST_PORT if sharing else None))
    url = sharing.url if sharing else f"http://{f'[{host}]' if ':' in host else host}:{port}"
    hosts = list(dict.fromkeys(["127.0.0.1", "localhost", host, *([sharing.host] if sharing else [])]))

    @asynccontextmanager
    async def started(app: st.App) -> AsyncIterator[None]:
        announce(
            f"fieldrel is at {url}\nYour data are in {data_folder()}\nKeep this window open. Ctrl+C stops it."
        )
        if open_browser:
            Timer(0.5, webbrowser.open, [url]).start()
        yield

    script = app_folder() / "app.py"
    # Streamlit looks for its theme beside the program that it takes itself to be.
    sys.argv = [str(script)]
    app = st.App(script, secrets=_secrets(sharing), lifespan=started, middleware=[Middleware(Guard, hosts)])
    app.run(
        config={
            "server.address": host,
            "server.port": port,
            "server.allowedHosts": hosts,
            "server.corsAllowedOrigins": [url.rstrip("/")],
            "server.headless": True,
            "logger.hideWelcomeMessage": True,
            "logger.level": "warning",
        }
    )


def _secrets(sharing: Sharing | None) -> dict[str, Any]:
    if sharing is None or sharing.sign_in is None:
        return {}
    return {"auth": {**dict(sharing.sign_in), "redirect_uri": f"{sharing.url.rstrip('/')}/oauth2callback"}}


def _choose_port(host: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 100):
        if _is_free(host, port):
            return port
    raise InputError(
        f"Port {wanted or FIRST_PORT} is in use, perhaps by fieldrel already, or is reserved. "
        "Choose another with --port."
    )


def _is_free(host: str, port: int) -> bool:
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
        # A server that has just stopped lingers on POSIX. On Windows this option would share a live port.
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((host, port))
        except OSError as error:
            if isinstance(error, socket.gaierror) or error.errno == errno.EADDRNOTAVAIL:
                raise InputError(f"--host {host} is not an address of this computer.") from None
            return False
    return True
