"""When exact queries prove hard, auto goes on with Algorithm 2, and its factor still holds."""

import random
from fractions import Fraction

import pytest

from oneexact_core import load, load_run, referee, save, solve
from oneexact_core.families.table import Table
from oneexact_core.oracles import policies
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Oracle, Subproblem
from oneexact_core.support import effort
from tests.core.truth import Case, random_case, values


class Costly(Problem):
    """A table whose exact queries cost a minute each after the first few."""

    family = "costly"

    def __init__(self, table: Table, easy, policy=policies.stretching, loose_work=0):
        self.table, self.objectives = table, table.objectives
        self.easy, self.policy, self.loose_work = easy, policy, loose_work

    def extents(self):
        return self.table.extents()

    def oracles(self):
        exact = self.table.oracles()[Subproblem.CONSTRAINED_1].answer
        loose = policies.oracles_by(self.policy, self.table, "")[Subproblem.DUAL_RESTRICT].answer

        def constrained(budgets, delta):
            self.easy -= 1
            effort.spend(60 * effort.SECOND * (self.easy < 0))
            return exact(budgets, delta)

        def dual_restrict(budgets, delta):
            effort.spend(self.loose_work)
            return loose(budgets, delta)

        return {
            Subproblem.CONSTRAINED_1: Oracle(constrained, "a long search", False),
            Subproblem.DUAL_RESTRICT: Oracle(dual_restrict, "a short one", True),
        }

    def evaluate(self, solution):
        return self.table.evaluate(solution)

    def describe(self, solution):
        return ""

    def to_json(self):
        return {}


@pytest.mark.parametrize("policy", [policies.stretching, policies.grudging])
def test_the_factor_and_the_bound_hold_wherever_it_gives_up(policy):
    switches = 0
    for seed in range(40):
        case = random_case(seed, most=12, reach=6)
        smallest = case.smallest()
        for easy in range(smallest + 1):
            result = solve(Costly(case.table(), easy, policy), case.eps)
            assert not case.uncovered(values(result))
            assert result.lower_bound <= smallest <= len(result.points) <= 2 * smallest
            if result.algorithm == "adaptive":
                switches += 1
                assert any("Exact queries proved hard" in line for line in result.method.oracles)
    assert switches > 60


def test_it_waits_where_dual_restrict_is_no_quicker():
    case = random_case(3, most=12, reach=6)
    result = solve(Costly(case.table(), 0, loose_work=30 * effort.SECOND), case.eps)
    assert result.algorithm == "descent" and len(result.points) == case.smallest()


def test_a_named_descent_never_gives_up():
    case = random_case(3, most=12, reach=6)
    assert solve(Costly(case.table(), 0), case.eps, algorithm="descent").algorithm == "descent"


def test_a_size_is_still_met():
    points = [(i, Fraction(10**6, i * i)) for i in range(1, 60)]
    result = solve(Costly(load(points), 2), size=4)
    assert len(result.points) <= 4 and not Case.of(result.problem, result.eps, points).uncovered(
        values(result)
    )


def subset_sum_chain(links):
    """Every path is nondominated, so exact labels double with each link."""
    rng = random.Random(links)
    weights = [rng.randrange(10**8, 10**9) for _ in range(links)]
    arcs = [(i, i + 1, *costs) for i, w in enumerate(weights) for costs in ((w + 1, 1), (1, w + 1))]
    rows = [dict(zip(("source", "target", "a", "b"), arc, strict=True)) for arc in arcs]
    return load(rows, source=0, target=links)


def test_a_hard_chain_ends_the_same_way_each_time(tmp_path):
    first, second = (solve(subset_sum_chain(36), "0.5") for _ in range(2))
    assert first.algorithm == "adaptive" and first.complete and first.events == second.events
    assert not referee(first)
    save(first, tmp_path / "run.json")
    assert load_run(tmp_path / "run.json").guarantee == first.guarantee
