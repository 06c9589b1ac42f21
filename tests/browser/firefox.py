"""The stock Firefox under Playwright, which drives it over WebDriver BiDi.

Playwright sets the colour scheme of every new context, and gives up if the browser lacks that command, as
Firefox ESR does. So it starts this file in Firefox's place, which passes all else on and answers that one.
"""

import asyncio
import json
import os
import re
import shlex
import shutil
import sys
from contextlib import contextmanager, suppress

from websockets import ConnectionClosed
from websockets.asyncio.client import connect
from websockets.asyncio.server import serve

# Firefox's own services stay off. With no look-up of names, it reaches nothing but localhost.
_QUIET = {
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "app.normandy.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}
_LACKING = "emulation.setMediaFeaturesOverride"
_LISTENING = "WebDriver BiDi listening on "
_PLAIN = {"max_size": None, "compression": None, "ping_interval": None}


@contextmanager
def firefox(playwright, folder):
    """The one on the PATH, or the one that FIREFOX names. `folder` is an empty one."""
    path = shutil.which(os.environ.get("FIREFOX", "firefox-esr")) or shutil.which("firefox")
    assert path, "Firefox is needed. Install it, or set FIREFOX to the browser's path."
    starter = folder / "firefox"
    starter.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, "-P", __file__, path])} "$@"\n')
    starter.chmod(0o700)
    browser = playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=starter,
        firefox_user_prefs=_QUIET,
        env={**os.environ, "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1", "HOME": str(folder)},
    )
    try:
        yield browser
    finally:
        browser.close()


async def _relay(command):
    process = await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE)
    while not (found := re.search(f"{_LISTENING}(.*)", line := (await process.stderr.readline()).decode())):
        print(line, end="", file=sys.stderr)
        if not line:
            return

    async def attend(driver):
        async def replies():
            with suppress(ConnectionClosed):
                async for message in browser:
                    await driver.send(message)
            await driver.close()

        async with connect(f"{found[1]}/session", proxy=None, open_timeout=60, **_PLAIN) as browser:
            replying = asyncio.create_task(replies())
            with suppress(ConnectionClosed):
                async for message in driver:
                    if (order := json.loads(message))["method"] == _LACKING:
                        await driver.send(json.dumps({"type": "success", "id": order["id"], "result": {}}))
                    else:
                        await browser.send(message)
            replying.cancel()

    # Like Firefox, it takes no connection from a web page.
    async with serve(attend, "127.0.0.1", 0, origins=[None], **_PLAIN) as relay:
        print(f"{_LISTENING}ws://127.0.0.1:{relay.sockets[0].getsockname()[1]}", file=sys.stderr, flush=True)
        await process.communicate()


if __name__ == "__main__":
    asyncio.run(_relay(sys.argv[1:]))
