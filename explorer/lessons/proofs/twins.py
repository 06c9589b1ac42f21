"""Theorems 5 and 9."""

from fractions import Fraction

from explorer.games.adversary import Twins
from explorer.lessons.board import Board, listed, plane
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, whole_numbers
from explorer.lessons.proofs.dual_restrict import asking
from explorer.lessons.prose import Words
from explorer.marks.shapes import Axis, Mark, Panel
from explorer.work.recipes import Edited
from oneexact_core.checking.grading import smallest_size
from oneexact_core.constructions.tables import indistinguishable, three_objective
from oneexact_core.families.table import Table
from oneexact_core.space.subproblems import Query, Subproblem
from oneexact_core.space.tolerance import Tolerance

EPS = Fraction(1, 2)


def first_two(table: Table) -> Edited:
    return listed({table.label(i): (table.solution(i).f1, table.solution(i).f2) for i in range(len(table))})


def _sizes(twins: Twins) -> list[int]:
    return [smallest_size(t, Tolerance.of(t.objectives, EPS)) or 0 for t in (twins.first, twins.second)]


def two_instances(words: Words, digits: int = 1) -> tuple[Board, Twins]:
    twins, z = Twins(*(indistinguishable(variant, EPS, digits) for variant in (1, 2))), Fraction(10**digits)
    axes = plane(("8.5", 11), (z * Fraction(7, 10), z * Fraction(17, 10)), linear=True)
    return Board(words, first_two(twins.second), axes), twins


def _theorem_5(choices: Choices, words: Words) -> Exhibit:
    board, twins = two_instances(words, int(choices["digits"]))
    (x1, x2, x3), step, (one, two) = board.points, 1 + Fraction(choices["delta"]), _sizes(twins)
    board.hold("cloud", board.dots("terminal", (x1, x2)))
    board.hold("names", board.tag(x1), board.tag(x2))
    board.step("first", Claim("f₂(x₁) = (1+ε)·f₂(x₂)", x1.f2, (1 + EPS) * x2.f2), Z=x2.f2)
    board.add("alone", board.reach(x1, 1 + EPS), Claim("|P*| of I₁ = 1", one, 1))
    board.hold("twin", board.dots("discarded", x3), board.tag(x3))
    board.step("second", Claim("f₂(x₁) > (1+ε)·f₂(x₃)", x1.f2, (1 + EPS) * x3.f2))
    board.step(
        "needs", board.dots("kept", (x1, x2)), board.reach(x2, 1 + EPS), Claim("|P*| of I₂ = 2", two, 2)
    )
    board.step("must-tell", board.dots("kept", x1), board.dots("witness", x3))
    board.wipe()
    low = x3.f2 * Fraction(9, 10)
    board.step("low", *board.query(low, step), board.empty(None, low), Claim("S < f₂(x₃)", low, x3.f2))
    board.step(
        "high", *board.query(x1.f2, step), board.dots("answer", x1), Claim("f₁(x₁) < f₁(x₂)", x1.f1, x2.f1)
    )
    answer, told = twins.answer(asking(x3.f2, step), 2)
    assert answer
    board.add("between", *board.query(x3.f2, step))
    board.step(
        "told" if told else "middle",
        board.dots("answer", answer),
        Claim("f₂(x₂) ≤ (1+δ)·S", x2.f2, step * x3.f2),
    )
    board.step("paid" if told else "fooled", board.dots("kept", [x1] if told else (x1, x2)))
    claim = Claim("1/δ ≤ Z − 1", 1 / (step - 1), x3.f2)
    board.step("large", *board.line(x2.f2, "Z"), claim, bits=int(x2.f2).bit_length())
    facts = {
        "Smallest set of I₁": one,
        "Smallest set of I₂": two,
        "To tell them apart, δ below": twins.threshold,
    }
    legend = {"terminal": "in both", "discarded": "only in I₂", "band": "slack", "covered": "covered by x₁"}
    return board.exhibit(facts, None, step - 1 < twins.threshold, **legend)


