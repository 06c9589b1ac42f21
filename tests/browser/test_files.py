import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

import explorer
import oneexact_core
from benchmarks.stage import running_explorer
from oneexact_core.runs import saved
from tests.browser.app import link

SAMPLES = Path(__file__).parents[2] / "sample_data"
LABELS = ["<img src=x onerror=window.ran=1>", "</script><script>window.ran=1</script>", "**x**", "=SUM(A1)"]


@pytest.fixture
def hostile(tmp_path):
    path = tmp_path / "**labels**.csv"
    with path.open("w", newline="") as file:
        rows = [[label, 10 + i, 1000 // 3**i] for i, label in enumerate(LABELS)]
        csv.writer(file).writerows([["name", "<b>cost</b>", "**time**"], *rows])
    return path


def test_an_upload_with_chosen_columns_survives_every_switch(app):
    app.upload(SAMPLES / "laptops.csv")
    app.select("Exact objective", "speed")
    app.select("More is better in", "speed")
    app.page.keyboard.press("Escape")
    app.type("Tolerance ε", "0.1")
    app.select("Algorithm", "Algorithm 4")
    expected = oneexact_core.solve(SAMPLES / "laptops.csv", "0.1", objectives="speed:max,weight")
    expect(app.fact("Points")).to_have_text(str(len(expected.points)))
    app.pick("Sample")
    for page in ("Tour of the paper", "Games", "Explore"):
        app.go(page)
    app.pick("Upload")
    app.type("Tolerance ε", "0.1")
    expect(app.main).to_contain_text("Covers every solution exactly in speed")
    app.page.get_by_role("button", name="Download").click()
    rows = list(csv.reader(app.download("The set (CSV)").read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == [expected.problem.describe(point) for point in expected.points]


def test_pasted_cells_show_how_they_were_read_and_can_be_corrected(app):
    app.pick("Upload")
    app.main.get_by_role("textbox").fill("name\tprice\tdays\na\t1,250\t9\nb\t2,500\t3\nc\t\t1\n")
    app.page.keyboard.press("Control+Enter")
    expect(app.page.get_by_role("alert")).to_contain_text("--decimal")
    app.select("Decimal", "point", app.main)
    expect(app.page.get_by_role("alert")).to_contain_text("--drop-missing")
    app.main.get_by_text("Drop rows that lack a value").click()
    expect(app.main).to_contain_text("Dropped 1 of 3 rows")
    expect(app.page.locator(".oa-listing td:nth-child(2)")).to_have_text(["1250", "2500"])


def test_a_network_with_its_coordinates(app):
    app.upload(SAMPLES / "hill-town-streets.csv", SAMPLES / "hill-town-corners.csv")
    app.type("Source", "Harbour")
    app.type("Target", "nowhere")
    expect(app.page.get_by_role("alert")).to_contain_text("nowhere")
    app.type("Target", "Station")
    expect(app.page.locator(".oa-map")).to_be_visible()
    app.pick("Watch how it was found")
    app.press("End")
    assert "solution" in app.drawn(1)
    assert app.plot("plot.layout.yaxis.scaleanchor", 1) == "x"


def test_labels_stay_text_in_the_page_and_in_the_export_which_steps_offline(app, visit, hostile, tmp_path):
    app.upload(hostile)
    expect(app.page.locator(".oa-listing td:first-child .oa-cell")).to_have_text(LABELS)
    app.sidebar.get_by_text("A tolerance for each objective").click()
    expect(app.sidebar.get_by_test_id("stExpander").first).to_contain_text("**time**")
    assert app.page.locator(".oa img, .oa b").count() == 0
    app.pick("Watch how it was found")
    exported = tmp_path / "run.html"
    exported.write_bytes(app.download("The player (HTML)").read_bytes())
    expect(app.sidebar).to_contain_text("**labels**.csv")
    expect(app.main).to_contain_text("exactly in <b>cost</b> and within a factor of 1.1 in **time**")
    assert "'=SUM(A1)" in app.download("The set (CSV)").read_text("utf-8")
    for page in (app, visit("", base=exported.as_uri(), offline=True)):
        told = ""
        while "Done" not in told:
            page.press("ArrowRight")
            told += page.narration.inner_text()
        assert all(label in told for label in LABELS)
        expect(page.page.locator(".xtitle")).to_contain_text("<b>cost</b>")
        assert page.page.evaluate("window.ran") is None
        assert page.player.locator("img, b").count() == 0


def test_the_export_command_writes_a_page_that_steps_offline(visit, tmp_path):
    page = tmp_path / "run.html"
    command = [
        Path(sys.executable).with_name("oneexact"),
        "export",
        SAMPLES / "freight3.csv",
        "--eps",
        "0.6",
        "-o",
        page,
    ]
    subprocess.run(command, check=True)
    app = visit("", base=page.as_uri(), offline=True)
    app.press("End")
    expect(app.narration).to_contain_text("Covered")


def test_the_figure_saves_as_svg_and_png(visit):
    app = visit(link(step=30))
    svg = app.download("Save the figure as SVG").read_text("utf-8")
    assert svg.startswith("<svg") and "proven empty" in svg
    assert svg.count('class="point"') > 90
    assert app.download("Save the figure as PNG").read_bytes().startswith(b"\x89PNG")


def test_a_downloaded_run_and_instance_open_again(visit, tmp_path):
    app = visit(link(oracle="own"))
    app.press("End")
    told = app.narration.inner_text()
    files = [tmp_path / "run.json", tmp_path / "instance.json"]
    for file, name in zip(files, ("The run (JSON)", "The instance (JSON)"), strict=True):
        file.write_bytes(app.download(name).read_bytes())
    for file in files:
        assert json.loads(file.read_text())["version"] == saved.VERSION
        app.upload(file)
        assert ("saved run" in app.sidebar.inner_text()) == (file.name == "run.json")
        if file.name == "instance.json":
            app.select("Algorithm", "Algorithm 2")
            app.pick("Watch how it was found")
        app.press("End")
        expect(app.narration).to_have_text(told)


def crashing_run():
    points = [(1, 90), (2, 60), (4, 30), (8, 10)]

    def oracle(budgets, delta):
        return min(point for point in points[:3] if point[1] <= budgets[0])

    problem = oneexact_core.Blackbox(["cost", "time"], [(1, 8), (10, 90)])
    return oneexact_core.trace(problem, "0.1", oracle=oneexact_core.Oracles(dual_restrict=oracle))


def test_explore_opens_a_users_run_with_the_steps_before_its_crash(visit, tmp_path):
    oneexact_core.save(crashing_run(), tmp_path / "run.json")
    with running_explorer(str(tmp_path / "run.json")) as server:
        app = visit(base=server.url)
        expect(app.page.get_by_role("alert").first).to_contain_text("raised ValueError")
        app.press("End")
        assert app.points("kept")[0] == [1, 2]


def test_a_run_plays_inline_as_a_notebook_shows_it(app):
    app.page.goto("about:blank")
    app.page.set_content(explorer.show(crashing_run())._repr_html_())
    frame = app.page.frame_locator("iframe")
    frame.get_by_role("button", name="Go to the end").click()
    expect(frame.locator(".ox-narration")).to_contain_text("Partial result")


def test_a_link_restores_instance_settings_and_step(app, visit):
    app.pick("Generate")
    app.select("Generator", "Concave")
    app.type("n", "55")
    app.select("Algorithm", "Algorithm 3")
    app.select("Oracle", "at random")
    app.page.get_by_role("slider", name="Step").fill("17")
    app.button("Copy a link to this step").click()
    other = visit(app.page.get_by_label("Link to this step", exact=True).input_value().removeprefix(app.base))
    assert (other.step, other.narration.inner_text()) == (17, app.narration.inner_text())
    expect(other.sidebar.get_by_role("textbox", name="n", exact=True)).to_have_value("55")
    other.type("Tolerance ε", "0.3")
    assert other.step == 0
    other.open(other.page.url.removeprefix(other.base))
    expect(other.narration).to_contain_text("Algorithm 3: alternating, with ε = 0.3")


@pytest.mark.parametrize("address", [link(eps="1e999999999"), link(algorithm="<b>x</b>"), "?v=1&sample=fre"])
def test_a_damaged_link_gives_a_message_and_the_default_page(visit, address):
    app = visit(address)
    expect(app.page.get_by_role("alert")).to_contain_text("This link is damaged")
    expect(app.narration).to_contain_text("Algorithm 2: adaptive, with ε = 0.4")


def test_points_are_added_moved_and_deleted_on_the_plot(app):
    def best_kept():
        app.settle()
        return min(app.points("kept")[1])

    app.page.get_by_label("Edit points").check()
    app.page.mouse.click(*app.pixel(450, 16))
    expect(app.fact("Smallest possible")).to_have_text("1")
    assert best_kept() == pytest.approx(16, abs=0.3)
    app.drag(app.pixel(450, 16), app.pixel(1000, 15))
    expect(app.fact("Smallest possible")).to_have_text("3")
    assert best_kept() == pytest.approx(15, abs=0.3)
    app.page.mouse.click(*app.pixel(1000, 15), button="right")
    expect(app.fact("Smallest possible")).to_have_text("5")
    for size in "315":
        app.click("Undo")
        expect(app.fact("Smallest possible")).to_have_text(size)


def test_points_are_edited_in_the_grid(app):
    app.pick("Edit")
    grid = app.sidebar.get_by_test_id("stDataFrame").bounding_box()
    app.page.mouse.click(grid["x"] + grid["width"] - 40, grid["y"] + 50)
    app.page.wait_for_timeout(300)
    app.page.keyboard.press("Enter")
    app.page.locator("#portal textarea").fill("0.5")
    app.page.keyboard.press("Enter")
    app.settle()
    app.press("End")
    app.page.wait_for_function("document.querySelector('.ox-plot').layout.yaxis.range[0] < 0")
    app.press("End")
    assert 0.5 in app.points("kept")[1]


def test_long_work_shows_progress_and_cancels_to_a_partial_result(visit):
    app = visit(link("generator=convex&set.n=200000", "0.0001", "grid4", "stretch"), waits=False)
    expect(app.page.locator(".notice.info")).to_contain_text("queries")
    app.button("Cancel").click()
    expect(app.page.get_by_role("alert").first).to_contain_text("Partial result, without a guarantee")
    expect(app.main).to_contain_text("cancelled")
    expect(app.button("Run again")).to_be_visible()


def test_a_long_run_of_auto_sharpens_in_place_and_stops_with_the_eps_that_it_has_proven(visit):
    app = visit("?generator=tree-complete&set.nodes=40&set.costs=opposed&eps=0.0001&view=answer", waits=False)
    headline, figure = app.page.locator(".headline"), app.page.locator(".oa")
    expect(headline).to_contain_text("found so far, at ε")
    first, node = headline.inner_text(), figure.element_handle()
    expect(headline).not_to_have_text(first)
    assert node.evaluate("node => node.isConnected")
    app.button("Stop here").click()
    expect(app.page.get_by_role("alert")).to_contain_text("The run was cancelled. Covers every solution")
    expect(app.fact("Proven ε")).to_contain_text("%")
    expect(app.button("Run again")).to_be_visible()
    expect(figure).to_have_count(1)


def test_a_huge_set_is_announced_and_one_click_raises_the_floor(app, tmp_path):
    model = tmp_path / "mix.lp"
    model.write_text(
        "Minimize multi-objectives\n cost:\n  30 coal + 80 wind\n co2:\n  900 coal\n"
        "Subject To\n demand: coal + wind = 100\nEnd\n"
    )
    app.type("Tolerance ε", "10")
    app.upload(model)
    app.sidebar.get_by_role("textbox", name="Tolerance ε").fill("0.005")
    app.page.keyboard.press("Enter")
    warning = app.page.get_by_role("alert")
    expect(warning).to_contain_text("With floors of 900 in co2")
    app.button("Raise the floors").click()
    expect(app.sidebar.get_by_role("textbox", name="Floor of co2")).to_have_value("900")
    expect(warning).to_have_count(0)
    app.type("Tolerance ε", "10")
    expect(app.main).to_contain_text("only down to 900 in co2")


def test_a_run_too_long_to_watch_is_refused_or_condensed(visit):
    app = visit(link(eps="0.000001", algorithm="grid4"))
    expect(app.page.get_by_role("alert")).to_contain_text("Choose a larger ε")
    app.type("Tolerance ε", "0.002")
    expect(app.player).to_contain_text("Condensed")
