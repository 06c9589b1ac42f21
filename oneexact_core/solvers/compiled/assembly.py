"""One function in LLVM's assembly language, written instruction by instruction."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from oneexact_core.solvers.compiled.language import Layout

WORD = 64

# The kernel's own function declares that its arrays do not overlap. Without "no-builtins", LLVM
# could turn a loop into a call of the C library.
_MODULE = """
define internal i64 @kernel({parameters}) alwaysinline #0 {{
{body}
}}
define i64 @{symbol}(ptr %words) #0 {{
{loads}
%result = call i64 @kernel({parameters})
ret i64 %result
}}
{declarations}
attributes #0 = {{ nounwind "no-builtins" }}
!0 = !{{}}
"""


class Number(NamedTuple):
    name: str
    bits: int = WORD

    def __str__(self) -> str:
        return f"i{self.bits} {self.name}"


class Cells(NamedTuple):
    """An array: its address, the bits of an item, and its shape."""

    name: str
    bits: int
    shape: tuple[Number, ...]


def constant(value: int) -> Number:
    if not -(2**63) <= value < 2**63:
        raise ValueError(f"the constant {value} is too large")
    return Number(str(int(value)))


class Assembly:
    """A flag is a number of one bit. `arguments` are the function's."""

    def __init__(self, layout: Layout) -> None:
        self._names, self._parameters = count(), list[tuple[str, str]]()
        self._variables: list[str] = []
        self._lines: list[str] = []
        self._declarations: set[str] = set()
        self.arguments = [self._array(*kind) if kind else Number(self._parameter("i64")) for kind in layout]

    def module(self, symbol: str, result: Number) -> str:
        """Its one public function takes the address of the arguments' words."""
        loads = (
            f"{name}.at = getelementptr i64, ptr %words, i64 {place}\n"
            f"{name} = load {kind.split()[0]}, ptr {name}.at, align 1"
            for place, (kind, name) in enumerate(self._parameters)
        )
        return _MODULE.format(
            symbol=symbol,
            parameters=", ".join(map(" ".join, self._parameters)),
            body="\n".join([*self._variables, *self._lines, f"ret {result}"]),
            loads="\n".join(loads),
            declarations="\n".join(sorted(self._declarations)),
        )

    def label(self) -> str:
        return f"n{next(self._names)}"

    def enter(self, label: str) -> None:
        """Start this block, into which the one before it leads."""
        self._lines += f"br label %{label}", f"{label}:"

    def jump(self, label: str) -> None:
        self._lines += f"br label %{label}", f"{self.label()}:"

    def go_on_if(self, condition: Number, otherwise: str) -> None:
        flag, onward = self.flag(condition), self.label()
        self._lines += f"br {flag}, label %{onward}, label %{otherwise}", f"{onward}:"

    def variable(self, bits: int) -> Number:
        """The address of a new one."""
        self._variables.append(f"{(name := f'%{self.label()}')} = alloca i{bits}")
        return Number(name, bits)

    def address(self, cells: Cells, indices: Sequence[Number]) -> Number:
        """Axes that the indices leave out count as 0."""
        kind = f"i{cells.bits}"
        for length in reversed(cells.shape[1:]):
            kind = f"[{length.name} x {kind}]"
        steps = ", ".join(str(self.resized(index, WORD)) for index in indices)
        return self._emit(cells.bits, f"getelementptr {kind}, ptr {cells.name}, {steps}")

    def load(self, address: Number) -> Number:
        item = self._emit(address.bits, f"load i{address.bits}, ptr {address.name}, align 4")
        return self.resized(item, max(WORD, item.bits))

    def store(self, address: Number, value: Number) -> None:
        self._lines.append(f"store {self.resized(value, address.bits)}, ptr {address.name}, align 4")

    def prefetch(self, address: Number) -> None:
        self._declarations.add("declare void @llvm.prefetch.p0(ptr, i32, i32, i32)")
        # For reading, into the nearest cache, as data.
        self._lines.append(f"call void @llvm.prefetch.p0(ptr {address.name}, i32 0, i32 3, i32 1)")

    def resized(self, number: Number, bits: int) -> Number:
        if number.bits == bits:
            return number
        how = "trunc" if number.bits > bits else "zext" if number.bits == 1 else "sext"
        return self._emit(bits, f"{how} {number} to i{bits}")

    def flag(self, number: Number) -> Number:
        return number if number.bits == 1 else self.operate("icmp ne", number, constant(0))

    def operate(self, instruction: str, left: Number, right: Number) -> Number:
        left, right = self.alike(left, right)
        return self._emit(1 if "icmp" in instruction else left.bits, f"{instruction} {left}, {right.name}")

    def choose(self, condition: Number, yes: Number, no: Number) -> Number:
        yes, no = self.alike(yes, no)
        return self._emit(yes.bits, f"select {self.flag(condition)}, {yes}, {no}, !unpredictable !0")

    def bit_length(self, number: Number) -> Number:
        function = f"i{number.bits} @llvm.ctlz.i{number.bits}"
        self._declarations.add(f"declare {function}(i{number.bits}, i1)")
        zeros = self._emit(number.bits, f"call {function}({number}, i1 0)")
        return self.operate("sub", constant(number.bits), self.resized(zeros, WORD))

    def alike(self, left: Number, right: Number) -> tuple[Number, Number]:
        bits = max(WORD, left.bits, right.bits)
        return self.resized(left, bits), self.resized(right, bits)

    def _emit(self, bits: int, instruction: str) -> Number:
        self._lines.append(f"{(name := f'%{self.label()}')} = {instruction}")
        return Number(name, bits)

    def _parameter(self, kind: str) -> str:
        self._parameters.append((kind, name := f"%{self.label()}"))
        return name

    def _array(self, item_bytes: int, inner: tuple[int, ...]) -> Cells:
        name, rows = self._parameter("ptr noalias"), self._parameter("i64")
        return Cells(name, 8 * item_bytes, (Number(rows), *map(constant, inner)))
