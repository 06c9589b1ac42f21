"""At most so many points, with the least ε that they reach."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from oneexact_core.algorithms import refine
from oneexact_core.algorithms.base import Algorithm
from oneexact_core.oracles.access import Access
from oneexact_core.runs.fitting import CLOSE, Front, between, first_guess, fronts, listed_front, widest_eps
from oneexact_core.solvers.set_cover import BY_SOLVER
from oneexact_core.space.events import LEAST_EPS, REACHED_EPS, Assign, Event, Keep, Note, kept_after
from oneexact_core.space.exact import short_above
from oneexact_core.space.points import PointSet
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

_SMALLEST_TRIAL = Fraction(1, 10**9)


def by_cover(size: int, access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """Exact if the front gets listed. Otherwise it ends near the least ε, or when its work is spent."""
    best, least = None, Fraction(0)
    for step in fronts(access, tolerance, size):
        if not isinstance(step, Front):
            yield step
        elif not len(step.points):
            return
        elif fit := step.fit(tolerance, size):
            best, least = fit if best is None or fit.eps <= best.eps else best, max(least, fit.least)
            yield Note(
                2, f"Of {len(step.points):,} solutions, {len(fit.chosen):,} reach ε = {short_above(fit.eps)}."
            )
            yield from [Note(2, BY_SOLVER)] * fit.by_solver
            if best.eps <= least * CLOSE:
                break
    if best is None:
        raise _too_few(tolerance, size)
    yield Assign(4, REACHED_EPS, best.eps)
    yield from (Keep(4, x) for x in best.chosen)
    yield Assign(5, LEAST_EPS, min(least, best.eps))


def by_bisection(algorithm: Algorithm, size: int, access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """Runs the algorithm at one ε after another, and yields the run at the least ε with few enough points."""
    factor, widest = algorithm.size_factor, widest_eps(access.extents)

    def attempt(eps: Fraction) -> tuple[list[Event], int]:
        clock.report(f"Trying ε = {short_above(eps)}")
        access.forget()
        events, kept = [], 0
        for event in algorithm.run(access, tolerance.at(eps)):
            events.append(event)
            # A smallest set's points are final, so the rest of it is of no interest.
            if factor == 1 and (kept := kept + isinstance(event, Keep)) > size:
                break
        return events, len(kept_after(events))

    best: tuple[list[Event], Fraction] | None = None
    trial, failed, least = first_guess(access, tolerance, size), Fraction(0), Fraction(0)
    if factor == 1 and not access.problem.tolerance and (whole := attempt(failed))[1] <= size:
        best = whole[0], failed
    while best is None or best[1] > max(failed * CLOSE, _SMALLEST_TRIAL):
        events, count = attempt(trial)
        if count <= size:
            best = events, trial
        elif best is None and trial >= widest**4:
            raise _too_few(tolerance, size)
        else:
            failed, least = trial, trial if factor and count > factor * size else least
        trial = between(failed, best[1]) if best else (1 + trial) ** 2
    yield Assign(0, REACHED_EPS, best[1])
    yield from best[0]
    yield Assign(0, LEAST_EPS, least)


def _too_few(tolerance: Tolerance, size: int) -> InputError:
    cause = (
        "the tolerances that --within names need more" if tolerance.named else "a 0 is covered only by a 0"
    )
    return InputError(f"No ε was found with which {size:,} point(s) cover everything: {cause}. Raise --size.")


def sized(algorithm: Algorithm, size: int, is_auto: bool, access: Access) -> Algorithm:
    """The algorithm that answers the question of a size. A named one keeps its name and its steps."""
    if not is_auto or (algorithm.size_factor == 1 and algorithm.needs and not listed_front(access)):
        return replace(algorithm, run=partial(by_bisection, algorithm, size), size_factor=None)
    lines = (
        "list the front, or search ever finer",
        f"find the least ε at which {size:,} points cover all",
        "stop once no ε can be much less",
        "add those points to P",
        "bound the least ε from below",
        "return P",
    )
    needs = () if isinstance(access.problem, PointSet) else (Subproblem.DUAL_RESTRICT,)
    return Algorithm(
        "size",
        "Least ε for a size",
        "",
        lines,
        partial(by_cover, size),
        needs,
        remark=" ".join(dict.fromkeys(filter(None, (algorithm.remark, refine.ALGORITHM.remark)))),
    )
