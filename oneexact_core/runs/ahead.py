"""What is known ahead of a descent, and where a spare worker should start."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from oneexact_core.space.objectives import Extent
from oneexact_core.space.subproblems import Call, Query, Subproblem
from oneexact_core.space.tolerance import Leeway

# With this much slack, in steps of the tolerance, two descents soon reach the same point.
_SPARSE = 0.3
_LEAST_PART = 2


class Fact(NamedTuple):
    call: Call
    work: int


class Ahead:
    """`following` gives the budget that comes after a point with this f₂, or None at the end.

    An answer's slack is how far it lies within its budget. Where slack is small, two descents
    interleave for long without meeting. A worker then takes only the next budget, which is right
    about half of the time. Otherwise it starts in the middle of the widest stretch that is left.
    """

    def __init__(
        self, extent: Extent, leeway: Leeway, following: Callable[[Fraction], Fraction | None]
    ) -> None:
        self._second, self._extent, self._leeway, self._following = (
            leeway.objective,
            extent,
            leeway,
            following,
        )
        # Constrained¹ by budget, tightest first. Budgets are signed, so that less is better.
        self._budgets: list[Fraction] = []
        self._facts: list[Fact] = []
        self._others: dict[Query, Fact] = {}
        self._position = extent.worst(self._second)
        self._loose_ends: set[Fraction] = set()
        self._given_up: set[Fraction] = set()
        self._slacks: list[float] = []
        self.has_parts = False

    def move_to(self, query: Query) -> None:
        if query.subproblem is Subproblem.CONSTRAINED_1:
            self._position = query.budgets[0]

    def learn(self, fact: Fact) -> None:
        query, x = fact.call.query, fact.call.answer
        if query.subproblem is not Subproblem.CONSTRAINED_1:
            self._others[query] = fact
            return
        place = bisect_left(self._budgets, key := self._second.sign * query.budgets[0])
        self._budgets.insert(place, key)
        self._facts.insert(place, fact)
        if x and query.budgets[0] != self._extent.worst(self._second):
            self._slacks.append(self._level(query.budgets[0]) - self._level(x.f2))

    def learn_part(self, start: Fraction, facts: Sequence[Fact]) -> None:
        for fact in facts:
            self.learn(fact)
        if not facts:
            self._given_up.add(start)
        elif self.has_parts:
            self._loose_ends.add(start)

    def recall(self, query: Query) -> Fact | None:
        if query.subproblem is not Subproblem.CONSTRAINED_1:
            return self._others.get(query)
        return self._answer_to(query.budgets[0])

    def is_due(self, budget: Fraction) -> bool:
        return budget == self._position

    def chance(self, budget: Fraction, query: Query) -> float:
        """That the answer to this budget will answer the query too."""
        if query.subproblem is not Subproblem.CONSTRAINED_1 or self._second.beats(budget, query.budgets[0]):
            return 0
        return (
            1
            if budget == query.budgets[0]
            else 0.5 * (self._level(budget) - self._level(query.budgets[0]) < 1)
        )

    def next_start(self, busy: Sequence[Fraction], width: int) -> Fraction | None:
        """`busy` are the budgets at which workers are. The descent itself is at its position."""
        here = self._first_unknown(self._position)
        if here is None:
            return None
        busy = [here, *(budget for budget in busy if self._second.beats(budget, here))]
        slack = sum(self._slacks) / max(len(self._slacks), 1)
        left = self._level(here) - self._level(self._extent.best(self._second))
        # Two descents meet after about 1 / (12 slack²) points.
        self.has_parts = len(self._slacks) > 1 and (slack > _SPARSE or 3 * slack**2 * left > width)
        start = self._part(busy, _LEAST_PART * (1 + slack)) if self.has_parts else None
        start = self._next_in_line(busy) if start is None else start
        return None if start in self._given_up else start

    def _part(self, busy: list[Fraction], least: float) -> Fraction | None:
        ends = {end for end in map(self._first_unknown, self._loose_ends) if end is not None}
        self._loose_ends = {end for end in ends - self._given_up if self._second.beats(end, busy[0])}
        if idle := self._loose_ends - set(busy):
            return max(idle, key=self._level)
        marks = sorted([self._extent.best(self._second), *busy], key=lambda b: self._second.sign * b)

        def stretch(budget: Fraction) -> float:
            sign = self._second.sign
            below = [m for m in marks if sign * m < sign * budget][-1:]
            if place := bisect_left(self._budgets, sign * budget):
                below.append(sign * self._budgets[place - 1])
            return self._level(budget) - max(map(self._level, below), default=self._level(budget))

        widest = max(busy, key=stretch)
        if (steps := stretch(widest) / 2) < least:
            return None
        unit = self._extent.resolution
        start = self._first_unknown(self._leeway.times(steps).tighten(widest) // unit * unit)
        return None if start in busy else start

    def _next_in_line(self, busy: list[Fraction]) -> Fraction | None:
        """The budget that comes next if each answer under way has no slack."""
        budget: Fraction | None = busy[0]
        while budget is not None and budget in busy:
            following = self._following(budget)
            budget = None if following is None else self._first_unknown(following)
        return budget

    def _first_unknown(self, start: Fraction) -> Fraction | None:
        """Where a descent from this budget must ask. None if it ends before."""
        budget: Fraction | None = start
        while budget is not None and (fact := self._answer_to(budget)):
            budget = self._following(fact.call.answer.f2) if fact.call.answer else None
        return budget

    def _answer_to(self, budget: Fraction) -> Fact | None:
        place = bisect_left(self._budgets, self._second.sign * budget)
        if place == len(self._facts):
            return None
        x = (fact := self._facts[place]).call.answer
        return fact if x is None or self._second.meets(x.f2, budget) else None

    def _level(self, value: Fraction) -> float:
        return self._leeway.level(value, self._extent)
