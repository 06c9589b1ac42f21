"""plotly.js on its way to the browser. It is most of what a new visitor waits for."""

import gzip
import threading
from functools import cache

import plotly
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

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


# The page may be served under any base path.
ROUTE = Route(f"/{{base:path}}{PLOTLY_FILE}", _send)
