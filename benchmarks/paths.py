"""The smallest one-exact set of paths against the exact front by BOA*, and one query against cspy.

Both sides start from the graph as read from a CSV file. The BOA* with a heap is the product's own
kernel without the pruning by ε, and ends with listed paths too. On the grid a BOA* with a bucket
queue is far quicker than that, and takes its place. Both use the product's Dijkstra runs.

A given network is searched on its first two costs between two far-apart nodes: in its largest
strongly connected part without zones, the target is the node most arcs away from the first node,
and the source the node most arcs away from the target. An acyclic network starts at its first arc.
"""

from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import cspy  # type: ignore[import-untyped]
import networkx as nx
import numpy as np

import oneexact_core
from benchmarks.harness import Comparison, Measured, measure, quicker, require
from benchmarks.paths_buckets import bucket_front
from oneexact_core.families.path import PathProblem
from oneexact_core.families.path.generators import random_grid, road_network
from oneexact_core.families.path.sweep import Sweep
from oneexact_core.formats.graph_files import looks_like_graph
from oneexact_core.formats.graphs import read_graph
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.oracles.access import Access
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Solution, Values
from oneexact_core.space.subproblems import Query, Subproblem

_EPS = "0.01", "0.05"
_REPEATS, _TURNS = 3, 4
_QUICK_SECONDS, _SLOW_SECONDS = 0.2, 5


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    # The peer is compiled before it is timed. The quickest of our repeats is compiled too.
    bucket_front(random_grid(5, 2, 1))
    grid = _as_read(random_grid(200, 2, 1))
    yield from _against_front("200×200 grid", grid, "BOA* with buckets", bucket_front)
    for side in (60, 120):
        yield from _against_front(f"generated roads, {side**2:,} nodes", _as_read(road_network(side, 1)))
    yield from _long_costs(120)
    for path in files:
        if problem := _read(path):
            yield from _against_front(path.name, problem)
    yield _against_cspy(random_grid(40, 2, 1))


def _as_read(problem: PathProblem, costs: Sequence[Sequence[object]] = ()) -> PathProblem:
    graph = problem.graph
    arcs = zip(graph.tails, graph.heads, *(costs or graph.costs), strict=True)
    text = "\n".join(["source,target,f1,f2", *(",".join(map(str, arc)) for arc in arcs)])
    read = read_graph([File("arcs.csv", text.encode())], ReadOptions())
    return PathProblem(read, str(problem.source), str(problem.target))


def _long_costs(side: int) -> Iterator[Comparison]:
    """Floats with all their digits, as OSMnx writes them. A path's cost then needs over 64 bits."""
    roads, name = road_network(side, 1), f"generated roads, {side**2:,} nodes, 16 decimals"
    whole = np.array(roads.graph.costs)
    floats = whole * np.random.default_rng(1).uniform(0.1, 0.101, whole.shape)
    long, rounded = (_as_read(roads, costs.tolist()) for costs in (floats, floats.round(3)))
    require(copy(long).solver.network.costs.itemsize > 8, "the long costs need wide integers")
    yield from _against_front(name, long)
    for eps in _EPS:
        ours, peer = (measure(partial(_smallest_set, x, eps), _REPEATS * _TURNS) for x in (long, rounded))
        work = f"Paths, {name}, ε = {eps}"
        yield Comparison(work, "the same, rounded to 3 decimals", peer.seconds, ours.seconds)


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


def _heap_front(problem: PathProblem) -> list[Values]:
    solver = problem.solver
    return [solver.solution(path).values for path in Sweep(solver.trees).front(last_label=2**31)]


def _against_front(
    name: str,
    problem: PathProblem,
    peer: str = "BOA* with a heap",
    exact_front: Callable[[PathProblem], list[Values]] = _heap_front,
) -> Iterator[Comparison]:
    def ours_once(eps: str) -> Measured[Sequence[Solution]]:
        return measure(partial(_smallest_set, problem, eps), _REPEATS)

    # A copy keeps nothing of earlier work. Ours runs first, so that its peak memory is its own.
    ours = {eps: ours_once(eps) for eps in _EPS}
    exact = measure(lambda: exact_front(copy(problem)))
    # In turns, so that a slow spell of the machine does not fall on one side only.
    for _ in range(_TURNS if exact.seconds < _SLOW_SECONDS else 0):
        repeats = _REPEATS if exact.seconds < _QUICK_SECONDS else 1
        exact = quicker(exact, measure(lambda: exact_front(copy(problem)), repeats))
        ours = {eps: quicker(measured, ours_once(eps)) for eps, measured in ours.items()}
    for eps, measured in ours.items():
        points, front = sorted(measured.outcome, key=lambda x: x.values), exact.outcome
        require(all(problem.evaluate(x) == x.values for x in points), f"our paths on {name} are real")
        require([x.values for x in points] == _thin(front, Fraction(eps)), f"the set on {name} is smallest")
        note = f"{len(points)} of {len(front):,} points; BOA* peaks at {exact.peak_mb:.0f} MB"
        work = f"Paths, {name}, ε = {eps}"
        yield Comparison(work, peer, exact.seconds, measured.seconds, peak_mb=measured.peak_mb, note=note)


def _thin(front: list[Values], eps: Fraction) -> list[Values]:
    kept = front[:1]
    for point in front:
        if kept[-1][1] > (1 + eps) * point[1]:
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
        peak_mb=ours.peak_mb,
        note=f"cspy's direction: {direction}",
    )
