"""The exact search, on models with free variables, ranges and degenerate rows."""

import itertools
import random
from fractions import Fraction

import pytest

from oneexact_core.families.model import LinearModel, linear_model
from oneexact_core.families.model.plain_simplex import exact_optimum
from oneexact_core.solvers.highs import Unbounded
from oneexact_core.solvers.linear import proven, tableau
from oneexact_core.solvers.linear.choice import prepared
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.solver import Solver
from oneexact_core.solvers.linear.system import System
from oneexact_core.solvers.linear.tightening import tightened
from oneexact_core.space.linear import Constraint, Cost, Model, Variable
from oneexact_core.space.objectives import Objective, Solution
from oneexact_core.support import clock
from oneexact_core.support.errors import Interrupted
from tests.core.families.enumeration import nondominated
from tests.core.families.model.trials import patterns

ANY_ENDS = ((0, None), (0, None), (None, None), (None, 3), (-2, 2), (Fraction(1, 3), Fraction(7, 2)), (1, 1))


def random_model(rng, ends, integer=False, columns=5, sizes=(1, 1, 2, 3, Fraction(1, 3))):
    variables = [Variable(f"x{j}", *rng.choice(ends), integer) for j in range(columns)]

    def terms():
        return {j: rng.choice((1, 1, -1)) * rng.choice(sizes) for j in range(columns) if rng.random() < 0.7}

    rows = []
    for i in range(rng.randint(1, 4)):
        low = rng.choice((0, 0, 1, -2, Fraction(5, 7)))
        rows.append(Constraint(f"r{i}", terms(), *rng.choice(((low, None), (None, low), (low, low + i)))))
    objectives = (Objective("a"), Objective("b", rng.random() < 0.5))
    return Model(objectives, [Cost(terms()), Cost(terms())], variables, rows)


def outcome(model, search):
    try:
        found = search()
    except Interrupted:
        return "unbounded"
    assert found is None or model.violation(found) is None
    return "infeasible" if found is None else model.costs[0].value(found)


@pytest.mark.parametrize("patience", [0, 50])
def test_the_tableau_agrees_with_the_textbook_method_from_any_basis(patience, monkeypatch):
    monkeypatch.setattr(tableau, "_PATIENCE", patience)
    rng, kinds = random.Random(patience), set()
    for _ in range(250):
        model = random_model(rng, ANY_ENDS)
        system, box = System(model), [(v.low, v.high) for v in model.variables]

        def by_tableau(system=system):
            simplex = tableau.Tableau(system, system.spans, system.rows[system.first_goal])
            simplex.adopt(*(set(rng.sample(range(9), rng.randint(0, 6))) for _ in range(2)))
            return proven.vertex(system, simplex) if simplex.solve() else None

        truth = outcome(model, lambda m=model, box=box: exact_optimum(m.costs[0].terms, m.constraints, box))
        assert outcome(model, by_tableau) == truth
        kinds.add(truth if isinstance(truth, str) else "optimal")
    assert len(kinds) == 3


@pytest.mark.parametrize("setting", ["_LEAST_CORE", "_WAITING_ENTRIES", "_ROWS_FOR_A_HINT"])
def test_cores_depth_first_search_and_hints_change_no_optimum(setting, monkeypatch):
    monkeypatch.setattr(proven, setting, 1)
    rng = random.Random(setting)
    for _ in range(12):
        weights, values = ([rng.randint(1, 10**12) for _ in range(24)] for _ in range(2))
        room = sum(weights) // 12
        model = linear_model(
            [values], A_ub=[weights], b_ub=[room], bounds=(0, 1), integer=True, objectives="v:max"
        )
        packings = [(0, 0)]
        for weight, value in zip(weights, values, strict=True):
            packings += [(w + weight, v + value) for w, v in packings if w + weight <= room]
        assert Solver(Scaled(System(model.model)), exact=True).minimise({0: 1}, {}).values == (
            max(value for _, value in packings),
        )


def test_tightening_keeps_the_front_and_adds_no_solution():
    rng, changed = random.Random(3), 0
    for _ in range(150):
        model = random_model(rng, ((0, 1), (0, 3), (-1, 1), (2, 2)), True, 4, (1, 2, 5, 10**9))
        known = [model.values(pattern) for pattern in patterns(model)]
        tighter = tightened(model, rng.choice([None, *known[:2]]))
        before, after = ([Solution(m.values(p)) for p in patterns(m)] for m in (model, tighter))
        assert all(model.violation(pattern) is None for pattern in patterns(tighter))
        assert nondominated(model.objectives, before) == nondominated(model.objectives, after)
        changed += len(after) < len(before)
    assert changed > 10


def test_a_big_m_is_cut_down_to_what_the_demand_can_use():
    model = linear_model(
        [[1, 50, 0], [0, 3, 0]],
        A_ub=[[1, -(10**12), 0], [-1, 0, -1]],
        b_ub=[0, -40],
        bounds=[(0, None), (0, 1), (0, 10)],
        integer=[0, 1, 0],
    ).model
    assert all(abs(c) <= 40 for row in tightened(model).constraints for c in row.terms.values())


def test_a_big_m_over_stock_without_a_bound_is_cut_down_by_a_known_solution():
    """Columns: the amount made, the stock that is left, and the set-up."""
    ends = [(0, None), (0, None), (0, 1)]
    rows = {"A_ub": [[1, 0, -(10**12)]], "b_ub": [0], "A_eq": [[1, -1, 0]], "b_eq": [40]}
    model = linear_model([[2, 0, 50], [0, 1, 0]], **rows, bounds=ends, integer=[0, 0, 1]).model
    assert prepared(model).system.spans[0][1] <= 65


def test_an_unbounded_relaxation_without_an_integer_point_is_infeasible():
    def solve(side):
        problem = linear_model(
            [[-1, 0, 0]], A_eq=[[0, 3, 5]], b_eq=[side], bounds=[(0, None), (0, 1), (0, 1)], integer=True
        )
        return Solver(Scaled(System(problem.model)), exact=True).minimise({0: 1}, {})

    assert solve(4) is None
    with pytest.raises(Unbounded):
        solve(5)


def test_endless_branching_is_declined_and_not_called_infeasible(monkeypatch):
    monkeypatch.setattr(proven, "_DEEPEST", 100)
    ends = [(0, None), (0, None), (0, 1)]
    row = [2 * 10**9, -2 * 10**9, 10**9 + 1]
    problem = linear_model([[1, 0, 0], [0, 1, 0]], A_eq=[row], b_eq=[1], bounds=ends, integer=True)
    with pytest.raises(Interrupted, match="tighter bounds"):
        problem.extents()


def test_a_stopped_search_says_which_numbers_made_it_slow():
    rng, polls = random.Random(1), itertools.count()
    weights = [rng.randint(10**11, 10**12) for _ in range(40)]
    model = linear_model(
        [[1] * 40], A_eq=[weights], b_eq=[sum(weights[::2])], bounds=(0, 1), integer=True
    ).model
    watched = clock.watching(cancelled=lambda: next(polls) > 20)
    with watched, pytest.raises(Interrupted, match=r"cancelled.*'A_eq\[0\]' have more than six digits"):
        LinearModel(model).extents()
