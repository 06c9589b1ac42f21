"""Negative and maximised costs, turned into costs of 0 or more by node potentials, after Johnson."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from oneexact_core.families.path import potential_kernels
from oneexact_core.families.path.building import scaled_column, usable_arcs, whole_numbers
from oneexact_core.families.path.kernels import NONE
from oneexact_core.families.path.network import LARGE_ARCS, Network
from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.runner import Runner
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.solvers.fronts import least_size
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.exact import Exact, short
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

_NAMED_STOPS = 8


class Sums(NamedTuple):
    """Of the signed costs of some arcs: the greatest sum, and the least size but 0 where that is known."""

    greatest: Fraction
    least_size: Fraction | None


@dataclass(frozen=True)
class Shifted:
    """A route's cost, signed so that less is better, is its cost in `graph`, in `units`, plus the offset.

    Where an offset is negative, `sums` tells of the arcs that a route can take.
    """

    graph: Graph
    units: tuple[Fraction, ...]
    offsets: tuple[Fraction, ...]
    sums: dict[int, Sums]


class _NegativeCycle(Exception):
    def __init__(self, arcs: list[int]) -> None:
        self.arcs = arcs


def shifted(graph: Graph, source: int, target: int) -> Shifted:
    """Linear if no cost is negative, else O(nm) at worst. InputError names a negative cycle."""
    units, offsets = [Fraction(1)] * len(graph.objectives), [Fraction(0)] * len(graph.objectives)
    columns = zip(graph.objectives, graph.costs, strict=True)
    if not any(o.maximize or _has_negative(column) for o, column in columns):
        return Shifted(graph, tuple(units), tuple(offsets), {})
    (routes, edges), costs, sums = _on_routes(graph, source, target), [], {}
    for j, objective in enumerate(graph.objectives):
        whole, units[j] = scaled_column(graph.costs[j])
        whole = wide.numbers(whole.take(edges))
        # Between two looks for a cycle, a distance falls by at most one more path's cost.
        bound = 4 * routes.node_count * max(int(whole.max(initial=0)), -int(whole.min(initial=0)))
        kind = wide.kind_for(bound.bit_length() + 1)
        signed = objective.sign * whole.astype(np.int64 if kind == np.int64 else object)
        if signed.min(initial=0) < 0:
            try:
                least = _distances(routes, wide.array(signed, kind), bound)
            except _NegativeCycle as cycle:
                raise _refusal(
                    graph, j, routes.tails[cycle.arcs].tolist(), edges[cycle.arcs].tolist()
                ) from None
            offsets[j] = int(least[target]) * units[j]
            if offsets[j] < 0:
                size = least_size(signed.tolist())
                sums[j] = Sums(signed[signed > 0].sum(dtype=object) * units[j], size and size * units[j])
            signed = signed + least[routes.tails] - least[routes.heads]
        costs.append(_column(signed))
    directed = replace(
        graph,
        objectives=tuple(Objective(objective.name) for objective in graph.objectives),
        tails=_column(routes.tails),
        heads=_column(routes.heads),
        costs=costs,
        rows=_column(whole_numbers(graph.rows)[edges]),
        undirected=False,
        edge_names=None,
    )
    return Shifted(directed, tuple(units), tuple(offsets), sums)


def _column(numbers: Integers) -> Sequence[int]:
    return list(numbers) if numbers.dtype == object else array("q", numbers.astype(np.int64).tobytes())


def _has_negative(column: Sequence[Exact]) -> bool:
    if isinstance(column, Decimals):
        return bool((column.floats < 0).any())
    return any(cost.numerator < 0 for cost in column)


def _on_routes(graph: Graph, source: int, target: int) -> tuple[Network, Integers]:
    """The arcs that some walk from the source to the target takes, without costs, and their edges."""
    tails, heads, edges = usable_arcs(graph, source, target)
    network = Network(len(graph.nodes), source, target, tails, heads, [np.zeros_like(tails)])
    before, after, waiting = np.zeros((3, network.node_count), np.int32)
    for star, root, reached in (network.outgoing, source, before), (network.incoming, target, after):
        network.runner.run(potential_kernels.reach, star.start, star.ends, root, reached, waiting)
    kept = np.flatnonzero(before[tails] & after[heads])
    return network.with_arcs(kept), edges[kept]


def _distances(routes: Network, costs: Integers, unreached: int) -> Integers:
    """Bellman–Ford. A negative cycle soon shows among the arcs by which the nodes were last improved."""
    star, nodes = routes.outgoing, routes.node_count
    least, zero = np.repeat(wide.array([unreached], costs.dtype), nodes), wide.array([0], costs.dtype)
    via, queue, is_queued, marks = np.full((4, nodes), NONE, np.int32)
    least[routes.source], queue[0], state = zero[0], routes.source, np.array([0, 1])
    runner = Runner(large=routes.arc_count >= LARGE_ARCS, kind=costs.dtype)
    given = star.start, star.ends, star.arcs, costs, least, via, queue, is_queued, state
    while runner.run(potential_kernels.improve, *given):
        if (node := runner.run(potential_kernels.node_on_cycle, via, routes.tails, marks)) != NONE:
            cycle = [int(via[node])]
            while routes.tails[cycle[-1]] != node:
                cycle.append(int(via[routes.tails[cycle[-1]]]))
            first = cycle.index(min(cycle))
            raise _NegativeCycle(cycle[first::-1] + cycle[:first:-1])
    return wide.numbers(least)


def _refusal(graph: Graph, position: int, tails: list[int], edges: list[int]) -> InputError:
    objective, total = graph.objectives[position], graph.totals(edges)[position]
    stops = [graph.nodes[tail] for tail in tails[:_NAMED_STOPS]] + ["…"] * (len(tails) > _NAMED_STOPS)
    rows = sorted({graph.rows[edge] + 1 for edge in edges[:_NAMED_STOPS]})
    where = f"{' → '.join([*stops, stops[0]])} (data row {', '.join(map(str, rows))})"
    if objective.maximize:
        return InputError(
            f"{objective.name!r} cannot be maximised here, because the cycle {where} gains {short(total)}. "
            "With such a cycle, longest paths are NP-hard even to approximate. "
            "Minimise a cost that measures its lack."
        )
    return InputError(
        f"{objective.name!r} has a negative cycle: {where} adds up to {short(total)}. With one, shortest "
        "paths are NP-hard. Make every cycle add up to 0 or more."
    )
