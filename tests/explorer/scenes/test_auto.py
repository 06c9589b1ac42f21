"""What auto does with two objectives is told truly: a descent, a change of algorithm, and a stop."""

from dataclasses import replace
from fractions import Fraction

import pytest

from explorer.scenes.build import scene_of
from explorer.scenes.review import Review
from explorer.scenes.timeline import frozen_at
from oneexact_core import generate, load, sample, solve, trace
from oneexact_core.space.events import Answer, Keep, Note
from tests.core.runs.test_patience import Costly

POINTS = [(i, Fraction(3600, i)) for i in (1, 2, 3, 4, 6, 10, 15, 20)]


def told(result):
    return [step.say for step in scene_of(Review.of(result)).steps]


@pytest.mark.parametrize("oracle", ["own", "only-constrained1"])
def test_each_step_of_a_descent_has_its_reason(oracle):
    says = told(trace(sample("freight"), "1.5", algorithm="descent", oracle=oracle))
    assert all(", " in say for say in says)
    assert "S becomes 73.2, just beyond x's 183.2 improved by 1+ε = 2.5" in " ".join(says)
    assert any("in case a solution ties" in say for say in says) == (oracle != "own")


def test_a_descent_under_a_familys_name_has_the_same_reasons():
    result = solve(generate("doubling-chain", n=4), "1", algorithm="search")
    assert "none covers more" in " ".join(told(result))


@pytest.mark.parametrize("easy", [0, 2])
def test_a_descent_that_turns_into_algorithm_2_is_told_as_both(easy):
    result = solve(Costly(load(POINTS), easy), "0.5")
    turn = 1 + next(i for i, event in enumerate(result.events) if isinstance(event, Note))
    says = told(result)
    before, after = " ".join(says[:turn]), " ".join(says[turn:])
    assert before.startswith("Greedy descent and then Algorithm 2") and "no cost" not in before
    assert before.count("none covers more") == easy and "none covers more" not in after
    assert ("just beyond" if easy else "rules nothing out") in says[turn + 2]
    assert "four such factors" in after and "clearly improved" in after


@pytest.fixture
def stopped():
    """Its points cover everything at ε = 1, where 0.1 was asked."""
    whole = solve(POINTS, "1", algorithm="descent")
    return replace(whole, eps=Fraction(1, 10), stopped="Time ran out.", proven=whole.tolerance)


def test_a_stopped_run_ends_on_what_it_has_proven(stopped):
    scene = scene_of(Review.of(stopped))
    end = frozen_at(scene.panels[0], len(scene.steps) - 1).marks
    assert stopped.partial_guarantee in scene.steps[-1].say and not any(step.alert for step in scene.steps)
    assert -1 not in next(mark for mark in end if mark.style == "cloud").covered_by
    floors = sorted(mark.at[0][1] for mark in end if mark.style == "covered")
    assert floors == sorted(float(point.f2 / 2) for point in stopped.points)


def test_a_wrong_answer_voids_what_a_stopped_run_has_proven(stopped):
    wrong = stopped.points[-1]
    events = list(stopped.events)
    first = next(i for i, event in enumerate(events) if isinstance(event, Answer))
    events[first : first + 2] = Answer(3, replace(events[first].call, answer=wrong)), Keep(5, wrong)
    assert "without a guarantee" in told(replace(stopped, events=tuple(events)))[-1]
