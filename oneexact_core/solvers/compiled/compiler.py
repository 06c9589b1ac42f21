"""Kernels as machine code, whatever state LLVM and the cache are in."""

import struct
import sys
import threading
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from oneexact_core.solvers.compiled import cache
from oneexact_core.solvers.compiled.language import Kernel, Layout

if TYPE_CHECKING:
    from oneexact_core.solvers.compiled.processor import Entry, Processor

_INTERPRETING = "so the search runs as plain Python, which is slower"


class Compiler:
    """Says once, on standard error, what it had to do without."""

    def __init__(self) -> None:
        # None where the cache has nothing.
        self._entries: dict[tuple[Kernel, Layout], Entry | None] = {}
        self._lock = threading.RLock()
        self._failed = self._warned = False

    def run(self, kernel: Kernel, arguments: Sequence[Any], may_compile: bool) -> int | None:
        """None if there is no machine code for such arguments."""
        kinds: list[tuple[int, tuple[int, ...]] | None] = []
        words: list[int] = []
        for argument in arguments:
            if isinstance(argument, np.ndarray):
                assert argument.flags.c_contiguous and argument.dtype.kind in "iV"
                kinds.append((argument.itemsize, argument.shape[1:]))
                words += argument.ctypes.data, len(argument)
            else:
                kinds.append(None)
                words.append(argument)
        layout = tuple(kinds)
        entry = self._entries.get((kernel, layout)) or self._entry(kernel, layout, may_compile)
        return entry(struct.pack(f"{len(words)}q", *words)) if entry else None

    def _entry(self, kernel: Kernel, layout: Layout, may_compile: bool) -> "Entry | None":
        version = kernel, layout
        with self._lock:
            if self._failed or self._entries.get(version) or (version in self._entries and not may_compile):
                return self._entries.get(version)
            if cache.setting("DISABLE_JIT") not in ("", "0"):
                self._give_up("compiling is switched off (ONEEXACT_DISABLE_JIT or NUMBA_DISABLE_JIT)")
                return None
            try:
                self._entries[version] = self._load(kernel, layout, may_compile)
            except ImportError as error:
                self._give_up(f"llvmlite cannot be imported ({_named(error)})")
            # A broken library, a missing source or a system that forbids such code raise many kinds.
            except Exception as error:
                self._give_up(f"compiling failed ({_named(error)})")
            return self._entries.get(version)

    def _load(self, kernel: Kernel, layout: Layout, may_compile: bool) -> "Entry | None":
        name, damaged = cache.name_for(kernel, layout, self._processor.description), None
        try:
            code = cache.read(name)
        except cache.Damaged as damage:
            code, damaged = None, damage
        symbol = name.replace("-", "_").replace(".", "_")
        if code is None:
            if not may_compile:
                return None
            from oneexact_core.solvers.compiled.translation import translated

            code = self._processor.machine_code(translated(kernel, layout, symbol))
            try:
                cache.write(name, code)
            except OSError as error:
                self._warn(
                    f"the compiled search cannot be kept ({_named(error)}), so every run compiles anew. "
                    "Set ONEEXACT_CACHE_DIR to a folder that can be written to"
                )
            if damaged:
                self._warn(f"the compiled search in {damaged} was damaged, and has been renewed")
        return self._processor.load(code, symbol)

    @cached_property
    def _processor(self) -> "Processor":
        from oneexact_core.solvers.compiled.processor import Processor

        return Processor()

    def _give_up(self, cause: str) -> None:
        self._failed = True
        self._warn(f"{cause}, {_INTERPRETING}")

    def _warn(self, sentence: str) -> None:
        if not self._warned:
            self._warned = True
            print(f"oneexact: {sentence}.", file=sys.stderr)


def _named(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:100]}"
