"""The explorer as a user handles it."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

_PATIENCE_MS = 60_000
expect.set_options(timeout=_PATIENCE_MS)

in_both_browsers = pytest.mark.parametrize("engine", ["chromium", "firefox"])

# Three times in a row, since a widget tells the server of a change a moment after it.
_SETTLED = """(count) => {
  const app = document.querySelector("[data-testid=stApp]");
  const idle = !app || (window.runIsOwed === false && app.dataset.testScriptState === "notRunning"
    && !app.querySelector("[data-testid$=Skeleton]"));
  const drawn = [...document.querySelectorAll(".ox-host")].every(
    (host) => host.loaded === host.latest?.identity && host.querySelector(".main-svg, .ox-message")
      && !host.querySelector("[aria-busy=true]"));
  count.quiet = idle && drawn ? count.quiet + 1 : 0;
  return count.quiet >= 3;
}"""
_PIXEL = """([x, y, index]) => {
  const plot = document.querySelectorAll(".ox-plot")[index], box = plot.getBoundingClientRect();
  const { xaxis, yaxis } = plot._fullLayout;
  return [box.left + xaxis._offset + xaxis.c2p(x), box.top + yaxis._offset + yaxis.c2p(y)];
}"""


def link(instance="sample=freight", eps="0.4", algorithm="adaptive", oracle="own", step=0):
    return f"?v=1&{instance}&eps={eps}&algorithm={algorithm}&oracle={oracle}&step={step}"


class App:
    def __init__(self, context, base):
        self.base, self.faults = base, []
        self.page = page = context.new_page()
        page.set_default_timeout(_PATIENCE_MS)
        page.add_init_script(path=Path(__file__).with_name("reruns.js"))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._note_request)
        self.player, self.narration = page.locator(".ox"), page.locator(".ox-narration")
        self.sidebar, self.main = page.get_by_test_id("stSidebar"), page.get_by_test_id("stMain")

    def _note_request(self, request):
        if not request.url.startswith((self.base, "data:", "blob:")):
            self.faults.append(f"request to {request.url}")

    def open(self, address, waits=True):
        self.page.goto(self.base + address)
        if not waits:
            return self
        self.page.locator(".ox .main-svg, .ox-message, .oa, .notice.error, .notice.info").first.wait_for()
        return self.settle()

    def settle(self):
        """Wait until the server has answered every change, and the answer is drawn."""
        self.page.wait_for_function(_SETTLED, arg={"quiet": 0}, polling=25)
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def click(self, name):
        self.button(name).click()
        self.settle()

    def pick(self, text):
        self.page.locator("label, button").filter(has_text=re.compile(f"^{re.escape(text)}$")).first.click()
        self.settle()

    def go(self, page):
        self.page.get_by_role("link", name=page).click()
        self.settle()

    def select(self, label, option, within=None):
        box = (within or self.sidebar).get_by_role("combobox", name=label)
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def choose(self, label, option):
        """In one of a lesson's lists."""
        self.page.locator(".ox-controls").get_by_label(label, exact=True).select_option(option)
        self.settle()

    def type(self, label, text, within=None):
        field = (within or self.sidebar).get_by_role("textbox", name=label, exact=True)
        field = field.or_(self.page.locator(".ox-controls").get_by_label(label, exact=True))
        field.fill(text)
        field.press("Enter")
        self.settle()

    def slide(self, label, key="ArrowRight"):
        self.page.get_by_role("group", name=label, exact=True).get_by_role("slider").press(key)
        self.settle()

    def upload(self, *paths):
        self.pick("Upload")
        if self.page.get_by_role("button", name="Other files").count():
            self.page.get_by_role("button", name="Other files").click()
        self.page.locator("input[type=file]").set_input_files(paths)
        expect(self.sidebar.locator(".notice").first).to_contain_text(paths[0].name)
        self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).click()
        return started.value.path()

    def press(self, *keys):
        self.player.focus()
        for key in keys:
            self.page.keyboard.press(key)

    @property
    def step(self):
        return int(self.player.get_attribute("data-step"))

    def fact(self, name):
        return (
            self.page.locator(".facts div").filter(has=self.page.get_by_text(name, exact=True)).locator("dd")
        )

    def plot(self, expression, index=0):
        """Evaluates an expression over `plot`, a panel's Plotly element."""
        return self.page.locator(".ox-plot").nth(index).evaluate(f"plot => {expression}")

    def drawn(self, index=0):
        """The styles that Plotly and the canvases show."""
        painted = (
            "[...plot.parentNode.querySelectorAll('.ox-sheet')].flatMap(c => c.dataset.layers.split(','))"
        )
        plotted = "[...plot.data, ...(plot.layout.shapes ?? [])].map(item => item.name)"
        return self.plot(f"[...{painted}, ...{plotted}]", index)

    def points(self, style):
        """The x and the y values now shown in one style."""
        traces = self.page.locator(".ox-host").evaluate("host => host.player.panels[0].exportable().data")
        return next((trace["x"], trace["y"]) for trace in traces if trace["name"] == style)

    def pixel(self, x, y, index=0):
        return self.page.evaluate(_PIXEL, [x, y, index])

    def knob(self, symbol):
        return self.page.locator(".ox-knob:visible").filter(has_text=symbol)

    def centre(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hold(self, start, end):
        """A drag that does not let go."""
        mouse = self.page.mouse
        mouse.move(*start)
        mouse.down()
        mouse.move(*end, steps=5)
        self.page.wait_for_function("!document.querySelector('.ox-host, #player').player.live.busy")

    def drag(self, start, end):
        self.hold(start, end)
        self.page.mouse.up()
