"""The gate in front of what isn't a page: downloads, uploads, and connections from other sites."""

import json
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from reliability.domain.errors import InputError
from reliability.domain.sharing import load_sharing

_FILE_PATHS = ("/media/", "/_stcore/upload_file/")


class Guard:
    """ASGI middleware. Streamlit serves a download to anyone who has its address; this asks who they are."""

    def __init__(self, app: ASGIApp, hosts: Collection[str]) -> None:
        self.app = app
        self.hosts = hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        handler = self.app
        if scope["type"] == "websocket" and not self._from_this_site(HTTPConnection(scope)):
            handler = WebSocketClose(code=1008)
        elif scope["type"] == "http" and _is_file(scope) and not _is_admitted(HTTPConnection(scope)):
            handler = PlainTextResponse("Sign in to fieldrel first.", status_code=403)
        await handler(scope, receive, send)

    def _from_this_site(self, connection: HTTPConnection) -> bool:
        # Streamlit refuses other sites too, but first asks an outside service for this machine's address.
        origin = connection.headers.get("origin")
        return origin is None or urlsplit(origin).hostname in self.hosts


def _is_file(scope: Scope) -> bool:
    return any(path in scope["path"] for path in _FILE_PATHS)


def _is_admitted(connection: HTTPConnection) -> bool:
    try:
        sharing = load_sharing()
    except InputError:
        return False
    if sharing is None:
        return True
    if sharing.proxy is None:
        return sharing.admit_signed_in(_claims(connection)) is not None
    header = sharing.proxy.user_header
    return header is None or sharing.admit(connection.headers.get(header, "")) is not None


def _claims(connection: HTTPConnection) -> dict[str, object]:
    # Streamlit has no public reader for its sign-in cookie. Should this one go, downloads fail shut.
    from streamlit.web.server.starlette.starlette_server_config import USER_COOKIE_NAME
    from streamlit.web.server.starlette.starlette_websocket import _get_signed_cookie_with_chunks

    cookie = _get_signed_cookie_with_chunks(connection.cookies, USER_COOKIE_NAME)
    return dict(json.loads(cookie)) if cookie else {}
