import json
import math
import pickle
import random
from fractions import Fraction

import networkx as nx
import pytest

import oneexact_core
from oneexact_core.families.matching import FAMILY, Matching, layers, random_assignment, random_pairing
from oneexact_core.formats.source import InMemory, ReadOptions
from oneexact_core.solvers import diagram, diagram_front
from oneexact_core.solvers.linear import checked, choice
from oneexact_core.space.graph import Graph
from oneexact_core.space.legality import is_legal
from oneexact_core.space.objectives import Objective, Solution
from oneexact_core.space.subproblems import Query, Subproblem
from oneexact_core.support.errors import InputError
from tests.core.families.enumeration import (
    NUMBER_KINDS,
    check_known_points,
    check_oracles,
    nondominated,
    random_number,
)


@pytest.fixture(params=["exact", "HiGHS"])
def either_search(request, monkeypatch):
    """With tiny cores, so that reduced-cost fixing acts on graphs that can be enumerated."""
    if request.param == "HiGHS":
        monkeypatch.setattr(choice, "_TRIAL_EFFORT", dict.fromkeys(choice._TRIAL_EFFORT, -1))
        monkeypatch.setattr(layers, "_MOST_STATES", 0)
    monkeypatch.setattr(checked, "_LEAST_CORE", 3)
    monkeypatch.setattr(checked, "_CORE_PER_ROW", 0)


def matching(ends, costs, maximised=()):
    objectives = tuple(Objective(f"c{i + 1}", i in maximised) for i in range(len(costs)))
    tails, heads = [a for a, _ in ends], [b for _, b in ends]
    return Matching(Graph(objectives, list("abcdefghi"), tails, heads, costs, range(0, 2 * len(ends), 2)))


def all_maximum_matchings(graph):
    found = [((), frozenset())]
    for edge, ends in enumerate(zip(graph.tails, graph.heads, strict=True)):
        if ends[0] != ends[1]:
            found += [((*edges, edge), used.union(ends)) for edges, used in found if used.isdisjoint(ends)]
    size = max(len(edges) for edges, _ in found)
    return [
        Solution(
            tuple(Fraction(sum(column[e] for e in edges)) for column in graph.costs),
            tuple(graph.rows[e] for e in edges),
        )
        for edges, _ in found
        if len(edges) == size
    ]


@pytest.mark.parametrize("kind", NUMBER_KINDS)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_oracles_on_multigraphs_with_loops_and_odd_cycles(count, kind, either_search):
    rng = random.Random(f"{count} {kind}")
    for _ in range(2 if count == 2 else 1):
        nodes = rng.randint(4, 9)
        ends = [(rng.randrange(nodes), rng.randrange(nodes)) for _ in range(rng.randint(3, 20))]
        costs = [
            [rng.choice((1, 1 if i else -1)) * random_number(rng, kind) for _ in ends] for i in range(count)
        ]
        problem = matching(ends, costs, [i for i in range(count) if rng.random() < 0.3])
        assert problem.tolerance == 0
        check_oracles(problem, all_maximum_matchings(problem.graph), rng)


@pytest.mark.parametrize("kind", NUMBER_KINDS)
def test_the_diagram_lists_the_front_and_answers_exactly(kind, monkeypatch):
    for name, value in (("_FIRST_WIDTH", 1), ("_WIDTH", 3)):
        monkeypatch.setattr(diagram, name, value)
    monkeypatch.setattr(diagram_front, "_WIDTHS", (1, 4, None))
    rng = random.Random(kind)
    for count, sides in ((3, 0), (3, 4), (3, 3), (4, 0), (5, 4)):
        ends = [(rng.randrange(sides or 9), rng.randrange(sides, 9)) for _ in range(rng.randint(12, 26))]
        costs = [[sign * random_number(rng, kind) for _ in ends] for sign in rng.choices((1, -1), k=count)]
        problem = matching(ends, costs, [i for i in range(count) if rng.random() < 0.3])
        solutions, front = all_maximum_matchings(problem.graph), problem.direct_front()
        assert set(front) <= set(solutions) and problem.footing().kind == "exact"
        assert sorted(x.values for x in front) == sorted(
            x.values for x in nondominated(problem.objectives, solutions)
        )
        check_oracles(problem, solutions, rng, queries=12, efficient=True)


