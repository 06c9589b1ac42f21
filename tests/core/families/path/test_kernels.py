"""The compiled kernels against plain label correcting, and against themselves interpreted."""

import random
import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import oneexact_core
from oneexact_core.families.path import (
    PathProblem,
    building,
    dijkstra,
    labels,
    network,
    potentials,
    sweep,
    trees,
)
from oneexact_core.families.path.generators import random_grid, road_network
from oneexact_core.solvers.compiled import runner, wide
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.strings import Strings
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError, Interrupted
from tests.core.families.path.instances import nondominated, plain_front

BUILDERS = [lambda: random_grid(9, 2, 1), lambda: road_network(10, 2), lambda: random_grid(6, 3, 3)]


@pytest.fixture(autouse=True)
def interpret_small_networks(monkeypatch):
    monkeypatch.setattr(runner, "_SECONDS_BEFORE_LOADING", 10**6)


def compile_everything(monkeypatch):
    monkeypatch.setattr(network, "LARGE_ARCS", 0)
    monkeypatch.setattr(building, "LARGE_ARCS", 0)
    monkeypatch.setattr(potentials, "LARGE_ARCS", 0)
    monkeypatch.setattr(trees, "_THREADED_ARCS", 0)


def is_compiled(problem):
    return not problem.solver.network.runner._interpreted_seconds


def optima(problem, front):
    oracle = problem.oracles()[Subproblem.CONSTRAINED_1]
    return [oracle.answer(point[1:], Fraction(0)) for point in front]


@pytest.mark.parametrize("build", BUILDERS)
def test_compiled_kernels_find_the_plain_front(monkeypatch, build):
    front = plain_front(build())
    interpreted = build().known_points()
    compile_everything(monkeypatch)
    problem = build()
    assert is_compiled(problem) and len(front) > 5
    assert nondominated(point.values for point in problem.known_points()) == front
    assert problem.known_points() == interpreted
    assert [answer.values for answer in optima(problem, front)] == front


def test_a_search_resumes_across_slices_growth_and_a_switch_to_compiled_code(monkeypatch):
    monkeypatch.setattr(runner, "_INTERPRETED_SLICE", 8)
    monkeypatch.setattr(sweep, "_FIRST_LABELS", 1)
    problem = random_grid(9, 2, 4)
    front, search = plain_front(problem), sweep.Sweep(problem.solver.trees)
    first = search.next_path(10**9, 10**9)
    monkeypatch.setattr(runner, "_SECONDS_BEFORE_LOADING", -1)
    monkeypatch.setattr(runner, "_SECONDS_BEFORE_COMPILING", -1)
    monkeypatch.setattr(runner, "_plain", None)
    assert [first.costs, *(path.costs for path in search.front(10**9))] == front
    assert [answer.values for answer in optima(problem, front)] == front


@pytest.mark.parametrize(
    "bits, item_bytes", [(18, 4), (19, 8), (37, 8), (38, 16), (56, 16), (99, 16), (104, 32), (240, None)]
)
def test_large_costs_never_overflow(monkeypatch, bits, item_bytes):
    compile_everything(monkeypatch)
    graph = random_grid(8, 2, 5).graph
    costs = [[(cost << bits) + edge for edge, cost in enumerate(column)] for column in graph.costs]
    problem = PathProblem(replace(graph, costs=costs), "1", "64")
    front, kind = plain_front(problem), problem.solver.network.costs.dtype
    assert [point.values for point in problem.known_points()] == front
    assert [answer.values for answer in optima(problem, front)] == front
    assert (kind.itemsize == item_bytes and is_compiled(problem)) if item_bytes else kind.hasobject


@pytest.mark.parametrize("bits", [0, 12, 60])
@pytest.mark.parametrize("ring", [2, 4096])
def test_costs_of_any_spread_pass_through_buckets_and_heap(monkeypatch, bits, ring):
    compile_everything(monkeypatch)
    monkeypatch.setattr(labels, "_RING", ring)
    monkeypatch.setattr(dijkstra, "_RING", ring)
    for seed in range(4):
        rng, graph = random.Random(seed), random_grid(7, 2, seed).graph
        costs = [[rng.getrandbits(bits + rng.choice([1, 4, 4, 4, 9])) for _ in graph.rows] for _ in range(2)]
        problem = PathProblem(replace(graph, costs=costs), "1", "49")
        front = plain_front(problem)
        assert [x.values for x in optima(problem, front[::-1])] == front[::-1]
        second = problem.oracles()[Subproblem.CONSTRAINED_2]
        assert [second.answer(point[:1], Fraction(0)).values for point in front] == front


