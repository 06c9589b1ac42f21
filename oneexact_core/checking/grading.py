"""The ε that a set reaches, and the size that would do."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from oneexact_core.checking.verdict import Verdict
from oneexact_core.checking.witnesses import Witnesses
from oneexact_core.solvers.covering import fewest
from oneexact_core.solvers.set_cover import smallest_cover
from oneexact_core.space.exact import short_above, show_point
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet
from oneexact_core.space.problem import Problem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import effort

_SET_COVER_WORK = 3 * effort.SECOND


def for_grading(tolerance: Tolerance) -> Tolerance:
    """Where every objective has a tolerance of its own, a grade is the plain one-exact ε."""
    return tolerance if tolerance.takes_eps else Tolerance.of(tolerance.objectives, Fraction(0))


def graded(verdict: Verdict, problem: Problem, chosen: Sequence[Solution], witnesses: Witnesses) -> Verdict:
    """The verdict with the ε achieved and the solution worst served, also in words."""
    assert verdict.tolerance
    tolerance = for_grading(verdict.tolerance)
    if not tolerance.takes_eps:
        return replace(verdict, achieved_eps=None if witnesses.uncovered(chosen, tolerance) else Fraction(0))
    eps, worst = witnesses.worst_served(chosen, tolerance)
    if worst is None:
        return replace(verdict, achieved_eps=eps, grade="It reaches ε = 0: no solution needs a factor.")
    name = f"{problem.caption(worst)} {show_point(worst.values, 9)}"
    name += ", counted as at the floor if below it" * bool(verdict.rests_on and verdict.rests_on.floors)
    verdict = replace(verdict, achieved_eps=eps, worst_served=worst.values)
    if eps is not None:
        return replace(verdict, grade=f"It reaches ε = {short_above(eps)}. The worst served is {name}.")
    ordinary, _ = witnesses.worst_served(chosen, Tolerance.of(tolerance.objectives, tolerance.eps).ordinary())
    grade = f"No one-exact ε exists: {_why_no_eps(chosen, worst, tolerance)} {name}. "
    if ordinary is None:
        return replace(verdict, grade=grade + "Nor does an ordinary one.")
    grade += f"With a factor in every objective, it reaches ε = {short_above(ordinary)}."
    return replace(verdict, grade=grade, ordinary_eps=ordinary)


def _why_no_eps(chosen: Sequence[Solution], worst: Solution, tolerance: Tolerance) -> str:
    demands = []
    for position, own in enumerate(tolerance.fixed):
        if own:
            demands.append(f"as good in {own.objective.name}" + f" ({own.in_words()})" * bool(own.size))
            limit = own.loosen(worst.values[position])
            if not (chosen := [x for x in chosen if own.objective.meets(x.values[position], limit)]):
                return f"no chosen point is {' and '.join(demands)} as"
    return "no factor leads to 0 or across it, as would be needed for"


def smallest_size(table: PointSet, tolerance: Tolerance) -> int | None:
    """The size of a smallest set, or None if set cover does not find it in a few seconds."""
    if not len(table):
        return 0
    solve = partial(smallest_cover, patience=_SET_COVER_WORK)
    found = None if table.front is None else fewest(table, table, tolerance, solve)
    return found.least if found and found.least == len(found.chosen) else None
