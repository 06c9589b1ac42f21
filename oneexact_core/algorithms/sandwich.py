"""What queries have shown of a front, and finer queries that show more.

The front lies between the solutions found and the ideals: the best corners of all that no answer
proves empty. Points that cover the ideals cover everything. No set is smaller than the fewest
ideals that cover the solutions found. Once the front is listed, the two are the same.
"""

from collections.abc import Generator, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import takewhile

import numpy as np

from oneexact_core.algorithms.corners import walk
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Ask, Event, Note
from oneexact_core.space.evidence import Evidence
from oneexact_core.space.legality import within
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet
from oneexact_core.space.subproblems import Budgets, Call, Query, Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, effort, limits
from oneexact_core.support.errors import InputError

_FINER = 4
# A round that finds fewer than this many times as many points is near the whole front.
_SATURATED = 2
_LEAST_WORK = 10 * effort.SECOND


class Sandwich:
    """`line` is the line of pseudocode that its events point to."""

    def __init__(self, access: Access, line: int) -> None:
        self._access, self.line = access, line
        self._evidence = Evidence(access.objectives, access.extents)
        self._calls: list[Call] = []
        self._budgets = np.empty((limits.REFINING_QUERIES, len(access.objectives) - 1))
        self.queries, self._work_before = 0, access.work
        self.is_listed = False

    def take_front(self, front: Sequence[Solution]) -> None:
        self._evidence.found, self.is_listed = {x.values: x for x in front}, True

    def bread(self) -> tuple[list[Solution], PointSet, PointSet]:
        """The solutions found, the same as points, and the ideals."""
        solutions = list(self._evidence.found.values())
        found = PointSet.of(self._access.objectives, list(self._evidence.found))
        ideals = found if self.is_listed else PointSet.of(found.objectives, self._evidence.ideals())
        return solutions, found, ideals

    def explore(self, tolerance: Tolerance) -> Iterator[Event | Solution]:
        """One walk, which leaves no ideal uncovered within this tolerance. Yields as `walk` does."""
        access, exact = self._access, not any(leeway.size for leeway in tolerance.leeways)
        subproblem, delta = Subproblem.DUAL_RESTRICT, tolerance.root(2).delta(access.extents)
        if exact and access.offers(Subproblem.CONSTRAINED_1):
            subproblem, delta = Subproblem.CONSTRAINED_1, Fraction(0)

        def ask(budgets: Budgets) -> Generator[Event, None, Solution | None]:
            if known := self._recall(budgets):
                return known.answer
            answer = yield from access.ask(self.line, subproblem, budgets, delta)
            self._learn(Call(Query(subproblem, budgets, delta), answer))
            return answer

        yield from walk(access, tolerance, ask)
        self.is_listed = exact

    def narrow(self, tolerance: Tolerance, size: int) -> Iterator[list[Event]]:
        """The events of each finer round, after one that kept `size` points.

        Rounds end with the front listed, or when the queries or the counted work allowed for them run out.
        """
        meter = effort.Meter(max(_LEAST_WORK, 2 * (self._access.work - self._work_before)))
        continuous, cost = bool(self._access.problem.tolerance), self.queries
        # A continuous front has no end to reach, so more queries gain less and less.
        last_query = self.queries + limits.REFINING_QUERIES // (5 if continuous else 1)
        growth = float(_FINER if continuous else 1)
        while not self.is_listed and self.queries + cost * growth / _SATURATED < last_query:
            saturated = 1 < growth < _SATURATED and not continuous
            tolerance = tolerance.exact() if saturated else tolerance.root(_FINER)
            steps: list[Event | Solution] = [Note(self.line, f"The next queries cover {tolerance}.")]
            before, limited = (
                self.queries,
                takewhile(lambda _: self.queries < last_query, self.explore(tolerance)),
            )
            done = False
            # Under a time limit, half of it is left for thinning the set.
            with clock.at_most(clock.seconds_left() / 2), effort.metered(meter):
                done = _collect(steps, limited)
            events = [step for step in steps if not isinstance(step, Solution)]
            yield events[:-1] if isinstance(events[-1], Ask) else events
            kept, cost = len(steps) - len(events), self.queries - before
            if not done or (continuous and kept <= size):
                return
            size, growth = kept, max(kept / max(size, 1), 1.01)

    def _learn(self, call: Call) -> None:
        self.queries += 1
        self._evidence.learn(call)
        if len(self._calls) < len(self._budgets):
            self._budgets[len(self._calls)] = self._roughly(call.query.budgets)
            self._calls.append(call)

    def _recall(self, budgets: Budgets) -> Call | None:
        """A call with looser budgets whose answer is NO or meets these. Floats only pick the candidates."""
        objectives, bounds = self._access.objectives, dict(enumerate(budgets, 1))
        looser = (self._budgets[: len(self._calls)] >= self._roughly(budgets)).all(axis=1)
        places = np.flatnonzero(looser)
        for place in places[np.argsort(self._budgets[places].sum(axis=1), kind="stable")[:8]]:
            call = self._calls[int(place)]
            contains = within(objectives, (Fraction(0), *budgets), dict(enumerate(call.query.budgets, 1)))
            if contains and (call.answer is None or within(objectives, call.answer.values, bounds)):
                return call
        return None

    def _roughly(self, budgets: Budgets) -> list[float]:
        """Each budget as a share of its extent, from the best end."""
        axes = zip(self._access.objectives[1:], self._access.extents[1:], budgets, strict=True)
        return [float(abs(b - e.best(o)) / (e.high - e.low + e.resolution)) for o, e, b in axes]


def _collect(steps: list[Event | Solution], more: Iterable[Event | Solution]) -> bool:
    """Whether all came. What comes before an interruption stays in the list."""
    try:
        steps.extend(more)
    except InputError:
        # An oracle may refuse so small a δ, and the set so far still holds.
        return False
    return True
