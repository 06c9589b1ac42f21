"""The checked search on models that make it branch, against the list of all their solutions."""

import pickle
import random

import numpy as np
import pytest

import oneexact_core
from oneexact_core.families.model import linear_model
from oneexact_core.solvers.linear import checked, race, tree
from oneexact_core.solvers.linear.cliques import widened
from oneexact_core.solvers.linear.system import System
from oneexact_core.support import effort
from tests.core.families.model.trials import on_highs

COLUMNS = 14
EVERY = (np.arange(2**COLUMNS)[:, None] >> np.arange(COLUMNS)) & 1
WAYS = {
    "the tree": {},
    "small cores": {
        (checked, "_LEAST_CORE"): 2,
        (checked, "_CORE_PER_ROW"): 0,
        (tree, "_WORTH_LEAVING_OUT"): 0,
    },
    "in turns": {(race, "_FIRST_LAP"): 1500},
    "HiGHS after the tree": {(race, "_FIRST_LAP"): 1500, (race, "_LONGEST_LAP"): 1500},
}


def packing(rng, highest, knapsacks=1):
    """A model, and its feasible points and their values. Low profits make many ties."""
    groups = [rng.sample(range(COLUMNS), rng.randint(2, 3)) for _ in range(9)]
    rows = [[int(j in group) for j in range(COLUMNS)] for group in groups]
    rows += [[rng.randint(5, 30) for _ in range(COLUMNS)] for _ in range(knapsacks)]
    sides = [1] * len(groups) + [75] * knapsacks
    profits = [[rng.randint(1, highest) for _ in range(COLUMNS)] for _ in range(2)]
    problem = linear_model(
        profits, A_ub=rows, b_ub=sides, bounds=(0, 1), integer=True, objectives="a:max,b:max"
    )
    feasible = EVERY[(EVERY @ np.transpose(rows) <= sides).all(axis=1)]
    return problem, feasible, feasible @ np.transpose(profits)


@pytest.mark.parametrize("way", WAYS)
def test_every_way_finds_the_front_and_breaks_ties(way, monkeypatch):
    for (module, name), value in WAYS[way].items():
        monkeypatch.setattr(module, name, value)
    rng = random.Random(way)
    for highest in (3, 4, 9, 1000):
        problem, _, values = packing(rng, highest)
        front = []
        for point in sorted(map(tuple, values.tolist()), reverse=True):
            front += [point] * (not front or point[1] > front[-1][1])
        with on_highs():
            result = oneexact_core.solve(problem, "1e-6")
        assert sorted((x.values for x in result.points), reverse=True) == front
        assert result.rests_on.solver == "HiGHS"


def test_widened_cliques_allow_the_same_solutions():
    rng, wider = random.Random(1), 0
    for _ in range(10):
        problem, feasible, _ = packing(rng, 5, knapsacks=0)
        system = System(problem.model)
        replaced, cliques = widened(system)
        assert len(replaced) == len(problem.model.constraints)
        allowed = np.all([EVERY[:, clique].sum(axis=1) <= 1 for clique in cliques], axis=0)
        assert np.array_equal(EVERY[allowed], feasible)
        wider += any(set(clique) not in [set(system.rows[i]) for i in replaced] for clique in cliques)
    assert wider


def test_a_search_that_is_stopped_leaves_feasible_solutions_and_a_problem_that_pickles():
    problem, _, _ = packing(random.Random(2), 1000)
    with on_highs():
        with effort.metered(effort.Meter()) as meter:
            extents = pickle.loads(pickle.dumps(problem)).extents()
        assert effort.within(meter.spent // 2, problem.extents) is None
        assert problem.seen() and all(problem.evaluate(x) == x.values for x in problem.seen())
        assert problem.extents() == extents
    assert effort.within(0, pickle.loads(pickle.dumps(problem)).extents) == extents
