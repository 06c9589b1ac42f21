"""A kernel's source as LLVM's assembly language. Every call is inlined."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from oneexact_core.solvers.compiled.assembly import WORD, Assembly, Cells, Number, constant
from oneexact_core.solvers.compiled.language import Kernel, Layout, meaning_of, prefetch, wide_quotient

_INSTRUCTIONS: dict[type[ast.AST], str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.FloorDiv: "udiv",
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.LShift: "shl",
    ast.RShift: "ashr",
    ast.Eq: "icmp eq",
    ast.NotEq: "icmp ne",
    ast.Lt: "icmp slt",
    ast.LtE: "icmp sle",
    ast.Gt: "icmp sgt",
    ast.GtE: "icmp sge",
}


def translated(kernel: Kernel, layout: Layout, symbol: str) -> str:
    """A module whose function `symbol` takes the address of the arguments' words."""
    widths: dict[object, int] = {}
    # A variable may be read before the line that shows it to be wide, so this repeats until none widens.
    while True:
        before, code = dict(widths), Assembly(layout)
        result = _Call(code, widths, (), kernel).result(code.arguments)
        if widths == before:
            return code.module(symbol, code.resized(result, WORD))


@cache
def _definition(function: Callable[..., Any]) -> ast.FunctionDef:
    module = ast.parse(inspect.getsource(function))
    codes = filter(inspect.iscode, compile(module, "", "exec").co_consts)
    if meaning_of(function.__code__) not in map(meaning_of, codes):
        raise ValueError(f"the source of {function.__name__} has changed since it was loaded")
    assert isinstance(module.body[0], ast.FunctionDef)
    return module.body[0]


