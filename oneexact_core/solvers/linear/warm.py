"""A linear relaxation that is solved again and again, each time from a basis nearby."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oneexact_core.solvers.highs import Floats, GaveUp, Program
from oneexact_core.solvers.linear.cliques import widened
from oneexact_core.solvers.linear.proposer import LARGEST_VALUE, tolerances
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.support import effort

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Matrix:
    """A system's entries row by row, with widened cliques. Those have no position in the system."""

    rows: Indices
    columns: Indices
    coefficients: Floats
    positions: Indices
    cliques: int

    @classmethod
    def of(cls, scaled: Scaled) -> "Matrix":
        replaced, cliques = widened(scaled.system)
        kept = {i: row for i, row in scaled.rows.items() if i not in replaced}
        columns = [*(row.columns for row in kept.values()), *map(np.array, cliques)]
        coefficients = [*(row.coefficients for row in kept.values()), np.ones(sum(map(len, cliques)))]
        rows = np.repeat(np.arange(len(columns)), list(map(len, columns)))
        entries = np.concatenate(columns).astype(np.intp), np.concatenate(coefficients)
        return cls(rows, *entries, np.array(list(kept)), len(cliques))

    def sides(self, lower: Floats, upper: Floats) -> Floats:
        """The rows' lower and upper bounds, from those of all positions."""
        own = np.array([lower[self.positions], upper[self.positions]])
        return np.hstack([own, np.repeat([[-math.inf], [1.0]], self.cliques, axis=1)])

    def sums(self, parts: Floats) -> Floats:
        """By row, the sum of a number for each entry."""
        return np.bincount(self.rows, parts, len(self.positions) + self.cliques).astype(float)


class Warm:
    """With `within`, the columns that it fixes are left out, and so are the rows that cannot bind in it.

    A box is the lower and the upper bounds of the `columns` that are left.
    """

    def __init__(self, scaled: Scaled, matrix: Matrix, within: tuple[Floats, Floats] | None = None) -> None:
        count, (lower, upper) = scaled.system.columns, within or (scaled.lower, scaled.upper)
        free = lower[:count] < upper[:count] if within else np.ones(count, bool)
        self._matrix, self.columns = matrix, np.flatnonzero(free)
        self._fixed = np.where(free, 0, lower[:count])
        self._taken = matrix.sums(matrix.coefficients * self._fixed[matrix.columns])
        sides = matrix.sides(lower, upper)
        binding = np.ones(len(self._taken), bool)
        if within:
            ends = np.array([lower[matrix.columns], upper[matrix.columns]]) * matrix.coefficients
            binding = (matrix.sums(ends.min(axis=0)) < sides[0]) | (matrix.sums(ends.max(axis=0)) > sides[1])
        self._rows = np.flatnonzero(binding)
        self._box = np.array([lower[self.columns], upper[self.columns]])
        self._sides, self._offset = (sides - self._taken)[:, binding], 0.0
        effort.spend(600 + len(matrix.rows) // 8)
        self.program = Program(*self._box, presolve="off", **tolerances(scaled))
        used = free[matrix.columns] & binding[matrix.rows]
        columns = (np.cumsum(free) - 1)[matrix.columns[used]]
        starts = np.searchsorted(matrix.rows[used], self._rows)
        self.program.add_matrix(starts, columns, matrix.coefficients[used], *self._sides)

    def pose(self, costs: Floats, lower: Floats, upper: Floats) -> Floats:
        """Take these costs and the rows' bounds. Returns the box of the columns' bounds."""
        sides = (self._matrix.sides(lower, upper) - self._taken)[:, self._rows]
        for row in np.flatnonzero((sides != self._sides).any(axis=0)).tolist():
            self.program.bound_row(row, *sides[:, row])
            self._sides[:, row] = sides[:, row]
        self.program.set_costs(costs[self.columns])
        self._offset = float(costs @ self._fixed)
        return np.array([lower[self.columns], upper[self.columns]])

    def least_cost(self, box: Floats, ceiling: float) -> float:
        """In this box. It is infinite if nothing is feasible, and may be if it is above the ceiling."""
        changed = np.flatnonzero((box != self._box).any(axis=0))
        self.program.bound_some(changed, *box[:, changed])
        self._box = box.copy()
        cost = self.program.reoptimise(ceiling - self._offset) + self._offset
        if self.program.altered or self.program.shaky:
            raise GaveUp("HiGHS warned about the model's numbers.")
        return cost

    def optimum(self) -> tuple[Floats, Floats]:
        """The values and reduced costs that go with the last cost."""
        values, prices = self.program.point_and_prices()
        if np.abs(values).max(initial=0) > LARGEST_VALUE:
            raise GaveUp("The variables' values are too large for HiGHS.")
        return np.minimum(np.maximum(values, self._box[0]), self._box[1]), prices

    def in_full(self, values: Floats) -> Floats:
        """Values or a box, with the columns that were left out."""
        full = np.tile(self._fixed, (*values.shape[:-1], 1))
        full[..., self.columns] = values
        return full
