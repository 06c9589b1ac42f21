"""The smallest one-exact set of paths against the exact front by BOA*, and one query against cspy.

The BOA* is the product's own compiled kernel without the pruning by ε, so it has the same heap,
arrays and two-core Dijkstra runs. Both sides start from the read graph and end with listed paths.
On the grid a BOA* with a bucket queue is far quicker than that, so it is reported too.

A given network is searched on its first two costs between two far-apart nodes: in its largest
strongly connected part without zones, the target is the node most arcs away from the first node,
and the source the node most arcs away from the target. An acyclic network starts at its first arc.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import cspy  # type: ignore[import-untyped]
import networkx as nx
import numpy as np

import oneexact_core
from benchmarks.harness import Comparison, measure, quicker, require
from benchmarks.paths_buckets import bucket_front
from oneexact_core.families.path import PathProblem
from oneexact_core.families.path.generators import random_grid, road_network
from oneexact_core.families.path.sweep import Sweep
from oneexact_core.formats.graph_files import looks_like_graph
from oneexact_core.formats.graphs import read_graph
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.oracles.access import Access
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Solution
from oneexact_core.space.subproblems import Query, Subproblem

_NEVER_SLOWER = {"0.01": 1.0, "0.05": 1.0}
_REPEATS, _TURNS = 5, 15
_SLOW_SECONDS = 2


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    # Load the compiled kernels before anything is timed.
    oneexact_core.solve(random_grid(60, 2, 1), eps="0.01")
    bucket_front(random_grid(5, 2, 1))
    grid = random_grid(200, 2, 1)
    yield from _against_front("200×200 grid", grid, {"0.01": 10.0, "0.05": 30.0}, with_buckets=True)
    for side in (60, 120):
        yield from _against_front(f"generated roads, {side**2:,} nodes", road_network(side, 1), _NEVER_SLOWER)
    for path in files:
        if problem := _read(path):
            yield from _against_front(path.name, problem, _NEVER_SLOWER)
    yield _against_cspy(random_grid(40, 2, 1))


def _read(path: Path) -> PathProblem | None:
    """None for a file of another kind."""
    if path.suffix not in (".tntp", ".csv", ".gr") or "_node" in path.name.lower():
        return None
    sources = [File(path.name, path.read_bytes())]
    if not looks_like_graph(sources, ReadOptions()):
        return None
    graph = read_graph(sources, ReadOptions())
    graph = replace(graph, objectives=graph.objectives[:2], costs=graph.costs[:2])
    source, target = _far_apart(graph)
    return PathProblem(graph, graph.nodes[source], graph.nodes[target]) if len(graph.costs) == 2 else None


def _far_apart(graph: Graph) -> tuple[int, int]:
    roads = nx.DiGraph(zip(graph.tails, graph.heads, strict=True))
    roads.remove_nodes_from(graph.zones)
    core = roads.subgraph(max(nx.strongly_connected_components(roads), key=len))
    if len(core) == 1:
        return graph.tails[0], _farthest(roads, graph.tails[0])
    target = _farthest(core, min(core))
    return _farthest(core, target), target


def _farthest(roads: "nx.DiGraph[int]", start: int) -> int:
    hops: dict[int, int] = nx.single_source_shortest_path_length(roads, start)
    return max(sorted(hops), key=hops.__getitem__)


def _smallest_set(problem: PathProblem, eps: str) -> Sequence[Solution]:
    return oneexact_core.solve(copy(problem), eps=eps).points


def _exact_front(problem: PathProblem) -> list[Solution]:
    solver = problem.solver
    return [solver.solution(path) for path in Sweep(solver.trees).front(last_label=2**31)]


def _against_front(
    name: str, problem: PathProblem, targets: dict[str, float], with_buckets: bool = False
) -> Iterator[Comparison]:
    # A copy keeps nothing of earlier work. Ours runs first, so that its peak memory is its own.
    ours = {eps: measure(partial(_smallest_set, problem, eps), _REPEATS) for eps in targets}
    exact = measure(lambda: _exact_front(copy(problem)))
    if exact.seconds < _SLOW_SECONDS:
        # In turns, so that a slow spell of the machine does not fall on one side only.
        for _ in range(_TURNS):
            exact = quicker(exact, measure(lambda: _exact_front(copy(problem))))
            ours = {eps: quicker(m, measure(partial(_smallest_set, problem, eps))) for eps, m in ours.items()}
    front = exact.outcome
    require(all(problem.evaluate(x) == x.values for x in front), f"BOA*'s paths on {name} are real")
    buckets = measure(lambda: bucket_front(copy(problem)), 2) if with_buckets else None
    require(not buckets or buckets.outcome == [x.values for x in front], "both BOA* find the same front")
    for eps, measured in ours.items():
        points = sorted(measured.outcome, key=lambda x: x.values)
        require(all(problem.evaluate(x) == x.values for x in points), f"our paths on {name} are real")
        smallest = _thin(front, Fraction(eps))
        require([x.values for x in points] == [x.values for x in smallest], f"the set on {name} is smallest")
        row = Comparison(
            f"Paths, {name}, ε = {eps}",
            "exact BOA*",
            exact.seconds,
            measured.seconds,
            target=targets[eps],
            peak_mb=measured.peak_mb,
            note=f"{len(points)} of {len(front):,} points; BOA* peaks at {exact.peak_mb:.0f} MB",
        )
        yield row
        if buckets:
            note = "a queue for small whole costs only, which our kernels lack; values without paths"
            yield replace(row, peer="BOA* with buckets", peer_cost=buckets.seconds, note=note)


def _thin(front: list[Solution], eps: Fraction) -> list[Solution]:
    kept = front[:1]
    for point in front:
        if kept[-1].f2 > (1 + eps) * point.f2:
            kept.append(point)
    return kept


def _against_cspy(problem: PathProblem) -> Comparison:
    """Halfway along the front. cspy's time is that of its search alone, in its quickest direction."""
    graph, extents = problem.graph, problem.extents()
    assert extents
    budget = (extents[1].low + extents[1].high) // 2
    names: dict[int, int | str] = {problem.source: "Source", problem.target: "Sink"}
    peer: nx.DiGraph[int | str] = nx.DiGraph(n_res=1)
    for tail, head, first, second in zip(graph.tails, graph.heads, *graph.costs, strict=True):
        if head != problem.source and tail != problem.target:
            peer.add_edge(
                names.get(tail, tail), names.get(head, head), weight=first, res_cost=np.array([second])
            )

    def query() -> Solution | None:
        return Access(copy(problem)).call(Query(Subproblem.CONSTRAINED_1, (Fraction(budget),))).answer

    ours, times = measure(query, _REPEATS), {}
    assert ours.outcome
    require(
        problem.evaluate(ours.outcome) == ours.outcome.values and ours.outcome.f2 <= budget, "our path fits"
    )
    for direction in ("both", "forward"):
        search = cspy.BiDirectional(peer, [float(budget)], [0.0], direction=direction, elementary=False)
        times[direction] = measure(search.run).seconds
        require(search.total_cost == ours.outcome.f1, f"cspy ({direction}) finds the same optimum")
    direction = min(times, key=times.__getitem__)
    return Comparison(
        f"One constrained path, grid of {len(graph.nodes):,} nodes",
        "cspy",
        times[direction],
        ours.seconds,
        target=10,
        peak_mb=ours.peak_mb,
        note=f"cspy's direction: {direction}",
    )
