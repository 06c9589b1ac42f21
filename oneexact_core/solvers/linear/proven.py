"""Branch and bound in exact arithmetic. HiGHS at most suggests where to start."""

import heapq
import itertools
import math
from bisect import bisect_right
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from oneexact_core.solvers.highs import GaveUp, Unbounded
from oneexact_core.solvers.linear.proposer import Proposer
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import Span, System, Task, is_empty
from oneexact_core.solvers.linear.tableau import CONSTANT, COST, DIVISOR, Tableau
from oneexact_core.space.exact import Exact
from oneexact_core.space.linear import Assignment
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import Interrupted

# From this many rows on, HiGHS's basis saves more pivots than asking for it costs.
_ROWS_FOR_A_HINT = 25
_LEAST_CORE = 20
# Waiting nodes may hold so many numbers. Beyond that the search goes depth first, which needs few.
_WAITING_ENTRIES = 2_000_000
# An integer variable without bounds can be branched on for ever.
_DEEPEST = 20_000


class ProvenSearch:
    def __init__(self, scaled: Scaled) -> None:
        self._scaled, self._system = scaled, scaled.system

    def minimise(self, task: Task, rival: Assignment | None = None) -> Assignment | None:
        """The optimum, or the feasible `rival` if nothing beats it. None if infeasible; raises Unbounded."""
        clock.checkpoint()
        effort.spend(300 + len(self._system.spans))
        system, spans = self._system, self._system.spans_in(task)
        if any(map(is_empty, spans)):
            return rival
        root = Tableau(system, spans, task.costs)
        if len(system.rows) >= _ROWS_FOR_A_HINT:
            with suppress(GaveUp, Unbounded):
                root.adopt(*self._hints.basis_for(task))
        try:
            if not root.solve():
                return rival
        except Unbounded:
            # With rational data, the integer points are unbounded too, if there are any.
            if self.minimise(replace(task, costs={})) is None:
                return None
            raise
        return _Tree(system, task, rival).search(root)

    @cached_property
    def _hints(self) -> Proposer:
        return Proposer(self._scaled, integer=False)


def vertex(system: System, tableau: Tableau) -> Assignment:
    return {j: value for j in range(system.columns) if (value := tableau.value(j))}


class _Branch(NamedTuple):
    """A part of its parent, in which a column is `distance` or more above (way 1) or below its value."""

    bound: Exact
    newest_first: int
    depth: int
    parent: Tableau
    column: int
    span: Span
    way: int
    distance: float


