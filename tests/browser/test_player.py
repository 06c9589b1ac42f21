import pytest
from playwright.sync_api import expect

from oneexact_core.runs import library
from oneexact_core.runs.answering import CHOICES
from tests.browser.app import in_both_browsers, link

RANGES = "[plot._fullLayout.xaxis.range, plot._fullLayout.yaxis.range]"

COLLISIONS = """() => document.querySelector(".ox-host").player.panels.flatMap(({ layers }) => {
  const names = layers.filter(({ layer }) => ["name", "place"].includes(layer.style));
  const boxes = names.flatMap(({ placed }) => placed.map(({ box }) => box));
  const lost = names.filter(({ placed, count }) => placed.length < count);
  const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
  return [...lost, ...boxes.filter((a, i) => boxes.slice(i + 1).some((b) => meet(a, b)))];
}).length"""


def current_line(app):
    return int(app.page.locator(".ox-code [aria-current] span").inner_text())


def test_the_first_page_explains_itself_and_fits_a_projector(app):
    expect(app.main).to_contain_text("one-exact ε-Pareto set")
    box = app.player.bounding_box()
    assert box["y"] + box["height"] <= 768
    assert app.step == 0


@in_both_browsers
def test_stepping_keeps_code_variables_words_and_plot_together(app):
    app.page.keyboard.press("ArrowRight")
    assert (app.step, current_line(app)) == (1, 2)
    app.press("ArrowRight", "ArrowRight")
    expect(app.narration).to_contain_text("Query 1: find the best price")
    assert current_line(app) == 5
    assert "band" in app.drawn() and "empty" not in app.drawn()
    app.button("Step forward").click()
    expect(app.page.locator(".ox-variables")).to_contain_text("(500, ")
    assert {"empty", "answer"} <= set(app.drawn())
    app.press("ArrowLeft")
    assert "empty" not in app.drawn()
    app.press("End")
    expect(app.narration).to_contain_text("Covered, checked point by point")
    assert {"kept", "discarded", "covered"} <= set(app.drawn())
    app.press("Home")
    assert app.step == 0
    app.page.get_by_role("slider", name="Step").fill("40")
    assert app.step == 40
    app.page.get_by_role("slider", name="Step").fill("46")
    expect(app.narration).to_contain_text("S becomes 48.681")
    assert "48.68" in app.plot("plot.layout.shapes.find((shape) => shape.name === 'query').path")
    app.pick("Generate")
    app.select("Generator", "a grid at its worst")
    expect(app.narration).to_contain_text("Grid, factor 4")


def test_play_pause_and_speed(app):
    app.press("Space")
    expect(app.button("Pause")).to_be_visible()
    app.press("Space")
    paused = app.step
    app.page.wait_for_timeout(1300)
    assert 0 < paused == app.step
    app.page.get_by_label("Speed").select_option("16")
    app.button("Play").click()
    expect(app.narration).to_contain_text("Done")
    expect(app.button("Play")).to_be_visible()


def test_zoom_survives_steps_and_view_switches_ask_nothing_of_the_server(app):
    sent = []
    cdp = app.page.context.new_cdp_session(app.page)
    cdp.send("Network.enable")
    cdp.on("Network.webSocketFrameSent", lambda frame: sent.append(frame["response"]["opcode"]))
    whole = app.plot(RANGES)
    app.drag(app.pixel(600, 150), app.pixel(1500, 50))
    expect(app.button("Reset zoom")).to_be_visible()
    zoomed = app.plot(RANGES)
    app.press(*["ArrowRight"] * 9)
    assert whole != zoomed == app.plot(RANGES)
    app.button("Reset zoom").click()
    assert app.plot(RANGES) == whole
    app.page.get_by_label("log f₂").uncheck()
    assert app.plot("plot._fullLayout.yaxis.type") == "linear"
    cloud = app.page.locator(".ox-still")
    assert cloud.evaluate("canvas => canvas.width") > 0
    app.page.get_by_label("Hide unrevealed").check()
    assert cloud.evaluate("canvas => canvas.width") == 0 and "seen" in app.drawn()
    assert 2 not in sent


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_the_band_glides_unless_motion_is_reduced(visit, motion, glides):
    app = visit(link(oracle="stretch", step=4), reduced_motion=motion)
    moving = app.page.evaluate(
        """() => {
          document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
          return document.querySelector(".ox-plot").getAnimations({ subtree: true }).length;
        }"""
    )
    expect(app.narration).to_contain_text("S becomes")
    assert bool(moving) == glides


