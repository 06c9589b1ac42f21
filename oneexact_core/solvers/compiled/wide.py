"""Arrays of whole numbers past 64 bits, in the form in which compiled kernels read them.

NumPy holds each as opaque bytes: it can move such items, but not compute with them.
"""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[Any]

_KINDS = tuple(map(np.dtype, ("i8", "V16", "V32")))
# The limbs of a number, least first, whatever the machine's byte order.
_LEAST_FIRST = slice(None, None, 1 if sys.byteorder == "little" else -1)


def kind_for(bits: int) -> np.dtype[Any]:
    """The narrowest kind of 64 bits or more that has so many, with the sign. At worst Python's integers."""
    return next((kind for kind in _KINDS if bits <= 8 * kind.itemsize), np.dtype(object))


def is_wide(kind: np.dtype[Any]) -> bool:
    return kind.kind == "V"


def array(values: object, kind: np.dtype[Any]) -> Integers:
    """Python's integers, in nested sequences or an array, as an array of any kind."""
    if not is_wide(kind):
        return np.array(values, kind)
    numbers, size = np.array(values, object), kind.itemsize
    data = bytearray().join([number.to_bytes(size, sys.byteorder, signed=True) for number in numbers.flat])
    return np.frombuffer(data, kind).reshape(numbers.shape)


def numbers(items: Integers) -> Integers:
    """An array that NumPy can compute with."""
    if not is_wide(items.dtype):
        return items
    values = [int.from_bytes(item, sys.byteorder, signed=True) for item in items.ravel().tolist()]
    return np.array(values, object).reshape(items.shape)


def cast(column: Integers, kind: np.dtype[Any]) -> Integers:
    """Numbers of 0 or more as another kind, which must hold them."""
    if not is_wide(column.dtype) and not is_wide(kind):
        return column.astype(kind, copy=False)
    if column.dtype == object or kind.hasobject:
        return array(numbers(column), kind)
    result = np.zeros(len(column), kind)
    old, new = _limbs(column), _limbs(result)
    new[:, : old.shape[1]] = old[:, : new.shape[1]]
    return result


def total(column: Integers) -> int:
    """The exact sum of numbers of 0 or more."""
    if column.dtype == object or column.itemsize == 4:
        return int(column.sum(dtype=object if column.dtype == object else np.int64))
    return sum(int(limb.sum(dtype=np.uint64)) << 32 * place for place, limb in enumerate(_limbs(column).T))


def greatest(column: Integers) -> int:
    """Of numbers of 0 or more."""
    if is_wide(column.dtype) and len(column):
        for place in reversed(range(column.itemsize // 4)):
            limb = _limbs(column)[:, place]
            if top := limb.max():
                column = column[limb == top]
    return int(numbers(column[:1] if is_wide(column.dtype) else column).max(initial=0))


def _limbs(column: Integers) -> Integers:
    limbs = np.ascontiguousarray(column).view(np.uint32)
    return limbs.reshape(len(column), column.itemsize // 4)[:, _LEAST_FIRST]


class View:
    """A wide array as an interpreted kernel sees it."""

    def __init__(self, items: Integers) -> None:
        self._items, self._size, self.shape = items, items.itemsize, items.shape

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: Any) -> int:
        return int.from_bytes(self._items.item(index), sys.byteorder, signed=True)

    def __setitem__(self, index: Any, value: int) -> None:
        self._items[index] = value.to_bytes(self._size, sys.byteorder, signed=True)
