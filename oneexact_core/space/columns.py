"""A table's columns: exact values behind NumPy keys that sort the same way, smaller being better."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space.decimals import Decimals
from oneexact_core.space.exact import Exact, scale_to_integers
from oneexact_core.space.objectives import Extent, Objective

_FLOAT_DIGITS = 17


class Column(ABC):
    keys: NDArray[Any]

    @abstractmethod
    def value(self, row: int) -> Fraction: ...

    @abstractmethod
    def limit(self, bound: Fraction) -> float:
        """A row meets the bound exactly if its key is at most this."""

    @abstractmethod
    def floats(self) -> NDArray[np.float64]:
        """For drawing, and for estimates that are then checked."""

    @abstractmethod
    def numbers(self) -> Sequence[Exact]:
        """Every row's value."""

    @abstractmethod
    def take(self, rows: NDArray[np.intp]) -> "Column":
        """Some of the rows, and at least one."""

    @property
    @abstractmethod
    def extent(self) -> Extent: ...


class ExactColumn(Column):
    """Any fractions. The keys are ranks."""

    def __init__(self, objective: Objective, values: Sequence[Exact]) -> None:
        self._objective, self._values = objective, values
        whole, self._resolution = scale_to_integers(values)
        self._unit = objective.sign * self._resolution
        kind = np.int64 if max(map(abs, whole), default=0) < 2**62 else object
        distinct, self.keys = np.unique(objective.sign * np.array(whole, kind), return_inverse=True)
        self._distinct: list[int] = distinct.tolist()

    def value(self, row: int) -> Fraction:
        return Fraction(self._values[row])

    def limit(self, bound: Fraction) -> float:
        return bisect_right(self._distinct, bound // self._unit) - 1

    def floats(self) -> NDArray[np.float64]:
        numerator, denominator = self._unit.as_integer_ratio()
        levels = np.array([whole * numerator / denominator for whole in self._distinct])
        floats: NDArray[np.float64] = levels[self.keys]
        return floats

    def numbers(self) -> Sequence[Exact]:
        return self._values

    def take(self, rows: NDArray[np.intp]) -> Column:
        return ExactColumn(self._objective, [self._values[row] for row in rows.tolist()])

    @cached_property
    def extent(self) -> Extent:
        low, high = sorted((self._distinct[0] * self._unit, self._distinct[-1] * self._unit))
        floor = min((abs(whole) for whole in self._distinct if whole), default=1) * self._resolution
        return Extent(low, high, self._resolution, floor)


class FloatColumn(Column):
    """Finite floats, each meaning the decimal that it prints as. Nothing is converted until asked for."""

    def __init__(self, objective: Objective, values: NDArray[np.floating[Any]]) -> None:
        self._objective, self._sign = objective, objective.sign
        self.keys = -values if objective.maximize else values.copy()
        self.least_key, self.greatest_key = self.keys.min(), self.keys.max()

    def value(self, row: int) -> Fraction:
        return self._sign * _decimal(self.keys[row])

    def limit(self, bound: Fraction) -> float:
        target = self._sign * bound
        if target < _decimal(self.least_key):
            return -math.inf
        if target >= _decimal(self.greatest_key):
            return float(self.greatest_key)
        kind = self.keys.dtype.type
        key = np.nextafter(kind(float(target)), self.greatest_key)
        while _decimal(key) > target:
            key = np.nextafter(key, kind(-math.inf))
        return float(key)

    def floats(self) -> NDArray[np.float64]:
        # Widening the float32 0.1 would give 0.10000000149, too far off for a close call.
        keys = self.keys if self.keys.dtype.itemsize == 8 else self.keys.astype(str)
        return self._sign * keys.astype(np.float64)

    def numbers(self) -> Sequence[Exact]:
        return Decimals(self.floats())

    def take(self, rows: NDArray[np.intp]) -> Column:
        return FloatColumn(self._objective, self._sign * self.keys[rows])

    @cached_property
    def extent(self) -> Extent:
        low, high = sorted(self._sign * _decimal(key) for key in (self.least_key, self.greatest_key))
        floor = low
        if low <= 0:
            sizes = np.abs(self.keys[self.keys != 0])
            floor = _decimal(sizes.min()) if len(sizes) else Fraction(1)
        return Extent(low, high, Fraction(10) ** (math.floor(math.log10(floor)) - _FLOAT_DIGITS), floor)


def _decimal(key: np.floating[Any]) -> Fraction:
    return Fraction(Decimal(str(key)))
