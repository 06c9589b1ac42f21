import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import permutations

import pytest

from oneexact_core.families.path import kernels, labels, rounding, trees
from oneexact_core.families.path.generators import random_grid
from oneexact_core.space.legality import is_legal
from oneexact_core.space.subproblems import Query, Subproblem
from tests.core.families.path.instances import (
    all_paths,
    budgets_near,
    nondominated,
    problem_of,
    random_problem,
)


@pytest.fixture(params=["as shipped", "impatient", "rounding at once"])
def tuning(request, monkeypatch):
    """Small instances reach more trees, the race and the rounding only if the searches are impatient."""
    if request.param == "impatient":
        monkeypatch.setattr(labels, "_STEPS_BEFORE_TREE", 0)
        monkeypatch.setattr(labels, "_STEPS_BEFORE_RACE", 0)
        monkeypatch.setattr(labels, "_FREE_STEPS", 2)
        monkeypatch.setattr(labels, "_FIRST_LABELS", 1)
        monkeypatch.setattr(trees, "_MOST_SLOTS", 0)
    if request.param == "rounding at once":
        monkeypatch.setattr(rounding, "_STEPS_BEFORE_ROUNDING", -1)


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_every_answer_meets_its_definition(tuning, objectives):
    seen = Counter()
    for seed in range(70 if objectives == 2 else 30):
        problem, rng = random_problem(seed, objectives), random.Random(seed)
        paths = all_paths(problem)
        front = nondominated(path.values for path in paths)
        for subproblem, oracle in problem.oracles().items():
            for _ in range(5):
                delta = Fraction(
                    0
                    if subproblem.is_exact
                    else rng.choice(["0", "1e-25", "0.01", "0.3", "0.3", "1", "1e30"])
                )
                query = Query(
                    subproblem, budgets_near(rng, problem, paths, subproblem.budgeted(objectives)), delta
                )
                answer = oracle.answer(query.budgets, delta)
                assert answer is None or answer in paths
                assert is_legal(problem.objectives, query, answer, paths), (seed, query)
                if answer and not delta and subproblem is not Subproblem.RESTRICT_2:
                    assert answer.values in front
                exact = Query(subproblem, query.budgets)
                seen[subproblem, is_legal(problem.objectives, exact, answer, paths)] += 1
                seen["NO"] += answer is None
    assert seen["NO"]
    if objectives > 1:
        assert seen[Subproblem.DUAL_RESTRICT, False], "δ never changed an answer"
    if objectives == 2:
        assert seen[Subproblem.RESTRICT_2, False], "δ never changed an answer"


def test_rounding_lets_a_path_overshoot_by_at_most_delta():
    arcs = [(link, link + 1, *costs) for link in range(4) for costs in ((1, 299 + link), (10, 1))]
    network = problem_of(arcs, 0, 4).solver.network
    assert rounding.dual_restrict_by_rounding(network, (1000,), Fraction(0)).costs == (13, 901)
    assert rounding.dual_restrict_by_rounding(network, (1000,), Fraction(3, 4)).costs == (4, 1202)


@pytest.mark.parametrize("digits", [4, 25])
def test_restrict_by_rounding_on_chains_whose_costs_span_many_magnitudes(monkeypatch, digits):
    tests, rounded_test = [], rounding.dual_restrict_by_rounding
    monkeypatch.setattr(
        rounding, "dual_restrict_by_rounding", lambda *given: tests.append(1) or rounded_test(*given)
    )
    inexact = narrowed = 0
    for seed in range(40):
        rng = random.Random(seed)
        arcs = [
            (link, link + 1, rng.randrange(50), rng.randrange(10 ** rng.choice([1, digits, digits, digits])))
            for link in range(8)
            for _ in range(2)
        ]
        problem = problem_of(arcs, 0, 8)
        solver, paths = problem.solver, all_paths(problem)
        for budget in rng.sample([path.f1 for path in paths], 4):
            delta, optimum = (
                Fraction(rng.choice([1, 30, 90]), 100),
                min(p.f2 for p in paths if p.f1 <= budget),
            )
            tests.clear()
            path = rounding.restrict_second_by_rounding(solver.trees, solver.whole(0, budget), delta)
            found = solver.solution(path)
            assert found in paths and found.f1 <= budget and found.f2 <= (1 + delta) * optimum
            # The number of tests depends on the nodes, not on the digits.
            assert len(tests) <= 2
            inexact, narrowed = inexact + (found.f2 > optimum), narrowed + bool(tests)
    assert inexact and narrowed


def test_subset_sum_is_out_of_reach_exactly_but_not_with_rounding():
    rng = random.Random(1)
    sizes = [rng.randrange(10**20) for _ in range(50)]
    problem = problem_of(
        [(i, i + 1, *c) for i, size in enumerate(sizes) for c in ((size, 0), (0, size))], 0, 50
    )
    solver, total, delta = problem.solver, sum(sizes), Fraction(1, 20)
    half = solver.whole(1, total // 2)
    with pytest.raises(labels.Unfinished):
        labels.Searcher(solver.trees).answer(labels.request_within(solver.network, 0, (half,)), steps=100_000)
    found = rounding.dual_restrict_by_rounding(solver.network, (half,), delta)
    # Every path's costs add up to the total, so this f₁ is as good as any within the budget.
    assert half <= found.costs[1] <= half * (1 + delta)


def test_with_three_objectives_an_answer_depends_on_its_query_alone():
    rng = random.Random(2)
    queries = [(Fraction(rng.randint(450, 750)), Fraction(rng.randint(450, 750))) for _ in range(25)]

    def ask(oracles, budgets):
        return oracles[Subproblem.DUAL_RESTRICT].answer(budgets, Fraction(1, 50))

    alone = [ask(random_grid(8, 3, 1).oracles(), budgets) for budgets in queries]
    shared = random_grid(8, 3, 1).oracles()
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda budgets: ask(shared, budgets), queries[::-1])) == alone[::-1]
    assert len(set(alone)) > 5


def test_only_the_rounding_oracles_claim_to_be_polynomial():
    claims = {subproblem for subproblem, oracle in random_problem(0).oracles().items() if oracle.polynomial}
    assert claims == {Subproblem.DUAL_RESTRICT, Subproblem.RESTRICT_2}


def test_rounding_keeps_a_known_path_unless_it_must_be_beaten():
    arcs = [(link, link + 1, *costs) for link in range(4) for costs in ((1, 299 + link), (10, 1))]
    network = problem_of(arcs, 0, 4).solver.network
    poor, good = (rounding.dual_restrict_by_rounding(network, (budget,), Fraction(0)) for budget in (4, 1000))
    assert rounding.dual_restrict_by_rounding(network, (880,), Fraction(1, 20), good) is good
    assert rounding.dual_restrict_by_rounding(network, (880,), Fraction(1, 100), poor).costs == (22, 601)


@pytest.mark.parametrize("objectives", [2, 3, 4])
def test_no_dominated_label_is_settled(objectives):
    forward = random_grid(8, objectives, 1).solver.trees
    budgets = tuple(forward.points[unit][j] * 5 // 4 for j, unit in enumerate(forward.units))
    search = labels._Labels(forward, forward.units, labels.request_within(forward.network, 0, budgets[1:]))
    list(search.settle(10**6))

    def below(label):
        if label >= 0:
            yield search._totals[label]
            yield from below(search._labels[label, kernels.LEFT])
            yield from below(search._labels[label, kernels.RIGHT])

    pairs = [pair for root in search._oldest for pair in permutations(below(root), 2)]
    assert pairs and not any(x[0] < y[0] and all(x <= y) for x, y in pairs)
