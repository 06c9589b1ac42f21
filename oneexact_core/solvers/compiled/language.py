"""What a kernel may be.

It takes contiguous arrays of whole numbers and 64-bit integers, returns one such integer after a
bounded number of steps, and allocates nothing. It may call plain functions of the same kind.
Of an array it may use `len`, `shape` and single items, counted from the start. All but the first
axis are compiled in, so loops over them are unrolled.

Items of a wide array (`wide.py`) allow +, −, ×, >>, comparisons, and // between positive numbers.
`int` turns one that is small into an index. As plain Python no integer can overflow.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any

Kernel = Callable[..., int]
Array = Any
# For each argument None, if it is an integer, or an array's bytes per item and all but its first axis.
Layout = tuple[tuple[int, tuple[int, ...]] | None, ...]


def prefetch(array: Array, row: int) -> None:
    """Tell the processor that this row will be read soon."""


def functions_of(kernel: Callable[..., Any]) -> list[Callable[..., Any]]:
    """The kernel, and then all that it calls."""
    found = [kernel]
    for function in found:
        for value in globals_of(function):
            if isinstance(value, FunctionType) and value not in found:
                found.append(value)
    return found


def globals_of(function: Callable[..., Any]) -> list[object]:
    return [function.__globals__.get(name) for name in function.__code__.co_names]
