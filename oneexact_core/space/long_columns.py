"""Columns of many decimals. Their nearest floats give the order, and only ties are looked at exactly."""

import math
from abc import ABC
from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space.columns import Column, ExactColumn
from oneexact_core.space.decimals import Decimals, nearest_float
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact
from oneexact_core.space.objectives import Extent, Objective
from oneexact_core.support import clock

# A sort costs about as much as this many passes over the keys.
_SCANS = 100


def column_of(objective: Objective, numbers: Sequence[Exact]) -> Column:
    if not isinstance(numbers, Decimals) or not len(numbers):
        return ExactColumn(objective, numbers)
    tied = numbers.doubtful_ties()
    return _RankedColumn(objective, numbers, tied) if len(tied) else _NearestColumn(objective, numbers)


class _DecimalColumn(Column, ABC):
    def __init__(self, objective: Objective, numbers: Decimals) -> None:
        self._objective, self._sign, self._numbers = objective, objective.sign, numbers

    def value(self, row: int) -> Fraction:
        return Fraction(self._numbers[row])

    def floats(self) -> NDArray[np.float64]:
        return self._numbers.floats.copy()

    def numbers(self) -> Sequence[Exact]:
        return self._numbers

    def take(self, rows: Rows) -> Column:
        return column_of(self._objective, self._numbers.take(rows))

    @cached_property
    def extent(self) -> Extent:
        low, high = sorted(self.value(int(row)) for row in (self.keys.argmin(), self.keys.argmax()))
        floor = low
        if low <= 0:
            sizes = np.abs(self._numbers.floats)
            least = sizes.min(where=sizes > 0, initial=math.inf)
            rows = np.flatnonzero(sizes == least)
            rows = rows[np.unique(self.keys[rows], return_index=True)[1]]
            floor = min((abs(self.value(row)) for row in rows.tolist()), default=Fraction(1))
        return Extent(low, high, self._numbers.resolution(), floor)


class _NearestColumn(_DecimalColumn):
    """Rows with one float have one value, so the floats are the keys."""

    def __init__(self, objective: Objective, numbers: Decimals) -> None:
        super().__init__(objective, numbers)
        self.keys = -numbers.floats if objective.maximize else numbers.floats
        self._scans = 0

    def limit(self, bound: Fraction) -> float:
        key = nearest_float(self._sign * bound)
        value = self._value_at(key) if math.isfinite(key) else None
        is_beyond = value is not None and self._objective.beats(bound, value)
        return math.nextafter(key, -math.inf) if is_beyond else key

    def _value_at(self, key: float) -> Fraction | None:
        """Of the rows with this key, if there are any."""
        if not self._numbers.written:
            return self._sign * Fraction(repr(key))
        self._scans += 1
        if self._scans < _SCANS:
            row = int((self.keys == key).argmax())
        else:
            place = int(self.keys.searchsorted(key, sorter=self._order))
            row = int(self._order[min(place, len(self.keys) - 1)])
        return self.value(row) if self.keys[row] == key else None

    @cached_property
    def _order(self) -> Rows:
        return np.argsort(self.keys)


class _RankedColumn(_DecimalColumn):
    """The keys are ranks. `tied` are the rows whose floats may stand for more than one value."""

    def __init__(self, objective: Objective, numbers: Decimals, tied: Rows) -> None:
        super().__init__(objective, numbers)
        within = np.zeros(len(numbers), np.int64)
        within[tied] = _ranks(numbers.take(tied))
        order = np.lexsort((self._sign * within, self._sign * numbers.floats))
        is_new = np.ones(len(order), bool)
        is_new[1:] = (np.diff(numbers.floats[order]) != 0) | (np.diff(within[order]) != 0)
        self.keys = np.empty_like(order)
        self.keys[order] = np.cumsum(is_new) - 1
        self._rows = order[is_new]

    def limit(self, bound: Fraction) -> float:
        return (
            bisect_right(self._rows, self._sign * bound, key=lambda row: self._sign * self.value(int(row)))
            - 1
        )


def _ranks(numbers: Decimals) -> NDArray[np.int64]:
    """Whole numbers in the same order."""
    if scaled := numbers.scaled():
        return scaled[0]
    clock.checkpoint()
    exact = list(map(Decimal, numbers.written or ()))
    ranks = {number: rank for rank, number in enumerate(sorted(set(exact)))}
    return np.array(list(map(ranks.__getitem__, exact)))
