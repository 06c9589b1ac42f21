"""One step of the player, from the key press to the next painted frame."""

import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.harness import Comparison, require
from benchmarks.stage import chromium, running_explorer, running_script

_STEPS = 41
_PAINTED = "const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));"
_OUR_STEPS = """async (count) => {
  PAINTED
  const times = [];
  while (times.length < count) {
    await new Promise((done) => setTimeout(done, 400));
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    await painted();
    times.push(performance.now() - start);
  }
  return times;
}""".replace("PAINTED", _PAINTED)
_RERUN_STEPS = """async (count) => {
  PAINTED
  const times = [];
  while (times.length < count) {
    await new Promise((done) => setTimeout(done, 400));
    const start = performance.now();
    document.querySelector("[data-testid=stButton] button").click();
    while (document.querySelector(".gtitle")?.textContent !== `step ${times.length + 1}`) await painted();
    times.push(performance.now() - start);
  }
  return times;
}""".replace("PAINTED", _PAINTED)


def _step_ms(page: Page, url: str, points: int, eps: str, step: int) -> float:
    page.goto(f"{url}?v=1&generator=convex&set.n={points}&eps={eps}&algorithm=adaptive&step={step}")
    page.wait_for_selector(".ox .main-svg", timeout=120_000)
    times = page.evaluate(_OUR_STEPS, _STEPS)
    require(
        page.locator(".ox").get_attribute("data-step") == str(step + _STEPS), "every key press made a step"
    )
    return float(statistics.mean(times))


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        with running_script(Path(__file__).with_name("rerun_app.py")) as peer:
            page.goto(peer.url)
            page.wait_for_selector(".gtitle", timeout=120_000)
            rerun = statistics.mean(page.evaluate(_RERUN_STEPS, _STEPS))
        with running_explorer() as server:
            for points, eps, step in (
                (2_000, "0.05", 10),
                (100_000, "0.05", 10),
                (2_000, "0.001", 2_000),
                (100_000, "0.005", 2_000),
            ):
                ours = _step_ms(page, server.url, points, eps, step)
                work = f"One player step, {points:,} points, from step {step:,}"
                yield Comparison(work, "a rerun with st.plotly_chart, 2,000 points", rerun, ours, "ms")
