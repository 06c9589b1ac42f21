"""The spanning tree with several objectives."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from oneexact_core.families.tree.minor import Edges, Minor, Tree
from oneexact_core.families.tree.plain import plain_oracle
from oneexact_core.families.tree.search import TreeSearch
from oneexact_core.solvers.fronts import if_cheap, least_size, quick_front, whole_front, with_true_signs
from oneexact_core.space.distinctions import told_apart
from oneexact_core.space.exact import scale_to_integers
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Extent, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.problem import Problem, and_more
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support.errors import InputError

_EDGES_NAMED = 4
_CLOUD_SUBSETS = 10_000
_FRONT_NODES = 30
_FRONT_EDGES = 200


class SpanningTree(Problem):
    """Direction is ignored, parallel edges are distinct, and a loop is in no tree."""

    family = "tree"

    def __init__(self, graph: Graph) -> None:
        self.graph = replace(graph, undirected=True)
        self.objectives, self.notes = graph.objectives, graph.notes
        if not graph.nodes or not graph.objectives:
            raise InputError("A spanning tree needs a graph with nodes and at least one cost on each edge.")
        self._proper = [edge for edge, tail in enumerate(graph.tails) if tail != graph.heads[edge]]

    def evaluate(self, solution: Solution) -> Values:
        edges = self.graph.edges_in(solution.rows)
        if len(edges) != self._whole.missing:
            raise InputError(f"A spanning tree has {self._whole.missing} edges here, not {len(edges)}.")
        if not self._whole.is_spanning(self._whole.greedy(edges)):
            raise InputError("The edges contain a cycle.")
        return self.graph.totals(edges)

    def describe(self, solution: Solution) -> str:
        return and_more(self.graph.pairs_in(solution.rows[:_EDGES_NAMED]), len(solution.rows)) or "no edges"

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        return told_apart(self, solutions, self.graph.told_by, lambda _, distinction: distinction.words())

    def parts(self, solution: Solution) -> list[str]:
        return self.graph.pairs_in(solution.rows)

    def to_json(self) -> dict[str, Any]:
        return self.graph.to_json()

    def why_empty(self) -> str:
        parts = self._whole.narrowed(self._optima[0].edges, ()).parts
        apart = next((node for node, part in enumerate(parts) if part != parts[0]), None)
        if apart is None:
            return super().why_empty()
        ends = f"{self.graph.nodes[0]} and {self.graph.nodes[apart]}"
        return f"The graph is not connected, so it has no spanning tree: no path joins {ends}."

    def extents(self) -> tuple[Extent, ...] | None:
        return self._extents

    @cached_property
    def _extents(self) -> tuple[Extent, ...] | None:
        if not self._whole.is_spanning(self._optima[0]):
            return None
        extents = []
        for k, (_, unit) in enumerate(self._scaled):
            # With two objectives, no nondominated point is worse in one than an optimum of the other.
            worst = self._optima[-1 - k] if len(self.objectives) <= 2 else self._extreme(k, -1)
            low, high = sorted(tree.totals[k] * unit for tree in (self._optima[k], worst))
            extents.append(
                Extent(low, high, abs(unit), least_size(self.graph.costs[k][e] for e in self._proper))
            )
        if len(extents) <= 2:
            return tuple(extents)
        front = partial(whole_front, self.objectives, extents, self._dual_restrict)
        return with_true_signs(tuple(extents), partial(if_cheap, front))

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        if len(self.objectives) == 1:
            return {Subproblem.CONSTRAINED_1: Oracle(self._dual_restrict, "Kruskal's algorithm", True)}
        if len(self.objectives) == 2:
            # Heavy edges of both signs can cancel, so a tree may hold any number of them.
            lengths = [self.graph.costs[1][edge] for edge in self._proper]
            polynomial = not min(lengths, default=0) < 0 < max(lengths, default=0)
            method = "Lagrangian relaxation with edge swaps" + ", for fixed δ" * polynomial
            oracle = Oracle(self._dual_restrict, method, polynomial)
        else:
            oracle = Oracle(
                self._dual_restrict,
                "LP rounding (polynomially many LPs for fixed δ, if each cost keeps its sign)",
                None,
            )
        return {Subproblem.DUAL_RESTRICT: oracle}

    def _dual_restrict(self, budgets: Budgets, delta: Fraction) -> Solution | None:
        if not self._whole.is_spanning(self._optima[0]):
            return None
        if not budgets:
            return self._solution(self._optima[0].edges)
        bounded = list(zip(self.objectives[1:], budgets, self._scaled[1:], strict=True))
        bounds = [budget // unit for _, budget, (_, unit) in bounded]
        stretched = [objective.loosen(budget, 1 + delta) // unit for objective, budget, (_, unit) in bounded]
        search = self._search if delta else self._efficient_search
        edges = search.dual_restrict(bounds, list(map(max, bounds, stretched)))
        return None if edges is None else self._solution(edges)

    def seen(self) -> Sequence[Solution]:
        optima = vars(self).get("_optima", ())
        return [self._solution(tree.edges) for tree in optima if self._whole.is_spanning(tree)]

    def plain_oracle(self) -> PlainOracle:
        return plain_oracle(self.graph)

    def known_points(self) -> Sequence[Solution] | None:
        return self._cloud

    @cached_property
    def _cloud(self) -> list[Solution] | None:
        whole = self._whole
        if len(whole.parts) > _FRONT_NODES or len(whole.free) > _FRONT_EDGES:
            return None
        if math.comb(len(whole.free), whole.missing) > _CLOUD_SUBSETS:
            return quick_front(self, self._dual_restrict)
        forests = map(whole.greedy, itertools.combinations(whole.free, whole.missing))
        return [self._solution(forest.edges) for forest in forests if whole.is_spanning(forest)]

    def _solution(self, edges: list[int]) -> Solution:
        totals = zip(self._whole.graph.totals(edges), self._scaled, strict=True)
        values = tuple(total * unit for total, (_, unit) in totals)
        return Solution(values, tuple(sorted(self.graph.rows[edge] for edge in edges)))

    def _extreme(self, objective: int, direction: int) -> Tree:
        """The best tree in one objective, or the worst. Ties go to the least sum of the others."""
        step = direction * self._tie_step
        return self._whole.lightest([step if k == objective else 1 for k in range(len(self.objectives))])

    @cached_property
    def _tie_step(self) -> int:
        """More than two trees can differ by in all objectives together."""
        return (
            2 * self._whole.missing * sum(max(map(abs, column), default=0) for column, _ in self._scaled) + 1
        )

    @cached_property
    def _scaled(self) -> list[tuple[list[int], Fraction]]:
        """For each objective, whole costs to minimise and their signed unit."""
        scaled = zip(self.objectives, map(scale_to_integers, self.graph.costs), strict=True)
        return [([o.sign * cost for cost in column], o.sign * unit) for o, (column, unit) in scaled]

    @cached_property
    def _whole(self) -> Minor:
        edges = Edges(list(self.graph.tails), list(self.graph.heads), [column for column, _ in self._scaled])
        return Minor(edges, list(range(len(self.graph.nodes))), [], self._proper)

    @cached_property
    def _optima(self) -> list[Tree]:
        return [self._extreme(k, 1) for k in range(len(self.objectives))]

    @cached_property
    def _search(self) -> TreeSearch:
        return TreeSearch(self._whole)

    @cached_property
    def _efficient_search(self) -> TreeSearch:
        """Ties in f₁ go to the least sum of the other objectives, so an optimum is nondominated."""
        graph = self._whole.graph
        first = [self._tie_step * cost + sum(others) for cost, *others in graph.costs]
        edges = Edges(graph.tails, graph.heads, [first, *graph.columns[1:]])
        return TreeSearch(replace(self._whole, graph=edges))