def in_space(words: Words, n: int, digits: int = 1) -> tuple[Board, Twins]:
    """Seen from above, and beside it from the side."""
    twins, z = Twins(*(three_objective(n, variant, EPS, digits) for variant in (1, 2))), 10**digits
    top = (1 + EPS) ** (2 * n + 1)
    board = Board(words, first_two(twins.first), plane(("0.5", n + 1), ("0.6", top)))
    axes = [Axis("f₂ (log scale)", 0.6, float(top), log=True), Axis("f₃", 0.75 * z, 1.6 * z)]
    board.side = Panel(axes)
    shared = range(n + 1)
    board.beside("points", from_the_side(twins, "terminal", shared), from_the_side(twins, "name", shared))
    board.beside("reach", Mark("box", "covered", [(float(1 / (1 + EPS)), z), (None, None)]))
    board.hold("cloud", board.dots("terminal", board.points))
    return board, twins


def from_the_side(twins: Twins, style: str, indices: range) -> Mark:
    places = [[float(value) for value in twins.second.solution(index).values[1:]] for index in indices]
    return Mark("text" if style == "name" else "points", style, places, [*map(twins.second.label, indices)])


def _theorem_9(choices: Choices, words: Words) -> Exhibit:
    n, step, factor = int(choices["n"]), 1 + Fraction(choices["delta"]), 1 + EPS
    board, twins = in_space(words, n, int(choices["digits"]))
    (x0, x1, x2), (one, many), twin = map(twins.first.solution, range(3)), _sizes(twins), twins.extra
    z, hidden = x1.values[2], range(n + 1, 2 * n + 1)
    floor = board.reach(x0, factor), Mark("box", "covered", [(float(1 / factor), float(z)), (None, None)])
    board.beside("reach")
    board.step("first", n=n, Z=z)
    stairs = (board.reach(point, factor) for point in board.points[1:])
    claims = Claim("f₂(x₂) > (1+ε)·f₂(x₁)", x2.f2, factor * x1.f2), Claim("f₁(x₁) > f₁(x₂)", x1.f1, x2.f1)
    board.step("apart", *stairs, *claims)
    board.beside("reach", floor[1])
    board.step("alone", floor[0], Claim("f₃(x₀) = (1+ε)·Z", x0.values[2], factor * z))
    board.beside("twins", from_the_side(twins, "discarded", hidden))
    board.hold("twins", board.dots("discarded", board.points[1:]))
    board.step("second", Claim("f₃(x₀) > (1+ε)·(Z − 1)", x0.values[2], factor * twin.values[2]))
    board.step("needs", board.dots("kept", board.points), Claim("|P*| of I₂ = n+1", many, n + 1))
    told = twins.answer(Query(Subproblem.DUAL_RESTRICT, twin.values[1:], step - 1), 2)[1]
    budget = float(twin.values[2])
    band = Mark("box", "band", [(None, budget), (None, budget * float(step))])
    board.beside("query", band, Mark("segments", "query", [(None, budget), (None, budget)]))
    board.step("told" if told else "query", Claim("Z ≤ (1+δ)·(Z − 1)", z, step * twin.values[2]))
    if not told:
        board.beside("answer", from_the_side(twins, "answer", range(1, n + 1)))
        board.step("never", board.dots("answer", board.points[1:]))
        board.beside("answer")
    claim = Claim("|P*| of I₂ > n·|P*| of I₁", many, n * one)
    board.add(
        "paid" if told else "fooled", board.dots("kept", board.points[:1] if told else board.points), claim
    )
    ends = [(None, float(z))] * 2
    board.beside("z", Mark("segments", "budget", ends), Mark("text", "flag", ends[:1], ["Z"]))
    board.step("large", Claim("1/δ ≤ Z − 1", 1 / (step - 1), z - 1))
    facts = {
        "Smallest set of I₁": one,
        "Smallest set of I₂": many,
        "To tell them apart, δ below": twins.threshold,
    }
    legend = {"terminal": "in both", "discarded": "twins, only in I₂", "band": "slack"}
    return board.exhibit(facts, None, step - 1 < twins.threshold, **legend)


_ZEROS = Control("digits", "Zeros in the large value Z", "1", ("1", "2", "3"))
_SLACK = Control(
    "delta", "Slack δ", "0.15", ("0.001", "0.005", "0.01", "0.02", "0.05", "0.1", "0.12", "0.15")
)
_N = Control("n", "n", "4", whole_numbers(2, 6))
THEOREM_5 = Part("theorem-5", _theorem_5, (_ZEROS, _SLACK), "proof")
THEOREM_9 = Part("theorem-9", _theorem_9, (_N, _ZEROS, _SLACK), "proof")
