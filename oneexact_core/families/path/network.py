"""The graph as the searches see it: whole costs in arrays, and only the arcs that a path may use."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.families.path.kernels import ARC_BITS, ARC_MASK, ROOT
from oneexact_core.solvers.compiled import Runner, plain
from oneexact_core.space.exact import Exact, scale_to_integers
from oneexact_core.space.graph import Graph
from oneexact_core.support import limits
from oneexact_core.support.errors import Interrupted

# Machine integers, or Python's where sums might overflow.
Integers = NDArray[Any]
Costs = tuple[int, ...]

# Below this many arcs a search is over before numba has loaded.
LARGE_ARCS = 3000
# Path costs below the first bound leave room for weights with weighted sums below the second.
_NARROW_COST = 1 << 50
_NARROW_SUM = 1 << 60
_PYTHON_INTEGER_BYTES = 56


class OutOfRoom(Interrupted):
    """A search's labels have reached the limit on memory."""


@dataclass(frozen=True)
class Path:
    costs: Costs
    arcs: Sequence[int]


class Star:
    """The arcs grouped by one of their ends, as the kernels take them. `arcs` are their numbers."""

    def __init__(self, node_count: int, owners: Integers, ends: Integers, costs: Integers) -> None:
        self.arcs = np.argsort(owners, kind="stable")
        self.start = np.zeros(node_count + 1, np.int32)
        np.cumsum(np.bincount(owners, minlength=node_count), out=self.start[1:])
        self.ends, self.costs = ends[self.arcs], costs.take(self.arcs, axis=0)

    def trace(self, links: Integers, label: int) -> list[int]:
        """The arcs from the first label to this one."""
        links, numbers, arcs = plain(links), plain(self.arcs), []
        while (link := links[label]) != ROOT:
            arcs.append(numbers[link & ARC_MASK])
            label = link >> ARC_BITS
        return arcs[::-1]


class Network:
    """Arc a leads from tails[a] to heads[a] and costs costs[a]. No simple path costs more than `longest`."""

    def __init__(
        self, node_count: int, source: int, target: int, tails: Integers, heads: Integers, costs: Integers
    ) -> None:
        self.node_count, self.source, self.target = node_count, source, target
        self.tails, self.heads = tails, heads
        self.arc_count, self.objective_count = costs.shape
        self.longest = tuple(_longest(column, node_count) for column in costs.T)
        self.wide = max(self.longest) >= _NARROW_COST
        self.costs = costs.astype(object if self.wide else np.int64, copy=False)
        self.runner = Runner(large=self.arc_count >= LARGE_ARCS, wide=self.wide)
        self._runners = {self.wide: self.runner}

    @cached_property
    def outgoing(self) -> Star:
        return Star(self.node_count, self.tails, self.heads, self.costs)

    @cached_property
    def incoming(self) -> Star:
        return Star(self.node_count, self.heads, self.tails, self.costs)

    def with_costs(self, costs: Integers) -> "Network":
        return self._variant(self.tails, self.heads, costs)

    def with_arcs(self, arcs: Integers) -> "Network":
        """Only these arcs, numbered anew in this order."""
        return self._variant(self.tails[arcs], self.heads[arcs], self.costs[arcs])

    def _variant(self, tails: Integers, heads: Integers, costs: Integers) -> "Network":
        other = Network(self.node_count, self.source, self.target, tails, heads, costs)
        # Many small searches together can be worth a compile.
        other.runner = self._runners.setdefault(other.wide, other.runner)
        return other

    def array(self, values: Sequence[object]) -> Integers:
        return np.array(values, self.costs.dtype)

    def empty(self, *shape: int) -> Integers:
        return np.empty(shape, self.costs.dtype)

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
        heaviest = sum(
            weight * max(longest, 1) for weight, longest in zip(weights, self.longest, strict=True)
        )
        if self.wide or heaviest < _NARROW_SUM:
            return weights
        return tuple(weight and max(1, weight * _NARROW_SUM // heaviest) for weight in weights)

    def path(self, walk: Sequence[int]) -> Path:
        """The walk from the source without its cycles, which costs no more."""
        nodes = self.heads.take(walk).tolist()
        last_visit = dict(zip(nodes, range(len(nodes)), strict=True))
        if len(last_visit) < len(nodes):
            simple, step = [], 0
            while step < len(nodes):
                simple.append(walk[step])
                step = last_visit[nodes[step]] + 1
            walk = simple
        return Path(tuple(self.costs.take(walk, axis=0).sum(axis=0).tolist()), walk)


def _longest(column: Integers, node_count: int) -> int:
    bound = int(column.max(initial=0)) * min(node_count, len(column))
    return bound if bound < _NARROW_COST else min(bound, sum(column.tolist()))


def network_of(graph: Graph, source: int, target: int) -> tuple[Network, Integers, tuple[Fraction, ...]]:
    """The network, each arc's data row, and each objective's unit."""
    tails, heads = (np.fromiter(ends, np.int32, len(ends)) for ends in (graph.tails, graph.heads))
    edges = np.arange(len(tails))
    if graph.undirected:
        tails, heads, edges = np.r_[tails, heads], np.r_[heads, tails], np.r_[edges, edges]
    closed = np.zeros(len(graph.nodes), bool)
    closed[[*graph.zones, source, target]] = True
    usable = (tails != heads) & (~closed[tails] | (tails == source)) & (~closed[heads] | (heads == target))
    edges = edges[usable]
    columns, units = zip(*map(_whole, graph.costs), strict=True)
    costs = np.column_stack(columns).take(edges, axis=0)
    rows = graph.rows
    all_rows = np.arange(rows.start, rows.stop, rows.step) if isinstance(rows, range) else np.array(rows, int)
    network = Network(len(graph.nodes), source, target, tails[usable], heads[usable], costs)
    return network, all_rows[edges], units


def _whole(column: Sequence[Exact]) -> tuple[Integers, Fraction]:
    try:
        # Accepts only machine integers, and quickly.
        whole: Integers = np.frombuffer(array("q", column), np.int64)  # type: ignore[type-var]
    except (TypeError, OverflowError):
        scaled, unit = scale_to_integers(column)
        return np.array(scaled, np.int64 if max(scaled) < _NARROW_COST else object), unit
    common = 1 if np.gcd.reduce(whole[:100]) == 1 else int(np.gcd.reduce(whole)) or 1
    return whole // common, Fraction(common)
