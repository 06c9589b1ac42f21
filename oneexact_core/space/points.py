"""Listed points: a table's rows, or the front of any other problem."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space.columns import Column, ExactColumn
from oneexact_core.space.dominance import Rows, front_of_many, front_of_two
from oneexact_core.space.exact import Exact
from oneexact_core.space.objectives import Objective, Solution
from oneexact_core.space.problem import Problem
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError


class PointSet:
    """`rows` gives each point's position among the input's data rows, where some were dropped."""

    def __init__(
        self,
        objectives: Sequence[Objective],
        columns: Sequence[Column],
        labels: Sequence[str] | None = None,
        rows: Sequence[int] | None = None,
    ) -> None:
        self.objectives, self.columns = tuple(objectives), tuple(columns)
        self.rows = range(len(self)) if rows is None else rows
        self.labels = labels
        lengths = {len(self.rows), len(labels or self.rows), *(len(column.keys) for column in columns)}
        if len(lengths) > 1 or len(columns) != len(objectives):
            raise InputError("Every point needs one value for each objective.")

    @classmethod
    def of(
        cls,
        objectives: Sequence[Objective],
        points: Sequence[Sequence[Exact]],
        labels: Sequence[str] | None = None,
        rows: Sequence[int] | None = None,
    ) -> Self:
        if any(len(point) != len(objectives) for point in points):
            raise InputError("Every point needs one value for each objective.")
        columns = [ExactColumn(o, [point[i] for point in points]) for i, o in enumerate(objectives)]
        return cls(objectives, columns, labels, rows)

    def __len__(self) -> int:
        return len(self.columns[0].keys)

    def solution(self, index: int | np.integer[Any]) -> Solution:
        return Solution(tuple(column.value(int(index)) for column in self.columns), (self.rows[int(index)],))

    def label(self, index: int) -> str:
        return (self.labels[index] if self.labels else "") or f"row {self.rows[index] + 1}"

    def in_order(self, indices: Rows) -> Rows:
        """Best first in f₁, then in f₂, and so on."""
        return indices[np.lexsort([column.keys[indices] for column in reversed(self.columns)])]

    def meeting(self, bounds: Mapping[int, Fraction]) -> NDArray[np.bool_]:
        """Which points meet the bounds, given by objective."""
        mask = np.ones(len(self), bool)
        for position, bound in bounds.items():
            mask &= self.columns[position].keys <= self.columns[position].limit(bound)
        return mask

    def limit_before(self, position: int, value: Fraction) -> float:
        """A point beats the value in this objective exactly if its key is at most this."""
        column = self.columns[position]
        return column.limit(column.extent.just_better(self.objectives[position], value))

    @cached_property
    def front(self) -> Rows | None:
        """The nondominated points in order; None if there are three objectives and very many."""
        keys = [column.keys for column in self.columns]
        if len(keys) == 2:
            return self.candidates[0]
        front = front_of_many(keys, limits.SET_COVER_POINTS)
        return None if front is None else self.in_order(front)

    @cached_property
    def candidates(self) -> tuple[Rows, list[NDArray[Any]]]:
        """The rows that can answer a query, in order, and their keys."""
        if len(self.columns) == 2:
            return front_of_two(*(column.keys for column in self.columns))
        indices = self.in_order(np.arange(len(self))) if self.front is None else self.front
        return indices, [column.keys[indices] for column in self.columns]

    @cached_property
    def _by_row(self) -> tuple[Rows, Rows]:
        """The rows in order, and the point of each."""
        rows = np.asarray(self.rows, np.intp)
        order = np.argsort(rows, kind="stable")
        return rows[order], order

    @cached_property
    def _all_labels(self) -> list[str]:
        given = zip(self.labels or [""] * len(self), self.rows, strict=True)
        return [label or f"row {row + 1}" for label, row in given]

    def index_named(self, name: str) -> int:
        labels = self._all_labels
        if labels.count(name) > 1:
            raise InputError(f"{labels.count(name)} rows are called {name[:60]!r}. Give the values instead.")
        if name not in labels:
            near = "".join(
                f" Did you mean {label!r}?" for label in get_close_matches(name[:60], labels[:50_000], 1)
            )
            raise InputError(f"The table has no row called {name[:60]!r}.{near}")
        return labels.index(name)

    def index_of(self, solution: Solution) -> int | None:
        """The point that a solution names: by its row, or else by its values."""
        if len(solution.rows) > 1:
            return None
        if solution.rows:
            row = solution.rows[0]
            if isinstance(self.rows, range):
                return self.rows.index(row) if row in self.rows else None
            rows, order = self._by_row
            at = bisect_left(rows, row, key=int)
            return int(order[at]) if at < len(rows) and int(rows[at]) == row else None
        equal = np.ones(len(self), bool)
        for column, value in zip(self.columns, solution.values, strict=True):
            equal &= column.keys == column.limit(value)
        index = int(equal.argmax()) if equal.any() else None
        return index if index is not None and self.solution(index).values == solution.values else None


def known_within_bounds(problem: Problem) -> list[Solution] | None:
    known = [] if problem.extents() is None else problem.known_points()
    return None if known is None else [x for x in known if problem.is_within_bounds(x.values)]


def listed_points(problem: Problem) -> PointSet | None:
    """A set that holds every nondominated point of the problem, if there is one to be had."""
    if isinstance(problem, PointSet):
        return problem
    known = known_within_bounds(problem)
    return None if known is None else PointSet.of(problem.objectives, [point.values for point in known])
