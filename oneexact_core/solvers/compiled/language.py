"""What a kernel may be.

It takes contiguous arrays of whole numbers and 64-bit integers, returns one such integer after a
bounded number of steps, and allocates nothing. It may call plain functions of the same kind.
Of an array it may use `len`, `shape` and single items, counted from the start. All but the first
axis are compiled in, so loops over them are unrolled. An array that it writes to overlaps no other.

Its statements are assignments, `if`, `while`, `for` over a `range` without a step, `break`, `continue`
and `return`. Its numbers allow +, −, ×, &, |, shifts, comparisons, `min`, `max`, `bit_length`, and //
between positive numbers. A choice `a if c else b` computes both sides, so that no branch is mispredicted.
Neither side may read an array, divide or call.

A result is as wide as the wider operand, and a variable as the widest value that it is given.
`int` turns a small item of a wide array (`wide.py`) into 64 bits. As plain Python nothing can overflow.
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


def wide_quotient(dividend: int, divisor: int) -> int:
    """// past 64 bits, for which LLVM would call a library. A round finds some 30 bits, never too much."""
    if divisor & (divisor - 1) == 0:
        return dividend >> (divisor.bit_length() - 1)
    quotient, cut = 0, max(0, divisor.bit_length() - 31)
    leading = int(divisor >> cut) + (cut > 0)
    while dividend >= divisor:
        dropped = max(0, dividend.bit_length() - 62)
        part = divisor - divisor + int(dividend >> dropped) // leading
        part = max(1, part << max(0, dropped - cut) >> max(0, cut - dropped))
        quotient += part
        dividend -= part * divisor
    return quotient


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


def meaning_of(code: Any) -> tuple[object, ...]:
    """What a function's code does, wherever it stands in its file. Its docstring does not count."""
    return code.co_code, [value for value in code.co_consts if not isinstance(value, str)], code.co_names
