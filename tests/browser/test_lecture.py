from playwright.sync_api import expect

from explorer.lessons import LESSONS
from explorer.site.slides import places
from tests.browser.app import in_both_browsers, link

IN_VIEW = """() => [".ox-slide h2", ".ox-next", ".lesson-prose", ".ox-strip", ".ox-narration"]
  .map((part) => document.querySelector(part))
  .map((node) => node.getBoundingClientRect()).every((box) => box.top >= 0 && box.bottom <= innerHeight)"""


def title(place):
    slug, key = place.split("/")
    return LESSONS[slug].text(LESSONS[slug].part(key)).title


@in_both_browsers
def test_a_clicker_walks_steps_parts_and_lessons_without_leaving_the_full_screen(visit):
    first = next(place for place in places() if place.startswith("adaptive/"))
    before = places()[places().index(first) - 1]
    app = visit("tour?lesson=adaptive")
    heading, keys = app.page.locator(".ox-slide h2"), app.page.keyboard
    app.button("Present").click()
    keys.press("Home")
    keys.press("PageUp")
    expect(heading).to_have_text(title(before))
    assert app.settle().step == app.page.evaluate("document.querySelector('.ox-host').player.last")
    keys.press("PageDown")
    expect(heading).to_have_text(title(first))
    app.settle().press("Home", "PageDown", "ArrowRight")
    assert app.step == 2 and app.page.evaluate(IN_VIEW)
    app.press("End", "ArrowRight")
    expect(heading).to_have_text(title(places()[places().index(first) + 1]))
    assert app.page.evaluate("document.fullscreenElement?.matches('.ox-presenting')")


def test_a_refused_value_is_named_and_the_last_figure_stays(visit):
    app = visit("tour?lesson=hardness&view=schedules&numbers=2,3,4")
    total = app.fact("Total A").inner_text()
    app.button("Present").click()
    app.type("Numbers to split", "2, x")
    expect(app.player.get_by_role("alert")).to_contain_text("whole numbers")
    expect(app.fact("Total A")).to_have_text(total)
    assert app.page.evaluate("Boolean(document.fullscreenElement)")


@in_both_browsers
def test_play_is_two_keys_away_and_a_list_is_one_stop(app):
    keys = app.page.keyboard
    keys.press("Tab")
    keys.press("Enter")
    expect(app.button("Play")).to_be_focused()
    lines = app.page.locator(".ox-code button")
    assert app.page.locator(".ox-code button[tabindex='0']").count() == 1 < lines.count()
    lines.first.press("ArrowDown")
    keys.press("Enter")
    expect(lines.nth(1)).to_have_attribute("aria-pressed", "true")
    assert app.player.get_attribute("data-depth") == "0"


def test_a_link_to_compare_keeps_both_runs_and_the_step(visit):
    app = visit(f"compare{link('sample=cars', '0.3', 'grid2', 'worst', 4)}&b.eps=0.6&b.algorithm=greedy")
    titles = app.page.locator(".ox figcaption")
    expect(titles).to_contain_text(["Grid, factor 2 · ε = 0.3", "Algorithm 4: greedy · ε = 0.6"])
    assert app.step == 4
    app.select("Oracle", "Stretches", app.main)
    app.press("Home", "ArrowRight", "ArrowRight")
    shown = titles.all_inner_texts()
    app.button("Copy a link to this step").click()
    app.open(app.page.get_by_label("Link to this step", exact=True).input_value().removeprefix(app.base))
    assert (titles.all_inner_texts(), app.step) == (shown, 2)
    app.page.goto(f"{app.base}compare?sample=cars&compare=sweep&sweep=0.7,0.9")
    expect(app.main.get_by_role("textbox", name="Values of ε")).to_have_value("0.7,0.9")