def test_hovering_a_point_at_the_end_names_its_cover(app):
    app.press("End")
    app.page.mouse.move(*app.pixel(500, 200))
    expect(app.page.get_by_role("tooltip")).to_contain_text("price = 500")
    expect(app.page.get_by_role("tooltip")).to_contain_text("covered by sea")


def test_breakpoints_and_the_query_log(app):
    app.page.get_by_role("button", name="Breakpoint on line 15").click()
    app.button("Play").click()
    app.page.get_by_label("Speed").select_option("16")
    expect(app.button("Play")).to_be_visible()
    assert current_line(app) == 15
    first = app.step
    app.press("Shift+ArrowRight", "Shift+ArrowLeft")
    assert app.step == first
    app.page.get_by_role("button", name="Breakpoint on line 15").click()
    app.button("Breakpoints").click()
    for label, words in (
        ("the oracle says NO", "says NO"),
        ("a point is kept", "Keep"),
        ("a point is discarded", "Discard"),
    ):
        app.press("Home")
        app.page.get_by_label(label).check()
        app.button("Run to the next breakpoint").click()
        expect(app.narration).to_contain_text(words)
        app.page.get_by_label(label).uncheck()
    app.button("Queries").click()
    app.page.locator(".ox-log button").nth(3).click()
    app.press("ArrowLeft")
    expect(app.narration).to_contain_text("Query 4")


@pytest.mark.parametrize(
    ("sample", "oracle", "words"),
    [
        ("freight", "faulty-overshoot", "may go only to"),
        ("freight", "faulty-suboptimal", "within the budget and has"),
        ("freight", "faulty-early-no", "said NO for S = "),
        ("timestamps", "faulty-float", "within the budget and has"),
    ],
)
def test_the_referee_leads_to_the_first_violation(regular, sample, oracle, words):
    app = regular
    app.select("Sample", library.samples()[sample][1].title)
    app.select("Oracle", CHOICES[oracle].title)
    assert app.page.locator(".ox-ticks i").count() > 0
    app.button("First violation").click()
    expect(app.narration).to_contain_text(words)
    assert "witness" in app.drawn()
    assert app.narration.evaluate("node => node.scrollHeight <= node.clientHeight + 1")
    first = app.step
    app.button("Breakpoints").click()
    app.page.get_by_label("the referee objects").check()
    app.press("Home", "Shift+ArrowRight")
    assert app.step == first
    expect(app.main).to_contain_text("No guarantee holds")


def test_predict_waits_for_a_guess_and_explains(app):
    app.go("Games")
    app.pick("Predict")
    app.click("Start with Algorithm 2")
    expect(app.page.get_by_label("Predict", exact=True)).to_be_checked()
    app.press(*["ArrowRight"] * 12)
    expect(app.narration).to_contain_text("kept or discarded?")
    waiting = app.step
    app.press("k")
    expect(app.narration).to_contain_text("No: it is discarded")
    expect(app.narration).to_contain_text("the same price")
    assert app.step == waiting + 1


def test_presentation_mode_fills_the_screen_and_follows_a_clicker(app):
    size = "node => parseFloat(getComputedStyle(node).fontSize)"
    small = app.narration.evaluate(size)
    app.button("Present").click()
    app.page.wait_for_function("document.fullscreenElement")
    assert app.player.bounding_box()["width"] >= 1366
    assert app.narration.evaluate(size) > 1.3 * small
    for key in ("PageDown", "PageDown", "PageUp"):
        app.page.keyboard.press(key)
    assert app.step == 1
    app.page.keyboard.press("Escape")
    expect(app.page.locator(".ox-presenting")).to_have_count(0)


