"""Teaching numba the kernels' language: bare arrays, and integers past 64 bits.

This builds LLVM's instructions through numba's extension interface, which has no type annotations.
"""

# mypy: allow-untyped-defs, allow-incomplete-defs, allow-untyped-calls, allow-untyped-decorators, allow-subclassing-any

import operator

from llvmlite import ir
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    make_attribute_wrapper,
    models,
    overload,
    register_model,
    type_callable,
)

from oneexact_core.solvers.compiled.language import Layout, prefetch

_WORD, _FLAG = ir.IntType(64), ir.IntType(32)
_SMALL = (types.Integer, types.Boolean)
_ARITHMETIC = {
    **dict.fromkeys((operator.add, operator.iadd), "add"),
    **dict.fromkeys((operator.sub, operator.isub), "sub"),
    operator.mul: "mul",
    operator.rshift: "ashr",
    operator.lshift: "shl",
}
_COMPARISONS = {operator.lt: "<", operator.le: "<=", operator.gt: ">", operator.ge: ">=", operator.eq: "=="}


class Wide(types.Type):
    def __init__(self, bits):
        self.bits = bits
        super().__init__(f"Wide({bits})")

    def unify(self, context, other):
        return self if isinstance(other, _SMALL) else None


class Cells(types.Type):
    """An array that is only an address and a shape. Items of 32 bits are read as 64."""

    def __init__(self, item_bytes, inner):
        self.stored, self.inner = ir.IntType(8 * item_bytes), inner
        self.item = Wide(8 * item_bytes) if item_bytes > 8 else types.int64
        self.shape = types.UniTuple(types.int64, 1 + len(inner))
        super().__init__(f"Cells({item_bytes}, {inner})")


@register_model(Wide)
class _WideModel(models.PrimitiveModel):
    def __init__(self, manager, kind):
        super().__init__(manager, kind, ir.IntType(kind.bits))


@register_model(Cells)
class _CellsModel(models.StructModel):
    def __init__(self, manager, kind):
        super().__init__(manager, kind, [("data", types.voidptr), ("shape", kind.shape)])


make_attribute_wrapper(Cells, "shape", "shape")


def unpacker(layout: Layout):
    """A function from the arguments' words to the arguments."""
    kinds = types.Tuple([Cells(*kind) if kind else types.int64 for kind in layout])

    def build(context, builder, signature, arguments):
        words = (builder.load(builder.gep(arguments[0], [_WORD(i)])) for i in range(2 * len(layout)))
        values = []
        for kind in kinds:
            value = next(words)
            if isinstance(kind, Cells):
                data = builder.inttoptr(value, context.get_value_type(types.voidptr))
                shape = context.make_tuple(builder, kind.shape, [next(words), *map(_WORD, kind.inner)])
                value = builder.insert_value(context.get_value_type(kind)(None), data, 0)
                value = builder.insert_value(value, shape, 1)
            values.append(value)
        return context.make_tuple(builder, kinds, values)

    return intrinsic(lambda context, words: (kinds(words), build))


def _resized(builder, value, kind):
    if value.type.width > kind.width:
        return builder.trunc(value, kind)
    return builder.zext(value, kind) if value.type.width == 1 else builder.sext(value, kind)


def _address(builder, kind, cells, index):
    """Axes that the index leaves out count as 0."""
    indices = [index]
    if not isinstance(index.type, ir.IntType):
        indices = [builder.extract_value(index, axis) for axis in range(len(index.type))]
    offset = _WORD(0)
    for axis, length in enumerate((1, *kind.inner)):
        offset = builder.mul(offset, _WORD(length))
        if axis < len(indices):
            offset = builder.add(offset, _resized(builder, indices[axis], _WORD))
    return builder.gep(builder.bitcast(builder.extract_value(cells, 0), kind.stored.as_pointer()), [offset])


