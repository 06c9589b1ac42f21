"""A real server on loopback and a real browser, for benchmarks and browser tests."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Browser, Playwright, sync_playwright

_START_SECONDS = 90
# The shell is the lightest.
_CHROMIUMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run")


@dataclass(frozen=True)
class Server:
    port: int
    process: psutil.Process

    @property
    def url(self) -> str:
        return f"http://localhost:{self.port}/"

    def megabytes(self) -> float:
        """The resident size of the server and its workers."""
        total = 0
        for process in (self.process, *self.process.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 2**20


@contextmanager
def running(command: Sequence[str], port_flag: str, log: Path | None = None) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with Path(log or os.devnull).open("w") as output:
        process = subprocess.Popen([*command, port_flag, str(port)], stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + _START_SECONDS
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start: {log.read_text() if log else command}")
            time.sleep(0.02)
        yield Server(port, psutil.Process(process.pid))
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
        process.wait()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def running_explorer(*arguments: str, log: Path | None = None) -> Iterator[Server]:
    """ONEEXACT_COMMAND names another installation to run."""
    command = os.environ.get("ONEEXACT_COMMAND") or str(Path(sys.executable).with_name("oneexact"))
    with running([command, "explore", "--no-browser", *arguments], "--port", log) as server:
        yield server


@contextmanager
def running_script(script: Path) -> Iterator[Server]:
    """A peer: a plain Streamlit page."""
    options = ["headless=true", "address=127.0.0.1", "fileWatcherType=none"]
    flags = [f"--server.{option}" for option in options] + ["--browser.gatherUsageStats=false"]
    with running([sys.executable, "-m", "streamlit", "run", str(script), *flags], "--server.port") as server:
        yield server


@contextmanager
def chromium(driver: Playwright | None = None) -> Iterator[Browser]:
    """The Chromium or Chrome on the PATH, or the one that CHROMIUM names."""
    names = os.environ.get("CHROMIUM", _CHROMIUMS[0]), *_CHROMIUMS
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        raise RuntimeError("Chromium is needed. Install it, or set CHROMIUM to the browser's path.")
    with nullcontext(driver) if driver else sync_playwright() as playwright:
        # Without a graphics card, WebGL needs the software renderer.
        browser = playwright.chromium.launch(
            executable_path=path, args=[*_QUIET, "--enable-unsafe-swiftshader"]
        )
        try:
            yield browser
        finally:
            browser.close()