class _Call:
    """One call of one function. `site` lists the calls that lead to it."""

    def __init__(
        self,
        code: Assembly,
        widths: dict[object, int],
        site: tuple[ast.AST, ...],
        function: Callable[..., Any],
    ) -> None:
        self._code, self._widths, self._site, self._function = code, widths, site, function
        self._arrays: dict[str, Cells] = {}
        self._variables: dict[object, Number] = {}
        self._end = code.label()
        # Where `continue` and `break` lead.
        self._loops: list[tuple[str, str]] = []

    def result(self, arguments: Sequence[Number | Cells]) -> Number:
        definition = _definition(self._function)
        for parameter, argument in zip(definition.args.args, arguments, strict=True):
            if isinstance(argument, Cells):
                self._arrays[parameter.arg] = argument
            else:
                self._set(parameter.arg, argument)
        self._set("return", constant(0))
        self._block(definition.body)
        self._code.enter(self._end)
        return self._get("return")

    def _set(self, key: object, value: Number) -> None:
        if value.bits > (bits := self._widths.get((self._site, key), WORD)):
            self._widths[self._site, key] = bits = value.bits
        if key not in self._variables:
            self._variables[key] = self._code.variable(bits)
        self._code.store(self._variables[key], value)

    def _get(self, key: object) -> Number:
        return self._code.load(self._variables[key])

    def _block(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        code = self._code
        match node:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(value):
                self._number(value)
            case ast.Assign(targets, value):
                values = list(map(self._number, _items(value)))
                for target in targets:
                    for place, number in zip(_items(target), values, strict=True):
                        self._assign(place, number)
            case ast.AugAssign(target, operator, value):
                self._assign(target, self._operate(operator, self._number(target), self._number(value), node))
            case ast.If(test, body, others):
                otherwise, after = code.label(), code.label()
                code.go_on_if(self._number(test), otherwise)
                self._block(body)
                code.jump(after)
                code.enter(otherwise)
                self._block(others)
                code.enter(after)
            case ast.While(test, body, []):
                self._loop(lambda after: code.go_on_if(self._number(test), after), body)
            case ast.For(target, ast.Call(ast.Name("range"), [_] | [_, _] as ends), body, []):
                first, end = [constant(0), *map(self._number, ends)][-2:]
                self._set(node, first)

                def advance(after: str) -> None:
                    code.go_on_if(code.operate("icmp slt", at := self._get(node), end), after)
                    self._assign(target, at)
                    self._set(node, code.operate("add nsw", at, constant(1)))

                self._loop(advance, body)
            case ast.Continue() | ast.Break():
                code.jump(self._loops[-1][isinstance(node, ast.Break)])
            case ast.Return(value):
                self._set("return", self._number(value) if value else constant(0))
                code.jump(self._end)
            case _:
                raise self._refusal(node)

    def _loop(self, advance: Callable[[str], None], body: Sequence[ast.stmt]) -> None:
        again, after = self._code.label(), self._code.label()
        self._code.enter(again)
        advance(after)
        self._loops.append((again, after))
        self._block(body)
        self._loops.pop()
        self._code.jump(again)
        self._code.enter(after)

    def _assign(self, target: ast.expr, value: Number) -> None:
        if isinstance(target, ast.Name):
            self._set(target.id, value)
        else:
            self._code.store(self._item(target), value)

    def _item(self, node: ast.expr) -> Number:
        match node:
            case ast.Subscript(ast.Name(array), index) if len(_items(index)) == len(
                self._arrays[array].shape
            ):
                return self._code.address(self._arrays[array], list(map(self._number, _items(index))))
        raise self._refusal(node)

    def _number(self, node: ast.expr) -> Number:
        code = self._code
        match node:
            case ast.Constant(int(value)):
                return constant(value)
            case ast.Name(name) if name in self._function.__code__.co_varnames:
                return self._get(name)
            case ast.Name(name) if isinstance(known := self._function.__globals__.get(name), int):
                return constant(known)
            case ast.Subscript(ast.Attribute(ast.Name(array), "shape"), ast.Constant(int(axis))):
                return self._arrays[array].shape[axis]
            case ast.Subscript():
                return code.load(self._item(node))
            case ast.UnaryOp(ast.USub() | ast.Not() as sign, operand):
                instruction = "sub" if isinstance(sign, ast.USub) else "icmp eq"
                return code.operate(instruction, constant(0), self._number(operand))
            case ast.BinOp(left, operator, right):
                return self._operate(operator, self._number(left), self._number(right), node)
            case ast.Compare(left, [comparison], [right]):
                return self._operate(comparison, self._number(left), self._number(right), node)
            case ast.IfExp(test, yes, no) if _is_harmless(yes) and _is_harmless(no):
                return code.choose(*map(self._number, (test, yes, no)))
            case ast.BoolOp(junction, operands):
                settled = code.label()
                for operand in operands:
                    self._set(node, number := self._number(operand))
                    is_open = "icmp ne" if isinstance(junction, ast.And) else "icmp eq"
                    code.go_on_if(code.operate(is_open, number, constant(0)), settled)
                code.enter(settled)
                return self._get(node)
            case ast.Call(ast.Attribute(operand, "bit_length"), [], []):
                return code.bit_length(self._number(operand))
            case ast.Call(ast.Name(name), arguments, []):
                given = [self._arrays.get(getattr(x, "id", "")) or self._number(x) for x in arguments]
                return self._call(name, given, node)
        raise self._refusal(node)

    def _call(self, name: str, arguments: list[Cells | Number], node: ast.AST) -> Number:
        code, function = self._code, self._function.__globals__.get(name)
        match name, arguments:
            case "len", [Cells(shape=shape)]:
                return shape[0]
            case "int", [Number() as number]:
                return code.resized(number, WORD)
            case "min" | "max", [Number() as left, Number() as right]:
                is_left = code.operate("icmp slt" if name == "min" else "icmp sgt", left, right)
                return code.choose(is_left, left, right)
            case _, [Cells() as cells, Number() as row] if function is prefetch:
                code.prefetch(code.address(cells, [row]))
                return constant(0)
        if not inspect.isfunction(function):
            raise self._refusal(node)
        return _Call(code, self._widths, (*self._site, node), function).result(arguments)

    def _operate(self, operator: ast.AST, left: Number, right: Number, node: ast.AST) -> Number:
        if type(operator) not in _INSTRUCTIONS:
            raise self._refusal(node)
        if isinstance(operator, ast.FloorDiv) and max(left.bits, right.bits) > WORD:
            division = _Call(self._code, self._widths, (*self._site, node), wide_quotient)
            return division.result(self._code.alike(left, right))
        return self._code.operate(_INSTRUCTIONS[type(operator)], left, right)

    def _refusal(self, node: ast.AST) -> ValueError:
        return ValueError(f"{self._function.__name__} is no kernel, because of: {ast.unparse(node)}")


def _is_harmless(node: ast.expr) -> bool:
    """Whether it can be computed even where Python would skip it."""
    return not any(isinstance(part, ast.Subscript | ast.Call | ast.FloorDiv) for part in ast.walk(node))


def _items(node: ast.expr) -> Sequence[ast.expr]:
    return node.elts if isinstance(node, ast.Tuple) else [node]
