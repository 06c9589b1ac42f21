"""Starting the Streamlit server."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from importlib import resources

from starlette.routing import BaseRoute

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


def routes() -> list[BaseRoute]:
    """What is served beside the pages, here and by streamlit_app.py."""
    from explorer.player import delivery
    from explorer.work import live

    return [live.ROUTE, delivery.ROUTE]


def serve(host: str, port: int | None, open_browser: bool, opening: Opening | None) -> None:
    """Runs in this process until Ctrl-C."""
    import streamlit as st
    from streamlit import cli_util
    from streamlit.web.server.server_util import get_url

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        # Only now is the port known.
        if open_browser:
            asyncio.get_running_loop().call_later(0.2, cli_util.open_browser, get_url("localhost"))
        yield

    global opening_files
    opening_files = opening
    options = OPTIONS | {"server.address": host} | ({"server.port": port} if port else {})
    with suppress(KeyboardInterrupt):
        st.App(SCRIPT, routes=routes(), lifespan=lifespan).run(config=options)
