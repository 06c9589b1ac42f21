"""The 0-1 knapsack with several objectives."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np

from oneexact_core.families.knapsack.plain import PlainKnapsack
from oneexact_core.families.knapsack.whole import WholeKnapsack
from oneexact_core.solvers.fronts import if_cheap, least_size, quick_front, whole_front, with_true_signs
from oneexact_core.solvers.multiple_choice.model import Fallback
from oneexact_core.space.distinctions import Parts, told_apart
from oneexact_core.space.exact import Exact, exact_text, scale_to_integers, short
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support.errors import InputError

_CLOUD_ITEMS = 12
_FRONT_ITEMS = 100


class Knapsack(Problem):
    """Item i weighs weights[i] and adds values[k][i] to objective k.

    A solution lists the packed items, by their entries in `rows`, or else by their positions.
    """

    family = "knapsack"

    def __init__(
        self,
        objectives: Sequence[Objective],
        values: Sequence[Sequence[Exact]],
        weights: Sequence[Exact],
        capacity: Exact,
        rows: Sequence[int] | None = None,
        labels: Sequence[str] | None = None,
    ) -> None:
        self.objectives, self.values = tuple(objectives), values
        self.weights, self.capacity = weights, capacity
        self.rows = tuple(range(len(weights)) if rows is None else rows)
        self.labels = tuple(f"item {row + 1}" for row in self.rows) if labels is None else tuple(labels)
        self.item_of_row = {row: item for item, row in enumerate(self.rows)}
        self._fallback = Fallback()
        self._check()

    def _check(self) -> None:
        if not self.objectives:
            raise InputError("A knapsack needs a numeric column of values besides its weights.")
        columns = (*self.values, self.weights, self.rows, self.labels, self.item_of_row)
        if len(self.values) != len(self.objectives) or len(set(map(len, columns))) > 1:
            raise InputError("Every item needs a row of its own, a weight, and a value for each objective.")
        if self.capacity < 0:
            raise InputError(f"The capacity is negative ({short(self.capacity)}). Give 0 or more.")
        for item, row in enumerate(self.rows):
            if self.weights[item] < 0:
                raise InputError(f"The weight in data row {row + 1} is negative. Weights start at 0.")

    def items(self, solution: Solution) -> list[int]:
        return [self.item_of_row[row] for row in solution.rows]

    def weight(self, solution: Solution) -> Exact:
        return _total(self._whole_columns[0], self.items(solution))

    @cached_property
    def _whole_columns(self) -> list[tuple[list[int], Fraction]]:
        """The weights and then the values, each with its unit. Sums of fractions are far slower."""
        return list(map(scale_to_integers, (self.weights, *self.values)))

    def evaluate(self, solution: Solution) -> Values:
        if len(self.item_of_row.keys() & solution.rows) < len(solution.rows):
            raise InputError("The packing names an item twice, or a row that is no item.")
        if (weight := self.weight(solution)) > self.capacity:
            raise InputError(f"The packing weighs {short(weight)}, over the capacity {short(self.capacity)}.")
        items = self.items(solution)
        return tuple(_total(column, items) for column in self._whole_columns[1:])

    def describe(self, solution: Solution) -> str:
        count = f"{len(solution.rows)} item{'s' * (len(solution.rows) != 1)}"
        return f"{count}, weight {short(self.weight(solution))} of {short(self.capacity)}"

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        def parts(solution: Solution) -> Parts:
            items = sorted(self.items(solution), key=self._whole_columns[0][0].__getitem__, reverse=True)
            names = [self.labels[item] for item in items if self.labels[item]]
            return names, [f"data row {self.rows[item] + 1}" for item in items]

        return told_apart(self, solutions, parts, lambda x, told: told.words() if x.rows else "")

    def parts(self, solution: Solution) -> list[str]:
        return [self.labels[self.item_of_row[row]] for row in solution.rows]

    def to_json(self) -> dict[str, Any]:
        return {
            "values": [list(map(exact_text, column)) for column in self.values],
            "weights": list(map(exact_text, self.weights)),
            "capacity": exact_text(self.capacity),
            "rows": list(self.rows),
            "labels": list(self.labels),
        }

    def extents(self) -> tuple[Extent, ...]:
        return self._extents

    @cached_property
    def _extents(self) -> tuple[Extent, ...]:
        whole, extents = self._whole, []
        for k, unit in enumerate(whole.units):
            # With two objectives, no nondominated point is worse in one than an optimum of the other.
            worst = whole.optima[-1 - k].values[k] if len(whole.units) <= 2 else whole.worst(k) * unit
            low, high = sorted((whole.optima[k].values[k], worst))
            extents.append(Extent(low, high, abs(unit), least_size(self.values[k])))
        if len(extents) <= 2:
            return tuple(extents)
        front = partial(whole_front, self.objectives, extents, partial(self._answer, 0))
        return with_true_signs(tuple(extents), partial(if_cheap, front))

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        method = "dynamic programme over the core items, then branch and bound if it outgrows its memory"
        oracles = {
            Subproblem.CONSTRAINED_1: Oracle(partial(self._answer, 0), method, polynomial=False),
            Subproblem.DUAL_RESTRICT: Oracle(
                partial(self._answer, 0), f"rounding {method}", polynomial=False
            ),
        }
        if len(self.objectives) == 2:
            oracles[Subproblem.CONSTRAINED_2] = Oracle(partial(self._answer, 1), method, polynomial=False)
        return oracles

    def footing(self) -> Footing:
        return self._fallback.footing

    def _answer(self, goal: int, budgets: Budgets, delta: Fraction) -> Solution | None:
        whole = self._whole
        bounds = dict(zip((k for k in range(len(self.objectives)) if k != goal), budgets, strict=True))
        if not all(self.objectives[k].meets(whole.optima[k].values[k], b) for k, b in bounds.items()):
            return None
        if all(self.objectives[k].meets(whole.optima[goal].values[k], b) for k, b in bounds.items()):
            return whole.optima[goal]
        limits = [*(budget // whole.units[k] for k, budget in bounds.items()), whole.capacity]
        if delta:
            stretched = [self.objectives[k].loosen(b, 1 + delta) // whole.units[k] for k, b in bounds.items()]
            slacks = [loose - limit for loose, limit in zip(stretched, limits, strict=False)]
            packing = whole.by_goal[goal].cheapest_with_slack(limits, [*slacks, 0])
        else:
            packing = whole.by_goal[goal].cheapest(limits)
            if packing is not None and goal == 0:
                packing = whole.efficient(packing, goal)
        return None if packing is None else whole.solution(packing)

    def seen(self) -> Sequence[Solution]:
        if "_whole" in vars(self):
            return self._whole.optima
        return list(map(self._greedy, range(len(self.objectives))))

    def _greedy(self, objective: int) -> Solution:
        """Items in the order of their gain for their weight, as far as they fit."""
        (weights, unit), (values, _) = self._whole_columns[0], self._whole_columns[1 + objective]
        sign, room, rows = self.objectives[objective].sign, self.capacity // unit, []
        gaining = (item for item, value in enumerate(values) if sign * value < 0)
        for item in sorted(gaining, key=lambda i: math.log(weights[i] or 1e-9) - math.log(abs(values[i]))):
            if weights[item] <= room:
                room -= weights[item]
                rows.append(self.rows[item])
        packed = tuple(sorted(rows))
        return Solution(self.evaluate(Solution((), packed)), packed)

    def plain_oracle(self) -> PlainOracle:
        return PlainKnapsack(self.objectives, self.values, self.weights, self.capacity, self.rows).oracle()

    def known_points(self) -> Sequence[Solution] | None:
        return self._cloud

    @cached_property
    def _cloud(self) -> list[Solution] | None:
        whole = self._whole
        count = len(whole.table)
        if count <= _CLOUD_ITEMS:
            subsets = (np.arange(2**count)[:, None] >> np.arange(count) & 1).astype(bool)
            return [whole.solution(s) for s in subsets if whole.table[s, -1].sum() <= whole.capacity]
        return quick_front(self, partial(self._answer, 0)) if count <= _FRONT_ITEMS else None

    @cached_property
    def _whole(self) -> WholeKnapsack:
        return WholeKnapsack(
            self.objectives, self.values, self.weights, self.capacity, self.rows, self._fallback
        )


def _total(column: tuple[list[int], Fraction], items: list[int]) -> Fraction:
    whole, unit = column
    return sum(map(whole.__getitem__, items)) * unit
