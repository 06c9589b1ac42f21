import json
from contextvars import copy_context
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from explorer.work import previews
from explorer.work.answering import answer, taken_away
from explorer.work.presenting import present
from explorer.work.recipes import Generated, Setup, problem_of
from explorer.work.stopping import STOPPED
from oneexact_core import solve
from oneexact_core.runs import scouting
from oneexact_core.runs.running import Settings, run
from oneexact_core.space.points import known_within_bounds
from tests.core.runs.test_patience import Costly
from tests.core.truth import Case, random_case

TREES = Setup(Generated.of("tree-complete", nodes=6), Settings(Fraction(1, 1000)))


@pytest.fixture(autouse=True)
def eager_scout(monkeypatch):
    """The scout has a turn before every query, as it would in a long run."""
    for name, value in {"QUICK_SECONDS": 0, "_PAUSE_SECONDS": 0, "SHARE": 1000}.items():
        monkeypatch.setattr(scouting, name, value)


def watched(task, receive):
    context = copy_context()
    context.run(previews.RECEIVER.set, receive)
    try:
        return context.run(task, TREES)
    finally:
        STOPPED.clear()


@pytest.mark.parametrize(
    "recipe",
    [
        Generated.of("path-grid", side=5, objectives=3),
        Generated.of("random-items", items=10),
        Generated.of("random-jobs", jobs=5),
        Generated.of("matching-assignment", size=4),
        Generated.of("lp-blend", ingredients=6, nutrients=3),
        TREES.recipe,
    ],
    ids=lambda recipe: recipe.name,
)
def test_previews_leave_the_run_as_it_was_and_list_no_front(recipe, monkeypatch):
    settings, seen = Settings(Fraction(1, 10)), []
    alone, problem = run(problem_of(recipe), settings), problem_of(recipe)

    def watch(result):
        with monkeypatch.context() as patch:
            for listing in ("known_points", "front_outline"):
                patch.setattr(type(problem), listing, None)
            seen.append(previews.preview_of(result))

    assert run(problem, settings, watch=watch).points == alone.points
    assert json.loads(seen[-1].chart)["chosen"] and seen[-1].claim.startswith("Partial result. ")


def test_a_stopped_answer_is_drawn_and_saved_at_the_eps_that_it_has_proven():
    def stop_at_a_proof(preview):
        if "Covers" in preview.claim:
            STOPPED.set()

    shown = watched(answer, stop_at_a_proof)
    chart, reached = json.loads(shown.chart), dict(shown.facts)["Proven ε"]
    eps, problem = Fraction(reached.removesuffix(" %")) / 100, problem_of(TREES.recipe)
    everything = [x.values for x in known_within_bounds(problem)]
    assert eps > TREES.settings.eps and not shown.holds and shown.eps is None
    assert not Case.of(problem, eps, everything).uncovered([x.values for x in shown.points])
    assert chart["scales"][1]["allowance"] == f"within {reached}" and -1 not in chart["crowd"]["standIn"]
    claim = "Partial result. The run was cancelled. Covers every solution"
    assert shown.claim.startswith(claim) and watched(present, stop_at_a_proof).tally.partial.startswith(claim)
    assert claim in "".join(ElementTree.fromstring(taken_away(shown.run, "svg")).itertext())


def test_a_note_says_when_auto_has_given_up_on_exact_queries():
    case = random_case(3, most=12, reach=6)
    (note,) = previews.notes_on(solve(Costly(case.table(), 0), case.eps))
    assert "Exact queries proved hard" in note
    assert previews.notes_on(solve(case.table(), case.eps)) == ()