def test_controls_have_names_and_a_visible_focus(app):
    unnamed = app.player.evaluate(
        """root => [...root.querySelectorAll("button, input, select")].filter(
             (c) => !(c.ariaLabel || c.closest("label")?.textContent || c.textContent)).length"""
    )
    assert unnamed == 0
    assert app.narration.get_attribute("aria-live") == "polite"
    app.press("Tab")
    assert app.page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"


def test_three_objectives_show_boxes_beside_cells(visit):
    app = visit(link("sample=freight3", "0.6", "grid", step=9))
    assert "mesh3d" in app.plot("plot.data.map(trace => trace.type)")
    assert any(name.startswith("tone") for name in app.drawn(1))
    expect(app.page.locator(".ox-space .annotation")).to_contain_text("f₃: co2")
    widths = [app.plot("plot.clientWidth", index) for index in (0, 1)]
    app.button("Enlarge this panel").first.click()
    assert widths[1] < widths[0] < sum(widths) <= app.plot("plot.clientWidth")
    expect(app.sidebar).to_contain_text("algorithms cannot run here")
    app.sidebar.get_by_text("algorithms cannot run here").click()
    expect(app.sidebar.get_by_role("checkbox", name="Algorithm 2: adaptive")).to_be_disabled()
    expect(app.sidebar).to_contain_text("It needs exactly two objectives, and there are 3.")


def test_without_webgl_three_objectives_fall_back_to_pairs(app):
    app.page.add_init_script(
        """const real = HTMLCanvasElement.prototype.getContext;
           HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
             return kind.includes("webgl") ? null : real.call(this, kind, ...rest); };"""
    )
    app.open(link("sample=freight3", "0.6", "grid", step=9))
    expect(app.page.get_by_label("Vertical axis")).to_be_visible()
    assert "kept" in app.drawn()


def test_four_objectives_show_parallel_coordinates_and_a_chosen_pair(visit):
    app = visit(link("sample=laptops", "0.3", "grid", step=9))
    assert app.plot("plot.layout.xaxis.ticktext") == ["price", "weight", "battery", "speed"]
    app.page.get_by_label("Vertical axis").select_option("3")
    assert "speed" in app.plot("plot.layout.yaxis.title.text", 1)


def test_a_long_caption_gets_room_and_short_room_shows_only_whole_lines_of_code(visit):
    app = visit(link("sample=timestamps", oracle="faulty-float"))
    app.page.set_viewport_size({"width": 1000, "height": 540})
    app.button("First violation").click()
    expect(app.narration).to_contain_text("1800000000000041000")
    app.page.wait_for_function(
        "(n => n.scrollHeight <= n.clientHeight + 1)(document.querySelector('.ox-narration'))"
    )
    app.press("End")
    rows = app.page.locator(".ox-code").evaluate(
        """list => [...list.children].filter((row) => getComputedStyle(row).opacity > 0).map((row) =>
             [row.offsetTop - list.scrollTop, row.offsetHeight, list.clientHeight])"""
    )
    assert any(top < 0 for top, _, _ in rows)
    assert not any(top < edge - 2 and edge + 2 < top + size for top, size, end in rows for edge in (0, end))


def test_the_dark_theme_is_followed(visit):
    assert visit(color_scheme="dark").player.get_attribute("data-theme") == "dark"


@pytest.mark.parametrize(
    "sample",
    [
        "hill-town",
        "island-cables",
        "tugs-and-ships",
        "town-projects",
        "print-shop",
        "power-mix",
        "clinic-sites",
    ],
)
def test_each_family_pictures_the_current_answer(regular, sample):
    app = regular
    app.select("Sample", library.samples()[sample][1].title)
    picture = app.page.locator(".ox-picture")
    assert app.page.locator(".ox-code").evaluate("list => list.scrollHeight <= list.clientHeight")
    looks = [picture.screenshot()]
    for key in ("ArrowRight",) * 5, ("End",):
        app.press(*key)
        looks.append(picture.screenshot())
    assert len(set(looks)) == 3
    assert ("hill" in app.drawn(1)) == (sample == "hill-town")
    assert app.page.evaluate(COLLISIONS) == 0
    expect(app.narration).to_contain_text("Covered")