def _define(function, argument_kinds, result, build):
    """`result` gives the type for the arguments' types, and `build` the instructions."""

    def typer(*given):
        if len(given) == len(argument_kinds) and all(map(isinstance, given, argument_kinds)):
            return result(*given)
        return None

    # numba reads the number of arguments from the typer's signature.
    typers = lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c)
    type_callable(function)(lambda context: typers[len(argument_kinds) - 1])
    lower_builtin(function, *argument_kinds)(
        lambda context, builder, signature, values: (
            build(builder, signature.args[0], *values) or context.get_dummy_value()
        )
    )


def _get(builder, kind, cells, index):
    item = builder.load(_address(builder, kind, cells, index), align=4)
    return builder.sext(item, _WORD) if item.type.width < 64 else item


def _set(builder, kind, cells, index, value):
    builder.store(_resized(builder, value, kind.stored), _address(builder, kind, cells, index), align=4)


def _prefetch(builder, kind, cells, row):
    address = builder.bitcast(_address(builder, kind, cells, row), ir.IntType(8).as_pointer())
    signature = ir.FunctionType(ir.VoidType(), [address.type, _FLAG, _FLAG, _FLAG])
    # For reading, into the nearest cache, as data.
    function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=signature)
    builder.call(function, [address, _FLAG(0), _FLAG(3), _FLAG(1)])


def _binary(operation):
    def build(builder, kind, left, right):
        wider = max(left.type, right.type, key=lambda integer: integer.width)
        left, right = _resized(builder, left, wider), _resized(builder, right, wider)
        if operation in _COMPARISONS:
            return builder.icmp_signed(_COMPARISONS[operation], left, right)
        return getattr(builder, _ARITHMETIC[operation])(left, right)

    def result(left, right):
        return types.boolean if operation in _COMPARISONS else left if isinstance(left, Wide) else right

    for kinds in ((Wide, Wide), (Wide, types.Integer), (types.Integer, Wide), (Wide, types.Boolean)):
        _define(operation, kinds, result, build)


def _bit_length(number):
    return number.bit_length()


def _count_bits(builder, kind, number):
    return builder.sub(_WORD(kind.bits), builder.trunc(builder.ctlz(number, ir.IntType(1)(0)), _WORD))


@overload(operator.floordiv, jit_options={"_nrt": False, "error_model": "numpy"})
def _floor_division(dividend, divisor):
    """LLVM would call a library for this. Each round finds some 30 bits of the quotient, never too much."""

    def divide(dividend, divisor):
        quotient, cut = divisor - divisor, max(0, _bit_length(divisor) - 31)
        leading = int(divisor >> cut) + (cut > 0)
        while dividend >= divisor:
            dropped = max(0, _bit_length(dividend) - 62)
            part = divisor - divisor + int(dividend >> dropped) // leading
            part = part << (dropped - cut) if dropped > cut else part >> (cut - dropped)
            part += part == 0
            quotient += part
            dividend -= part * divisor
        return quotient

    return divide if isinstance(dividend, Wide) and isinstance(divisor, Wide) else None


for _operation in (*_ARITHMETIC, *_COMPARISONS):
    _binary(_operation)
lower_cast(types.Integer, Wide)(
    lambda context, builder, old, new, value: _resized(builder, value, ir.IntType(new.bits))
)
_define(int, (Wide,), lambda number: types.int64, lambda builder, kind, number: builder.trunc(number, _WORD))
_define(_bit_length, (Wide,), lambda number: types.int64, _count_bits)
_define(
    len,
    (Cells,),
    lambda cells: types.int64,
    lambda builder, kind, cells: builder.extract_value(cells, [1, 0]),
)
_define(prefetch, (Cells, types.Integer), lambda cells, row: types.none, _prefetch)
for _index in (types.Integer, types.BaseTuple):
    _define(operator.getitem, (Cells, _index), lambda cells, index: cells.item, _get)
    _define(operator.setitem, (Cells, _index, types.Type), lambda cells, index, value: types.none, _set)
