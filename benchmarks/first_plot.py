"""A new visitor's wait, from navigation with an empty cache to the first frame that shows the plot."""

import statistics
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.harness import Comparison
from benchmarks.stage import chromium, running_explorer, running_script

_STARTS, _VISITS = 3, 2
_LINK = "?v=1&sample=freight&eps=0.4&algorithm=adaptive&oracle=stretch&step=7"
# As many points as the front door has, and nothing else.
_PEER = """\
import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Scatter(x=list(range(90)), y=[i * 37 % 90 for i in range(90)], mode="markers")))
"""
_WATCH = """window.firstPlot = new Promise((done) => {
  const watcher = new MutationObserver(() => {
    if (!document.querySelector(".scatterlayer .point, .ox-sheet[data-layers*=cloud]")) return;
    watcher.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(performance.now())));
  });
  watcher.observe(document, { subtree: true, childList: true });
  setTimeout(done, 60000, null);
});"""


def first_plot(browser: Browser, address: str) -> float:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.add_init_script(_WATCH)
        page.goto(address, wait_until="commit")
        milliseconds = page.evaluate("window.firstPlot")
    if milliseconds is None:
        raise SystemExit(f"No plot appeared at {address}")
    return float(milliseconds) / 1000


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    """The two servers take turns, so that a drift in the machine's speed meets both."""
    peer_first, peer_later, first, later, linked = ([] for _ in range(5))
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "one_chart.py")
        script.write_text(_PEER)
        # The browser's own start is not the page's.
        browser.new_page().close()
        for _ in range(_STARTS):
            with running_script(script) as peer:
                peer_first.append(first_plot(browser, peer.url))
                peer_later += [first_plot(browser, peer.url) for _ in range(_VISITS)]
            with running_explorer() as server:
                first.append(first_plot(browser, server.url))
                later += [first_plot(browser, server.url) for _ in range(_VISITS)]
                linked += [first_plot(browser, server.url + _LINK) for _ in range(_VISITS)]
    for work, theirs, ours in (
        ("the front door", peer_later, later),
        ("the front door, as soon as the server listens", peer_first, first),
        ("a link to a step of a run", peer_later, linked),
    ):
        yield Comparison(
            f"A new visitor's first plot: {work}",
            "a Streamlit page with one Plotly chart",
            statistics.median(theirs),
            statistics.median(ours),
            note=f"median of {len(ours)}, from {min(ours):.2f} to {max(ours):.2f} s",
        )
