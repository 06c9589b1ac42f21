"""When `auto` gives up on exact queries. Counted work decides, so it is the same on every machine."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from oneexact_core.algorithms import adaptive
from oneexact_core.algorithms.base import Algorithm
from oneexact_core.oracles.access import Access, Relay
from oneexact_core.space.events import LEAST_SIZE, Assign, Event, Note, kept_after
from oneexact_core.space.subproblems import Call, Query, Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import effort

# One query that costs this much is weighed against DualRestrict. So is the latest, once all cost so much.
_ONE_QUERY, _ALL_QUERIES = effort.SECOND // 2, effort.SECOND
_EASY = effort.SECOND // 10
_CHEAPER = 10
_GROWTH = 3
GAVE_UP = (
    "Exact queries proved hard, so auto went on with DualRestrict. "
    "For a smallest set however long it takes, name the algorithm descent."
)


class HardQueries(Exception):
    """DualRestrict is far cheaper than the exact query with this budget."""

    def __init__(self, budget: Fraction) -> None:
        self.budget = budget


class Patience:
    """A relay that raises HardQueries, once. Where DualRestrict is no quicker, it waits."""

    def __init__(self, inner: Relay, tolerance: Tolerance) -> None:
        self._inner, self._step = inner, tolerance[1].root(4)
        self._allowed, self._next_review = _ONE_QUERY, _ALL_QUERIES
        self._spent = self._latest = 0
        self._has_given_up = False

    def __call__(self, access: Access, query: Query) -> Call:
        if self._has_given_up or query.subproblem is not Subproblem.CONSTRAINED_1:
            return self._inner(access, query)
        if self._spent > self._next_review and self._latest > _EASY:
            self._next_review = _GROWTH * self._spent
            self._weigh(access, query, self._latest)
        while True:
            with effort.metered(effort.Meter(self._allowed)) as meter:
                call = self._inner(access, query)
                self._spent, self._latest = self._spent + meter.spent, meter.spent
                return call
            self._weigh(access, query, self._allowed)
            self._allowed *= _GROWTH

    def _weigh(self, access: Access, query: Query, cost: int) -> None:
        loose = Query(Subproblem.DUAL_RESTRICT, query.budgets, self._step.delta(access.extents[1]))
        if effort.within(cost / _CHEAPER, lambda: access.call(loose)):
            self._has_given_up = True
            raise HardQueries(query.budgets[0])


def going_on(events: list[Event], budget: Fraction) -> Algorithm:
    """Algorithm 2 for what a descent has left. Its steps lose their lines, and their last query."""
    kept = len(kept_after(events))
    events[:] = [replace(event, line=0) for event in events[:-1]]
    events.append(Note(0, GAVE_UP))
    return replace(adaptive.ALGORITHM, run=partial(_rest, budget, kept), remark=GAVE_UP)


def _rest(budget: Fraction, kept: int, access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """With the descent's `kept` points, these are at most twice the smallest size.

    No solution covers two of the kept points, or one of them and one that meets the budget. Only the
    first of Algorithm 2's points can miss the budget, and no solution covers three of them (Theorem 7).
    """
    events: list[Event] = []
    for event in adaptive.adaptive(access, tolerance, budget if kept else None):
        events.append(event)
        yield event
    if kept:
        yield Assign(0, LEAST_SIZE, Fraction(kept + len(kept_after(events)) // 2))
