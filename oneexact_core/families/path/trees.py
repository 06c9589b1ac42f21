"""Shortest-path trees for weighted sums of the objectives, shared between queries.

A tree bounds from below what any path from a node can cost, and offers one such path.
"""

import os
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from functools import cache
from typing import NamedTuple

import numpy as np

from oneexact_core.families.path.dijkstra import Grower
from oneexact_core.families.path.network import Costs, Network, Path
from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.support import limits

Weights = tuple[int, ...]

# A search uses at most this many trees besides the unit trees.
MIXED_TREES = 6
_MOST_SLOTS = 256
_MOST_WIDE_SLOTS = 32
# Below this, handing a tree to another thread takes about as long as growing it.
_THREADED_ARCS = 8000
_NO_ARCS = np.zeros(0, np.int32)


class _Growing(NamedTuple):
    weights: Weights
    slot: int
    succeeded: Future[bool]


@cache
def _second_core(process: int) -> ThreadPoolExecutor:
    """A forked process has none of its parent's threads."""
    return ThreadPoolExecutor(1, "trees")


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
        slots = max(objectives + MIXED_TREES + 2, min(most, affordable))
        self.rest = np.empty((slots, nodes, objectives), network.costs.dtype)
        self._links = np.empty((slots, nodes, 2), np.int32)
        self._inward = network.outgoing if backward else network.incoming
        self._growers = [Grower(network, self._inward, self.root) for _ in range(2)]
        self._growing: _Growing | None = None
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
        while missing := [weights for weights in wanted if weights not in self._slots]:
            if len(missing) > 1:
                self.prepare(missing[-1])
            underway = self._growing and self._growing.weights
            if left := [weights for weights in missing if weights != underway and weights not in self._slots]:
                self._grow(left[0])
            elif self._growing:
                self._collect()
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
        (slot,) = self.slots([weights])
        return self.network.path(self._walk(slot, self.origin if node is None else node, lead))

    def _walk(self, slot: int, node: int, lead: Integers = _NO_ARCS) -> Integers:
        walk = np.concatenate([lead, self._inward.trace(self._links[slot], node)])
        return walk[::-1] if self.backward else walk

    def prepare(self, weights: Weights) -> None:
        """Grow this tree on the second core, if that is idle. It saves time, and changes no answer."""
        if self.is_idle() and weights not in self._slots:
            self._start(weights)

    def is_idle(self) -> bool:
        """Whether `prepare` would start a tree."""
        if self._growing and self._growing.succeeded.done():
            self._collect()
        network = self.network
        return not self._growing and network.runner.quick and network.arc_count >= _THREADED_ARCS

    def _start(self, weights: Weights) -> None:
        slot = self._free_slot()
        self._growing = growing = _Growing(weights, slot, Future())

        def grow() -> None:
            if growing.succeeded.set_running_or_notify_cancel():
                try:
                    self._growers[1].grow(weights, *self._arrays(slot))
                except Exception:
                    # Such as the time limit of an earlier run. Whoever needs the tree grows it anew.
                    growing.succeeded.set_result(False)
                else:
                    growing.succeeded.set_result(True)

        with suppress(RuntimeError):
            _second_core(os.getpid()).submit(copy_context().run, grow)

    def _collect(self) -> None:
        """Wait for the second core, unless it has not even begun."""
        assert self._growing
        weights, slot, succeeded = self._growing
        is_grown, self._growing = not succeeded.cancel() and succeeded.result(), None
        if is_grown:
            self._keep(weights, slot)

    def _grow(self, weights: Weights) -> None:
        slot = self._free_slot()
        self._growers[0].grow(weights, *self._arrays(slot))
        self._keep(weights, slot)

    def _free_slot(self) -> int:
        taken = {*self._slots.values(), *([self._growing.slot] if self._growing else ())}
        if len(taken) < len(self.rest):
            return min(set(range(len(taken) + 1)) - taken)
        return self._slots.pop(next(iter(self._slots)))

    def _arrays(self, slot: int) -> tuple[Integers, Integers]:
        return self.rest[slot], self._links[slot]

    def _keep(self, weights: Weights, slot: int) -> None:
        self._slots[weights] = slot
        self.points[weights] = tuple(wide.numbers(self.rest[slot, self.origin]).tolist())
        if self.points[weights][0] <= self.network.longest[0]:
            self.paths[weights] = Path(self.points[weights], self._walk(slot, self.origin))
