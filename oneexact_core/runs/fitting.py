"""Views of a front, and the least ε with which so many of its points cover it."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from oneexact_core.algorithms.refine import list_front
from oneexact_core.algorithms.sandwich import Sandwich
from oneexact_core.algorithms.scan import summary
from oneexact_core.checking.coverage import Coverage
from oneexact_core.oracles.access import Access
from oneexact_core.solvers.covering import fewest
from oneexact_core.solvers.set_cover import cover_bound, quick_cover, smallest_cover
from oneexact_core.space.events import Event
from oneexact_core.space.exact import log, rounded
from oneexact_core.space.objectives import Extent, Solution
from oneexact_core.space.points import PointSet, known_within_bounds
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import effort

# An ε within this factor of a proven bound is good enough.
CLOSE = Fraction(1005, 1000)
_COVER_WORK = effort.SECOND
_BISECTIONS = 10
# Of a float.
_LARGEST_LOG = 700


class Fit(NamedTuple):
    """These points reach `eps`, and no so many reach an ε below `least`."""

    chosen: list[Solution]
    eps: Fraction
    least: Fraction
    by_solver: bool


class Front(NamedTuple):
    """Covering the `ideals` covers everything. They are the `points` themselves if the front is listed."""

    solution: Callable[[int], Solution]
    points: PointSet
    ideals: PointSet

    @classmethod
    def of(cls, sandwich: Sandwich) -> "Front":
        solutions, points, ideals = sandwich.bread()
        return cls(solutions.__getitem__, points, ideals)

    def fit(self, tolerance: Tolerance, size: int) -> Fit | None:
        """Bisection on ε. Each cover found lowers it to what that cover reaches, which makes it exact."""
        _, points, ideals = self
        extents = [column.extent for column in (*points.columns, *ideals.columns)]
        # Two different ratios of such values are further apart than this.
        hair = (
            min(e.resolution for e in extents) / max(max(e.high, -e.low, e.resolution) for e in extents)
        ) ** 2 / 2
        listed = ideals is points
        solve = (
            partial(smallest_cover, patience=_COVER_WORK, enough=size)
            if listed
            else partial(quick_cover, enough=size)
        )
        trial, failed, least = widest_eps(extents), Fraction(0), Fraction(0)
        chosen, eps, by_solver = None, trial, False
        while chosen is None or failed < eps - hair:
            cover = fewest(points, ideals, tolerance.at(trial), solve, size)
            if cover and len(cover.chosen) <= size:
                chosen, eps = cover.chosen, eps_reached(points, cover.chosen, ideals, tolerance)
            elif chosen is None:
                return None
            else:
                failed = trial
                if cover is None or cover.least > size:
                    least, by_solver = trial, bool(cover and cover.by_solver)
            trial = eps - hair if eps <= failed * CLOSE else min(between(failed, eps), eps - hair)
        least = (eps if least >= eps - hair else least) if listed else self._least(tolerance, size, eps)
        return Fit(list(map(self.solution, chosen)), eps, least, by_solver)

    def _least(self, tolerance: Tolerance, size: int, reached: Fraction) -> Fraction:
        """An ε at which not even so many ideals cover the points."""
        low, high = Fraction(0), reached
        for _ in range(_BISECTIONS if reached else 0):
            cover = fewest(
                self.ideals, self.points, tolerance.at(trial := between(low, high)), cover_bound, size
            )
            low, high = (trial, high) if cover and cover.least > size else (low, trial)
        return low


def eps_reached(points: PointSet, chosen: list[int], targets: PointSet, tolerance: Tolerance) -> Fraction:
    coverage = Coverage(targets, list(map(points.solution, chosen)), tolerance, targets.front)
    return coverage.worst_served()[0] or Fraction(0)


def widest_eps(extents: Sequence[Extent]) -> Fraction:
    """No larger ε covers more."""
    return max(max(e.high, -e.low, e.resolution) for e in extents) / min(e.least_size for e in extents)


def between(low: Fraction, high: Fraction) -> Fraction:
    """A short ε in between, halfway in the logarithm of the factor."""
    if high < 1:
        return rounded((low + high) / 2, 5, math.ceil)
    middle = (log(1 + low) + log(1 + high)) / 2
    eps = Fraction(math.expm1(middle)) if middle < _LARGEST_LOG else Fraction(2) ** int(middle / math.log(2))
    return rounded(eps, 5, math.ceil)


def first_guess(access: Access, tolerance: Tolerance, size: int) -> Fraction:
    """An ε whose grid has about so many cells."""
    spans = [log(widest_eps([e])) for e, own in zip(access.extents, tolerance.fixed, strict=True) if not own]
    step = max(max(spans), 1e-6) / size ** (1 / len(spans))
    return rounded(Fraction(math.expm1(min(step, _LARGEST_LOG))), 3, math.ceil)


def listed_front(access: Access) -> Front | None:
    """The whole front, if the problem's own oracles are in use and it is quick to list."""
    problem = access.problem
    if isinstance(problem, PointSet):
        return Front(problem.solution, problem, problem) if problem.front is not None else None
    if not access.is_own or (known := known_within_bounds(problem)) is None:
        return None
    points = PointSet.of(problem.objectives, [x.values for x in known])
    return Front(known.__getitem__, points, points) if points.front is not None else None


def fronts(access: Access, tolerance: Tolerance, size: int) -> Iterator[Event | Front]:
    """Ever sharper views of the front, and the events on the way. The first has about `size` points."""
    problem, coarse = access.problem, tolerance.at(first_guess(access, tolerance, size))
    if front := listed_front(access):
        yield front
    elif isinstance(problem, PointSet):
        while not (found := summary(problem, coarse)) and coarse.eps < widest_eps(access.extents):
            coarse = coarse.at((1 + coarse.eps) ** 2)
        for degree in (2, 4, 8, 16, 32, 64, 128):
            if not found:
                return
            solutions, points, ideals = found
            yield Front(solutions.__getitem__, points, ideals)
            found = summary(problem, coarse.root(degree))
    elif coarse.needs_front:
        yield from list_front(access, sandwich := Sandwich(access, 1))
        yield Front.of(sandwich)
    else:
        sandwich, kept = Sandwich(access, 1), 0
        for step in sandwich.explore(coarse):
            kept += isinstance(step, Solution)
            yield from () if isinstance(step, Solution) else (step,)
        yield Front.of(sandwich)
        for events in sandwich.narrow(coarse, kept):
            yield from events
            yield Front.of(sandwich)
