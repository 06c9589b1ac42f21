"""Dragging: from the pointer to the painted picture, and a whole class that drags at once."""

import http.client
import json
import random
import statistics
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.classroom import VISITORS
from benchmarks.harness import Comparison, require
from benchmarks.stage import Server, chromium, running_explorer
from benchmarks.visitor import figure_addresses

RUN = "v=1&generator=convex&set.n=100&eps=0.1&algorithm=adaptive&oracle=stretch"
_INSTANT, _INSTANT_MS = "the longest wait that feels instant", 100
_MOVES = 240
_CLASS_SECONDS = 20

# The pointer moves at every frame and waits for nothing. A move is served by the first painted picture
# that was asked for at or after it, so the wait behind an earlier request counts.
_DRAG = """async ([kind, count]) => {
  const { player } = document.querySelector(".ox-host"), [plane] = player.panels;
  const frame = () => new Promise(requestAnimationFrame);
  const corner = plane.frame.getBoundingClientRect();
  const knob = plane.grips.knobs.get(kind), slider = player.live.sliders.get("eps").input;
  const kept = plane.layers.find(({ layer }) => layer.style === "kept");
  const [x, y] = knob ? plane.grips.spotOf(knob.grip) : plane.pixel(kept.layer.at[kept.ranges[2][0]]);
  const send = (target, type, dx, dy) => target.dispatchEvent(new PointerEvent(type, {
    bubbles: true, clientX: corner.left + x + dx, clientY: corner.top + y + dy }));
  const moves = [], waits = [], numbers = new Map(), want = player.live.want.bind(player.live);
  player.live.want = (request) => (numbers.set(request, moves.length), want(request));
  player.root.addEventListener("followed", async ({ detail }) => {
    await frame();
    await new Promise((done) => setTimeout(done));
    while (waits.length < numbers.get(detail)) waits.push(performance.now() - moves[waits.length]);
  });
  send(kind === "slider" ? slider : knob ?? plane.frame, "pointerdown", 0, 0);
  for (let i = 1; i <= count; i++) {
    await frame();
    moves.push(performance.now());
    const swing = Math.sin(i / 19);
    if (kind === "slider") {
      slider.value = 21 + Math.round(14 * swing);
      slider.dispatchEvent(new Event("input"));
    } else if (knob) send(window, "pointermove", 0, { S: 60 * swing, δ: -5 - 5 * swing }[kind]);
    else send(window, "pointermove", 8 + 60 * Math.abs(Math.sin(i / 31)), 70 * swing);
  }
  while (player.live.busy) await frame();
  await new Promise((done) => setTimeout(done, 200));
  return [waits, player.complaint];
}"""


def _percentile(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20)[-1]


def _dragged(page: Page, server: Server, kind: str, step: int) -> list[float]:
    page.goto(f"{server.url}?{RUN}&step={step}")
    page.wait_for_selector(".ox .main-svg", timeout=120_000)
    with page.expect_response("**/figure/*"):
        page.locator(".ox").hover()
    page.wait_for_timeout(1500)
    waits, complaint = page.evaluate(_DRAG, [kind, _MOVES])
    require(len(waits) == _MOVES and not complaint, f"the picture followed every move of {kind}")
    return list(waits)


def post(port: int, address: str, body: bytes, **headers: str) -> tuple[int, bytes]:
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request("POST", f"/{address}", body, headers)
        response = connection.getresponse()
        return response.status, response.read()


@dataclass(frozen=True)
class Drag:
    """One student's: when each reply came and how long it took, and what went wrong."""

    waits: list[tuple[float, float]]
    faults: list[str]


def _drag(port: int, address: str, seconds: float, least: int) -> Drag:
    """As the player does: the next place is sent when the last picture has come. No two places are equal."""
    rng, drag, start = random.Random(address), Drag([], []), time.perf_counter()
    while (sent := time.perf_counter()) < start + seconds or len(drag.waits) < least:
        place = [rng.randrange(1_000, 10_000) for _ in range(2)]
        move = {"name": "point 7", "place": [[value, 0.5, "0"] for value in place]}
        status, reply = post(port, address, json.dumps({"values": {}, "move": move, "step": -1}).encode())
        drag.waits.append((sent - start, time.perf_counter() - sent))
        if status != 200 or f'"point 7":"{place[0]} {place[1]}"'.encode() not in reply:
            drag.faults.append(f"{status}: {reply[:80]!r}")
    return drag


def class_dragging(server: Server, seconds: float, least: int = 1) -> list[Drag]:
    with figure_addresses(server.port, RUN, VISITORS) as addresses, ThreadPoolExecutor(VISITORS) as hands:
        return list(hands.map(lambda address: _drag(server.port, address, seconds, least), addresses))


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with running_explorer() as server:
        with chromium() as browser:
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            for name, kind, step in (
                ("a point", "point", 999),
                ("ε", "slider", 999),
                ("the budget S", "S", 48),
                ("the band's edge δ", "δ", 48),
            ):
                waits = _dragged(page, server, kind, step)
                note = f"median {statistics.median(waits):.0f} ms"
                work = f"Dragging {name}, 100 points, 95th percentile"
                yield Comparison(work, _INSTANT, _INSTANT_MS, _percentile(waits), "ms", note=note)
        drags = class_dragging(server, _CLASS_SECONDS)
    require(not any(drag.faults for drag in drags), "every student got the picture that they asked for")
    waits = [wait for drag in drags for wait in drag.waits]
    early, late = (
        [took for when, took in waits if (when > _CLASS_SECONDS / 2) == half] for half in (False, True)
    )
    yield Comparison(
        f"{VISITORS} visitors all dragging, median wait in the second half",
        "the first half",
        statistics.median(early),
        statistics.median(late),
        note=f"{len(waits) / _CLASS_SECONDS:.0f} pictures a second, 95 % within {_percentile(late):.2f} s",
    )
