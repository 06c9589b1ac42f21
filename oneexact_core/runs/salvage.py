"""The best that a stopped run can offer: the points that it knows, and the tolerance that they prove."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from oneexact_core.algorithms.selection import discard_dominated
from oneexact_core.runs.fitting import Front
from oneexact_core.runs.reach import proven_tolerance, shortfalls
from oneexact_core.runs.results import Result
from oneexact_core.runs.scouting import QUICK_SECONDS, SHARE, Scout
from oneexact_core.space.events import Answer, Ask, Discard, Event, Keep, Note
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock

_OVERTIME_SECONDS = 3
_LEARNING_SECONDS = 0.5


def at_the_stop(result: Result, scout: Scout | None) -> Result:
    """A table's algorithms ask nothing, so there the scout has its turn only now."""
    if scout and isinstance(result.problem, PointSet) and result.seconds > QUICK_SECONDS:
        with clock.overtime(min(SHARE * result.seconds, _OVERTIME_SECONDS / 2)):
            scout.sharpen(_OVERTIME_SECONDS)
    for attempt in (scout, None):
        with clock.overtime(_OVERTIME_SECONDS):
            return salvaged(result, attempt)
    return result


def salvaged(result: Result, scout: Scout | None) -> Result:
    """Without a scout it proves nothing."""
    chosen, proven = _best_set(result, scout)
    events = [*result.events, *_closing_steps(result, scout if proven else None, chosen)]
    footing = scout and scout.footing()
    if footing and footing.kind == "solver" and result.rests_on.kind == "exact":
        result = replace(result, rests_on=footing)
    return replace(result, events=tuple(events), proven=proven)


def _best_set(result: Result, scout: Scout | None) -> tuple[Sequence[Solution], Tolerance | None]:
    calls = scout.calls if scout else result.calls
    known = _nondominated(result, [*result.points, *(call.answer for call in calls if call.answer)])
    if not (scout and known):
        return _spread(known, result.size_limit), None
    scout.catch_up(_LEARNING_SECONDS)
    evidence, asked = scout.evidence, scout.tolerance
    if result.size_limit:
        points = PointSet.of(asked.objectives, [x.values for x in known])
        ideals = PointSet.of(asked.objectives, evidence.ideals())
        if len(ideals) and (fit := Front(known.__getitem__, points, ideals).fit(asked, result.size_limit)):
            return fit.chosen, asked.at(fit.eps)
        return _spread(known, result.size_limit), None
    # A run that was only looking for a smaller set needs no further point.
    if proven_tolerance(shortfalls(evidence, result.points, asked), asked) == asked:
        return result.points, asked
    return known, proven_tolerance(shortfalls(evidence, known, asked), asked)


def _nondominated(result: Result, answers: list[Solution]) -> list[Solution]:
    """Of the answers and of what the family has seen, best f₁ first."""
    problem = result.problem
    seen = list(problem.seen())
    if isinstance(problem, PointSet) and len(problem):
        seen += [problem.solution(column.keys.argmin()) for column in problem.columns]
    known = list(dict.fromkeys([*answers, *(x for x in seen if problem.is_within_bounds(x.values))]))
    beaten = {step.solution for step in discard_dominated(0, problem.objectives, known)}
    return sorted((x for x in known if x not in beaten), key=lambda x: problem.objectives[0].sign * x.f1)


def _spread(points: list[Solution], most: int | None) -> list[Solution]:
    if most is None or len(points) <= most:
        return points
    return [points[place * (len(points) - 1) // max(most - 1, 1)] for place in range(most)]


def _closing_steps(result: Result, scout: Scout | None, chosen: Sequence[Solution]) -> Iterator[Event]:
    """The queries on which the proof rests, so that they can be refereed, and the changes to the set."""
    told = set(map(id, result.calls))
    if untold := [call for call in (scout.calls if scout else ()) if id(call) not in told]:
        yield Note(0, "The run was stopped. The next queries were asked on the way, to bound what is left.")
    for call in untold:
        yield from (Ask(0, call.query), Answer(0, call))
    kept, staying = set(result.points), set(chosen)
    yield from (Discard(0, x) for x in result.points if x not in staying)
    yield from (Keep(0, x) for x in chosen if x not in kept)
