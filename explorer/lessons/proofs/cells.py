"""Theorems 1 and 3 with three objectives, seen along f₁: a stripe becomes a square cell."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from explorer.lessons.board import Board, listed
from explorer.lessons.exhibits import setup_of
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, eps_control
from explorer.lessons.proofs.existence import bits, exponent
from explorer.lessons.prose import Words
from explorer.marks.shapes import Axis, Mark
from explorer.scenes.handles import stops
from explorer.work.recipes import Edited
from oneexact_core.families.table import Table
from oneexact_core.oracles.policies import stretching
from oneexact_core.space.exact import short
from oneexact_core.space.objectives import Objective, Solution
from oneexact_core.space.subproblems import Query, Subproblem

Cell = tuple[int, int]

_POINTS = {
    "a": (1, 88, 90),
    "b": (3, 24, 92),
    "c": (2, 51, 56),
    "d": (4, 55, 44),
    "e": (6, 41, 53),
    "f": (5, 42, 40),
    "g": (3, 95, 25),
    "h": (7, 70, 30),
    "i": (8, 28, 64),
    "j": (9, 25, 27),
}
_LOW, _HIGH = 20, 110


class _FromAbove:
    """The board's two axes are f₂ and f₃, and each point's f₁ is written in its name."""

    def __init__(self, words: Words, choices: Choices, side: Fraction) -> None:
        flat = listed({f"{name}: {f1}": (f2, f3) for name, (f1, f2, f3) in _POINTS.items()})
        axes = [Axis(f"{name} (log scale)", _LOW, _HIGH, log=True) for name in ("f₂", "f₃")]
        self.board = Board(words, replace(flat, objectives=(Objective("f₂"), Objective("f₃"))), axes, choices)
        rows = zip(_POINTS.items(), self.board.recipe.rows, strict=True)
        self.recipe = Edited(
            tuple(Objective(f"f{i}") for i in (1, 2, 3)),
            tuple((name, str(f1), *row[1:]) for (name, (f1, _, _)), row in rows),
        )
        table = self.recipe.build()
        assert isinstance(table, Table)
        self.table, self.side, self.points = table, side, [table.solution(i) for i in range(len(table))]
        self.powers = range(exponent(Fraction(_LOW), side), exponent(Fraction(_HIGH), side) + 1)
        self.cells: dict[Cell, list[Solution]] = {}
        for point in sorted(self.points, key=lambda point: point.f1):
            cell = exponent(point.values[1], side), exponent(point.values[2], side)
            self.cells.setdefault(cell, []).append(point)
        self.fullest = max(self.cells, key=lambda cell: len(self.cells[cell]))

    def names(self, points: Sequence[Solution]) -> str:
        return ", ".join(self.table.label(point.rows[0]) for point in points)

    def dots(self, points: Sequence[Solution], style: str = "kept") -> Mark:
        return self.board.dots(style, [self.board.points[point.rows[0]] for point in points])

    def cut(self, axis: int) -> Mark:
        return self.board.edges((self.side**k for k in (self.powers[0] - 1, *self.powers)), axis)

    def square(self, cell: Cell, style: str = "cell") -> Mark:
        return self.board.box(style, *((self.side ** (k - 1), self.side**k) for k in cell))

    def reach(self, x: Solution, factor: Fraction) -> Mark:
        return self.board.box("covered", *((value / factor, None) for value in x.values[1:]))

    def all_covered(self, chosen: Sequence[Solution], factor: Fraction) -> Claim:
        def covers(x: Solution, y: Solution) -> bool:
            return x.f1 <= y.f1 and all(x.values[i] <= factor * y.values[i] for i in (1, 2))

        missed = sum(not any(covers(x, y) for x in chosen) for y in self.points)
        return Claim("points not covered = 0", missed, 0)

    def count(self, what: str, count: int) -> dict[str, object]:
        """The last two steps, and their facts."""
        m = bits(self.points)
        u = exponent(Fraction(2**m), self.side)
        claim = Claim(f"{what} ≤ (2u)²", count, (2 * u) ** 2)
        row = [self.square((k, self.fullest[1])) for k in self.powers]
        self.board.wipe()
        self.board.step("row", *row, M=m, side=self.side, u=u)
        self.board.step("count", *map(self.square, product(self.powers, self.powers)), claim)
        bound = f"(2·⌈{m} / log₂ {short(self.side)}⌉)² = {(2 * u) ** 2:,}"
        return {"M": m, "Bound (2u)²": bound, what.capitalize(): count}


def _existence(choices: Choices, words: Words) -> Exhibit:
    factor = 1 + Fraction(choices["eps"])
    view = _FromAbove(words, choices, factor)
    board, cell, inside = view.board, view.fullest, view.cells[view.fullest]
    x, name = inside[0], view.names(inside[:1])
    board.step("view")
    board.hold("across", view.cut(0))
    board.step("cut", side=factor)
    board.hold("up", view.cut(1))
    board.step("cut-again")
    board.add("one", view.square(cell), inside=view.names(inside))
    claim = Claim(f"f₁({name}) ≤ every f₁ in the cell", x.f1, min(y.f1 for y in inside))
    board.add("best", view.dots([x]), claim, x=name)
    claims = [
        Claim(f"{f}({name}) ≤ (1+ε)·{edge}", x.values[i], factor * factor ** (cell[i - 1] - 1))
        for i, f, edge in ((1, "f₂", "left edge"), (2, "f₃", "lower edge"))
    ]
    board.step("reach", view.reach(x, factor), *claims)
    board.wipe()
    chosen = [points[0] for points in view.cells.values()]
    settled = (view.square(each, "covered") for each in view.cells)
    board.hold("chosen", view.dots(chosen))
    board.step("all", *settled, view.all_covered(chosen, factor))
    facts, setup = view.count("points chosen", len(chosen)), setup_of(view.recipe, factor - 1, "stripes")
    return board.exhibit(facts, setup, kept="chosen", cell="cell", covered="covered in f₂ and f₃")


def _grid(choices: Choices, words: Words) -> Exhibit:
    step = 1 + Fraction(choices["delta"])
    view, factor = _FromAbove(words, choices, step), step**2
    board, cell, inside = view.board, view.fullest, view.cells[view.fullest]
    answers = {
        (j, k): stretching(view.table, Query(Subproblem.DUAL_RESTRICT, (step**j, step**k), step - 1))
        for j, k in product(view.powers, repeat=2)
    }
    x, (across, up) = answers[cell], (step**k for k in cell)
    assert x
    name = view.names([x])
    board.hold("grid", view.cut(0), view.cut(1))
    board.step("cut", Claim("(1+δ)² = 1+ε", step**2, factor))
    board.add("one", view.square(cell), inside=view.names(inside))
    budgets = *board.line(across, "S₂", "query", 0), *board.line(up, "S₃", "query")
    board.add("ask", *budgets, S2=across, S3=up)
    slack = (
        board.box("band", (None, step * across), (up, step * up)),
        board.box("band", (across, step * across), (None, up)),
    )
    board.add("slack", *slack)
    claim = Claim(f"f₁({name}) ≤ every f₁ in the cell", x.f1, min(y.f1 for y in inside))
    board.add("exact", view.dots([x]), claim, x=name)
    claims = [
        Claim(
            f"{f}({name}) ≤ (1+δ)·{s} = (1+ε)·{edge}",
            x.values[i],
            step * top,
            factor * step ** (cell[i - 1] - 1),
        )
        for i, f, s, top, edge in ((1, "f₂", "S₂", across, "left edge"), (2, "f₃", "S₃", up, "lower edge"))
    ]
    board.step("reach", view.reach(x, factor), *claims)
    board.wipe()
    refused = (view.square(each, "empty") for each, answer in answers.items() if answer is None)
    board.add(
        "no", *refused, Claim("points in refused cells = 0", sum(not answers[c] for c in view.cells), 0)
    )
    kept = list(dict.fromkeys(answer for answer in answers.values() if answer))
    settled = (view.square(each, "covered") for each, answer in answers.items() if answer)
    board.hold("kept", view.dots(kept))
    board.step("all", *settled, view.all_covered(kept, factor))
    facts = {"ε": factor - 1} | view.count("queries", len(answers))
    setup = setup_of(view.recipe, factor - 1, "grid", "stretch", skip=False)
    return board.exhibit(facts, setup, cell="cell", band="slack", covered="covered in f₂ and f₃")


EXISTENCE = Part("cells", _existence, (eps_control("0.5", *stops("0.2", "1", "0.1")),), "proof")
GRID = Part("cells", _grid, (Control("delta", "Slack δ", "0.3", stops("0.2", "0.5", "0.1")),), "proof")
