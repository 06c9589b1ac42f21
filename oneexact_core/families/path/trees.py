"""Shortest-path trees for weighted sums of the objectives, shared between queries.

A tree bounds from below what any path from a node can cost, and offers one such path.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from operator import mul

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.families.path.network import Costs, Network, Path
from oneexact_core.families.path.queues import HEAP_ROW
from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.support import limits

Weights = tuple[int, ...]

# A search uses at most this many trees besides the unit trees.
MIXED_TREES = 6
_MOST_SLOTS = 256
_MOST_WIDE_SLOTS = 32
# Below this, starting a thread takes longer than growing a tree.
_THREADED_ARCS = 8000
_NO_ARCS = np.zeros(0, np.int32)
_RING = 1024
_BUCKETS_PER_ARC = 16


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
        affordable = limits.PATH_TREE_BYTES // (nodes * (network.costs.itemsize * objectives + 8))
        most = _MOST_WIDE_SLOTS if network.sum_kind.hasobject else _MOST_SLOTS
        slots = max(objectives + MIXED_TREES, min(most, affordable))
        self.rest = np.empty((slots, nodes, objectives), network.costs.dtype)
        self._links = np.empty((slots, nodes, 2), np.int32)
        self._inward = network.outgoing if backward else network.incoming
        self._slots: dict[Weights, int] = {}
        self._opposite: Trees | None = None
        self.points: dict[Weights, Costs] = {}
        self.paths: dict[Weights, Path] = {}
        self.slots(self.units)
        self.connected = bool(self.paths)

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
        """For each node the least cost of each objective alone, or more than the longest path."""
        return np.column_stack([self.rest[slot, :, j] for j, slot in enumerate(self.slots(self.units))])

    def path(self, weights: Weights, node: int | None = None, lead: Integers = _NO_ARCS) -> Path:
        """The path along the tree from the origin, or from the node to which these arcs lead."""
        links = self._links[self.slots([weights])[0]]
        walk = np.concatenate([lead, self._inward.trace(links, self.origin if node is None else node)])
        return self.network.path(walk[::-1] if self.backward else walk)

    @property
    def parallel(self) -> bool:
        return self.network.runner.quick and self.network.arc_count >= _THREADED_ARCS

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
            self.points[weights] = tuple(wide.numbers(self.rest[slot, self.origin]).tolist())
            if self.points[weights][0] <= self.network.longest[0]:
                self.paths[weights] = self.path(weights)

    def _grow(self, jobs: list[tuple[Weights, int]]) -> None:
        network, star = self.network, self._inward
        waiting = np.empty((3 * network.arc_count + 2, 3), np.int32)
        heap, ring = np.empty((len(waiting), HEAP_ROW), network.sum_kind), np.full(_RING, -1, np.int32)
        unreached = wide.array([longest + 1 for longest in network.longest], self.rest.dtype)
        for weights, slot in jobs:
            rest, links = self.rest[slot], self._links[slot]
            for j, cost in enumerate(unreached):
                rest[:, j] = cost
            rest[self.root] = np.zeros(1, rest.dtype)
            links[self.root], waiting[0], heap[0] = kernels.NONE, (self.root, -1, -1), network.sums([0] * 3)
            usual = sum(map(mul, weights, network.usual_costs))
            # A bucket's number must fit a machine integer.
            shift = max(usual // _BUCKETS_PER_ARC, sum(map(mul, weights, network.longest)) >> 60).bit_length()
            given = star.start, star.ends, star.costs, network.sums(weights), shift, rest, links
            state = np.array([1, 1, 0, network.runner.slice, 0])
            while why := network.runner.run(kernels.grow_tree, *given, waiting, ring, heap, state):
                if why == kernels.FULL:
                    waiting, heap = network.enlarged(waiting), network.enlarged(heap)
