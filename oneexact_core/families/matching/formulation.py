"""The maximum matchings of a multigraph as a 0/1 programme, with one variable for each edge."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from oneexact_core.solvers.highs import GaveUp
from oneexact_core.solvers.linear.proposer import Proposer
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import System
from oneexact_core.space.graph import Graph
from oneexact_core.space.linear import Constraint, Cost, Model, Variable

_DIRECTIONS = 21
_ROUNDS = 8
_NOISE = 1e-6


class Largest(NamedTuple):
    """The size of a maximum matching. `order` lists the nodes with edges; of two sides, the smaller first."""

    size: int
    bipartite: bool
    order: list[int]


def maximum_matchings(graph: Graph, largest: Largest) -> Model:
    ends = list(zip(graph.tails, graph.heads, strict=True))
    # A loop is in no matching.
    variables = [Variable(str(edge), 0, int(a != b), integer=True) for edge, (a, b) in enumerate(ends)]
    edges_at: dict[int, dict[int, int]] = defaultdict(dict)
    for edge, (a, b) in enumerate(ends):
        if a != b:
            edges_at[a][edge] = edges_at[b][edge] = 1
    degrees = [Constraint(graph.nodes[node], edges, high=1) for node, edges in edges_at.items()]
    every_edge = dict.fromkeys(range(len(ends)), 1)
    size, bipartite = largest.size, largest.bipartite
    rows: Sequence[Constraint]
    if 2 * size == len(degrees):
        rows = [replace(row, low=1) for row in degrees]
    else:
        rows = [*degrees, Constraint("size", every_edge, size, size)]
    costs = [Cost({edge: cost for edge, cost in enumerate(column) if cost}) for column in graph.costs]
    model = Model(graph.objectives, costs, variables, rows)
    return model if bipartite else _with_blossoms(model, ends)


def largest_matching(graph: Graph) -> Largest:
    """Found by counting alone."""
    import networkx as nx

    network = nx.Graph([(a, b) for a, b in zip(graph.tails, graph.heads, strict=True) if a != b])
    if not nx.is_bipartite(network):
        return Largest(len(nx.max_weight_matching(network, maxcardinality=True)), False, sorted(network))
    colours = nx.bipartite.color(network)
    side, other = sorted(([node for node in sorted(network) if colours[node] == c] for c in (0, 1)), key=len)
    return Largest(len(nx.bipartite.hopcroft_karp_matching(network, side)) // 2, True, side + other)


def _with_blossoms(model: Model, ends: list[tuple[int, int]]) -> Model:
    """An odd set of k nodes holds at most (k−1)/2 edges. Add such rows where the LP breaks them.

    They exclude no matching, whatever floats make of the costs. They tighten the LP bounds.
    """
    import networkx as nx

    scaled, rows = Scaled(System(model)), list(model.constraints)
    program = Proposer(scaled, integer=False).program
    goals = scaled.rows[scaled.system.first_goal], scaled.rows[max(scaled.rows)]
    first, last = (goal.dense(len(ends)) / (goal.largest or 1) for goal in goals)
    for share, _ in itertools.product(np.linspace(0, 1, _DIRECTIONS), range(_ROUNDS)):
        try:
            found = program.minimise(share * first + (1 - share) * last)
        except GaveUp:
            found = None
        if found is None:
            break
        fractional = np.flatnonzero(np.abs(found - np.round(found)) > _NOISE)
        for nodes in nx.connected_components(nx.Graph([ends[edge] for edge in fractional])):
            inside = [edge for edge, (a, b) in enumerate(ends) if a in nodes and b in nodes]
            if found[inside].sum() > len(nodes) // 2 + _NOISE:
                program.add_row((inside, np.ones(len(inside))), upper=len(nodes) // 2)
                rows.append(Constraint("odd set", dict.fromkeys(inside, 1), high=len(nodes) // 2))
    return replace(model, constraints=rows)
