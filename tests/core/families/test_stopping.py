"""What each family has to show when its first searches are stopped, and what it takes to a worker."""

import pickle

import pytest

from oneexact_core import load
from oneexact_core.families.knapsack import random_items
from oneexact_core.families.matching import random_assignment
from oneexact_core.families.model.generators import random_blend, random_cover
from oneexact_core.runs.library import get_family
from oneexact_core.support import effort


def generated(family):
    generator = get_family(family).generators[0]
    return generator.make({})


def constraint_model():
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    x, y = (model.new_int_var(1, 50, name) for name in "xy")
    model.add(2 * x + 3 * y >= 60)
    return load(model, objectives={"a": x, "b": y})


PROBLEMS = {
    "knapsack": lambda: random_items(60, 2, "independent", seed=1),
    "tree": lambda: generated("tree"),
    "scheduling": lambda: generated("scheduling"),
    "matching": lambda: random_assignment(12, 50, 2, seed=1),
    "small matching": lambda: random_assignment(6, 50, 3, seed=1),
    "LP": lambda: random_blend(16, 6, 2, seed=1),
    "MILP": lambda: random_cover(60, 40, 2, seed=1),
    "CP-SAT": constraint_model,
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_feasible_solutions_are_seen_before_any_query(name):
    with effort.metered(effort.Meter()) as meter:
        extents = PROBLEMS[name]().extents()
    problem = PROBLEMS[name]()
    # These two find their ranges without a search.
    effort.within(meter.spent - (name not in ("small matching", "tree")), problem.extents)
    seen = problem.seen()
    assert seen and all(problem.evaluate(x) == x.values for x in seen)
    assert problem.extents() == extents
    assert effort.within(0, pickle.loads(pickle.dumps(problem)).extents) == extents
