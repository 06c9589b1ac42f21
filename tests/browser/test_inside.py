from playwright.sync_api import expect

import explorer
import oneexact_core
from tests.browser.app import App, in_both_browsers, link


def arrive(app, depth):
    expect(app.player).to_have_attribute("data-depth", str(depth))


@in_both_browsers
def test_into_over_and_out_of_a_binary_search_and_a_link_to_a_step_inside(visit):
    app = visit(link(oracle="only-restrict"))
    stack, code = app.page.get_by_role("navigation", name="Call stack"), app.page.locator(".ox-code")
    expect(app.button("Step out")).to_be_disabled()
    app.press(*["ArrowRight"] * 6)
    asked = app.step
    expect(app.narration).to_contain_text("Query 2")
    app.button("Step into").click()
    arrive(app, 1)
    expect(stack).to_contain_text("Algorithm 2: adaptive, line 8")
    expect(stack).to_contain_text("DualRestrict(")
    expect(code).to_contain_text("mid ← halfway")
    app.page.get_by_role("button", name="Breakpoint on line 10").click()
    app.press("Shift+ArrowRight")
    expect(app.narration).to_contain_text("Go left")
    expect(app.page.locator(".ox-variables")).to_contain_text("low")
    assert "interval" in app.drawn() and "bar" in app.drawn(1)
    app.button("Step over").click()
    inside = app.step
    app.button("Copy a link to this step").click()
    address = app.page.get_by_label("Link to this step", exact=True).input_value()
    app.button("Close").click()
    app.press("u")
    arrive(app, 0)
    assert app.step == asked + 1
    expect(code).to_contain_text("repeat")
    for keys, lands in ((("End", "ArrowRight"), asked + 1), (("ArrowLeft",), asked)):
        app.press("ArrowDown")
        arrive(app, 1)
        app.press(*keys)
        arrive(app, 0)
        assert app.step == lands
    app.page.goto("about:blank")
    app.open(address.removeprefix(app.base))
    arrive(app, 1)
    assert app.step == inside
    stack.get_by_role("button").click()
    assert app.step == asked + 1


def test_a_notebook_steps_into_a_query_without_a_server(shared_context, tmp_path):
    run = oneexact_core.trace([(1, 90), (20, 30), (70, 1)], "1", algorithm="adaptive", oracle="only-restrict")
    notebook = tmp_path / "notebook.html"
    notebook.write_text(f"<meta charset=utf-8>{explorer.show(run)._repr_html_()}", "utf-8")
    app = App(shared_context, notebook.as_uri())
    app.page.goto(app.base)
    cell = app.page.frame_locator("iframe")
    cell.get_by_role("button", name="Step into").click()
    expect(cell.locator(".ox-code")).to_contain_text("Restrict²(mid)")
    cell.get_by_role("button", name="Step out").click()
    expect(cell.locator(".ox-narration")).to_contain_text("inner queries returns")
    app.page.close()
    assert app.faults == []
