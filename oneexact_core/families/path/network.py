"""The graph as the searches see it: whole costs in arrays, and only the arcs that a path may use."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.runner import Runner
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.support import limits
from oneexact_core.support.errors import Interrupted

Costs = tuple[int, ...]

# Below this many arcs a search is over before compiled code has loaded.
LARGE_ARCS = 3000
# A weighted sum keeps these bits free for its sign and for adding up to three paths.
_GUARD_BITS = 4
# Path costs leave at least these bits for the weights.
_WEIGHT_BITS = 10
_FINE_WEIGHT = 2**16
_PYTHON_INTEGER_BYTES = 56
_SAMPLED_ARCS = 63
_USUAL_PATH = 2048


class OutOfRoom(Interrupted):
    """A search's labels have reached the limit on memory."""


@dataclass(frozen=True, eq=False)
class Path:
    costs: Costs
    arcs: Integers


class Star:
    """The arcs grouped by one of their ends, as the kernels take them. `arcs` are their numbers."""

    def __init__(self, network: "Network", owners: Integers, ends: Integers) -> None:
        self._runner = network.runner
        self.start = np.zeros(network.node_count + 2, np.int32)
        self.arcs = np.empty(network.arc_count, np.int32)
        self._runner.run(kernels.group, owners, self.start, self.arcs)
        self.ends, self.costs = ends.take(self.arcs), network.costs.take(self.arcs, axis=0)

    def trace(self, links: Integers, at: int) -> Integers:
        """The arcs from this label or node back to the first."""
        places = np.empty(_USUAL_PATH, np.int32)
        while (length := self._runner.run(kernels.trace, links, at, places)) > len(places):
            places = np.empty(length, np.int32)
        return self.arcs.take(places[:length])


class Network:
    """Arc a leads from tails[a] to heads[a] and costs costs[a]. No simple path costs more than `longest`.

    Costs are held as the narrowest kind of integer that holds a path's, and weighted sums as `sum_kind`.
    """

    def __init__(
        self,
        node_count: int,
        source: int,
        target: int,
        tails: Integers,
        heads: Integers,
        columns: Sequence[Integers],
    ) -> None:
        self.node_count, self.source, self.target = node_count, source, target
        self.tails, self.heads = tails, heads
        self.arc_count, self.objective_count = len(tails), len(columns)
        self.longest = tuple(_longest(column, node_count) for column in columns)
        bits = (max(self.longest) + 1).bit_length()
        self.sum_kind = wide.kind_for(bits + _WEIGHT_BITS + _GUARD_BITS)
        self.costs = np.empty((len(tails), len(columns)), np.int32 if bits < 32 else self.sum_kind)
        for j, column in enumerate(columns):
            self.costs[:, j] = wide.cast(column, self.costs.dtype)
        self.runner = Runner(large=self.arc_count >= LARGE_ARCS, kind=self.sum_kind)
        self._runners = {self.sum_kind: self.runner}

    @cached_property
    def outgoing(self) -> Star:
        return Star(self, self.tails, self.heads)

    @cached_property
    def incoming(self) -> Star:
        return Star(self, self.heads, self.tails)

    @cached_property
    def usual_costs(self) -> Costs:
        """About the median arc's."""
        some = wide.numbers(self.costs[:: 1 + self.arc_count // _SAMPLED_ARCS]).T.tolist()
        return tuple(sorted(column)[len(column) // 2] if column else 0 for column in some)

    def column(self, position: int) -> Integers:
        """One objective's costs, as numbers that NumPy can compute with."""
        return wide.numbers(self.costs[:, position])

    def rounded(self, units: Costs) -> "Network":
        columns = [self.column(j) // min(unit, self.longest[j] + 1) for j, unit in enumerate(units)]
        return self._variant(self.tails, self.heads, columns)

    def with_arcs(self, arcs: Integers) -> "Network":
        """Only these arcs, numbered anew in this order."""
        return self._variant(self.tails[arcs], self.heads[arcs], list(self.costs[arcs].T))

    def _variant(self, tails: Integers, heads: Integers, columns: Sequence[Integers]) -> "Network":
        other = Network(self.node_count, self.source, self.target, tails, heads, columns)
        # Many small searches together can be worth a compile.
        other.runner = self._runners.setdefault(other.sum_kind, other.runner)
        return other

    def sums(self, values: Sequence[Any]) -> Integers:
        return wide.array(values, self.sum_kind)

    def enlarged(self, rows: Integers) -> Integers:
        """A copy with twice the rows."""
        item_bytes = _PYTHON_INTEGER_BYTES if rows.dtype == object else rows.itemsize
        if 2 * rows.size * item_bytes > limits.PATH_LABEL_BYTES:
            raise OutOfRoom(
                f"The path search needs more than {limits.PATH_LABEL_BYTES >> 20} MB for its labels. "
                "Try a larger ε, or an algorithm that asks DualRestrict, such as adaptive or grid."
            )
        larger = np.empty((2 * len(rows), *rows.shape[1:]), rows.dtype)
        larger[: len(rows)] = rows
        return larger

    def fit(self, weights: Costs) -> Costs:
        """The weights, made coarser if their sums could overflow. Any weights give valid bounds."""
        heaviest = sum(weight * (longest + 1) for weight, longest in zip(weights, self.longest, strict=True))
        room = 1 << (8 * self.sum_kind.itemsize - _GUARD_BITS)
        if self.sum_kind.hasobject or heaviest < room:
            return weights
        # Searches divide by the first weight, which for a power of two is a shift.
        if wide.is_wide(self.sum_kind) and (first := weights[0] * room // heaviest) > _FINE_WEIGHT:
            room, heaviest = 1 << (first.bit_length() - 1), weights[0]
        return tuple(weight and max(1, weight * room // heaviest) for weight in weights)

    def path(self, walk: Integers) -> Path:
        """The walk from the source without its cycles, which costs no more."""
        nodes = self.heads.take(walk).tolist()
        if len(set(nodes)) < len(nodes):
            last_visit, simple, step = dict(zip(nodes, range(len(nodes)), strict=True)), [], 0
            while step < len(nodes):
                simple.append(step)
                step = last_visit[nodes[step]] + 1
            walk = walk[simple]
        return Path(tuple(map(wide.total, self.costs.take(walk, axis=0).T)), walk)


def _longest(column: Integers, node_count: int) -> int:
    bound = wide.greatest(column) * min(node_count, len(column))
    return bound if bound.bit_length() <= 64 - _WEIGHT_BITS - _GUARD_BITS else min(bound, wide.total(column))