@pytest.mark.parametrize(("maximised", "sign"), [((), 1), ((0, 1), 1), ((), -1), ((1,), -1)])
def test_restrict_uses_its_slack_and_no_more(maximised, sign, either_search):
    rng, inexact = random.Random(7), 0
    ends = [(a, b) for a in range(8) for b in range(a)]
    for _ in range(2):
        problem = matching(ends, [[sign * rng.randint(1, 99) for _ in ends] for _ in range(2)], maximised)
        solutions, extent = all_maximum_matchings(problem.graph), problem.extents()[0]
        oracle = problem.oracles()[Subproblem.RESTRICT_2]
        for delta in (Fraction(3), Fraction(1), Fraction(1, 2), Fraction(1, 5), Fraction(1, 20)):
            for _ in range(6):
                budgets = (Fraction(rng.randint(int(extent.low), int(extent.high))),)
                answer = oracle.answer(budgets, delta)
                assert is_legal(
                    problem.objectives, Query(Subproblem.RESTRICT_2, budgets, delta), answer, solutions
                )
                inexact += not is_legal(
                    problem.objectives, Query(Subproblem.RESTRICT_2, budgets), answer, solutions
                )
    assert inexact > 3


def test_dual_restrict_is_a_binary_search_and_algorithm_3_asks_less():
    """Section 5.3: Algorithm 2's queries grow with the range of f₂, Algorithm 3's with the set."""
    graph = random_assignment(6, 100, 2, 1).graph
    problem, eps = Matching(graph), Fraction(1, 5)
    assert {s: o.polynomial for s, o in problem.oracles().items()} == {Subproblem.RESTRICT_2: False}
    solutions, extent = all_maximum_matchings(graph), problem.extents()[0]
    steps = math.log2(extent.high - extent.low)
    results = [oneexact_core.solve(problem, eps=eps, algorithm=name) for name in ("adaptive", "alternating")]
    for result in results:
        assert all(any(result.tolerance.covers(p.values, s.values) for p in result.points) for s in solutions)
        nested = [len(call.inner) for call in result.calls if call.inner and call.answer]
        assert steps / 2 <= sum(nested) / len(nested) <= max(nested) <= steps + 2
    assert results[1].queries <= 2 * len(results[1].points) + 2
    assert results[1].oracle_calls < results[0].oracle_calls


def test_the_size_agrees_with_networkx():
    for seed in range(5):
        network = nx.gnm_random_graph(60, 80, seed)
        nx.set_edge_attributes(network, 1, "cost")
        problem = FAMILY.read([InMemory(network)], ReadOptions())
        assert problem.extents()[0].low == len(nx.max_weight_matching(network))


@pytest.mark.parametrize("ends", [[], [(0, 0)]])
def test_without_a_usable_edge_the_empty_matching_is_the_answer(ends):
    problem = matching(ends, [[1] * len(ends)] * 2)
    (point,) = oneexact_core.solve(problem, eps="0.1").points
    assert point == Solution((0, 0)) and problem.describe(point) == "no edges"


@pytest.mark.parametrize(
    ("rows", "message"), [((0, 2), "'b' is matched twice"), ((2,), "maximum one has 2"), ((1,), "no edge")]
)
def test_evaluate_says_why_rows_are_no_maximum_matching(rows, message):
    with pytest.raises(InputError, match=message):
        matching([(0, 1), (1, 2), (2, 3)], [[1, 1, 1]]).evaluate(Solution((), rows))


def test_known_points_hold_the_whole_front(monkeypatch):
    monkeypatch.setattr("oneexact_core.solvers.fronts.CHEAP_SECONDS", 600)
    problem = random_pairing(8, 2, 1)
    check_known_points(problem, all_maximum_matchings(problem.graph))


@pytest.mark.parametrize("entry", [*FAMILY.samples, *FAMILY.generators], ids=lambda entry: entry.name)
def test_samples_and_generators_solve_save_and_pickle(entry):
    problem = entry.make({}) if entry in FAMILY.generators else FAMILY.read(entry.sources(), entry.options)
    points = oneexact_core.solve(problem, eps="0.25").points
    saved = FAMILY.from_json(problem.objectives, json.loads(json.dumps(problem.to_json())))
    assert len(points) >= 3
    assert all(saved.evaluate(point) == point.values for point in points)
    assert oneexact_core.solve(pickle.loads(pickle.dumps(problem)), eps="0.25").points == points


@pytest.mark.parametrize("where", [None, "c2<=150"])
def test_auto_covers_a_listed_front_with_the_fewest_points_and_no_query(where, monkeypatch):
    monkeypatch.setattr(diagram_front, "_WIDTHS", (5, None))
    problem = random_assignment(6, 60, 3, seed=4)
    values = [x.values for x in all_maximum_matchings(problem.graph) if not where or x.values[1] <= 150]
    result, by_table = oneexact_core.solve(problem, "0.2", where=where), oneexact_core.solve(values, "0.2")
    assert oneexact_core.verify(values, [x.values for x in result.points], "0.2")
    assert 3 < len(result.points) == len(by_table.points) and not result.oracle_calls
