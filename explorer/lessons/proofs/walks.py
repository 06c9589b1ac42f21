"""The core's algorithms at work on a board's points, for the proofs about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from explorer.lessons.board import Board, covers, listed, missed_by, plane
from explorer.lessons.exhibits import setup_of
from explorer.lessons.lesson import Choices, Claim, Control
from explorer.lessons.prose import Words
from explorer.work.recipes import Setup
from oneexact_core.oracles.access import Access
from oneexact_core.runs.answering import CHOICES
from oneexact_core.space.events import Answer, Event, kept_after
from oneexact_core.space.objectives import Solution
from oneexact_core.space.subproblems import Call
from oneexact_core.space.tolerance import Tolerance

_ACROSS = (12, 12, 20, 27, 36, 36, 46, 55, 64, 64, 76, 86, 52, 74)
_UP = (140, 116, 104, 86, 76, 62, 55, 45, 39, 32, 27, 21, 100, 62)
_POINTS = listed(dict(zip("abcdefghijkqrt", zip(_ACROSS, _UP, strict=True), strict=True)))
_AXES = plane((2, 98), (15, 160))
_ORACLES = {"Uses all its slack": "stretch", "Worst right answer": "worst", "Exact optimum": "own"}

SLACK = Control("delta", "Slack δ", "0.12", ("0.08", "0.1", "0.12", "0.15"))
ORACLE = Control("oracle", "The oracle", next(iter(_ORACLES)), tuple(_ORACLES), "radio")


@dataclass(frozen=True)
class Walk:
    """`step` is 1+δ and `factor` is 1+ε."""

    board: Board
    step: Fraction
    factor: Fraction
    events: list[Event]
    setup: Setup

    @classmethod
    def of(
        cls,
        algorithm: Callable[[Access, Tolerance], Iterator[Event]],
        power: int,
        choices: Choices,
        words: Words,
        oracle: str = "own",
    ) -> "Walk":
        """1+ε is this power of 1+δ, so that both are exact."""
        board = Board(words, _POINTS, _AXES, choices)
        step = 1 + Fraction(choices.get("delta" if power > 1 else "eps", ""))
        oracle, eps = _ORACLES[choices["oracle"]] if power > 1 else oracle, step**power - 1
        access = Access(board.table, CHOICES[oracle].build(board.table, 0))
        events = list(algorithm(access, Tolerance.of(board.table.objectives, eps)))
        return cls(board, step, 1 + eps, events, setup_of(board.recipe, eps, algorithm.__name__, oracle))

    @property
    def calls(self) -> list[Call]:
        return [event.call for event in self.events if isinstance(event, Answer)]

    @property
    def kept(self) -> list[Solution]:
        return kept_after(self.events)

    def show(self, kept: list[Solution]) -> None:
        self.board.hold(
            "kept", self.board.dots("kept", kept), *(self.board.reach(x, self.factor) for x in kept)
        )

    def all_covered(self, kept: list[Solution], above: Fraction = Fraction(0)) -> Claim:
        wanted = [y for y in self.board.points if y.f2 >= above]
        missed = len(missed_by(kept, wanted, self.factor))
        return Claim(f"points not covered{' down to there' * bool(above)} = 0", missed, 0)

    def most_covered(self, among: list[Solution]) -> int:
        """By any one solution."""
        return max(sum(covers(x, y, self.factor) for y in among) for x in self.board.points)
