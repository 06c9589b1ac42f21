"""Branch and bound over one warm linear programme, without cutting planes or heuristics.

On most small models HiGHS's own search spends nearly all of its time on those, anew for each query.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.linear.goal import Goal, Part, narrowed
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.settling import Settler
from oneexact_core.solvers.linear.warm import Indices, Matrix, Warm
from oneexact_core.support import effort

# A part gets a programme of its own if it fixes most columns, and at least so many.
_WORTH_LEAVING_OUT = 300
_WHOLE, _NEARLY_WHOLE = 1e-11, 1e-6


class _Node(NamedTuple):
    """`column` was moved by `distance`, down (way 0) or up, from the parent's optimum."""

    bound: float
    newest_first: int
    box: Floats
    basis: object = None
    column: int = 0
    way: int = 0
    distance: float = 0.0


class Tree:
    """Dives from the waiting node with the best bound, and branches where that has paid in any query."""

    def __init__(self, scaled: Scaled, settler: Settler) -> None:
        self._scaled, self._settler, self._matrix = scaled, settler, Matrix.of(scaled)
        count = scaled.system.columns
        self._integer = np.zeros(count, bool)
        self._integer[scaled.integers] = True
        # Until a column has been tried, it is taken to matter by the number of its rows.
        self._lengths = np.bincount(self._matrix.columns, minlength=count) + 1.0
        self._gains, self._tries = np.zeros((2, 2, count))
        self._gain, self._length = 1e-3, 1.0
        self._order = itertools.count(0, -1)

    @cached_property
    def _whole_model(self) -> Warm:
        return Warm(self._scaled, self._matrix)

    def search(self, goal: Goal, root: Part) -> Iterator[Part | None]:
        """One step for each node. It yields the parts that floats leave in doubt, for another search."""
        count = len(self._integer)
        free = np.count_nonzero(root.lower[:count] < root.upper[:count])
        small = 0 < free < min(count / 2, count - _WORTH_LEAVING_OUT)
        warm = Warm(self._scaled, self._matrix, root[:2]) if small else self._whole_model
        integer, unit = self._integer[warm.columns], float(np.abs(goal.costs).max()) or 1.0
        waiting: list[_Node] = []
        dive: _Node | None = _Node(-math.inf, 0, warm.pose(goal.costs, root.lower, root.upper))
        while dive or waiting:
            node, jumps, dive = dive or heapq.heappop(waiting), dive is None, None
            if node.bound > goal.wanted:
                if node.bound <= goal.ceiling:
                    goal.set_aside(node.bound, warm.in_full(node.box))
                continue
            yield None
            effort.spend(60 + len(integer) // 4)
            if jumps:
                warm.program.start_from(node.basis)
            bound = warm.least_cost(node.box, goal.ceiling)
            self._learn(node, min(bound, goal.ceiling), unit)
            if bound > goal.ceiling or bound == math.inf:
                continue
            values, prices = warm.optimum()
            shares = (values - np.floor(values)) * integer
            offs = np.minimum(shares, 1 - shares)
            closed, off = bound > goal.wanted, offs.max()
            if not closed and off < _NEARLY_WHOLE:
                found = warm.in_full(values)
                goal.offer(self._settler.with_pattern(goal.task, np.round(found[self._scaled.integers])))
                closed = goal.is_proven(found) or bound > goal.wanted
            box = narrowed(node.box, values, prices * integer, max(goal.ceiling - bound, 0))
            if closed:
                goal.set_aside(bound, warm.in_full(box))
            elif off <= _WHOLE:
                yield Part(*np.hstack([warm.in_full(box), [root.lower[count:], root.upper[count:]]]))
            else:
                open_ = np.flatnonzero(offs > (_NEARLY_WHOLE if off > _NEARLY_WHOLE else _WHOLE))
                j = open_[self._scores(warm.columns[open_], shares[open_]).argmax()]
                down, up, basis, column = box, box.copy(), warm.program.basis(), warm.columns[j]
                down[1, j], up[0, j] = math.floor(values[j]), math.ceil(values[j])
                later = _Node(bound, next(self._order), down, basis, column, 0, shares[j])
                dive = _Node(bound, next(self._order), up, basis, column, 1, 1 - shares[j])
                if shares[j] < 0.3:
                    dive, later = later, dive
                heapq.heappush(waiting, later)

    def _scores(self, columns: Indices, shares: Floats) -> Floats:
        expected = self._gain / self._length * self._lengths[columns]
        down, up = (self._gains[:, columns] + expected) / (self._tries[:, columns] + 1)
        return np.asarray(down * up * shares * (1 - shares))

    def _learn(self, node: _Node, bound: float, unit: float) -> None:
        if node.distance and bound < math.inf:
            gain = max(bound - node.bound, 0) / unit / max(node.distance, 0.02)
            self._gains[node.way, node.column] += gain
            self._tries[node.way, node.column] += 1
            self._gain, self._length = self._gain + gain, self._length + self._lengths[node.column]
