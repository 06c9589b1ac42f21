"""Running one kernel either compiled by numba or as plain Python.

A kernel is a function of integers, in tuples and arrays too, that allocates nothing and returns after
a bounded number of steps. As plain Python it starts at once and its integers cannot overflow.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from oneexact_core.solvers.compiler import HELPERS, Compiler
from oneexact_core.support import clock, effort

Function = TypeVar("Function", bound=Callable[..., Any])
Outcome = TypeVar("Outcome")

# Interpreting for this long costs about as much as a first compile.
_PATIENCE_SECONDS = 3.0
_INTERPRETED_SLICE = 20_000
_COMPILED_SLICE = 1_000_000
_INTERPRETED_STEPS_PER_UNIT = 1
_COMPILED_STEPS_PER_UNIT = 50

_compiler = Compiler()


def helper(function: Function) -> Function:
    """Mark a function that kernels call. Keep it in their file, whose changes renew numba's cache."""
    HELPERS.append(function)
    return function


class Runner:
    """Runs the kernels of one instance: compiled if it is large, or once it has proved to be hard.

    A `wide` instance has arrays of Python integers, which are always interpreted.
    """

    def __init__(self, *, large: bool, wide: bool) -> None:
        self._large, self._wide = large, wide
        self._interpreted_seconds = 0.0

    @property
    def compiles(self) -> bool:
        worthwhile = self._large or self._interpreted_seconds > _PATIENCE_SECONDS
        return worthwhile and not self._wide and _compiler.works()

    @property
    def slice(self) -> int:
        """Steps that take a fraction of a second. Like `spend`, it depends on the instance alone."""
        return _COMPILED_SLICE if self._large and not self._wide else _INTERPRETED_SLICE

    def spend(self, steps: int) -> None:
        rate = _COMPILED_STEPS_PER_UNIT if self._large and not self._wide else _INTERPRETED_STEPS_PER_UNIT
        effort.spend(-(-steps // rate))

    def run(self, kernel: Callable[..., Outcome], *arguments: object) -> Outcome:
        clock.checkpoint()
        if self.compiles and (dispatcher := _compiler.dispatcher(kernel, arguments)):
            result: Outcome = dispatcher(*arguments)
            return result
        start = time.thread_time()
        result = kernel(*map(plain, arguments))
        self._interpreted_seconds += time.thread_time() - start
        return result


def plain(argument: Any) -> Any:
    """An array as a view whose items are Python integers, which are quicker than NumPy's."""
    return argument.data if isinstance(argument, np.ndarray) and argument.dtype != object else argument
