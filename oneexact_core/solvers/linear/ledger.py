"""Rows of whole numbers of any size, which can be searched quickly."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Ledger:
    def __init__(self, width: int) -> None:
        self._columns: NDArray[Any] = np.zeros((width, 16), np.int64)
        self._count = 0

    def append(self, row: Sequence[int]) -> None:
        self._widen_for(row)
        if self._count == self._columns.shape[1]:
            self._columns = np.hstack([self._columns, self._columns])
        self._columns[:, self._count] = row
        self._count += 1

    def column(self, position: int) -> NDArray[Any]:
        return self._columns[position, : self._count]

    def within(self, bounds: dict[int, int]) -> NDArray[np.intp]:
        """The rows that are at most these bounds, by position."""
        self._widen_for(list(bounds.values()))
        fits = np.ones(self._count, bool)
        for position, bound in bounds.items():
            fits &= self.column(position) <= bound
        return np.flatnonzero(fits)

    def _widen_for(self, numbers: Sequence[int]) -> None:
        if self._columns.dtype != object and max(map(abs, numbers), default=0) >= 2**63:
            self._columns = self._columns.astype(object)
