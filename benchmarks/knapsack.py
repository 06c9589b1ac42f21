"""A knapsack's smallest set, beside Algorithm 4 with a plain HiGHS model for each query."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np

import oneexact_core
from benchmarks.harness import Comparison, measure, require, require_smallest
from oneexact_core.families.knapsack import Knapsack, random_items
from oneexact_core.runs.results import Result
from oneexact_core.solvers.highs import Program
from oneexact_core.space.objectives import Solution
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support.errors import InputError

EPS = "0.01"


class PlainKnapsack(Knapsack):
    """Whole-number data only: the budgets are rounded to whole numbers, so that tolerances cannot matter."""

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        exact = (Subproblem.CONSTRAINED_1, Subproblem.CONSTRAINED_2)
        return {
            name: Oracle(partial(self._by_highs, goal), "HiGHS", False) for goal, name in enumerate(exact)
        }

    def _by_highs(self, goal: int, budgets: Budgets, _delta: Fraction) -> Solution | None:
        items, values = range(len(self.weights)), np.array(self.values, float)
        program = Program(np.zeros(len(items)), np.ones(len(items)), items)
        program.add_row((items, np.array(self.weights, float)), upper=float(self.capacity))
        program.add_row((items, values[1 - goal]), lower=-(-budgets[0] // 1))
        point = program.minimise(-values[goal])
        if point is None:
            return None
        rows = tuple(self.rows[item] for item in np.flatnonzero(point > 0.5))
        return Solution(self.evaluate(Solution((), rows)), rows)


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    """A file is one with a weight column and two more, all whole; its capacity is half of its weight."""
    for items in (100, 500):
        yield _compare(f"{items} items", random_items(items, 2, "independent", seed=1))
    for path in files:
        try:
            problem = oneexact_core.load(path, problem="knapsack", capacity=0)
        except InputError:
            continue
        if isinstance(problem, Knapsack) and len(problem.objectives) == 2:
            numbers = (number for column in (problem.weights, *problem.values) for number in column)
            if all(number.denominator == 1 for number in numbers):
                yield _compare(path.name, problem)


def _compare(name: str, items: Knapsack) -> Comparison:
    def solver(kind: type[Knapsack], algorithm: str) -> Callable[[], Result]:
        # A new problem each time, so that no repeat gains from the last one's caches.
        data = (items.objectives, items.values, items.weights, -(-sum(items.weights) // 2), items.rows)
        return lambda: oneexact_core.solve(kind(*data), EPS, algorithm=algorithm)

    ours, plain = measure(solver(Knapsack, "auto"), repeats=3), measure(solver(PlainKnapsack, "greedy"))
    result = ours.outcome
    require(result.complete and plain.outcome.complete, f"both runs on {name} finish")
    require(all(result.problem.evaluate(p) == p.values for p in result.points), "every packing is feasible")
    mine, theirs = ([(-p.f1, -p.f2) for p in side.outcome.points] for side in (ours, plain))
    require_smallest(mine, theirs, Fraction(EPS), name)
    require(len(mine) == len(theirs), f"HiGHS needs as many points on {name}")
    return Comparison(
        f"Knapsack, {name}, ε = {EPS}",
        "greedy with a plain HiGHS model for each query",
        plain.seconds,
        ours.seconds,
        peak_mb=ours.peak_mb,
        note=f"{len(result.points)} points",
    )
