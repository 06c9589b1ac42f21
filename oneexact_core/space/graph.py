"""The graph that paths, trees and matchings share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from oneexact_core.space.decimals import exact_texts, total
from oneexact_core.space.distinctions import Parts
from oneexact_core.space.exact import Exact, magnitude, to_exact
from oneexact_core.space.objectives import Objective, Solution, Values
from oneexact_core.support.errors import InputError


@dataclass(frozen=True, eq=False)
class Graph:
    """A multigraph. Edge e joins nodes tails[e] and heads[e] and costs costs[objective][e].

    `rows[e]` is the edge's position among the input's data rows; a solution lists these.
    `undirected` is set where the input says so; a path may then use an edge either way.
    Trees and matchings ignore direction. A path may start or end at a zone but not pass one.
    `edge_names` are the input's own, such as street names, with "" for an edge that has none.
    From a large file, costs are `Decimals`, and `numpy.asarray` views the ends without a copy.
    """

    objectives: tuple[Objective, ...]
    nodes: Sequence[str]
    tails: Sequence[int]
    heads: Sequence[int]
    costs: Sequence[Sequence[Exact]]
    rows: Sequence[int]
    undirected: bool = False
    zones: frozenset[int] = frozenset()
    coordinates: Sequence[tuple[float, float]] | None = None
    notes: tuple[str, ...] = ()
    edge_names: Sequence[str] | None = None

    def __post_init__(self) -> None:
        lengths = {len(column) for column in (self.tails, self.heads, self.rows, *self.costs)}
        if len(lengths) > 1 or len(self.costs) != len(self.objectives):
            raise InputError("Every edge needs two ends and one cost for each objective.")
        if self.edge_names is not None and len(self.edge_names) != len(self.rows):
            raise InputError("Give a name for every edge or for none.")
        for ends in map(np.asarray, (self.tails, self.heads)):
            if len(ends) and not 0 <= ends.min() <= ends.max() < len(self.nodes):
                raise InputError("An edge ends at a node that the graph does not have.")
        if self.coordinates is not None and len(self.coordinates) != len(self.nodes):
            raise InputError("Give coordinates for every node or for none.")

    def edge_name(self, edge: int) -> str:
        ends = self.nodes[self.tails[edge]], self.nodes[self.heads[edge]]
        return f"{ends[0]} {'–' if self.undirected else '→'} {ends[1]} (data row {self.rows[edge] + 1})"

    def edges_in(self, rows: Sequence[int]) -> list[int]:
        """A solution's edges, where direction does not matter. InputError names a row that is no edge."""
        for row in rows:
            if row not in self._edge_of_row:
                raise InputError(f"The graph has no edge in data row {row + 1}.")
        return [self._edge_of_row[row] for row in rows]

    def pairs_in(self, rows: Sequence[int]) -> list[str]:
        return [f"{self.nodes[self.tails[e]]} – {self.nodes[self.heads[e]]}" for e in self.edges_in(rows)]

    def told_by(self, solution: Solution) -> Parts:
        """What can tell a tree or a matching from others: its edges' names, their ends, and their rows."""
        edges = sorted(self.edges_in(solution.rows), key=lambda edge: -magnitude(self.costs[0][edge]))
        rows = [self.rows[edge] for edge in edges]
        names = [self.edge_names[edge] for edge in edges] if self.edge_names else []
        return list(filter(None, names)), self.pairs_in(rows), [f"data row {row + 1}" for row in rows]

    @cached_property
    def _edge_of_row(self) -> dict[int, int]:
        return {row: edge for edge, row in enumerate(self.rows)}

    def totals(self, edges: Sequence[int]) -> Values:
        return tuple(total(column, edges) for column in self.costs)

    def to_json(self) -> dict[str, Any]:
        return {
            "nodes": list(self.nodes),
            "tails": list(self.tails),
            "heads": list(self.heads),
            "costs": list(map(exact_texts, self.costs)),
            "rows": list(self.rows),
            "undirected": self.undirected,
            "zones": sorted(self.zones),
            "coordinates": self.coordinates and [list(point) for point in self.coordinates],
            **({"edge_names": list(self.edge_names)} if self.edge_names else {}),
        }

    @classmethod
    def from_json(cls, objectives: tuple[Objective, ...], data: Mapping[str, Any]) -> "Graph":
        coordinates = data["coordinates"]
        return cls(
            objectives,
            nodes=[str(node) for node in data["nodes"]],
            tails=[int(node) for node in data["tails"]],
            heads=[int(node) for node in data["heads"]],
            costs=[[to_exact(cost, "A cost") for cost in column] for column in data["costs"]],
            rows=[int(row) for row in data["rows"]],
            undirected=bool(data["undirected"]),
            zones=frozenset(int(node) for node in data["zones"]),
            coordinates=[(float(x), float(y)) for x, y in coordinates] if coordinates else None,
            edge_names=[str(name) for name in data.get("edge_names", ())] or None,
        )
