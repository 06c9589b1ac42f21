"""Starting the Streamlit server."""

import asyncio
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from importlib import resources
from typing import Any

from explorer.work.asking import Asked
from oneexact_core.formats.source import File, ReadOptions

UPLOAD_MEGABYTES = 50
SCRIPT = str(resources.files("explorer") / "app" / "main.py")

OPTIONS: dict[str, object] = {
    "browser.gatherUsageStats": False,
    # Without an address of its own, Streamlit would ask a public service for this machine's.
    "browser.serverAddress": "localhost",
    "server.headless": True,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": UPLOAD_MEGABYTES,
    "global.developmentMode": False,
    "runner.magicEnabled": False,
    # A full collection after every rerun costs several times as much as the rerun.
    "runner.postScriptGC": False,
    "client.toolbarMode": "viewer",
    "client.showErrorDetails": "none",
    "client.showErrorLinks": "false",
    # A grid's own export would let a label become a spreadsheet formula; ours does not.
    "client.disableDataExport": True,
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#b84f00",
    "theme.dark.primaryColor": "#d96b12",
}


@dataclass(frozen=True)
class Opening:
    """Files named on the command line. Every visitor starts with them as if they had uploaded them."""

    files: tuple[File, ...]
    family: str | None
    options: ReadOptions
    asked: Asked


opening_files: Opening | None = None


def additions() -> dict[str, Any]:
    """What the app has beside its pages, here and in streamlit_app.py."""
    from starlette.middleware import Middleware

    from explorer.player import delivery
    from explorer.work import live

    return {"routes": [live.ROUTE, delivery.ROUTE], "middleware": [Middleware(delivery.announcing)]}


def serve(host: str, port: int | None, open_browser: bool, opening: Opening | None) -> None:
    """Runs in this process until Ctrl-C."""
    import streamlit as st
    from streamlit import cli_util
    from streamlit.web.server.server_util import get_url

    from explorer.site.door import opening_scene

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        if not opening:
            # While the first browser loads Streamlit, the server has nothing else to do.
            threading.Thread(target=opening_scene, daemon=True).start()
        # Only now is the port known.
        if open_browser:
            asyncio.get_running_loop().call_later(0.2, cli_util.open_browser, get_url("localhost"))
        yield

    global opening_files
    opening_files = opening
    options = OPTIONS | {"server.address": host} | ({"server.port": port} if port else {})
    with suppress(KeyboardInterrupt):
        st.App(SCRIPT, lifespan=lifespan, **additions()).run(config=options)