class _Tree:
    """Dives from the waiting node with the best bound, and branches where that has paid best so far."""

    def __init__(self, system: System, task: Task, rival: Assignment | None) -> None:
        self._system, self._task = system, task
        self._integers = set() if task.relaxed else set(system.integers)
        self._whole = not task.relaxed and system.is_whole(task.costs)
        self._unit = max(map(abs, task.costs.values()), default=1)
        self._best: Assignment | None = None
        # Costs above the ceiling are of no interest; unless they are whole, nor is the ceiling itself.
        self._ceiling: Exact | None = None
        self._gains: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0.0, 0])
        self._typical_gain = 1.0
        self._order = itertools.count(0, -1)
        if rival is not None:
            self._keep(rival)

    def search(self, root: Tableau) -> Assignment | None:
        """Among many integer variables, first those that cost least to move, as narrow tableaus are quick."""
        prices = {j: abs(root.rows[COST].get(j, 0)) for j in root.sides if j in self._integers}
        ranked, size = sorted(prices.values()), max(len(root.rows), _LEAST_CORE)
        while 2 * size < bisect_right(ranked, self._room(root)):
            core = root.copy()
            core.fix([j for j, price in prices.items() if price > ranked[size]])
            self._exhaust(core)
            searched = bisect_right(ranked, ranked[size])
            if searched >= bisect_right(ranked, self._room(root)):
                return self._best
            size = 2 * searched
        self._exhaust(root)
        return self._best

    def _exhaust(self, root: Tableau) -> None:
        seats = _WAITING_ENTRIES // (sum(map(len, root.rows.values())) + 2 * len(root.spans))
        waiting: list[_Branch] = []
        stack = self._expand(root, 0)
        while stack or waiting:
            branch = stack.pop() if stack else heapq.heappop(waiting)
            while stack and len(waiting) < seats:
                heapq.heappush(waiting, stack.pop())
            if self._is_hopeless(branch.bound):
                continue
            effort.spend(70 + len(root.spans) // 12)
            node = branch.parent.copy()
            node.spans[branch.column] = branch.span
            alive = node.restore(self._ceiling)
            self._learn(branch, node.value(COST))
            if alive:
                children = self._expand(node, branch.depth + 1)
                # A dive along an endless direction must not keep the other nodes waiting.
                if branch.depth > len(self._integers) + 20 and len(waiting) < seats:
                    for child in children:
                        heapq.heappush(waiting, child._replace(newest_first=-child.newest_first))
                else:
                    stack += children

    def _is_hopeless(self, bound: Exact) -> bool:
        if self._ceiling is None:
            return False
        return bound > self._ceiling if self._whole else bound >= self._ceiling

    def _keep(self, assignment: Assignment) -> None:
        needed = self._task.to_beat(assignment)
        self._task.met(assignment)
        self._best, self._ceiling = assignment, math.ceil(needed) - 1 if self._whole else needed

    def _expand(self, node: Tableau, depth: int) -> list[_Branch]:
        """The node's two parts, with the more promising one last. It has none if it is settled."""
        bound = node.value(COST)
        if self._is_hopeless(bound):
            return []
        shares = {
            j: rest / row[DIVISOR]
            for j, row in node.rows.items()
            if j in self._integers and (rest := row[CONSTANT] % row[DIVISOR])
        }
        if not shares:
            self._keep(vertex(self._system, node))
            return []
        if depth > _DEEPEST + len(self._integers):
            raise Interrupted(
                "The exact search branches on and on over integer variables with wide ranges. "
                "Give them tighter bounds, or round the model's largest coefficients to six digits."
            )
        # A variable stays at its bound if one step away from it costs too much.
        room = self._room(node)
        dear = (j for j, price in node.rows[COST].items() if abs(price) > room)
        node.fix([j for j in dear if j in node.sides and j in self._integers])
        column = max(shares, key=lambda j: self._gain(j, -1, shares[j]) * self._gain(j, 1, 1 - shares[j]))
        (low, high), below, share = node.spans[column], math.floor(node.value(column)), shares[column]
        parts = [((low, below), -1, share), ((below + 1, high), 1, 1 - share)]
        if share < 0.3:
            parts.reverse()
        return [_Branch(bound, next(self._order), depth, node, column, *part) for part in parts]

    def _room(self, node: Tableau) -> float:
        """How much the cost may still rise, in the units of the node's prices."""
        if self._ceiling is None:
            return math.inf
        return math.floor(self._ceiling * node.rows[COST][DIVISOR]) - node.rows[COST][CONSTANT]

    def _gain(self, column: int, way: int, distance: float) -> float:
        total, count = self._gains[column, way]
        return ((total / count if count else self._typical_gain) + 1e-9 * self._typical_gain) * _felt(
            distance
        )

    def _learn(self, branch: _Branch, cost: Exact) -> None:
        gain = float(min(Fraction(cost - branch.bound, self._unit), Fraction(10**100))) / _felt(
            branch.distance
        )
        if gain:
            first = not any(total for total, _ in itertools.islice(self._gains.values(), 50))
            self._typical_gain = gain if first else 0.9 * self._typical_gain + 0.1 * gain
        record = self._gains[branch.column, branch.way]
        record[0] += gain
        record[1] += 1


def _felt(distance: float) -> float:
    """Under a big M, a variable a hair away from a whole number still matters."""
    return max(distance, 0.02)
