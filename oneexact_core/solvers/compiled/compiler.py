"""Kernels as machine code, whatever state numba and the cache are in.

numba takes a second to import and is needed only to make the code. LLVM alone loads it, in a
thirtieth of that, and ctypes calls it without the interpreter's lock.
"""

import ctypes
import os
import struct
import sys
import threading
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from oneexact_core.solvers.compiled import cache
from oneexact_core.solvers.compiled.language import Kernel, Layout
from oneexact_core.support import clock

# It takes one word for each integer, and an address and a length for each array.
Entry = Callable[[bytes], int]

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)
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

    def _entry(self, kernel: Kernel, layout: Layout, may_compile: bool) -> Entry | None:
        version = kernel, layout
        with self._lock:
            if self._failed or self._entries.get(version) or (version in self._entries and not may_compile):
                return self._entries.get(version)
            if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
                self._give_up("NUMBA_DISABLE_JIT is set")
                return None
            try:
                self._entries[version] = self._load(kernel, layout, may_compile)
            except ImportError as error:
                self._give_up(f"numba cannot be imported ({_named(error)})")
            # A numba that does not fit its NumPy or LLVM raises errors of many kinds.
            except Exception as error:
                clock.checkpoint()
                self._give_up(f"numba cannot compile ({_named(error)})")
            return self._entries.get(version)

    def _load(self, kernel: Kernel, layout: Layout, may_compile: bool) -> Entry | None:
        name, damaged = cache.name_for(kernel, layout, self._llvm.description), None
        try:
            code = cache.read(name)
        except cache.Damaged as damage:
            code, damaged = None, damage
        symbol = name.replace("-", "_").replace(".", "_")
        if code is None:
            if not may_compile:
                return None
            clock.report("Compiling the search. This takes a few seconds, the first time only.")
            from oneexact_core.solvers.compiled.translation import machine_code

            code = machine_code(kernel, layout, symbol, self._llvm.machine())
            try:
                cache.write(name, code)
            except OSError as error:
                self._warn(
                    f"the compiled search cannot be kept ({_named(error)}), so every run compiles anew. "
                    "Set NUMBA_CACHE_DIR to a folder that can be written to"
                )
            if damaged:
                self._warn(f"the compiled search in {damaged} was damaged, and has been renewed")
        return self._llvm.load(code, symbol)

    @cached_property
    def _llvm(self) -> "_Llvm":
        return _Llvm()

    def _give_up(self, cause: str) -> None:
        self._failed = True
        self._warn(f"{cause}, {_INTERPRETING}")

    def _warn(self, sentence: str) -> None:
        if not self._warned:
            self._warned = True
            print(f"oneexact: {sentence}.", file=sys.stderr)


class _Llvm:
    """This processor, and the engine that holds the loaded code."""

    def __init__(self) -> None:
        import llvmlite
        import llvmlite.binding as llvm

        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # This asks the system too, so it fails where memory may not be executed.
        llvm.check_jit_execution()
        self._llvm, self._triple, self._processor = llvm, llvm.get_process_triple(), llvm.get_host_cpu_name()
        try:
            self._features = llvm.get_host_cpu_features().flatten()
        except RuntimeError:
            self._processor = self._features = ""
        self.description = f"{llvmlite.__version__} {self._triple} {self._processor} {self._features}"
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), self.machine())

    def machine(self) -> Any:
        target = self._llvm.Target.from_triple(self._triple)
        # The relocations that numba chooses for the same loader.
        reloc = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
        return target.create_target_machine(self._processor, self._features, 3, reloc, "jitdefault", jit=True)

    def load(self, code: bytes, symbol: str) -> Entry:
        self._engine.add_object_file(self._llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        if not (address := self._engine.get_function_address(symbol)):
            raise LookupError(f"{symbol} is missing from its code")
        return _ENTRY(address)


def _named(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0][:100]}"
