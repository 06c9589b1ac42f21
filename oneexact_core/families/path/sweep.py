"""The nondominated paths for two objectives in order of f₁, by BOA* (Hernández et al.)."""

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.families.path.labels import Unfinished
from oneexact_core.families.path.network import Path
from oneexact_core.families.path.queues import HEAP_ROW, KEY
from oneexact_core.families.path.trees import Trees
from oneexact_core.solvers.compiled import wide

_FIRST_LABELS = 1 << 14
_STEPS_PER_LABEL = 16
# What queries would cost, in labels for each node: to start with, and for each point.
_LABELS_TO_START = 1.0
_LABELS_PER_POINT = 0.1
_FREE_LABELS = 100
# A search that seems to end within this many labels for each node is quicker than any queries.
_LABELS_TO_FINISH = 12
# One that seems to need this many is given up even before it has cost as much as queries.
_HOPELESS = 32
_EARLY_REVIEWS = 8


class Sweep:
    """`settled` counts the labels so far. The source must be connected to the target."""

    def __init__(self, trees: Trees) -> None:
        self._network = network = trees.network
        self._ahead = trees.distances()
        self._first_key, top = trees.points[1, 0]
        self._last_key, self._least = trees.points[0, 1]
        self._lowest = np.repeat(wide.array([top + 1], network.costs.dtype), network.node_count)
        self._links = np.empty((_FIRST_LABELS, 2), np.int32)
        self._heap = np.empty((_FIRST_LABELS, HEAP_ROW), network.sum_kind)
        self._heap[0] = network.sums([self._first_key, self._least, kernels.NONE])
        self._ceiling, self._state = top + 1, np.array([1, 0, 0, 0])

    @property
    def settled(self) -> int:
        return int(self._state[kernels.COUNT])

    def next_path(self, budget: int, last_label: int) -> Path:
        """The lexicographically least path with f₂ within the budget.

        The budget must lie from the least f₂ to below the last path's. Raises Unfinished once
        `settled` reaches `last_label`.
        """
        network, star = self._network, self._network.outgoing
        self._ceiling = min(self._ceiling, budget + 1)
        self._lowest[network.target] = wide.array([self._ceiling], self._lowest.dtype)[0]
        while (before := self.settled) < last_label:
            self._state[kernels.STEPS] = min(network.runner.slice // 4, last_label - before)
            why = network.runner.run(
                kernels.sweep_labels,
                *(star.start, star.ends, star.costs, network.source, network.target, self._ahead),
                *(self._lowest, self._links, self._heap, self._state),
            )
            network.runner.spend(_STEPS_PER_LABEL * (self.settled - before))
            if why == kernels.FOUND:
                path = network.path(star.trace(self._links, self.settled - 1)[::-1])
                self._ceiling = path.costs[1]
                return path
            if self.settled == len(self._links):
                self._links = network.enlarged(self._links)
            elif why == kernels.FULL:
                self._heap = network.enlarged(self._heap)
        raise Unfinished

    def seems_to_end_within(self, labels: int) -> bool:
        """Whether these labels suffice for the whole range of f₁, at the rate so far."""
        passed = int(wide.numbers(self._heap[0])[KEY]) - self._first_key
        return self.settled * (self._last_key - self._first_key + 1) <= labels * passed

    def front(self, last_label: int) -> list[Path]:
        """One path for each nondominated point."""
        paths, budget = [], self._network.longest[1]
        while budget >= self._least:
            paths.append(self.next_path(budget, last_label))
            budget = paths[-1].costs[1] - 1
        return paths


class Shortcut:
    """Answers Constrained¹ from one sweep, while budgets fall from the top and that is the quicker way."""

    def __init__(self, trees: Trees) -> None:
        self._trees, self._nodes = trees, trees.network.node_count
        self._sweep: Sweep | None = None
        self._allowance = int(_LABELS_TO_START * self._nodes) + _FREE_LABELS
        self._next_review = self._nodes // _EARLY_REVIEWS + _FREE_LABELS
        # The budgets below this one are still ahead. None before the first query.
        self._passed: int | None = None

    def answer(self, budget: int) -> Path | None:
        """None if the query needs a search of its own."""
        trees = self._trees
        if self._passed is None:
            top = trees.points[1, 0][1]
            self._passed = top if budget >= top else 0
        if not trees.connected or not trees.points[0, 1][1] <= budget < self._passed:
            return None
        # If this search gives up or is interrupted, it is not taken up again.
        sweep, self._sweep, self._passed = self._sweep or Sweep(trees), None, 0
        self._allowance += int(_LABELS_PER_POINT * self._nodes)
        while True:
            try:
                path = sweep.next_path(budget, self._next_review)
            except Unfinished:
                is_early = sweep.settled < self._allowance
                most = _HOPELESS if is_early else _LABELS_TO_FINISH
                if not sweep.seems_to_end_within(most * self._nodes):
                    return None
                self._next_review = sweep.settled + self._nodes // (_EARLY_REVIEWS if is_early else 1) + 1
            else:
                self._sweep, self._passed = sweep, path.costs[1]
                return path
