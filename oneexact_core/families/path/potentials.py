"""Negative and maximised costs, turned into costs of 0 or more by node potentials, after Johnson."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from oneexact_core.space.decimals import Decimals
from oneexact_core.space.exact import Exact, scale_to_integers, short
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Objective
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

_NAMED_STOPS = 8


class _Arc(NamedTuple):
    tail: int
    head: int
    edge: int


@dataclass(frozen=True)
class Shifted:
    """A route's cost, signed so that less is better, is its cost in `graph` plus the objective's offset.

    Where an offset is negative, `terms` holds the signed costs of the arcs that a route can take.
    """

    graph: Graph
    offsets: tuple[Fraction, ...]
    terms: dict[int, Sequence[Exact]]


def shifted(graph: Graph, source: int, target: int) -> Shifted:
    """Linear if no cost is negative, else O(nm) at worst. InputError names a negative cycle."""
    offsets = [Fraction(0)] * len(graph.objectives)
    columns = zip(graph.objectives, graph.costs, strict=True)
    if not any(o.maximize or _has_negative(column) for o, column in columns):
        return Shifted(graph, tuple(offsets), {})
    arcs, costs, terms = _arcs_on_routes(graph, source, target), [], {}
    for j, objective in enumerate(graph.objectives):
        signed: Sequence[Exact] = [objective.sign * graph.costs[j][arc.edge] for arc in arcs]
        if min(signed, default=0) < 0:
            whole, unit = scale_to_integers(signed)
            least = _distances(graph, j, arcs, whole, source)
            offsets[j] = least[target] * unit
            if offsets[j] < 0:
                terms[j] = signed
            reduced = [
                cost + least[tail] - least[head] for (tail, head, _), cost in zip(arcs, whole, strict=True)
            ]
            signed = reduced if unit == 1 else [cost * unit for cost in reduced]
        costs.append(signed)
    directed = replace(
        graph,
        objectives=tuple(Objective(objective.name) for objective in graph.objectives),
        tails=[arc.tail for arc in arcs],
        heads=[arc.head for arc in arcs],
        costs=costs,
        rows=[graph.rows[arc.edge] for arc in arcs],
        undirected=False,
        edge_names=None,
    )
    return Shifted(directed, tuple(offsets), terms)


def _has_negative(column: Sequence[Exact]) -> bool:
    if isinstance(column, Decimals):
        return bool((column.floats < 0).any())
    return any(cost.numerator < 0 for cost in column)


def _arcs_on_routes(graph: Graph, source: int, target: int) -> list[_Arc]:
    """Those that some walk from the source to the target takes."""
    arcs = list(map(_Arc, graph.tails, graph.heads, range(len(graph.rows))))
    arcs += [_Arc(head, tail, edge) for tail, head, edge in arcs if graph.undirected]
    closed = graph.zones | {source, target}
    arcs = [arc for arc in arcs if (arc.tail == source != target or arc.tail not in closed)]
    arcs = [arc for arc in arcs if arc.head not in (arc.tail, source)]
    before = _reached(source, [(tail, head) for tail, head, _ in arcs])
    after = _reached(target, [(head, tail) for tail, head, _ in arcs])
    return [arc for arc in arcs if arc.tail in before and arc.head in after]


def _reached(start: int, steps: Sequence[tuple[int, int]]) -> set[int]:
    onward = defaultdict(list)
    for here, there in steps:
        onward[here].append(there)
    reached, waiting = {start}, [start]
    while waiting:
        new = set(onward[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached


def _distances(
    graph: Graph, objective: int, arcs: list[_Arc], costs: list[int], source: int
) -> dict[int, int]:
    """Bellman–Ford. A negative cycle soon shows among the arcs by which the nodes were last improved."""
    leaving = defaultdict(list)
    for arc, cost in zip(arcs, costs, strict=True):
        leaving[arc.tail].append((arc, cost))
    least, via, changed, unchecked = {source: 0}, dict[int, _Arc](), {source: None}, 0
    while changed:
        clock.checkpoint()
        nodes, changed = changed, {}
        for node in nodes:
            for arc, cost in leaving[node]:
                if arc.head not in least or least[node] + cost < least[arc.head]:
                    least[arc.head], via[arc.head], changed[arc.head] = least[node] + cost, arc, None
        unchecked += len(nodes)
        if unchecked >= len(least):
            unchecked = 0
            if cycle := _cycle(via):
                raise _refusal(graph, objective, cycle)
    return least


def _cycle(via: dict[int, _Arc]) -> list[_Arc]:
    visited: dict[int, int] = {}
    for start in via:
        node = start
        while node in via and node not in visited:
            visited[node], node = start, via[node].tail
        if visited.get(node) == start:
            cycle = [via[node]]
            while cycle[-1].tail != node:
                cycle.append(via[cycle[-1].tail])
            return cycle[::-1]
    return []


def _refusal(graph: Graph, position: int, cycle: list[_Arc]) -> InputError:
    objective, total = graph.objectives[position], sum(graph.costs[position][arc.edge] for arc in cycle)
    stops = [graph.nodes[arc.tail] for arc in cycle[:_NAMED_STOPS]] + ["…"] * (len(cycle) > _NAMED_STOPS)
    rows = sorted({graph.rows[arc.edge] + 1 for arc in cycle[:_NAMED_STOPS]})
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
