from itertools import pairwise

from playwright.sync_api import expect

from explorer.lessons import LESSONS
from tests.browser.app import in_both_browsers

HARDNESS, FOLLOWING = LESSONS["hardness"], LESSONS["three-objectives"]
BOXES = "panels => panels.map((panel) => panel.getBoundingClientRect().toJSON())"


@in_both_browsers
def test_the_course_works_from_a_folder_without_a_network(visit, site):
    app = visit("index.html", base=site, offline=True)
    app.slide("Tolerance ε", "End")
    expect(app.page.locator("figcaption")).not_to_contain_text("these 8")
    expect(app.page.locator("footer")).to_contain_text("need the app")
    app.page.locator("a[href='hardness.html#view=schedules']").click()
    app.slide("Tolerance ε", "End")
    app.choose("Numbers to split", "2, 3, 4")
    values = {
        "view": "schedules",
        "numbers": "2, 3, 4",
        "eps": app.page.locator(".ox-slider strong").inner_text(),
    }
    assert values["eps"] == HARDNESS.part("schedules").sliders[0].options[-1]
    expected = dict(HARDNESS.exhibit(values).facts)["K"]
    expect(app.fact("K")).to_have_text(expected)
    expect(app.player).to_contain_text("you need the app")
    app.page.reload()
    expect(app.fact("K")).to_have_text(expected)

    app.page.locator(".site-parts a").last.click()
    heading = app.page.locator(".ox-slide h2")
    expect(heading).to_have_text(HARDNESS.text(HARDNESS.parts[-1]).title)
    app.settle().press("f", "End", "PageDown")
    expect(heading).to_have_text(FOLLOWING.text(FOLLOWING.parts[0]).title)
    assert app.page.evaluate("Boolean(document.fullscreenElement)")
    assert all(box["height"] > 350 for box in app.page.locator(".ox-panel").evaluate_all(BOXES))
    app.button("Exit").click()
    app.page.wait_for_url("**/three-objectives.html#view=*")


@in_both_browsers
def test_no_caption_of_a_proof_is_cut_off_and_on_a_phone_panels_stack(visit, site):
    app = visit("hardness.html#view=theorem-6", base=site)
    app.page.set_viewport_size({"width": 1024, "height": 768})
    app.press("f")
    for _ in range(app.page.evaluate("document.querySelector('.ox-host').player.last")):
        app.press("PageDown")
        expect(app.narration).to_have_js_property(
            "scrollHeight", app.narration.evaluate("n => n.clientHeight")
        )
    assert all(box["height"] > 350 for box in app.page.locator(".ox-panel").evaluate_all(BOXES))
    app.button("Exit").click()
    app.page.wait_for_function("!document.fullscreenElement")
    app.page.set_viewport_size({"width": 390, "height": 800})
    app.page.wait_for_function("document.querySelector('.ox-plot')._fullLayout.width < 390")
    boxes = app.page.locator(".ox-panel").evaluate_all(BOXES)
    assert len(boxes) > 1 and app.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert all(above["bottom"] <= below["top"] and above["width"] > 330 for above, below in pairwise(boxes))
