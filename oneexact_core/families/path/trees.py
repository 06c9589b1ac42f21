"""Shortest-path trees for weighted sums of the objectives, shared between queries.

A tree bounds from below what any path from a node can cost, and offers one such path.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import numpy as np

from oneexact_core.families.path.kernels import HEAP_ROW, grow_tree
from oneexact_core.families.path.network import Costs, Integers, Network, Path
from oneexact_core.solvers.compiled import plain
from oneexact_core.support import limits

Weights = tuple[int, ...]

# A search uses at most this many trees besides the unit trees.
MIXED_TREES = 6
_MOST_SLOTS = 256
_MOST_WIDE_SLOTS = 32
# Below this, starting a thread takes longer than growing a tree.
_THREADED_ARCS = 8000


class Trees:
    """The trees into the target, or, for searching `backward`, out of the source.

    `points` remembers each tree's whole path's costs. The trees themselves share a fixed number
    of slots in `rest`, and the one unused for longest gives way.
    """

    def __init__(self, network: Network, backward: bool = False) -> None:
        self.network, self.backward = network, backward
        nodes, objectives = network.node_count, network.objective_count
        self.origin, self.root = (network.source, network.target)[:: -1 if backward else 1]
        self.units = [tuple(int(i == j) for j in range(objectives)) for i in range(objectives)]
        affordable = limits.PATH_TREE_BYTES // (nodes * (8 * objectives + 4))
        most = _MOST_WIDE_SLOTS if network.wide else _MOST_SLOTS
        slots = max(objectives + MIXED_TREES, min(most, affordable))
        self.rest = network.empty(slots, nodes, objectives)
        self._via = np.empty((slots, nodes), np.int32)
        self._inward = network.outgoing if backward else network.incoming
        self._slots: dict[Weights, int] = {}
        self._opposite: Trees | None = None
        self.points: dict[Weights, Costs] = {}
        self.paths: dict[Weights, Path] = {}
        self.connected = self.rest[self.slots(self.units)[0], self.origin, 0] >= 0

    def opposite(self) -> "Trees":
        self._opposite = self._opposite or Trees(self.network, not self.backward)
        return self._opposite

    def slots(self, wanted: Sequence[Weights]) -> list[int]:
        """Where these trees lie until the next call. Missing ones are grown, on two cores."""
        for weights in wanted:
            if weights in self._slots:
                self._slots[weights] = self._slots.pop(weights)
        missing = [weights for weights in dict.fromkeys(wanted) if weights not in self._slots]
        if missing:
            while len(self._slots) + len(missing) > len(self.rest):
                del self._slots[next(iter(self._slots))]
            free = sorted(set(range(len(self.rest))) - set(self._slots.values()))
            self._grow_all(list(zip(missing, free, strict=False)))
        return [self._slots[weights] for weights in wanted]

    def point(self, weights: Weights) -> Costs:
        if weights not in self.points:
            self.slots([weights])
        return self.points[weights]

    def distances(self) -> Integers:
        """For each node the least cost of each objective alone, or -1 if it has no path."""
        return np.column_stack([self.rest[slot, :, j] for j, slot in enumerate(self.slots(self.units))])

    def path(self, weights: Weights, arcs: Sequence[int] = ()) -> Path:
        """The path that leaves the origin by these arcs and then follows the tree."""
        via, numbers = plain(self._via[self.slots([weights])[0]]), plain(self._inward.arcs)
        onward = plain(self.network.tails if self.backward else self.network.heads)
        walk, root = list(arcs), self.root
        node = onward[walk[-1]] if walk else self.origin
        while node != root:
            arc = numbers[via[node]]
            walk.append(arc)
            node = onward[arc]
        return self.network.path(walk[::-1] if self.backward else walk)

    @property
    def parallel(self) -> bool:
        return not self.network.wide and self.network.arc_count >= _THREADED_ARCS

    def _grow_all(self, jobs: list[tuple[Weights, int]]) -> None:
        if len(jobs) > 1 and self.parallel:
            with ThreadPoolExecutor(1) as second_core:
                other_half = second_core.submit(copy_context().run, self._grow, jobs[1::2])
                self._grow(jobs[::2])
                other_half.result()
        else:
            self._grow(jobs)
        for weights, slot in jobs:
            self._slots[weights] = slot
            self.points[weights] = tuple(self.rest[slot, self.origin].tolist())
            if self.points[weights][0] >= 0:
                self.paths[weights] = self.path(weights)

    def _grow(self, jobs: list[tuple[Weights, int]]) -> None:
        network, star, runner = self.network, self._inward, self.network.runner
        reached, heap = (
            network.empty(network.node_count, 2),
            network.empty(HEAP_ROW * (network.arc_count + 2)),
        )
        for weights, slot in jobs:
            rest = self.rest[slot]
            rest[:] = reached[:] = -1
            rest[self.root] = reached[self.root] = 0
            heap[:HEAP_ROW], size = (0, 0, self.root), 1
            state = weights, reached, rest, self._via[slot], heap
            while size:
                size = runner.run(grow_tree, star.start, star.ends, star.costs, *state, size, runner.slice)
