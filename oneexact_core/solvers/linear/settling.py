"""From HiGHS's floats to a solution that can be relied on."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from oneexact_core.solvers.highs import Floats, GaveUp
from oneexact_core.solvers.linear.proposer import Proposer
from oneexact_core.solvers.linear.proven import vertex
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import Task, is_within
from oneexact_core.solvers.linear.tableau import Tableau
from oneexact_core.space.exact import Exact
from oneexact_core.space.linear import Assignment
from oneexact_core.support import effort

_DIGITS = 14
_ROW_TOLERANCE = 1e-7
_EFFORT, _EFFORT_PER_ROW_SQUARED = 170_000, 1
_DRAWINGS_IN = 4


class Settler:
    def __init__(self, scaled: Scaled, relaxation: Proposer) -> None:
        self._scaled, self._system, self._relaxation = scaled, scaled.system, relaxation

    @cached_property
    def _by_column(self) -> list[list[tuple[int, int]]]:
        entries: list[list[tuple[int, int]]] = [[] for _ in range(self._system.columns)]
        for i, terms in self._system.rows.items():
            for j, coefficient in terms.items():
                entries[j].append((i, coefficient))
        return entries

    def as_it_stands(self, found: Floats) -> Assignment | None:
        """A point of HiGHS, if it is feasible without any further solve."""
        scaled, columns = self._scaled, self._system.columns
        clean = np.clip(found, scaled.lower[:columns], scaled.upper[:columns])
        clean[scaled.integers] = np.round(clean[scaled.integers])
        assignment = {j: _decimal(clean[j]) for j in np.flatnonzero(np.abs(clean) > 1e-11).tolist()}
        return None if self._system.model.violation(assignment, Fraction(_ROW_TOLERANCE)) else assignment

    def with_pattern(self, task: Task, pattern: Floats) -> Assignment | None:
        """The best solution whose integer variables have these values, or None if there is none.

        That is decided exactly, unless the continuous part is too large and dense for it.
        """
        system = self._system
        if not self._scaled.continuous:
            assignment = {j: int(pattern[j]) for j in np.flatnonzero(pattern).tolist()}
            effort.spend(20 + len(system.rows))
            spans, totals = system.spans_in(task), dict.fromkeys(system.rows, 0)
            for j, value in assignment.items():
                for i, coefficient in self._by_column[j]:
                    totals[i] += value * coefficient
            return assignment if all(is_within(total, spans[i]) for i, total in totals.items()) else None
        values = dict(zip(system.integers, map(int, pattern), strict=True))
        fixed = replace(task, spans={**task.spans, **{j: (value, value) for j, value in values.items()}})
        basis = self._relaxation.basis_for(fixed)
        with effort.metered(effort.Meter(_EFFORT + _EFFORT_PER_ROW_SQUARED * len(system.rows) ** 2)):
            tableau = Tableau(system, system.spans_in(fixed), task.costs)
            tableau.adopt(*basis)
            return vertex(system, tableau) if tableau.solve() else None
        # Without a basis HiGHS presolves, which takes the fixed variables' big-M terms out.
        self._relaxation.program.forget()
        return self.in_floats(fixed)

    def in_floats(self, task: Task) -> Assignment | None:
        """The optimum of the linear programme, checked to within the tolerance. Budgets allow only noise."""
        scaled, columns = self._scaled, self._system.columns
        costs, (lower, upper) = scaled.goal(task.costs).dense(columns), scaled.box(task)
        drawn_in, budgets = upper.copy(), slice(self._system.first_goal, None)
        for _ in range(_DRAWINGS_IN):
            found = self._relaxation.propose(costs, lower, drawn_in)
            if found is None:
                return None
            clean = np.clip(found, lower[:columns], upper[:columns])
            clean[np.abs(clean) <= min(1e-11, 1e-14 * np.abs(clean).max(initial=0))] = 0
            totals, sizes = scaled.totals(clean)
            allowed = _ROW_TOLERANCE * np.maximum(sizes, 0.01)
            if (np.maximum(lower - totals, totals - upper) > allowed).any():
                break
            excess = (totals - upper)[budgets]
            over = excess > np.maximum(1e-10 * np.abs(upper), 1e-13 * np.maximum(sizes, 100))[budgets]
            if not over.any():
                return {j: _decimal(clean[j]) for j in np.flatnonzero(clean).tolist()}
            for i in np.flatnonzero(over) + budgets.start:
                drawn_in[i] = upper[i] - max(2 * (totals[i] - upper[i]), 8 * (upper[i] - drawn_in[i]))
        raise GaveUp("HiGHS's answer breaks a constraint.")


def _decimal(value: float) -> Exact:
    return int(value) if value.is_integer() else Fraction(f"{value:.{_DIGITS}g}")
