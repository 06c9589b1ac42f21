"""Long columns without an object for each cell, and what can be asked of a whole column of any kind.

A short column is a list. A long one may be `Strings`, `Stored`, `Coded` or a `View`, which read alike.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats.numerals import Cell, cell_text
from oneexact_core.space import arrow
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.dominance import Rows
from oneexact_core.space.strings import Strings

T = TypeVar("T")

_GLANCE = 512
# Below this, lists are quick enough, and Arrow need not be loaded.
_MANY_ROWS = 5_000


def is_long(rows: int) -> bool:
    return rows >= _MANY_ROWS


class Stored(Sequence[Cell]):
    """Numbers in a NumPy array. The float32 0.1 is 0.1, and not 0.10000000149."""

    def __init__(self, numbers: NDArray[Any]) -> None:
        self.numbers = numbers

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, row: Any) -> Any:
        return Stored(self.numbers[row]) if isinstance(row, slice) else self._cells(self.numbers[[row]])[0]

    def __iter__(self) -> Iterator[Cell]:
        pieces = (self.numbers[at : at + _GLANCE] for at in range(0, len(self), _GLANCE))
        return chain.from_iterable(map(self._cells, pieces))

    @staticmethod
    def _cells(numbers: NDArray[Any]) -> list[Cell]:
        is_narrow = numbers.dtype.kind == "f" and numbers.dtype.itemsize != 8
        return [Decimal(str(number)) for number in numbers] if is_narrow else numbers.tolist()


class Coded(Sequence[T]):
    """Row r holds values[codes[r]]."""

    def __init__(self, values: list[T], codes: Rows) -> None:
        self.values, self.codes = values, codes

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: Any) -> Any:
        return Coded(self.values, self.codes[row]) if isinstance(row, slice) else self.values[self.codes[row]]

    def __iter__(self) -> Iterator[T]:
        return map(self.values.__getitem__, self.codes.tolist())

    def where(self, test: Callable[[T], object]) -> NDArray[np.bool_]:
        return np.fromiter(map(bool, map(test, self.values)), bool, len(self.values))[self.codes]


class View(Sequence[T]):
    """Another column's cells, each converted when it is asked for."""

    def __init__(self, base: Sequence[Any], convert: Callable[[Any], T]) -> None:
        self.base, self.convert = base, convert

    def __len__(self) -> int:
        return len(self.base)

    def __getitem__(self, row: Any) -> Any:
        return View(self.base[row], self.convert) if isinstance(row, slice) else self.convert(self.base[row])

    def __iter__(self) -> Iterator[T]:
        if self.convert is cell_text and isinstance(self.base, Strings):
            pieces = (list(self.base[at : at + 2**14]) for at in range(0, len(self), 2**14))
            return cast(Iterator[T], chain.from_iterable(map(_tidied, pieces)))
        return map(self.convert, self.base)


def as_texts(column: Sequence[Cell]) -> Sequence[str]:
    if isinstance(column, Coded):
        return Coded(_tidied(column.values), column.codes)
    return View(column, cell_text) if is_long(len(column)) else _tidied(column)


def _tidied(column: Sequence[Cell]) -> list[str]:
    try:
        whole = "".join(cast(Sequence[str], column))
    except TypeError:
        return list(map(cell_text, column))
    return list(map(cast(Any, str.strip) if whole.isascii() and whole.isprintable() else cell_text, column))


def integers(numbers: NDArray[Any]) -> Sequence[int]:
    """Indexing gives Python's integers. Of many, `numpy.asarray` gives a view."""
    if not is_long(len(numbers)):
        return cast(list[int], numbers.tolist())
    return array("q", numbers.astype(np.int64, copy=False).tobytes())


def as_rows(numbers: Sequence[int]) -> Rows:
    if isinstance(numbers, range):
        return np.arange(numbers.start, numbers.stop, numbers.step)
    return np.asarray(numbers, np.intp)


def taken(column: Sequence[T], rows: Rows) -> Sequence[T]:
    found: Any
    if isinstance(column, Strings | Decimals):
        found = column.take(rows)
    elif isinstance(column, Stored):
        found = Stored(column.numbers[rows])
    elif isinstance(column, Coded):
        found = Coded(column.values, column.codes[rows])
    elif isinstance(column, View):
        found = View(taken(column.base, rows), column.convert)
    elif isinstance(column, range | array):
        found = integers(as_rows(column)[rows])
    elif isinstance(column, list) or not is_long(len(rows)):
        found = list(map(column.__getitem__, rows.tolist()))
    else:
        found = View(integers(rows), column.__getitem__)
    return cast(Sequence[T], found)


