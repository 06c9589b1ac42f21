"""LLVM for this processor: it turns assembly language into machine code, and loads that."""

import ctypes
from collections.abc import Callable
from typing import Any

import llvmlite
import llvmlite.binding as llvm

# It takes one word for each integer, and an address and a length for each array.
Entry = Callable[[bytes], int]

_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p)


class Processor:
    """Code runs only where the `description` is the same. It stays loaded while this object lives."""

    def __init__(self) -> None:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        # This asks the system too, so it fails where memory may not be executed.
        llvm.check_jit_execution()
        self._triple, self._name = llvm.get_process_triple(), llvm.get_host_cpu_name()
        try:
            self._features = llvm.get_host_cpu_features().flatten()
        except RuntimeError:
            self._name = self._features = ""
        self.description = f"{llvmlite.__version__} {self._triple} {self._name} {self._features}"
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), self._machine())

    def machine_code(self, assembly: str) -> bytes:
        machine, module = self._machine(), llvm.parse_assembly(assembly)
        module.triple, module.data_layout = self._triple, str(machine.target_data)
        module.verify()
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        tuning.loop_vectorization = tuning.loop_interleaving = tuning.slp_vectorization = False
        builder = llvm.create_pass_builder(machine, tuning)
        builder.getModulePassManager().run(module, builder)
        code: bytes = machine.emit_object(module)
        return code

    def load(self, code: bytes, symbol: str) -> Entry:
        """ctypes calls it without the interpreter's lock."""
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        self._engine.finalize_object()
        if not (address := self._engine.get_function_address(symbol)):
            raise LookupError(f"{symbol} is missing from its code")
        return _ENTRY(address)

    def _machine(self) -> Any:
        target = llvm.Target.from_triple(self._triple)
        # The relocations that numba chooses for the same loader.
        reloc = "static" if target.name.startswith("x86") else "pic" if "ppc" in target.name else "default"
        return target.create_target_machine(self._name, self._features, 2, reloc, "jitdefault", jit=True)
