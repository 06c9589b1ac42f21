import pytest
from playwright.sync_api import expect

from tests.browser.app import link
from tests.browser.test_player import RANGES

# The opaque colours that fill at least a hundredth of a canvas.
COLOURS = """(canvas) => {
  const counts = new Map();
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let i = 0; i < data.length; i += 4) {
    const colour = "#" + [...data.slice(i, i + 3)].map((part) => part.toString(16).padStart(2, "0")).join("");
    if (data[i + 3] === 255) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  }
  return [...counts].filter(([, count]) => count > data.length / 400).map(([colour]) => colour);
}"""


def eps_field(app):
    return app.sidebar.get_by_role("textbox", name="Tolerance ε")


def pull(app, symbol, down):
    x, y = app.centre(app.knob(symbol))
    app.hold((x, y), (x, y + down))


def test_the_run_follows_s_delta_eps_and_a_point_while_they_are_held(visit):
    app = visit(link(oracle="stretch", step=48))
    remark, variables = app.page.locator(".ox-remark"), app.page.locator(".ox-variables")
    ranges, answer = app.plot(RANGES), app.narration.inner_text()

    pull(app, "S", 60)
    expect(remark).to_contain_text("If query 11 had asked 30")
    assert app.step == 48 and app.narration.inner_text() != answer
    assert app.drawn().count("band") == 1 and app.plot(RANGES) == ranges
    app.page.mouse.up()
    app.click("Take it back")
    assert app.narration.inner_text() == answer

    pull(app, "δ", -6)
    expect(variables).not_to_contain_text("0.087757")
    eps = app.page.locator(".ox-slider strong").inner_text()
    assert float(eps) > 0.4 and eps_field(app).input_value() == "0.4"
    app.page.mouse.up()
    expect(eps_field(app)).to_have_value(eps)
    assert app.settle().step == 48

    app.press("End")
    before = len(app.points("kept")[0])
    pull(app, "ε", -35)
    assert len(app.points("kept")[0]) > before
    expect(app.narration).to_contain_text("Done")
    app.page.mouse.up()
    expect(eps_field(app)).not_to_have_value(eps)
    app.settle()

    app.hold(app.pixel(500, 200), app.pixel(450, 15))
    assert app.points("kept") == (pytest.approx([450], abs=8), pytest.approx([15], abs=0.3))
    expect(app.fact("Points")).not_to_have_text("1")
    app.page.mouse.up()
    expect(app.fact("Points")).to_have_text("1")
    expect(app.narration).to_contain_text("Done: 1 point")


def test_a_lesson_follows_keys_and_a_finger_and_its_handout_needs_no_server(visit, tmp_path):
    app = visit("tour?lesson=one-query", has_touch=True)
    answers = app.fact("DualRestrict may answer")
    legend = app.page.locator(".ox-legend rect").evaluate_all("all => all.map((r) => r.getAttribute('fill'))")
    painted = app.page.locator(".ox-under").evaluate(COLOURS)
    assert len(set(painted) & set(legend)) == 2 and set(painted) <= {*legend, "#d55e00"}

    for _ in range(14):
        app.knob("S").press("ArrowDown")
    expect(answers).to_have_text("h, NO")
    app.settle()
    expect(app.knob("S")).to_be_focused()

    ring = app.page.get_by_role("application")
    ring.press("PageUp")
    expect(app.page.get_by_role("tooltip")).to_contain_text("f₁ = 82")
    ring.press("Shift+ArrowDown")
    ring.press("Shift+ArrowDown")
    expect(answers).to_have_text("h")
    expect(app.button("Put the points back")).to_be_visible()
    app.settle()

    cdp = app.page.context.new_cdp_session(app.page)
    for kind, place in (("touchStart", (10, 95)), ("touchMove", (10, 60)), ("touchMove", (12, 20))):
        x, y = app.pixel(*place)
        cdp.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    expect(answers).to_have_text("a")
    cdp.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    app.settle().click("Put the points back")
    expect(answers).to_have_text("h, NO")

    app.open("tour?lesson=covering&view=offers")
    handout = tmp_path / "figure.html"
    handout.write_bytes(app.download("The figure (HTML)").read_bytes())
    page = visit("", base=handout.as_uri(), offline=True)
    covered = page.fact("It covers, one-exact")
    before = covered.inner_text()
    pull(page, "ε", 60)
    expect(covered).not_to_have_text(before)
    expect(page.page.get_by_role("application")).to_be_hidden()
