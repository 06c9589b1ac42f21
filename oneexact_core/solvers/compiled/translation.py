"""A kernel as object code that needs nothing of numba or Python to run."""

from collections.abc import Callable
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types
from numba.extending import register_jitable

from oneexact_core.solvers.compiled.language import Kernel, Layout, functions_of, prefetch
from oneexact_core.solvers.compiled.numba_types import unpacker

# Kernels allocate nothing and raise nothing, so they can do without numba's runtime.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}


def machine_code(kernel: Kernel, layout: Layout, symbol: str, machine: Any) -> bytes:
    """Its one function, `symbol`, takes the address of the arguments' words."""
    for function in functions_of(kernel):
        if function is not prefetch:
            _register(function)
    unpack = unpacker(layout)
    entry = numba.cfunc(types.int64(types.CPointer(types.int64)), **_OPTIONS)(
        lambda words: kernel(*unpack(words))
    )
    module = llvm.parse_assembly(entry.inspect_llvm())
    module.get_function(entry.native_name).name = symbol
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != symbol:
            value.linkage = "internal"
    # With one way in, this drops the code that would report an exception to Python.
    passes, builder = (
        llvm.create_new_module_pass_manager(),
        llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()),
    )
    passes.add_ipsccp_pass()
    passes.add_simplify_cfg_pass()
    passes.add_global_dead_code_eliminate_pass()
    passes.run(module, builder)
    # A name that the loader cannot find would end the process.
    for value in (*module.functions, *module.global_variables):
        if value.is_declaration and not value.name.startswith("llvm."):
            raise ValueError(f"{kernel.__name__} needs {value.name}")
    code: bytes = machine.emit_object(module)
    return code


@cache
def _register(function: Callable[..., Any]) -> None:
    register_jitable(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
