"""Small sets from oracles alone, for any number of objectives and any tolerance."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.algorithms.sandwich import Sandwich
from oneexact_core.oracles.access import Access
from oneexact_core.solvers.covering import fewest, least_size
from oneexact_core.solvers.set_cover import (
    BY_SOLVER,
    Cover,
    cover_bound,
    good_cover,
    quick_cover,
    smallest_cover,
)
from oneexact_core.space.events import LEAST_SIZE, Assign, Discard, Event, Keep, Note
from oneexact_core.space.evidence import MOST_OBJECTIVES
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import known_within_bounds
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError

PSEUDOCODE = (
    "P ← a corner search with DualRestrict",
    "repeat",
    "  I ← the corners of all that is not proven empty",
    "  P ← the fewest answers that cover I",
    "  stop if no set can be smaller, or the work is spent",
    "  search again with a quarter of the tolerance",
    "return P",
)
# Up to this many pairs of a point and an ideal, reductions and the linear relaxation are quick.
_CHEAP_CELLS = 1_000_000
_LISTED = Note(1, "The problem lists its own front.")


def refine(access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """A set with a proven lower bound on the smallest size, which it has if the front gets listed.

    It promises no factor: by Theorem 9 DualRestrict cannot give one.
    """
    sandwich = Sandwich(access, 1)
    kept: list[Solution] = []
    front = None
    # Under a time limit, half of it is left for queries, which prove something at any moment.
    with clock.at_most(clock.seconds_left() / 2):
        front = access.problem.direct_front() if access.is_own else None
    if front and len(front) <= limits.SET_COVER_POINTS:
        sandwich.take_front([x for x in front if access.problem.is_within_bounds(x.values)])
        yield _LISTED
    elif tolerance.needs_front:
        yield from list_front(access, sandwich)
    else:
        for step in sandwich.explore(tolerance):
            kept += [step] if isinstance(step, Solution) else []
            yield Keep(1, step) if isinstance(step, Solution) else step
    rounds, sandwich.line = sandwich.narrow(tolerance, len(kept)), 6
    least = 0
    while True:
        chosen, bound = _thinned(sandwich, tolerance, kept)
        if len(chosen) < len(kept) or not kept or sandwich.is_listed:
            staying = set(kept) & set(chosen)
            yield from (Discard(4, x) for x in kept if x not in staying)
            yield from (Keep(4, x) for x in chosen if x not in staying)
            kept = chosen
        least = max(least, bound.least)
        yield Assign(5, LEAST_SIZE, Fraction(least))
        yield from [Note(5, BY_SOLVER)] * bound.by_solver
        # On a continuous front the two may never meet.
        near = 1 + len(kept) // 20 if access.problem.tolerance else 0
        if least + near >= len(kept) or (events := next(rounds, None)) is None:
            return
        yield from events


def list_front(access: Access, sandwich: Sandwich) -> Iterator[Event]:
    """For a tolerance that needs the whole front. InputError says so if it cannot be listed."""
    refusal = "A tolerance in the first objective, or of 0 in another, needs a front that can be listed, and "
    advice = " Keep the first objective exact, and give the others a tolerance above 0."
    if access.is_own and (known := known_within_bounds(access.problem)) is not None:
        sandwich.take_front(known)
        yield _LISTED
        return
    if access.problem.tolerance:
        raise InputError(f"{refusal}this model has continuous variables.{advice}")
    count = 0
    for step in sandwich.explore(tolerance=Tolerance.of(access.objectives, Fraction(0))):
        if not isinstance(step, Solution):
            yield step
        elif (count := count + 1) > limits.SET_COVER_POINTS and len(access.objectives) > 2:
            raise InputError(f"{refusal}this one has more than {limits.SET_COVER_POINTS:,} points.{advice}")


def _thinned(sandwich: Sandwich, tolerance: Tolerance, kept: list[Solution]) -> tuple[list[Solution], Cover]:
    """A set that covers everything, and a cover whose bound holds for every such set."""
    solutions, found, ideals = sandwich.bread()
    if not solutions:
        return [], Cover([], 0)
    cells = len(found) * len(ideals) * (len(found.objectives) > 2)
    cover = None
    clock.report("Thinning the set")
    if sandwich.is_listed:
        bound = cover = fewest(found, ideals, tolerance, good_cover)
    elif cells <= _CHEAP_CELLS:
        cover = fewest(found, ideals, tolerance, partial(smallest_cover, patience=0))
        bound = fewest(ideals, found, tolerance, cover_bound)
    else:
        if cells <= 2 * limits.SET_COVER_POINTS**2:
            cover = fewest(found, ideals, tolerance, quick_cover)
        bound = Cover([], least_size(ideals, [x.values for x in kept], tolerance))
    return [solutions[index] for index in cover.chosen] if cover else kept, bound or Cover([], 1)


def _unfit(problem: Problem, tolerance: Tolerance) -> str | None:
    if len(problem.objectives) > MOST_OBJECTIVES and not tolerance.needs_front:
        return f"its corners are too many with more than {MOST_OBJECTIVES} objectives"
    return None


ALGORITHM = Algorithm(
    "refine",
    "Refine and thin",
    "Searches ever finer, and keeps the fewest answers that cover all that is not proven empty.",
    PSEUDOCODE,
    refine,
    needs=(Subproblem.DUAL_RESTRICT,),
    any_tolerance=True,
    unfit=_unfit,
    remark="Only the first search keeps δ near ε. The finer ones and the set cover are not polynomial.",
)