@pytest.mark.parametrize("trouble", ["none", "few slots", "the second core fails"])
def test_trees_grown_ahead_change_no_answer(monkeypatch, trouble):
    def calls():
        return [call.answer for call in oneexact_core.solve(random_grid(40, 2, 3), "0.01").calls]

    alone, grow, elsewhere = calls(), dijkstra.Grower.grow, []

    def watched(grower, weights, rest, links):
        if threading.current_thread() is not threading.main_thread():
            elsewhere.append(weights)
            if trouble == "the second core fails":
                rest[:] = 0
                raise Interrupted("An earlier run's time limit was reached.")
        grow(grower, weights, rest, links)

    monkeypatch.setattr(dijkstra.Grower, "grow", watched)
    monkeypatch.setattr(trees, "_THREADED_ARCS", 0)
    if trouble == "few slots":
        monkeypatch.setattr(limits, "PATH_TREE_BYTES", 0)
        monkeypatch.setattr(trees, "MIXED_TREES", 4)
    assert calls() == alone and elsewhere


@pytest.mark.parametrize("bits", [9, 55, 70, 300])
def test_heights_move_the_front_and_a_gaining_cycle_is_named(monkeypatch, bits):
    compile_everything(monkeypatch)
    rng, level = random.Random(bits), random_grid(7, 2, 1)
    graph, heights = level.graph, [rng.getrandbits(bits) for _ in level.graph.nodes]
    arcs = zip(graph.tails, graph.heads, graph.costs[0], strict=True)
    energy = [cost + heights[head] - heights[tail] for tail, head, cost in arcs]
    hilly = PathProblem(replace(graph, costs=[energy, graph.costs[1]]), "1", "49")
    climb = heights[-1] - heights[0]
    assert [x.values for x in hilly.known_points()] == [(f1 + climb, f2) for f1, f2 in plain_front(level)]
    energy[60] = -energy[61] - 1
    with pytest.raises(InputError, match=r"negative cycle: .*61.* adds up to -"):
        PathProblem(replace(graph, costs=[energy, graph.costs[1]]), "1", "49")


def near_ties(seed, written):
    """Costs that differ in their last digits alone, so that sums of floats would order paths wrongly."""
    rng, graph = random.Random(seed), random_grid(6, 2, seed).graph

    def column():
        if written:
            texts = [f"{rng.randint(1, 2) * 10**written}.{rng.randint(0, 9):016}" for _ in graph.rows]
            return Decimals(np.array(texts, float), Strings.of(texts))
        steps = np.array([rng.randint(0, 3) for _ in graph.rows])
        floats = np.array([rng.choice([0.0, 1e-7 / 3, 0.1, 0.2, 0.3, 700.7]) for _ in graph.rows])
        return Decimals(floats + steps * np.spacing(floats) * (floats > 0))

    return replace(graph, costs=[column(), column()])


@pytest.mark.parametrize("written", [0, 1, 4])
def test_sixteen_decimals_are_searched_exactly_in_compiled_code(monkeypatch, written):
    fooled = 0
    for seed in range(4):
        graph = near_ties(seed, written)
        plain = PathProblem(replace(graph, costs=[list(column[:]) for column in graph.costs]), "1", "36")
        front, interpreted = plain_front(plain), plain.known_points()
        with monkeypatch.context() as patch:
            compile_everything(patch)
            problem = PathProblem(graph, "1", "36")
            assert problem.known_points() == interpreted and problem.extents() == plain.extents()
            assert [x.values for x in interpreted] == [x.values for x in optima(problem, front)] == front
            assert is_compiled(problem) and wide.is_wide(problem.solver.network.costs.dtype)
        floats = PathProblem(graph, "1", "36")
        floats.graph = replace(graph, costs=[column.floats.tolist() for column in graph.costs])
        fooled += len(plain_front(floats)) != len(front)
    assert fooled


def test_a_small_network_does_not_load_llvm():
    script = (
        "import sys, oneexact_core\n"
        "from oneexact_core.families.path.generators import road_network\n"
        "assert oneexact_core.solve(road_network(6, 1), eps='0.01').points\n"
        "assert 'llvmlite' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
