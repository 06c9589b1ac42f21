"""Running a kernel either compiled or as plain Python, with the same outcome."""

import time
from typing import Any

import numpy as np

from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.compiler import Compiler
from oneexact_core.solvers.compiled.language import Kernel
from oneexact_core.support import clock, effort

# Interpreting for this long costs about as much as loading cached code, and as a first compile.
_SECONDS_BEFORE_LOADING = 0.05
_SECONDS_BEFORE_COMPILING = 0.3
_INTERPRETED_SLICE = 20_000
_COMPILED_SLICE = 1_000_000
_STEPS_PER_UNIT = 100
# A small instance starts interpreted, and is hard only where its labels crowd, which slows each step.
_SMALL_STEPS_PER_UNIT = 8

_compiler = Compiler()


class Runner:
    """Runs the kernels of one instance: compiled if it is large, or once it has proved to be hard.

    `kind` is that of its widest integers. Python's own are always interpreted.
    """

    def __init__(self, *, large: bool, kind: np.dtype[Any]) -> None:
        self._unbounded, self.quick = kind.hasobject, large and not kind.hasobject
        rate = _STEPS_PER_UNIT if large else _SMALL_STEPS_PER_UNIT
        self._steps_per_unit = 1 if kind.hasobject else 8 * rate // kind.itemsize
        self._interpreted_seconds = 0.0

    @property
    def slice(self) -> int:
        """Steps that take a fraction of a second. Like `spend`, it depends on the instance alone."""
        return _COMPILED_SLICE if self.quick else _INTERPRETED_SLICE

    def spend(self, steps: int) -> None:
        effort.spend(-(-steps // self._steps_per_unit))

    def run(self, kernel: Kernel, *arguments: Any) -> int:
        clock.checkpoint()
        if self.quick or (self._interpreted_seconds > _SECONDS_BEFORE_LOADING and not self._unbounded):
            may_compile = self.quick or self._interpreted_seconds > _SECONDS_BEFORE_COMPILING
            if (result := _compiler.run(kernel, arguments, may_compile)) is not None:
                return result
        start = time.thread_time()
        result = kernel(*map(_plain, arguments))
        self._interpreted_seconds += time.thread_time() - start
        return result


def _plain(argument: Any) -> Any:
    """An array as a view whose items are Python's integers, which are quicker than NumPy's."""
    if not isinstance(argument, np.ndarray) or argument.dtype == object:
        return argument
    return wide.View(argument) if wide.is_wide(argument.dtype) else argument.data
