"""Shortest paths with several costs, and no cycle that improves one."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from functools import cache, cached_property
from typing import Any, cast

import numpy as np

from oneexact_core.families.path.building import whole_numbers
from oneexact_core.families.path.oracles import oracles_of
from oneexact_core.families.path.plain import PlainPaths
from oneexact_core.families.path.potentials import shifted
from oneexact_core.families.path.solver import Solver
from oneexact_core.oracles.access import Access
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.space.distinctions import Distinction, Parts, told_apart
from oneexact_core.space.exact import Exact, magnitude, short
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Extent, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Oracle, Subproblem
from oneexact_core.support.errors import InputError

_NAMED_STOPS = 6


class PathProblem(Problem):
    """A solution's rows are its arcs in order. From a node to itself, the empty path is the only one."""

    family = "path"
    has_separate_runs = True
    _solver: Solver | None = None
    # What a pickled copy keeps of the solver's work.
    _extents: tuple[Extent, ...] | None = None
    _seen: Sequence[Solution] = ()

    def __init__(self, graph: Graph, source: str | None, target: str | None) -> None:
        self.graph, self.objectives, self.notes = graph, graph.objectives, graph.notes
        self.source, self.target = _find_node(graph, source, "source"), _find_node(graph, target, "target")
        self._shifted = shifted(graph, self.source, self.target)

    def __getstate__(self) -> dict[str, Any]:
        extents = self._solver.extents if self._solver else self._extents
        state = {name: value for name, value in vars(self).items() if name != "_by_row"}
        return {**state, "_solver": None, "_extents": extents, "_seen": self.seen()}

    @property
    def offsets(self) -> Values:
        """What the searches' costs lack of a route's true ones, signed so that less is better."""
        return self._shifted.offsets

    @property
    def solver(self) -> Solver:
        # Not a cached_property, whose lock is shared by all instances before Python 3.12.
        self._solver = self._solver or Solver(
            self.objectives, self._shifted, self.source, self.target, self._extents
        )
        return self._solver

    def extents(self) -> tuple[Extent, ...] | None:
        return self._extents or self.solver.extents

    def seen(self) -> Sequence[Solution]:
        return self._solver.seen() if self._solver else self._seen

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        return oracles_of(lambda: self.solver, self.offsets)

    def check_factor(self, position: int) -> None:
        """Refuse where the best path in this objective takes arcs of both signs."""
        column, solver = self.graph.costs[position], self.solver
        if solver.extents is None or self._shifted.graph is self.graph:
            return
        with solver.lock:
            best = solver.solution(solver.trees.path(solver.trees.units[position]))
        edges = sorted(self._walk(best)[1], key=column.__getitem__)
        if edges and column[edges[0]] < 0 < column[edges[-1]]:
            name, arc = self.objectives[position].name, self.graph.edge_name(edges[0])
            raise InputError(
                f"{name!r} is negative ({short(column[edges[0]])}) on the arc {arc} and positive on other "
                "arcs of its best path, and a share of a sum whose terms cancel says little. Give an amount "
                f"instead (--within {name}=AMOUNT), or make {name!r} the first, exact objective."
            )

    def plain_oracle(self) -> PlainOracle:
        return PlainPaths(self.graph, self.source, self.target).oracle()

    def known_points(self) -> Sequence[Solution] | None:
        return self.solver.front()

    def evaluate(self, solution: Solution) -> Values:
        return self.graph.totals(self._walk(solution)[1])

    def describe(self, solution: Solution) -> str:
        names = self.parts(solution)
        if len(names) > _NAMED_STOPS:
            return f"{names[0]} → {names[1]} → … → {names[-2]} → {names[-1]} ({len(solution.rows)} arcs)"
        return " → ".join(names)

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        """Each route by streets or nodes that it alone passes. Short unnamed routes are spelled out."""
        if not self.graph.edge_names and all(len(x.rows) < _NAMED_STOPS for x in solutions):
            spelled = [self.caption(x) for x in solutions]
            if len(set(spelled)) == len(spelled):
                return spelled
        walk = cache(self._walk)

        @cache
        def need_rows() -> bool:
            """Only routes through the same nodes do."""
            stops = []
            for solution in set(solutions):
                with suppress(InputError):
                    stops.append(frozenset(walk(solution)[0]))
            return len(set(stops)) < len(stops)

        def landmarks(solution: Solution) -> Parts:
            stops, edges = walk(solution)
            rows = [f"data row {row + 1}" for row in solution.rows] if need_rows() else []
            return self._streets(edges), self._inner_nodes(stops), rows

        def via(solution: Solution, distinction: Distinction) -> str:
            has = distinction.has or self._streets(walk(solution)[1])[:1]
            return Distinction(list(has), distinction.lacks).words("via", "not via")

        return told_apart(self, solutions, landmarks, via, check=walk)

    def _streets(self, edges: list[int]) -> list[str]:
        """The longest first."""
        lengths: dict[str, Exact] = {}
        if names := self.graph.edge_names:
            for edge in edges:
                if street := names[edge]:
                    lengths[street] = lengths.get(street, 0) + magnitude(self.graph.costs[0][edge])
        return sorted(lengths, key=lambda street: -lengths[street])

    def _inner_nodes(self, stops: list[int]) -> list[str]:
        """From the middle outward."""
        inner = np.array(stops[1:-1], int)
        outward = inner[np.abs(2 * np.arange(len(inner)) - len(inner)).argsort(kind="stable")]
        names = map(self.graph.nodes.__getitem__, outward.tolist())
        return [f"node {name}" if name.isdecimal() else name for name in names]

    def parts(self, solution: Solution) -> list[str]:
        return [self.graph.nodes[node] for node in self._walk(solution)[0]]

    def to_json(self) -> dict[str, Any]:
        names = self.graph.nodes
        return {"graph": self.graph.to_json(), "source": names[self.source], "target": names[self.target]}

    def why_empty(self) -> str:
        names, zones = self.graph.nodes, " without passing through a zone" if self.graph.zones else ""
        return f"No path leads from {names[self.source]!r} to {names[self.target]!r}{zones}."

    @cached_property
    def _by_row(self) -> tuple[Integers, Integers]:
        """The edges' rows in order, and the edges in that order."""
        rows = whole_numbers(self.graph.rows)
        order = rows.argsort(kind="stable")
        return rows[order], order

    def _walk(self, solution: Solution) -> tuple[list[int], list[int]]:
        """The nodes and the edges along a solution. InputError says why it is no path."""
        graph, stops, taken = self.graph, [self.source], []
        rows, edges, wanted = self._by_row[0], self._by_row[1].data, np.array(solution.rows)
        firsts, ends = rows.searchsorted(wanted).tolist(), rows.searchsorted(wanted, "right").tolist()
        for row, first, end in zip(solution.rows, firsts, ends, strict=True):
            if first == end:
                raise InputError(f"Data row {row + 1} is not an arc of the graph.")
            here, edge = stops[-1], edges[first]
            if end > first + 1:
                # In a mixed graph, a two-way row is two arcs, which may differ in their costs.
                edge = next((other for other in edges[first:end] if graph.tails[other] == here), edge)
            tail, head = graph.tails[edge], graph.heads[edge]
            if here != tail and not (graph.undirected and here == head):
                raise InputError(f"The arc {graph.edge_name(edge)} does not leave {graph.nodes[here]!r}.")
            if len(stops) > 1 and here in graph.zones:
                raise InputError(f"The path passes through the zone {graph.nodes[here]!r}.")
            stops.append(head if here == tail else tail)
            taken.append(edge)
        if stops[-1] != self.target:
            raise InputError(
                f"The path ends at {graph.nodes[stops[-1]]!r}, not {graph.nodes[self.target]!r}."
            )
        if len(set(stops)) < len(stops):
            raise InputError("The path visits a node twice.")
        return stops, taken


def solver_of(access: Access) -> Solver:
    """For the algorithms that only a path problem offers."""
    return cast(PathProblem, access.problem).solver


def _find_node(graph: Graph, name: str | None, role: str) -> int:
    examples = ", ".join(repr(node[:40]) for node in graph.nodes[:3]) or "none"
    if name is None:
        raise InputError(f"A path needs a {role} node (--{role}). The graph's first nodes are: {examples}.")
    for spelling in (str(name), str(name).strip()):
        if spelling in graph.nodes:
            return graph.nodes.index(spelling)
    similar = ", ".join(map(repr, get_close_matches(str(name)[:40], graph.nodes[:50_000])))
    hint = f"Similar names: {similar}." if similar else f"Its first nodes are: {examples}."
    raise InputError(f"The {role} {str(name)[:40]!r} is not a node of the graph. {hint}")
