"""What can be told quickly about the front of a problem."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from oneexact_core.space.corners import Walk
from oneexact_core.space.exact import Exact, magnitude
from oneexact_core.space.objectives import Extent, Objective, Solution
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets
from oneexact_core.support import clock, effort

Found = TypeVar("Found")
Answering = Callable[[Budgets, Fraction], Solution | None]

CHEAP_SECONDS = 2


def least_size(terms: Iterable[Exact]) -> Fraction | None:
    """The least size of a sum of some of these terms that is not 0, where they have one sign."""
    distinct = set(terms) - {0}
    if not distinct or min(distinct) < 0 < max(distinct):
        return None
    return Fraction(min(map(magnitude, distinct)))


def with_true_signs(
    extents: tuple[Extent, ...], front: Callable[[], Sequence[Solution] | None]
) -> tuple[Extent, ...]:
    """Where an approximated objective's bounds have both signs, the front's own range if it is known."""
    points = front() if any(extent.low < 0 < extent.high for extent in extents[1:]) else None
    if not points:
        return extents
    columns = zip(extents, zip(*(point.values for point in points), strict=True), strict=True)
    return tuple(replace(extent, low=min(values), high=max(values)) for extent, values in columns)


def if_cheap(work: Callable[[], Found]) -> Found | None:
    """The result, or None if it takes too much counted work. A time limit still raises."""
    # A search may also give up by itself, for lack of memory.
    with clock.at_most(math.inf):
        return effort.within(CHEAP_SECONDS * effort.SECOND, work)
    return None


def quick_front(problem: Problem, answer: Answering) -> list[Solution] | None:
    """`whole_front`, or None if it takes too long. `answer` solves Constrained¹ when its δ is 0."""
    return if_cheap(lambda: whole_front(problem.objectives, problem.extents(), answer))


def whole_front(
    objectives: Sequence[Objective], extents: Sequence[Extent] | None, answer: Answering
) -> list[Solution]:
    """Solutions that include every nondominated point, in a few Constrained¹ queries for each."""
    front, walk = [], extents and Walk(objectives, extents)
    while walk:
        if isinstance(step := walk.next(), Solution):
            front.append(step)
            walk.cover(step.values[1:])
        else:
            walk.record(step, answer(step, Fraction(0)))
    return front
