"""Constrained¹ and the ranges of a graph whose maximum matchings fit in a diagram."""

from fractions import Fraction
from functools import cached_property, partial

from oneexact_core.families.matching.formulation import Largest
from oneexact_core.families.matching.layers import matching_layers
from oneexact_core.solvers.diagram import Diagram
from oneexact_core.solvers.diagram_front import front
from oneexact_core.space.exact import scale_to_integers
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Extent, Solution
from oneexact_core.space.subproblems import Budgets
from oneexact_core.support import effort

_FRONT_WORK = 5 * effort.SECOND


class SmallMatching:
    def __init__(self, graph: Graph, diagram: Diagram, units: list[Fraction]) -> None:
        self._graph, self._diagram, self._units = graph, diagram, units
        ends = zip(diagram.least, diagram.most, units, strict=True)
        self.extents = tuple(
            Extent(min(a * unit, b * unit), max(a * unit, b * unit), abs(unit)) for a, b, unit in ends
        )

    @classmethod
    def of(cls, graph: Graph, largest: Largest) -> "SmallMatching | None":
        """None also where the ranges leave a sign open, which the model's search can settle."""
        layers = matching_layers(
            list(zip(graph.tails, graph.heads, strict=True)), largest.order, largest.size
        )
        if layers is None:
            return None
        columns, units = [], []
        for objective, costs in zip(graph.objectives, graph.costs, strict=True):
            wholes, unit = scale_to_integers(list(costs))
            columns.append([objective.sign * whole for whole in wholes])
            units.append(objective.sign * unit)
        diagram = Diagram(layers, columns)
        small = cls(graph, diagram, units)
        signed = any(extent.low < 0 < extent.high for extent in small.extents[1:])
        return small if diagram.suits_floats() and not signed else None

    def answer(self, budgets: Budgets, _delta: Fraction) -> Solution | None:
        edges = self._diagram.best([b // unit for b, unit in zip(budgets, self._units[1:], strict=True)])
        return None if edges is None else self._solution(edges)

    def anchors(self) -> list[Solution]:
        return [self._solution(path[path >= 0].tolist()) for path in self._diagram.anchors]

    @cached_property
    def front(self) -> list[Solution] | None:
        """None if listing it is more work than a run's queries would be."""
        paths = effort.within(_FRONT_WORK, partial(front, self._diagram))
        return None if paths is None else list(map(self._solution, paths))

    def _solution(self, edges: list[int]) -> Solution:
        return Solution(self._graph.totals(edges), tuple(self._graph.rows[edge] for edge in sorted(edges)))
