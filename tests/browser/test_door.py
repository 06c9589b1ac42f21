from playwright.sync_api import expect

import oneexact_core
from tests.browser.app import in_both_browsers, link
from tests.explorer.command import SAMPLES


@in_both_browsers
def test_the_door_shows_a_finished_answer_that_follows_eps_and_leads_three_ways(visit):
    app = visit("?utm_source=mail")
    headline = app.page.locator("figcaption")
    expect(headline).to_have_text("90 offers, and these 8 stand in for all")
    x, y = app.centre(app.knob("ε"))
    app.drag((x, y), (x, y + 60))
    app.settle()
    eps = app.page.locator(".ox-slider strong").inner_text()
    size = len(oneexact_core.solve(SAMPLES / "freight.csv", eps=eps).points)
    assert size < 8
    expect(headline).to_contain_text(f"these {size} stand")
    for way, words in (
        ("Learn why it works", "Dominance"),
        ("Watch an algorithm", "Algorithm 2: adaptive, with ε = 0.4"),
        ("Use my data", "paste"),
    ):
        app.click(way)
        expect(app.page.locator("body")).to_contain_text(words)
        app.go("oneexact")


def test_a_link_leads_past_the_door_and_may_leave_out_eps_and_algorithm(visit):
    app = visit(link(oracle="stretch", step=7))
    assert app.step == 7 and "/start" not in app.page.url
    expect(app.open("?v=1&sample=freight").narration).to_contain_text("with ε = 0.4")
