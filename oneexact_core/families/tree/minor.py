"""A graph with some edges forced into the tree and others removed, and its exact minimum trees."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

import numpy as np
from numpy.typing import NDArray

from oneexact_core.support import effort

# One whole number for each objective.
Vector = Sequence[int]

_FEW_EDGES = 100


def dot(weights: Vector, values: Vector) -> int:
    return sum(map(mul, weights, values))


class Edges:
    """The ends of each edge, and its whole-number cost in each objective, all to be minimised."""

    def __init__(self, tails: Sequence[int], heads: Sequence[int], columns: Sequence[Vector]) -> None:
        self.tails, self.heads, self.columns = tails, heads, columns
        self.costs = list(zip(*columns, strict=True))
        self.ends = np.array([tails, heads], np.intp)
        self._units = [max(map(abs, column), default=0) or 1 for column in columns]
        self._floats = np.array(
            [[c / u for c in column] for column, u in zip(columns, self._units, strict=True)]
        )

    def totals(self, edges: Sequence[int]) -> list[int]:
        return [sum(map(column.__getitem__, edges)) for column in self.columns]

    def weigh(self, weights: Vector, edges: Iterable[int]) -> dict[int, int]:
        costs = self.costs
        if len(weights) == 2:
            first, second = weights
            return {edge: first * costs[edge][0] + second * costs[edge][1] for edge in edges}
        return {edge: sum(map(mul, weights, costs[edge])) for edge in edges}

    def estimate(self, weights: Vector, edges: NDArray[np.intp]) -> tuple[NDArray[np.float64], float]:
        """Floats in proportion to the edges' weights, and a bound on their error."""
        shares = list(map(mul, weights, self._units))
        total = sum(map(abs, shares)) or 1
        return (np.array([share / total for share in shares]) @ self._floats)[edges], 1e-15 * len(shares)


@dataclass(frozen=True)
class Tree:
    """The free edges of a spanning tree, and its totals with the forced ones."""

    edges: list[int]
    totals: Vector


@dataclass(frozen=True, eq=False)
class Minor:
    """Nodes that the `forced` edges connect have the same entry in `parts`, which is one of them."""

    graph: Edges
    parts: list[int]
    forced: list[int]
    free: list[int]

    @cached_property
    def _forced_totals(self) -> Vector:
        return self.graph.totals(self.forced)

    @cached_property
    def _free(self) -> NDArray[np.intp]:
        return np.array(self.free, np.intp)

    @property
    def missing(self) -> int:
        """The number of free edges in a spanning tree."""
        return len(self.parts) - 1 - len(self.forced)

    def is_spanning(self, tree: Tree) -> bool:
        return len(tree.edges) == self.missing

    def narrowed(self, force: Sequence[int], keep: Iterable[int]) -> "Minor":
        """Force more edges, which form no cycle, and keep only the named ones free."""
        parents, tails, heads = self.parts.copy(), self.graph.tails, self.graph.heads
        self._join(parents, force, len(force))
        parts = _roots(parents)
        free = [edge for edge in keep if parts[tails[edge]] != parts[heads[edge]]]
        return Minor(self.graph, parts, [*self.forced, *force], free)

    def greedy(self, order: Iterable[int]) -> Tree:
        """The forest that takes each edge in turn unless it closes a cycle."""
        return self._tree(self._join(self.parts.copy(), order, self.missing))

    def lightest(self, weights: Vector, among: Iterable[int] | None = None) -> Tree:
        """A minimum spanning forest under the weighted sum, by Kruskal's algorithm, exactly.

        Floats only single out the light edges, so that the many heavy ones need no exact weight.
        """
        batch = _FEW_EDGES + 3 * self.missing
        effort.spend(30 + min(len(self.free), batch) * len(weights) // 2 + len(self.free) // 30)
        parents, taken, rest = self.parts.copy(), list[int](), self.free if among is None else among
        if among is None and len(self.free) > batch:
            waiting = self._free
            while len(waiting) > batch and len(taken) < self.missing:
                estimates, error = self.graph.estimate(weights, waiting)
                threshold = np.partition(estimates, batch // 2)[batch // 2]
                exact = self.graph.weigh(weights, waiting[estimates <= threshold + 2 * error].tolist())
                # No edge that was left out is as light as this.
                certain = max(map(exact.__getitem__, waiting[estimates <= threshold].tolist()))
                order = sorted((edge for edge in exact if exact[edge] <= certain), key=exact.__getitem__)
                taken += self._join(parents, order, self.missing - len(taken))
                parts = np.array(_roots(parents))
                waiting = waiting[parts[self.graph.ends[0][waiting]] != parts[self.graph.ends[1][waiting]]]
            rest = waiting.tolist()
        exact = self.graph.weigh(weights, rest)
        taken += self._join(parents, sorted(exact, key=exact.__getitem__), self.missing - len(taken))
        return self._tree(taken)

    def _tree(self, edges: list[int]) -> Tree:
        return Tree(
            edges, [a + b for a, b in zip(self._forced_totals, self.graph.totals(edges), strict=True)]
        )

    def _join(self, parents: list[int], order: Iterable[int], wanted: int) -> list[int]:
        tails, heads, taken = self.graph.tails, self.graph.heads, []
        for edge in order:
            a, b = tails[edge], heads[edge]
            while (up := parents[a]) != a:
                parents[a] = a = parents[up]
            while (up := parents[b]) != b:
                parents[b] = b = parents[up]
            if a != b:
                parents[a] = b
                taken.append(edge)
                if len(taken) == wanted:
                    break
        return taken


def _roots(parents: list[int]) -> list[int]:
    while (higher := [parents[parent] for parent in parents]) != parents:
        parents = higher
    return parents
