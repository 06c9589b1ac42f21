import re

import pytest
from playwright.sync_api import expect

from explorer.lessons import LESSONS
from tests.browser.app import in_both_browsers
from tests.browser.test_player import COLLISIONS, RANGES

# For each lesson a part, a change to make, and the fact that must follow it.
CHANGES = {
    "covering": ("offers", ("slide", "Tolerance ε", "End"), "It covers, one-exact"),
    "price": ("sets", ("pick", "3"), "Smallest one-exact set"),
    "hardness": ("schedules", ("type", "Numbers to split", "2, 3, 4"), "Smallest set"),
    "adaptive": ("run", ("slide", "Scale q of the figure (1+ε = q⁸)"), "ε"),
    "three-objectives": ("instances", ("slide", "n"), "Smallest set of I₂"),
    "reductions": ("run", ("choose", "Reduction", "Matching, Algorithm 3"), "Inner queries"),
    "path-oracle": ("steps", ("slide", "Budget S", "End"), "Labels, rounded"),
}


@pytest.mark.parametrize("slug", CHANGES)
def test_a_lesson_follows_its_parameter_and_opens_in_the_main_page(regular, slug):
    key, (action, *arguments), fact = CHANGES[slug]
    app, lesson = regular, LESSONS[slug]
    app.go("Tour of the paper")
    app.select("Lesson", lesson.title)
    app.pick(lesson.text(lesson.part(key)).title)
    before, figure = app.fact(fact).inner_text(), app.page.locator(".ox-host").get_attribute("data-scene")
    getattr(app, action)(*arguments)
    expect(app.fact(fact)).not_to_have_text(before)
    expect(app.page.locator(".ox-host")).not_to_have_attribute("data-scene", figure)
    app.settle()
    assert slug != "adaptive" or app.page.evaluate(COLLISIONS) == 0
    app.click("Open in the explorer")
    expect(app.main).to_contain_text("Verifier: Covered")


def test_a_click_chooses_the_point_and_next_leads_on(visit):
    app = visit("tour?lesson=covering&view=offers")
    app.page.mouse.click(*app.pixel(500, 200))
    expect(app.narration).to_contain_text("costs 500")
    app.click("Next")
    expect(app.main).not_to_contain_text("Each dot is a freight offer")


@pytest.mark.parametrize("slug", ["factor-two", "three-objectives"])
def test_only_a_fine_query_tells_the_hidden_instance(visit, slug):
    app = visit(f"tour?lesson={slug}&view=game")
    app.choose("Zeros in the large value Z", "30")
    app.type("δ", "2e-30")
    app.click("Ask")
    expect(app.narration).to_contain_text("tells you nothing")
    app.type("δ", "1e-30")
    app.click("Ask")
    expect(app.narration).to_contain_text("now you can know")
    app.click("It is I₁" if "NO" in app.narration.inner_text() else "It is I₂")
    expect(app.narration).to_contain_text("Right: it was")


def test_the_oracle_is_refuted_and_then_pushes_algorithm_2_to_twice_the_smallest(visit):
    app = visit("games?game=oracle&clusters=1&seed=1")
    app.click("c")
    expect(app.narration).to_contain_text("c is wrong")
    app.page.mouse.click(*app.pixel(1, app.points("witness")[1][0]))
    expect(app.narration).to_contain_text("Query 2")
    for answer in ("d", "d", "NO"):
        app.click(answer)
    app.open(app.page.url.removeprefix(app.base))
    expect(app.main).to_contain_text("You reached twice the smallest size")
    expect(app.fact("Wrong answers")).to_have_text("1")


def test_a_hint_is_paid_for_in_queries(visit):
    app = visit("games?game=algorithm")
    assert app.page.locator(".ox-still").evaluate("canvas => canvas.width") == 0
    app.click("Ask")
    assert "witness" not in app.drawn()
    app.click("Hint")
    (x,), (y,) = app.points("witness")
    app.page.mouse.click(*app.pixel(x / 2, 1.02 * y))
    expect(app.fact("Your queries")).to_have_text("4")


@in_both_browsers
def test_a_proof_breaks_a_term_explains_itself_and_a_wrong_answer_is_refuted(visit):
    app = visit("tour?lesson=adaptive&view=four-factors")
    app.press("End")
    expect(app.narration).to_contain_text("3 ≤ 4 ✓")
    app.slide("Slack δ")
    expect(app.narration).to_contain_text("3 ≤ 2 ✗")
    assert app.narration.evaluate("node => node.scrollHeight <= node.clientHeight + 1")
    expect(app.page).to_have_url(re.compile("delta=0.11"))
    app.page.locator(".term").first.focus()
    expect(app.page.get_by_role("tooltip")).to_contain_text("Algorithm 2's query")
    app.open("tour?lesson=covering&view=question")
    app.click("a and d")
    expect(app.narration).to_contain_text("is wrong. c is too low")
    assert app.points("witness") == ([50], [50])


def test_a_slip_in_the_typed_numbers_can_be_mended(visit):
    app = visit("tour?lesson=hardness&view=theorem-6")
    app.type("Numbers to split", "two, 3")
    expect(app.main).to_contain_text("whole numbers from 1 to 9999")
    app.type("Numbers to split", "2, 3, 4")
    expect(app.fact("Can be halved")).to_have_text("no")


def test_two_runs_share_their_zoom_and_mark_the_first_difference(visit):
    app = visit("compare")
    app.select("Oracle", "Stretches", app.main)
    expect(app.button("First difference")).to_have_count(0)
    app.select("Oracle", "The constrained optimum", app.main)
    app.button("First difference").click()
    expect(app.narration).to_contain_text("differ here for the first time")
    whole = app.plot(RANGES, 1)
    app.drag(app.pixel(600, 150), app.pixel(1500, 50))
    expect(app.button("Reset zoom")).to_be_visible()
    assert whole != app.plot(RANGES, 1) == app.plot(RANGES, 0)


def test_the_sweep_plots_every_algorithm_against_the_smallest_size(visit):
    app = visit("compare")
    app.pick("Sweep over ε")
    app.type("Values of ε", "0.3, 0.6", app.main)
    chart = app.page.get_by_test_id("stPlotlyChart")
    for name in (
        "smallest possible",
        "Algorithm 3: alternating",
        "Grid, factor 2",
        "Queries",
        "Seconds",
        "0.6",
    ):
        expect(chart).to_contain_text(name)
    colours = chart.locator(".js-plotly-plot").evaluate(
        "plot => plot.data.filter((trace) => trace.showlegend).map((trace) => trace.line.color)"
    )
    assert len(set(colours)) == len(colours) > 7
