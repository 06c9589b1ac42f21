"""HiGHS, loaded with a scaled system."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from oneexact_core.solvers.highs import Floats, GaveUp, Program, Row
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import Task

# A further row, and the least that it may add up to.
Cut = tuple[Row, float]
# Beyond this, floats are further apart than HiGHS's tolerances.
LARGEST_VALUE = 1e9


def tolerances(scaled: Scaled) -> dict[str, Any]:
    feasibility = 1e-9 if scaled.continuous else 1e-7
    return {"primal_feasibility_tolerance": feasibility, "dual_feasibility_tolerance": feasibility}


class Proposer:
    def __init__(self, scaled: Scaled, integer: bool) -> None:
        self._scaled, self._integer, self._columns = scaled, integer, scaled.system.columns
        self._lower, self._upper = scaled.lower, scaled.upper
        rows = scaled.rows.values()
        largest = max((1e6 if row.long else row.largest for row in rows), default=1) or 1
        # Off by this much, an integer variable must not move a whole row by a noticeable part of 1.
        integrality = 1e-8 if scaled.continuous else min(max(0.01 / largest, 1e-8), 1e-6)
        self.program = Program(
            scaled.lower[: self._columns],
            scaled.upper[: self._columns],
            scaled.system.integers if integer else (),
            mip_feasibility_tolerance=integrality,
            # Its fixed effort is most of the time that a small model takes.
            mip_heuristic_run_feasibility_jump=False,
            **tolerances(scaled),
        )
        entries = [(row.columns, row.coefficients) for row in rows]
        self.program.add_rows(entries, scaled.lower[self._columns :], scaled.upper[self._columns :])

    def propose(
        self, costs: Floats, lower: Floats, upper: Floats, gap: float = 0.0, cuts: Sequence[Cut] = ()
    ) -> Floats | None:
        """What HiGHS says, unchecked. If it warns or works beyond its precision, this raises GaveUp."""
        if (lower > upper).any():
            return None
        self._bound(lower, upper)
        for row, least in cuts:
            self.program.add_row(row, lower=least)
        if self._integer:
            self.program.forget()
        found = self.program.minimise(costs, gap)
        if self.program.altered or self.program.shaky:
            raise GaveUp("HiGHS warned about the model's numbers.")
        if found is not None and np.abs(found).max(initial=0) > LARGEST_VALUE:
            raise GaveUp("The variables' values are too large for HiGHS.")
        return found

    def basis_for(self, task: Task) -> tuple[set[int], set[int]]:
        """A mere hint, which depends on the task alone."""
        self._bound(*self._scaled.box(task))
        return self.program.last_basis(self._scaled.goal(task.costs).dense(self._columns))

    def _bound(self, lower: Floats, upper: Floats) -> None:
        program, columns = self.program, self._columns
        program.keep_rows(len(self._scaled.rows))
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper))
        # Should HiGHS refuse a bound, the next solve must set them all again.
        self._lower = np.full(len(lower), np.nan)
        for position in changed[changed >= columns].tolist():
            program.bound_row(position - columns, lower[position], upper[position])
        if (changed < columns).any():
            program.bound_columns(lower[:columns], upper[:columns])
        self._lower, self._upper = lower.copy(), upper.copy()
