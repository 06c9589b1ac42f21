"""plotly.js on its way to the browser. It is most of what a new visitor waits for."""

import gzip
import threading
from functools import cache

import plotly
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from explorer.player.page import plotly_folder

PLOTLY_FILE = f"plotly-{plotly.__version__}.js"

_LOOPBACK = ("127.0.0.1", "::1")
_packing = threading.Lock()


@cache
def _script() -> bytes:
    return (plotly_folder() / "plotly.min.js").read_bytes()


@cache
def _packed() -> bytes:
    return gzip.compress(_script(), 6)


def _send(request: Request) -> Response:
    """Streamlit would pack it anew for each visitor. Here that is done once, and only for a network."""
    headers = {"cache-control": "public, max-age=31536000, immutable", "vary": "accept-encoding"}
    is_near = request.client and request.client.host in _LOOPBACK and "x-forwarded-for" not in request.headers
    if is_near or "gzip" not in request.headers.get("accept-encoding", ""):
        body, encoding = _script(), "identity"
    else:
        with _packing:
            body, encoding = _packed(), "gzip"
    # A named encoding also keeps Streamlit's middleware off the body.
    return Response(body, headers=headers | {"content-encoding": encoding}, media_type="text/javascript")


def announcing(app: ASGIApp) -> ASGIApp:
    """Has the browser fetch the script while Streamlit starts, and not behind a hundred files of widgets."""

    async def attend(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_link(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                if headers.get("content-type", "").startswith("text/html"):
                    headers.append("link", f"<{PLOTLY_FILE}>; rel=preload; as=script")
            await send(message)

        await app(scope, receive, send_with_link)

    return attend


# The page may be served under any base path.
ROUTE = Route(f"/{{base:path}}{PLOTLY_FILE}", _send)
