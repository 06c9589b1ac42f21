"""Where two runs part ways. They are held together query by query, whatever other steps they take."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest

from explorer.scenes.frame import as_written
from explorer.scenes.numerals import Numerals
from explorer.scenes.review import counted
from explorer.scenes.timeline import Timeline
from oneexact_core.checking.answers import point_name
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Discard, Keep
from oneexact_core.space.exact import exact_text, short, told_apart
from oneexact_core.space.objectives import Values
from oneexact_core.space.subproblems import Call, Query

# 0.09 may stand for 0.0878, but 0.1 does not.
_MOST_ROUNDING = Fraction(1, 20)
_FLOAT_NOISE = Fraction(1, 10**12)
# A budget may hold δ as (1+δ)⁴, and once more for each query before it.
_POWERS_OF_DELTA = 4


@dataclass(frozen=True)
class Difference:
    """Each run's step, and a clause on what differs. A step is None where that run has no part in it."""

    steps: tuple[int | None, int | None]
    words: str


def is_same_delta(first: Fraction, second: Fraction) -> bool:
    """Whether one is the other, rounded or cut off after fewer decimals."""
    places = [len(text.partition(".")[2]) for text in map(exact_text, (first, second)) if "/" not in text]
    gap = abs(first - second)
    return not gap or (gap < Fraction(1, 10 ** min(places, default=99)) and gap <= _MOST_ROUNDING * first)


def first_difference(left: Result, right: Result) -> Difference | None:
    """The first query or answer that differs. Only if there is none do the sets count."""
    runs, timelines = (left, right), (Timeline.of(left), Timeline.of(right))
    for number, (a, b) in enumerate(zip_longest(*(timeline.queries() for timeline in timelines)), 1):
        if a is None or b is None:
            ended, other = "AB" if a is None else "BA"
            asked = f"ends after {counted(number - 1, 'query', 'queries')}" if number > 1 else "asks nothing"
            words = f"{ended} {asked}, while {other} asks {_asking(left, (a or b)[2].query)}"
            return Difference((a and a[0], b and b[0]), words)
        if words := _in_query(left, a[2].query, b[2].query, number):
            return Difference((a[0], b[0]), f"in query {number}, {words}")
        if words := _in_answer(runs, a[2], b[2]):
            return Difference((a[1], b[1]), f"query {number} {words}")
    sets = [{point.values for point in run.points} for run in runs]
    found = [
        (step, side, point)
        for side, timeline in enumerate(timelines)
        for point, step in _last_decisions(timeline).items()
        if point in sets[side] - sets[1 - side]
    ]
    if not found:
        return None
    step, side, point = min(found)
    words = f"{'AB'[side]} keeps {point_name(runs[side].problem, point)}, and {'BA'[side]} does not"
    words += ", though all queries and answers agree" * bool(left.queries)
    if dropped := _last_decisions(timelines[1 - side]).get(point):
        step, side = dropped, 1 - side
    return Difference((None, step) if side else (step, None), words)


def agreement(left: Result, right: Result) -> str:
    """What is said of two runs without a difference."""
    asked = f"ask the same {counted(left.queries, 'query', 'queries')}, get the same answers and "
    return f"The runs {asked * bool(left.queries)}keep the same {counted(len(left.points), 'point')}."


def allowance(left: Result, right: Result) -> str:
    """Says so if two δ were taken for one."""
    for a, b in zip(left.calls, right.calls, strict=False):
        if a.query.delta != b.query.delta and is_same_delta(a.query.delta, b.query.delta):
            return "δ = {} and δ = {} count as the same.".format(*told_apart(a.query.delta, b.query.delta))
    return ""


def _last_decisions(timeline: Timeline) -> dict[Values, int]:
    return {m.event.solution.values: m.step for m in timeline.moments if isinstance(m.event, Keep | Discard)}


def _in_query(run: Result, a: Query, b: Query, number: int) -> str:
    if a.subproblem is not b.subproblem:
        return f"A asks {_asking(run, a)} and B {_asking(run, b)}"
    clauses, share = [], _FLOAT_NOISE
    if is_same_delta(a.delta, b.delta):
        share += min((_POWERS_OF_DELTA + number) * abs(a.delta - b.delta), a.delta / 4)
    else:
        clauses.append("A has δ = {} and B {}".format(*told_apart(a.delta, b.delta)))
    objectives, extents = as_written(run.problem.objectives), run.problem.extents()
    for position, mine, theirs in zip(
        a.subproblem.budgeted(len(objectives)), a.budgets, b.budgets, strict=True
    ):
        objective = objectives[position]
        unbounded = extents and all(
            objective.meets(extents[position].worst(objective), x) for x in (mine, theirs)
        )
        if not unbounded and abs(mine - theirs) > share * max(abs(mine), abs(theirs)):
            bound, (first, second) = (
                f"{objective.name} {'≥' if objective.maximize else '≤'}",
                told_apart(mine, theirs),
            )
            clauses.append(f"A asks for {bound} {first} and B for {bound} {second}")
    return "; ".join(clauses)


def _in_answer(runs: tuple[Result, Result], a: Call, b: Call) -> str:
    if (a.answer and a.answer.values) == (b.answer and b.answer.values):
        return ""
    first, second = (
        point_name(run.problem, call.answer.values) if call.answer else "NO"
        for run, call in zip(runs, (a, b), strict=True)
    )
    replies = f"A gets {first} and B {second}"
    if a.query == b.query:
        return f"is the same, but {replies}"
    if a.query.budgets == b.query.budgets:
        return "differs only in δ, {} and {}, but {}".format(
            *told_apart(a.query.delta, b.query.delta), replies
        )
    number = Numerals([*a.query.budgets, *b.query.budgets]).text
    mine, theirs = (", ".join(map(number, call.query.budgets)) for call in (a, b))
    return f"has budgets that count as the same, {mine} and {theirs}, but {replies}"


def _asking(run: Result, query: Query) -> str:
    written = as_written(run.problem.objectives)
    objectives = [written[i] for i in query.subproblem.budgeted(len(written))]
    bounds = (
        f"{o.name} {'≥' if o.maximize else '≤'} {short(b)}"
        for o, b in zip(objectives, query.budgets, strict=True)
    )
    return f"{query.subproblem.value}({', '.join(bounds)})"
