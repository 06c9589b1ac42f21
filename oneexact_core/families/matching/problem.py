"""Matchings with as many edges as possible, in any multigraph."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from oneexact_core.families.matching.formulation import Largest, largest_matching, maximum_matchings
from oneexact_core.families.matching.plain import plain_oracle
from oneexact_core.families.matching.restrict import RestrictSearch
from oneexact_core.families.matching.small import SmallMatching
from oneexact_core.solvers.fronts import Answering
from oneexact_core.solvers.linear.modelled import ModelledProblem
from oneexact_core.space.distinctions import told_apart
from oneexact_core.space.footing import Footing
from oneexact_core.space.graph import Graph
from oneexact_core.space.linear import Assignment, Model
from oneexact_core.space.objectives import Extent, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.problem import and_more
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support.errors import InputError

_EDGES_NAMED = 2


class Matching(ModelledProblem):
    """With two objectives it answers only Restrict², so that DualRestrict goes through the reduction."""

    family = "matching"

    def __init__(self, graph: Graph) -> None:
        self.graph, self.objectives, self.notes = graph, graph.objectives, graph.notes

    @cached_property
    def _largest(self) -> Largest:
        return largest_matching(self.graph)

    @cached_property
    def _small(self) -> SmallMatching | None:
        return SmallMatching.of(self.graph, self._largest) if len(self.objectives) > 2 else None

    def formulation(self) -> Model:
        return maximum_matchings(self.graph, self._largest)

    def extents(self) -> tuple[Extent, ...] | None:
        return self._small.extents if self._small else super().extents()

    def direct_front(self) -> Sequence[Solution] | None:
        return self._small.front if self._small else None

    def known_points(self) -> Sequence[Solution] | None:
        return self.direct_front() or super().known_points()

    def seen(self) -> Sequence[Solution]:
        return small.anchors() if (small := vars(self).get("_small")) else super().seen()

    def footing(self) -> Footing:
        return Footing() if vars(self).get("_small") else super().footing()

    def _answering(self) -> Callable[[int], Answering]:
        by_model = super()._answering()
        return lambda goal: lambda *query: (self._small.answer if self._small else by_model(goal))(*query)

    def solution(self, values: Values, assignment: Assignment) -> Solution:
        return Solution(values, tuple(self.graph.rows[edge] for edge in assignment))

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        if len(self.objectives) != 2:
            return self.constrained_oracles("branch and bound with gap 0", polynomial=False)
        search = cache(lambda: self.ranges and RestrictSearch(self.solver(), self.ranges))

        def restrict(budgets: Budgets, delta: Fraction) -> Solution | None:
            found = state.answer(budgets[0], delta) if (state := search()) else None
            return self.solution(found.values, found.assignment) if found else None

        method = "LP bounds, then branch and bound to within 1+δ"
        return {Subproblem.RESTRICT_2: Oracle(restrict, method, polynomial=False, remembers=True)}

    def plain_oracle(self) -> PlainOracle:
        return plain_oracle(self.graph)

    def evaluate(self, solution: Solution) -> Values:
        graph, edges = self.graph, self.graph.edges_in(solution.rows)
        matched: set[int] = set()
        for edge in edges:
            for node in (graph.tails[edge], graph.heads[edge]):
                if node in matched:
                    raise InputError(f"The node {graph.nodes[node]!r} is matched twice.")
                matched.add(node)
        size = self._largest.size
        if len(edges) != size:
            raise InputError(f"The matching has {len(edges)} edges, but a maximum one has {size}.")
        return graph.totals(edges)

    def describe(self, solution: Solution) -> str:
        return and_more(self.graph.pairs_in(solution.rows[:_EDGES_NAMED]), len(solution.rows)) or "no edges"

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        return told_apart(self, solutions, self.graph.told_by, lambda _, distinction: distinction.words())

    def parts(self, solution: Solution) -> list[str]:
        return self.graph.pairs_in(solution.rows)

    def to_json(self) -> dict[str, Any]:
        return self.graph.to_json()
