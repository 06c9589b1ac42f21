import json
from fractions import Fraction

import pytest

import oneexact_core
from explorer.player.payload import to_json
from explorer.scenes.build import scene_of
from explorer.scenes.differences import first_difference
from explorer.scenes.numerals import Numerals
from explorer.scenes.review import Review
from explorer.scenes.timeline import frozen_at
from explorer.work.describing import outline
from explorer.work.recipes import Shipped
from oneexact_core.runs import library


def steps_of(result):
    return scene_of(Review.of(result)).steps


def test_figure_4_is_told_with_its_own_numbers():
    steps = steps_of(
        oneexact_core.trace(oneexact_core.generate("figure-4"), algorithm="adaptive", oracle="stretch")
    )
    assert [step.say.split()[1] for step in steps if "kept" in step.tags] == ["x₃", "x₅", "x₈"]
    assert [step.quiz.kept for step in steps if step.quiz] == [False, False, True, True, False]
    assert all(step.say.endswith(".") and "{" not in step.say for step in steps)
    assert "so nothing with f₂ ≤ 4.3219 has f₁ below 2" in steps[4].say


@pytest.mark.parametrize("name", library.samples())
def test_every_sample_plays_with_every_algorithm_that_applies(name):
    for algorithm, offer in outline(Shipped(name)).algorithms.items():
        if "own" in offer.obstacles or (algorithm == "ordinary-grid" and name not in ("freight", "freight3")):
            continue
        review = Review.of(oneexact_core.trace(oneexact_core.sample(name), "1", algorithm=algorithm))
        assert review.verdict.covered is not False and not review.violations, algorithm
        steps = json.loads(to_json(scene_of(review)))["steps"]
        assert steps[-1]["say"].startswith("Done")


@pytest.mark.parametrize(
    ("points", "objectives"),
    [
        ([(3,), (5,)], "c1"),
        ([(0, 0)], "c1,c2"),
        ([(1, 0), (0, 7)], "c1,c2:max"),
        ([(-1e300, 1e300), (1e300, 1e-300), (1e300, 0)], "c1,c2"),
        ([(0, 0, 0, 0), (2, 5, 5, 0)], "c1,c2:max,c3,c4:max"),
    ],
)
def test_awkward_tables_make_a_scene(points, objectives):
    result = oneexact_core.trace(points, "100", objectives=objectives, algorithm="grid")
    assert "Covered" in json.loads(to_json(scene_of(Review.of(result))))["steps"][-1]["say"]


def test_nothing_feasible_is_a_plain_sentence():
    edges = [{"source": "s", "target": "m", "a": 1, "b": 1}, {"source": "t", "target": "m", "a": 1, "b": 1}]
    result = oneexact_core.trace(edges, "0.1", source="s", target="t")
    assert steps_of(result)[-1].say == result.problem.why_empty()


def test_an_unlisted_front_rests_on_certificates_and_says_so(monkeypatch):
    chain = oneexact_core.generate("doubling-chain", n=40)
    # Otherwise the clock would decide whether there is a second opinion.
    monkeypatch.setattr(type(chain), "plain_oracle", lambda self: None)
    scene = scene_of(Review.of(oneexact_core.trace(chain, "1", algorithm="greedy")))
    assert "certificates" in scene.steps[-1].say
    assert "only what the run revealed" in scene.footnote


def test_a_wrong_answer_voids_the_guarantee_even_if_the_set_covers():
    def one_too_many(budgets, delta):
        return (1, 10) if budgets[0] >= 9 else None

    review = Review.of(
        oneexact_core.trace(
            [(1, 10)], "0.1", algorithm="adaptive", oracle=oneexact_core.Oracles(dual_restrict=one_too_many)
        )
    )
    assert review.violations and review.guarantee is None


def test_the_first_difference_is_the_first_answer_that_differs():
    points = [(1, 100), (1, 99), (5, 10)]
    runs = [
        oneexact_core.trace(points, "0.2", algorithm="adaptive", oracle=o) for o in ("own", "own", "stretch")
    ]
    assert first_difference(runs[0], runs[1]) is None
    step, _ = first_difference(runs[0], runs[2]).steps
    assert "returns row 2" in steps_of(runs[0])[step].say and "returns row 1" in steps_of(runs[2])[step].say


@pytest.mark.parametrize("algorithm", ["adaptive", "alternating", "greedy"])
def test_the_budget_line_is_where_its_variable_says(algorithm):
    run = oneexact_core.trace(oneexact_core.sample("freight"), "0.4", algorithm=algorithm, oracle="stretch")
    scene = scene_of(Review.of(run))
    told = [(n, step) for n, step in enumerate(scene.steps) if step.say[1:].startswith(" becomes")]
    budgets = [(n, step) for n, step in told if step.say[0] in "SB"]
    assert len(budgets) > 8
    for number, step in budgets:
        (line,) = [mark for mark in frozen_at(scene.panels[0], number).marks if mark.style == "query"]
        exact = next(exact for name, _, exact in step.variables if name == step.say[0])
        assert line.at[0][step.say[0] == "S"] == float(Fraction(exact))


def test_captions_tell_apart_values_that_agree_in_many_digits():
    run = oneexact_core.trace(oneexact_core.sample("timestamps"), algorithm="adaptive")
    said = " ".join(step.say for step in steps_of(run))
    assert "e18" not in said and all(str(point.f1) in said for point in run.points)
    close = [Fraction("1.00000012"), Fraction("1.00000034")]
    text = Numerals([*close, Fraction(1, 3)]).text
    assert [text(n) for n in (*close, Fraction(1, 3))] == ["1.0000001", "1.0000003", "0.33333"]
    assert text(Fraction("1.00000013")) == "1.00000013"
