"""A one-exact search after Tsaggouris and Zaroliagis: Bellman–Ford with one label in each cell."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from operator import add, itemgetter, le
from typing import NamedTuple, cast

import numpy as np

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.families.path.network import Costs
from oneexact_core.families.path.problem import PathProblem, solver_of
from oneexact_core.families.path.solver import Solver
from oneexact_core.oracles.access import Access
from oneexact_core.solvers.compiled import wide
from oneexact_core.space.events import Event, Keep, Note
from oneexact_core.space.exact import short
from oneexact_core.space.problem import Problem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import effort, limits
from oneexact_core.support.errors import Interrupted

PSEUDOCODE = (
    "r ← (1+ε)^(1/(n−1));  a cell spans a factor of r in f₂, …, fₚ",
    "label the source with 0, and the target with each shortest path",
    "repeat n−1 times, or until no label is new",
    "  extend each new label along each arc",
    "  at each node keep the least f₁ of each undominated cell",
    "return P ← the target's labels",
)
_UNITS_PER_LABEL = 4


class _Label(NamedTuple):
    """`cell` holds the exact first cost, then the least corner of the cell of the others."""

    cell: Costs
    born: int
    costs: Costs
    arc: int = -1
    parent: "_Label | None" = None

    def walk(self) -> list[int]:
        label, arcs = self, []
        while label.parent:
            arcs.append(label.arc)
            label = label.parent
        return arcs[::-1]


class _Rounds:
    """The labels of every node. A cell's values share their leading `bits`, so cells are exact."""

    def __init__(self, solver: Solver, bits: int) -> None:
        network, self._bits, self._target = solver.network, bits, solver.network.target
        self._costs, self._heads = wide.numbers(network.costs).tolist(), network.heads.tolist()
        with solver.lock:
            self._ahead = wide.numbers(solver.trees.distances()).tolist()
            shortest = [solver.trees.path(unit) for unit in solver.trees.units]
        self._leaving = defaultdict(list)
        for arc, tail in enumerate(network.tails.tolist()):
            if self._ahead[self._heads[arc]][0] <= network.longest[0]:
                self._leaving[tail].append(arc)
        zero = (0,) * network.objective_count
        root, seeds = _Label(zero, 0, zero), []
        for path in shortest:
            label = root
            for arc in path.arcs.tolist():
                label = self._extend(label, arc, 0)
            seeds.append(label)
        self.labels = defaultdict(list, {network.source: [root], self._target: _undominated(seeds)})
        self.fresh = {network.source: [root]}
        self.count = sum(map(len, self.labels.values()))

    def advance(self, number: int) -> None:
        arrivals: dict[int, list[_Label]] = defaultdict(list)
        offered = 0
        finished = [label.costs for label in self.labels[self._target]]
        for node, labels in self.fresh.items():
            effort.spend(_UNITS_PER_LABEL * len(labels) * len(self._leaving[node]))
            for arc in self._leaving[node]:
                head = self._heads[arc]
                onward = tuple(map(add, self._costs[arc], self._ahead[head]))
                # A label that cannot beat a finished path adds nothing.
                hopeful = [
                    self._extend(label, arc, number)
                    for label in labels
                    if not _any_below(finished, tuple(map(add, label.costs, onward)))
                ]
                if hopeful:
                    arrivals[head] += hopeful
                    offered += len(hopeful)
            if self.count + offered > limits.PATH_ROUND_LABELS:
                raise Interrupted(
                    f"The Tsaggouris–Zaroliagis search needs more than {limits.PATH_ROUND_LABELS:,} labels "
                    "here. Try auto."
                )
        self.fresh = {}
        for node, labels in arrivals.items():
            kept = _undominated(self.labels[node] + labels)
            self.count += len(kept) - len(self.labels[node])
            self.labels[node] = kept
            if fresh := [label for label in kept if label.born == number]:
                self.fresh[node] = fresh

    def _extend(self, label: _Label, arc: int, number: int) -> _Label:
        costs, bits = tuple(map(add, label.costs, self._costs[arc])), self._bits
        corner = [cost >> cut << cut if (cut := cost.bit_length() - bits) > 0 else cost for cost in costs[1:]]
        return _Label((costs[0], *corner), number, costs, arc, label)


def _undominated(labels: list[_Label]) -> list[_Label]:
    """In order of their cells. Of labels with the same cell and f₁, the oldest stays."""
    labels.sort(key=itemgetter(0, 1, 2))
    kept: list[_Label] = []
    cells: list[Costs] = []
    for position, label in enumerate(labels):
        if position % 256 == 0:
            effort.spend(min(256, len(labels)) * (1 if len(label.cell) == 2 else 1 + len(kept) // 4))
        if not _any_below(cells, label.cell):
            kept.append(label)
            cells.append(label.cell)
    return kept


def _any_below(ascending: list[Costs], costs: Costs) -> bool:
    """Whether one of these sorted, mutually undominated vectors is at most `costs` throughout."""
    end = bisect_right(ascending, costs)
    if len(costs) == 2:
        return end > 0 and ascending[end - 1][1] <= costs[1]
    return any(all(map(le, ascending[i], costs)) for i in range(end - 1, -1, -1))


def tsaggouris(access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """A one-exact set of no promised size, in O(nm·(nM/ε)^(p−1)) extensions of a label.

    Each round loses at most a factor of r and no f₁, and a path has at most n−1 arcs.
    """
    solver, eps = solver_of(access), tolerance.delta(access.extents)
    network = solver.network
    rounds = max(1, network.node_count - 1)
    # With r = 1 + 2^(1−bits) ≤ 1 + ε/((1+ε)·rounds), r^rounds ≤ exp(ε/(1+ε)) ≤ 1+ε.
    bits = 1 + (math.ceil(rounds * (1 + eps) / eps) - 1).bit_length()
    yield Note(1, f"Each of {rounds:,} rounds may lose a factor of 1 + {short(Fraction(2, 2**bits), 2)}.")
    table = _Rounds(solver, bits)
    yield Note(2, "The shortest paths reach the target first, so hopeless labels can be dropped early.")
    for number in range(1, rounds + 1):
        table.advance(number)
        if not table.fresh:
            break
        yield Note(
            5,
            f"Round {number} brings new labels to {len(table.fresh):,} of the nodes, which now hold "
            f"{table.count:,} in all; the target holds {len(table.labels[network.target]):,}.",
        )
    # A walk can lose a cycle here, and so come to equal another.
    paths = (network.path(np.array(label.walk(), np.int32)) for label in table.labels[network.target])
    for path in {path.costs: path for path in paths}.values():
        yield Keep(6, solver.solution(path))


def unless_unbounded(problem: Problem, tolerance: Tolerance) -> str | None:
    return "its own search knows nothing of bounds on the objectives" if problem.bounds else None


def unfit_for_rounding(problem: Problem, tolerance: Tolerance) -> str | None:
    if not all(leeway.relative for leeway in tolerance.leeways[1:]):
        return "its cells span a factor, so it needs relative tolerances"
    if min(cast(PathProblem, problem).offsets[1:], default=0) < 0:
        return "its cells span a factor of a total that grows along a path, and here one can fall"
    return unless_unbounded(problem, tolerance)


ALGORITHM = Algorithm(
    "tsaggouris",
    "Tsaggouris–Zaroliagis",
    "The specialised rival: rounds of Bellman–Ford that merge nearly equal labels, with no size guarantee.",
    PSEUDOCODE,
    tsaggouris,
    unfit=unfit_for_rounding,
)
