"""Algorithm 2 with a δ of the viewer's choice, on the instance that is worst for it."""

from dataclasses import dataclass
from fractions import Fraction

from explorer.lessons.board import Board, covers, listed, plane
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part
from explorer.lessons.proofs.existence import smallest
from explorer.lessons.prose import Words
from oneexact_core.algorithms.adaptive import adaptive
from oneexact_core.oracles.access import Access
from oneexact_core.oracles.policies import legal_answers, oracles_by
from oneexact_core.space.events import kept_after
from oneexact_core.space.exact import log
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet
from oneexact_core.space.subproblems import Query
from oneexact_core.space.tolerance import Leeway, Tolerance

_FACTOR, _TOP = Fraction(11, 10) ** 4, Fraction(100)
# How far x′ lies above the probe's budget.
_HAIR = Fraction(1002, 1000)


@dataclass(frozen=True)
class _WithSlack(Leeway):
    """Hands the real algorithm another δ where it asks for the fourth root."""

    slack: Fraction = Fraction(0)

    def root(self, degree: int, above: bool = False) -> Leeway:
        return Leeway(self.objective, self.slack)


def _secretive(table: PointSet, query: Query) -> Solution | None:
    """The highest right answer, but x′ only if nothing else is right."""
    legal, may_refuse = legal_answers(table, query)
    others = [table.solution(index) for index in legal if table.label(index) != "x′"]
    if others or may_refuse:
        return max(others, key=lambda point: point.f2, default=None)
    return table.solution(legal[0])


def _kept(board: Board, step: Fraction) -> list[Solution]:
    table = board.table
    leeway = _WithSlack(table.objectives[1], _FACTOR - 1, slack=step - 1)
    access = Access(table, oracles_by(_secretive, table, "an oracle that hides x′"))
    return kept_after(adaptive(access, Tolerance.of(table.objectives, _FACTOR - 1, [leeway])))


def _four_factors(choices: Choices, words: Words) -> Exhibit:
    step = 1 + Fraction(choices["delta"])
    still_covers, drop = step**2 <= _FACTOR, step / _FACTOR
    points = {"x₁": (Fraction(25), _TOP), "x′": (Fraction(25), _HAIR * _TOP / step**2)}
    if still_covers:
        points |= {"x₂": (Fraction(45), _TOP * drop), "x₃": (Fraction(65), _TOP * drop**2)}
    board = Board(words, listed(points), plane((5, 90), (45, 104)))
    x1, rival, kept, best = board["x₁"], board["x′"], _kept(board, step), smallest(board, _FACTOR - 1)
    depth, blind = log(_FACTOR) / log(step), _TOP / step**2
    ticks = board.edges(_TOP / step**k for k in range(16))
    board.hold("ruler", ticks, *board.ruler(x1.f1, _TOP, Fraction(45), step))
    board.step("ruler", board.reach(x1, _FACTOR), depth=round(depth, 2))
    board.hold("empty", board.empty(x1.f1, blind))
    board.step("probe", *board.query(blind, Fraction(1), "the probe"))
    board.add("hidden", board.dots("answer", rival), Claim("f₂(x′) > f₂(x₁)/(1+δ)²", rival.f2, blind))
    if still_covers:
        x2, x3 = board["x₂"], board["x₃"]
        board.step("third", *board.query(x1.f2 / _FACTOR, step, "f₂(x₁)/(1+ε)"), board.dots("kept", (x1, x2)))
        board.hold("kept", board.dots("kept", kept))
        board.step("fourth", *board.query(x2.f2 / _FACTOR, step, "f₂(x₂)/(1+ε)"))
        board.hold("reach", board.reach(rival, _FACTOR))
        board.step("reach", down=round(depth + 2, 2))
        board.add(
            "balance",
            *board.line(x3.f2, "f₂(x₃)"),
            Claim("(1+δ)⁴ ≤ 1+ε", step**4, _FACTOR),
            third=round(2 * depth - 2, 2),
        )
        claim = Claim("|P| ≤ 2·|P*|", len(kept), 2 * len(best))
        verdict = "fails" if covers(rival, x3, _FACTOR) else "holds"
        board.step(verdict, board.dots("legal", best), claim, kept=len(kept))
    else:
        board.hold("kept", board.dots("kept", kept), board.reach(x1, _FACTOR))
        board.step("kept")
        board.hold("empty", board.empty(None, blind))
        board.step("too-deep", Claim("(1+δ)² ≤ 1+ε", step**2, _FACTOR))
        board.step(
            "uncovered",
            board.dots("witness", rival),
            Claim("f₂(x₁) ≤ (1+ε)·f₂(x′)", x1.f2, _FACTOR * rival.f2),
        )
    facts = {"1+ε in factors of 1+δ": f"{depth:.3g}", "Kept, |P|": len(kept), "|P*|": len(best)}
    return board.exhibit(facts, None, step**4 > _FACTOR, band="slack", stripe="factors of 1+δ", legal="in P*")


_SLACKS = ("0.06", "0.08", "0.1", "0.11", "0.12", "0.15", "0.2", "0.25", "0.3")
PART = Part("four-factors", _four_factors, (Control("delta", "Slack δ", "0.1", _SLACKS),), "proof")
