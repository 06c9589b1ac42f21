"""A problem whose solutions are all listed."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.families.table.extras import Extras
from oneexact_core.formats.fields import list_of
from oneexact_core.formats.plain_numbers import saved_numbers
from oneexact_core.formats.vectors import taken
from oneexact_core.space.columns import Column, ExactColumn
from oneexact_core.space.conditions import RELATIONS, Condition
from oneexact_core.space.decimals import exact_texts
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact, exact_text, to_fraction
from oneexact_core.space.long_columns import column_of
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.points import PointSet
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError


class Table(PointSet, Problem):
    family = "table"
    checks_bare_values = True
    _stated_extents: tuple[Extent, ...] | None = None
    extras = Extras({})

    def extents(self) -> tuple[Extent, ...] | None:
        if not len(self):
            return None
        return self._stated_extents or tuple(column.extent for column in self.columns)

    def state_extents(self, extents: Sequence[Extent]) -> None:
        """Tell algorithms looser bounds than the table's own, which would give away what it holds."""
        for stated, own in zip(extents, (column.extent for column in self.columns), strict=True):
            lattice = stated.resolution > 0 and own.resolution % stated.resolution == 0
            if not (lattice and stated.low <= own.low and own.high <= stated.high):
                raise InputError("The stated bounds and resolution do not fit the table's points.")
        self._stated_extents = tuple(extents)

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        goals = [Subproblem.CONSTRAINED_1, Subproblem.CONSTRAINED_2][: 2 if len(self.columns) == 2 else 1]
        return {goal: Oracle(partial(self._optimum, goal), "a look-up in the table", True) for goal in goals}

    @cached_property
    def _answers(self) -> tuple[Rows, list[NDArray[Any]], Sequence[Column]]:
        """The candidates, their keys, and the keys' columns. A short column places a budget sooner."""
        indices, keys = self.candidates
        if not 0 < len(indices) < len(self) / 10:
            return indices, keys, self.columns
        columns = [column.take(indices) for column in self.columns]
        return indices, [column.keys for column in columns], columns

    def _optimum(self, subproblem: Subproblem, budgets: Budgets, delta: Fraction) -> Solution | None:
        indices, keys, columns = self._answers
        positions = subproblem.budgeted(len(keys))
        key_limits = {i: columns[i].limit(b) for i, b in zip(positions, budgets, strict=True)}
        if len(keys) == 2:
            # Along the front f₁ worsens and f₂ improves, so the optimum is the last point within budget.
            ((position, limit),) = key_limits.items()
            direction = -1 if position == 1 else 1
            count = bisect_right(keys[position][::direction], limit)
            return self.solution(indices[::direction][count - 1]) if count else None
        fits = np.ones(len(indices), bool)
        for position, limit in key_limits.items():
            fits &= keys[position] <= limit
        return self.solution(indices[fits.argmax()]) if fits.any() else None

    def evaluate(self, solution: Solution) -> Values:
        index = self.index_of(solution)
        if index is None:
            raise InputError("The table has no such point.")
        return self.solution(index).values

    def describe(self, solution: Solution) -> str:
        index = self.index_of(solution)
        return "not in the table" if index is None else self.label(index)

    def details(self, solution: Solution) -> dict[str, str | Fraction]:
        index = self.index_of(solution)
        cells = {} if index is None else {name: self.extras.cell(name, index) for name in self.extras.names}
        return {name: cell if isinstance(cell, str) else Fraction(cell) for name, cell in cells.items()}

    def narrowed(self, conditions: Sequence[Condition]) -> "Table":
        """The rows that meet the conditions, which may name any column."""
        masks = [self._meeting_condition(condition) for condition in conditions]
        kept = np.flatnonzero(np.all(masks, axis=0))
        columns = [
            c.take(kept) if len(kept) else ExactColumn(o, [])
            for o, c in zip(self.objectives, self.columns, strict=True)
        ]
        labels = self.labels and taken(self.labels, kept)
        table = Table(self.objectives, columns, labels, taken(self.rows, kept))
        table.extras = self.extras.take(kept)
        unmet = (
            f"No row has {condition}."
            for condition, mask in zip(conditions, masks, strict=True)
            if not mask.any()
        )
        table.notes = (f"The conditions leave {len(table):,} of {len(self):,} rows.", *unmet)
        return table

    def _meeting_condition(self, condition: Condition) -> NDArray[np.bool_]:
        names = [objective.name for objective in self.objectives]
        if condition.name not in names:
            return self.extras.meeting(condition, names)
        position, value = names.index(condition.name), condition.number
        if not len(self):
            return np.zeros(0, bool)
        beats, meets = (
            self.columns[position].keys <= self.limit_before(position, value),
            self.meeting({position: value}),
        )
        # The sign of each row's value less the condition's.
        order = self.objectives[position].sign * (1 - meets.astype(int) - beats)
        return np.asarray(RELATIONS[condition.relation](order, 0))

    def why_empty(self) -> str:
        return "The table has no points."

    def to_json(self) -> dict[str, Any]:
        return {
            "points": list(map(list, zip(*map(_texts, self.columns), strict=True))),
            "labels": None if self.labels is None else list(self.labels),
            "rows": None if self.rows == range(len(self)) else list(self.rows),
            "columns": self.extras.to_json(),
            "bounds": self._stated_extents
            and [[exact_text(n) for n in (e.low, e.high, e.resolution)] for e in self._stated_extents],
        }

    @classmethod
    def from_json(cls, objectives: tuple[Objective, ...], data: Mapping[str, Any]) -> "Table":
        labels = None if data["labels"] is None else list_of(str, data["labels"])
        rows = None if data["rows"] is None else list_of(int, data["rows"])
        points = list_of(list, data["points"])
        if not set(map(len, points)) <= {len(objectives)}:
            raise InputError("Every point needs one value for each objective.")
        # Stated bounds are checked against the largest unit, which a long column only estimates.
        kind = ExactColumn if data["bounds"] else column_of
        columns = [kind(o, _saved([x[k] for x in points])) for k, o in enumerate(objectives)]
        if rows and (min(rows) < 0 or len(set(rows)) < len(rows)):
            raise InputError("Each point needs a row of its own, counted from 0.")
        table = cls(objectives, columns, labels, rows)
        table.extras = Extras.from_json(data.get("columns", []), len(table))
        if data["bounds"]:
            table.state_extents(
                [Extent(*map(to_fraction, bounds)) for bounds in list_of(list, data["bounds"])]
            )
        return table


def _texts(column: Column) -> list[str]:
    clock.checkpoint()
    return exact_texts(column.numbers())


def _saved(texts: Sequence[object]) -> Sequence[Exact]:
    clock.checkpoint()
    return saved_numbers(texts, "The value")
