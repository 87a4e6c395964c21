"""Starting the dashboard's server."""

import os
import socket

from streamlit.web import cli as streamlit_cli

from reliability.domain.errors import InputError
from reliability.domain.product import app_folder

LOOPBACK = "127.0.0.1"
FIRST_PORT = 8501


def serve(*, port: int | None, open_browser: bool) -> None:
    """Run until stopped, on ``port`` or else the first free one from 8501."""
    streamlit_cli.main(
        [
            "run",
            str(app_folder() / "app.py"),
            f"--server.address={LOOPBACK}",
            f"--server.port={_choose_port(port)}",
            f"--server.headless={not open_browser}",
        ],
        prog_name="streamlit",
    )


def _choose_port(wanted: int | None) -> int:
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 100):
        if _is_free(port):
            return port
    raise InputError(f"Port {wanted or FIRST_PORT} is in use. Choose another with --port.")


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        # A server that has just stopped lingers on POSIX. On Windows this option would share a live port.
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError:
            return False
    return True
