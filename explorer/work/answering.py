"""Answers, grades and staircases, made ready for a page."""

import hashlib
import pickle
from dataclasses import dataclass, replace
from fractions import Fraction

from explorer.answer import files
from explorer.answer.chart import Chart, along_outline
from explorer.answer.payload import to_json
from explorer.answer.words import headline, percent
from explorer.work.presenting import Frozen, reviewed
from explorer.work.previews import notes_on
from explorer.work.recipes import Files, Recipe, Setup, problem_of, saved_run
from explorer.work.stopping import stoppable
from oneexact_core.api import verify
from oneexact_core.checking.verdict import Verdict
from oneexact_core.runs.results import Method, Result
from oneexact_core.runs.running import staircase
from oneexact_core.runs.verifying import read_set
from oneexact_core.space.events import Keep
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet, known_within_bounds
from oneexact_core.space.problem import Problem
from oneexact_core.support import clock

# A member of a visitor's own set: a solution, or its place among those that the figure shows.
Pick = Solution | int
Facts = list[tuple[str, str]]

_OWN_SET = Method("custom", "A set of your own")


@dataclass(frozen=True)
class Answered:
    """`claim` is what can be said of the set, `holds` whether that is good news, and `check` how we know.

    `eps` is one that the set is known to reach.
    """

    headline: str
    facts: Facts
    claim: str
    holds: bool
    check: str
    chart: str
    points: tuple[Solution, ...]
    eps: Fraction | None
    notes: tuple[str, ...]
    stopped: str | None
    run: Frozen


def answer(setup: Setup) -> Answered:
    review = reviewed(setup)
    result, verdict = review.result, review.verdict
    if review.violations:
        result = replace(result, proven=None)
    facts = [("Points", f"{len(result.points):,}")]
    if review.guarantee and result.points:
        if bound := max(result.lower_bound or 0, verdict.smallest or 0) * result.method.one_exact:
            facts.append(("Lower bound", f"{bound:,}"))
        if result.tolerance.takes_eps:
            facts.append(("ε", percent(result.eps)))
    claim = review.guarantee or f"No guarantee holds for this run. Verifier: {verdict.message}"
    verifier = "Verifier:"
    if not result.complete:
        claim, verifier = result.partial_words, "Verifier, at the tolerance asked for:"
        facts += [("Proven ε", percent(result.proven_eps))] if result.proven_eps else []
    oracles = (f"{line.rstrip('.')}." for line in result.method.oracles)
    check = " ".join([f"Found by {result.method.title}.", *oracles, verifier, *verdict.lines()[:2]])
    return _answered(result, verdict, facts, claim, bool(review.guarantee), check)


def grade(setup: Setup, picks: tuple[Pick, ...]) -> Answered:
    """Against the question's tolerance. A size has none, and then the set is drawn at what it reaches."""
    problem, settings = problem_of(setup.recipe), setup.settings
    asked = settings.tolerance(problem) if settings else saved_run(setup.recipe).tolerance
    points = list({point.values: point for point in _picked(problem, picks)}.values())
    within, sized = ",".join(map(str, asked.named)), bool(settings and settings.size)
    problem.suggested_eps = None
    clock.report("Grading")
    with stoppable(None):
        verdict = verify(
            problem, points, None if sized else asked.eps, within=within, time_limit=setup.seconds
        )
    eps = (verdict.achieved_eps or Fraction(0)) if sized else asked.eps
    result = Result(problem, eps, _OWN_SET, tuple(Keep(0, point) for point in points), 0, within=asked.named)
    if not points:
        return _answered(
            result, None, [], "Pick or upload a set, to see how well it stands in for all.", True, ""
        )
    facts = [("Points", f"{len(points):,}")]
    facts.append(("Reaches ε", "none" if verdict.achieved_eps is None else percent(verdict.achieved_eps)))
    if verdict.smallest_at_achieved is not None:
        facts.append(("Smallest at that ε", f"{verdict.smallest_at_achieved:,}"))
    claim = verdict.grade or verdict.message
    if verdict.grade and not sized and verdict.achieved_eps is not None:
        claim += f" It {'meets' if verdict.covered else 'misses'} the tolerance in the sidebar."
    return _answered(result, verdict, facts, claim, bool(verdict.covered), " ".join(verdict.lines()))


def _picked(problem: Problem, picks: tuple[Pick, ...]) -> list[Solution]:
    places = [pick for pick in picks if isinstance(pick, int)]
    points = [pick for pick in picks if isinstance(pick, Solution)]
    if isinstance(problem, PointSet):
        return points + [problem.solution(place) for place in places if place in range(len(problem))]
    front = known_within_bounds(problem) if places else []
    if front is None:
        front = [Solution(values) for values in along_outline(problem)]
    return points + [front[place] for place in places if place in range(len(front))]


def set_in(recipe: Recipe, upload: Files) -> tuple[Solution, ...]:
    return tuple(read_set(upload.files[0], problem_of(recipe)))


def _answered(
    result: Result, verdict: Verdict | None, facts: Facts, claim: str, holds: bool, check: str
) -> Answered:
    clock.report("Drawing")
    # The worst served is the one that needs the largest ε, which means nothing where no objective takes ε.
    worst = verdict.worst_served if verdict is not None and result.tolerance.takes_eps else None
    chart = to_json(Chart(result), worst)
    pickled = pickle.dumps(result)
    run = Frozen(pickled, hashlib.sha256(pickled).hexdigest())
    return Answered(
        headline(result, holds),
        facts,
        claim,
        holds,
        check,
        chart,
        result.points,
        result.eps if holds and result.method.one_exact else None,
        notes_on(result),
        result.stopped,
        run,
    )


def stairs(setup: Setup, most: int) -> list[tuple[int, Fraction]]:
    assert setup.settings
    with stoppable(setup.seconds):
        return staircase(problem_of(setup.recipe), setup.settings, most)


def taken_away(frozen: Frozen, kind: str) -> bytes:
    return files.content(pickle.loads(frozen.pickled), kind)