def joined(parts: Sequence[Sequence[T]]) -> Sequence[T]:
    """One after another. Among `Strings`, an empty cell becomes the empty text."""
    parts = [part for part in parts if len(part)]
    found: Any
    if len(parts) == 1:
        found = parts[0]
    elif any(isinstance(part, Strings) for part in parts) and all(map(_holds_texts, parts)):
        texts = (p if isinstance(p, Strings) else Strings.of([cast(str, c or "") for c in p]) for p in parts)
        found = Strings(chunk for part in texts for chunk in part.chunks)
    elif (stored := _all(Stored, parts)) and len({part.numbers.dtype for part in stored}) == 1:
        found = Stored(np.concatenate([part.numbers for part in stored]))
    elif codes := _all(Coded, parts):
        starts = np.cumsum([0, *(len(part.values) for part in codes)])
        shifted = np.concatenate([part.codes + at for part, at in zip(codes, starts, strict=False)])
        found = Coded([value for part in codes for value in part.values], shifted)
    elif (views := _all(View, parts)) and len({part.convert for part in views}) == 1:
        found = View(joined([part.base for part in views]), views[0].convert)
    elif (numbers := _all(Decimals, parts)) and len({part.written is None for part in numbers}) == 1:
        written: Any = numbers[0].written and joined([part.written for part in numbers])
        found = Decimals(np.concatenate([part.floats for part in numbers]), written)
    else:
        found = list(chain.from_iterable(parts))
    return cast(Sequence[T], found)


def _all(kind: type, parts: Sequence[Any]) -> Sequence[Any]:
    return parts if all(isinstance(part, kind) for part in parts) else ()


def _holds_texts(column: Sequence[Any]) -> bool:
    return isinstance(column, Strings) or set(map(type, column)) <= {str, type(None)}


def coded(column: Sequence[T]) -> Coded[T]:
    """With each value once, and none that no row holds. Numbers in an array come sorted."""
    values: Any
    if isinstance(column, Strings):
        values, codes = column.coded()
    elif isinstance(column, Stored):
        distinct, codes = np.unique(column.numbers, return_inverse=True)
        values = list(Stored(distinct))
    elif isinstance(column, Coded):
        used = np.bincount(column.codes, minlength=len(column.values)) > 0
        merged = coded(taken(column.values, np.flatnonzero(used)))
        values, codes = merged.values, merged.codes[(np.cumsum(used) - 1)[column.codes]]
    elif isinstance(column, View) and isinstance(column.base, Strings | Stored | Coded):
        inner: Coded[Any] = coded(column.base)
        values = (
            _tidied(inner.values) if column.convert is cell_text else [*map(column.convert, inner.values)]
        )
        if isinstance(column.base, Strings) and values == inner.values:
            return inner
        return coded(Coded(values, inner.codes))
    else:
        cells = list(column)
        values = list(dict.fromkeys(cells))
        places = dict(zip(values, range(len(values)), strict=True))
        codes = np.fromiter(map(places.__getitem__, cells), np.intp, len(cells))
    return Coded(values, codes)


def in_order_of_rows(column: Coded[T]) -> Coded[T]:
    """With the values in the order in which they first occur."""
    first = np.full(len(column.values), len(column))
    np.minimum.at(first, column.codes, np.arange(len(column)))
    order = np.argsort(first)
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return Coded(list(taken(column.values, order)), places[column.codes])


def rows_where(column: Sequence[Cell], test: Callable[[Cell], object], initials: bytes = b"") -> Rows:
    """The rows whose cells pass the test.

    No number does, and no text that begins with "0." or "0,", or with visible ASCII other than `initials`.
    """
    if isinstance(column, Strings):
        is_suspect = np.array([byte in initials or not 32 < byte < 127 for byte in range(256)])
        rows = np.flatnonzero(is_suspect[column.each(arrow.initials, np.uint8)])
        rows = rows[~column.take(rows).matching("^0[.,]")]
        return rows[coded(taken(column, rows)).where(test)] if len(rows) else rows
    if isinstance(column, Stored):
        rows = np.flatnonzero(np.isnan(column.numbers))
        return rows if test(None) else rows[:0]
    return np.flatnonzero((column if isinstance(column, Coded) else coded(column)).where(test))


def filled(column: Sequence[Cell]) -> Iterator[Cell]:
    """The cells in order, perhaps without those that are plainly empty."""
    yield from column[:_GLANCE]
    rest = column[_GLANCE:]
    if isinstance(rest, Strings):
        rest = rest.take(np.flatnonzero(rest.sizes()))
    elif isinstance(rest, Stored):
        rest = Stored(rest.numbers[~np.isnan(rest.numbers)])
    yield from rest
