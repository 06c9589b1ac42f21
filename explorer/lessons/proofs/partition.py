"""Theorem 6, and what each of its three inequalities is for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from explorer.lessons.board import Board, listed, plane
from explorer.lessons.hardness import EPS, NUMBERS, typed_numbers
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, eps_control
from explorer.lessons.proofs.existence import smallest
from explorer.lessons.prose import Words
from explorer.marks.shapes import Axis, Mark, Panel
from oneexact_core.constructions.partition import reduce_partition

# The machine of each job, 0 or 1. The two long jobs come first.
Schedule = tuple[int, ...]


@dataclass(frozen=True)
class Shop:
    """The reduction's instance, for any length K of the long jobs."""

    numbers: Sequence[int]
    long: int
    eps: Fraction

    def times(self, schedule: Schedule, machine: int) -> list[int]:
        return [
            t for t, on in zip((self.long, self.long, *self.numbers), schedule, strict=True) if on == machine
        ]

    def values(self, schedule: Schedule) -> tuple[int, int]:
        paid = sum(number for number, on in zip(self.numbers, schedule[2:], strict=True) if not on)
        return paid + 3 + schedule[0] - schedule[1], max(sum(self.times(schedule, m)) for m in (0, 1))

    @cached_property
    def schedules(self) -> list[Schedule]:
        """From the fastest to the slowest."""
        return sorted(product((0, 1), repeat=len(self.numbers) + 2), key=lambda s: self.values(s)[::-1])

    @property
    def cheapest(self) -> Schedule:
        return (0, *[1] * (len(self.numbers) + 1))

    @property
    def reach(self) -> Fraction:
        return (self.long + sum(self.numbers)) / (1 + self.eps)

    @property
    def even(self) -> Fraction:
        return self.long + Fraction(sum(self.numbers), 2)

    def fastest(self, together: bool) -> Schedule:
        return next(s for s in self.schedules if (s[0] == s[1]) == together)

    def inequalities(self) -> list[Claim]:
        return [
            Claim("(1) R > K + A/2", self.reach, self.even),
            Claim("(2) R ≤ K + A/2 + 1", self.reach, self.even + 1),
            Claim("(3) R ≤ 2K", self.reach, 2 * self.long),
        ]

    def why_long(self) -> Claim:
        """From (2) to K > A/2 + 1, which gives (3)."""
        half, room = Fraction(sum(self.numbers), 2), 1 - 2 * self.eps
        terms = self.eps * (self.long - half - 1), room * half - 1 - 2 * self.eps, room, 0
        return Claim("ε·(K − A/2 − 1) ≥ (1−2ε)·A/2 − 1 − 2ε ≥ 1 − 2ε > 0", *terms)


def shop_board(words: Words, shop: Shop) -> Board:
    total = sum(shop.numbers)
    top = Fraction(shop.values(shop.cheapest)[1] + total // 8 + 1)
    values = dict.fromkeys(map(shop.values, (shop.cheapest, *shop.schedules)))
    points = {f"schedule {number}" if number else "s̄": each for number, each in enumerate(values)}
    across, up = plane((0, total + 5), (min(shop.even, shop.reach) - 2, top), linear=True)
    across.title, up.title = "f₁: cost (exact)", "f₂: makespan"
    board = Board(words, listed(points), [across, up], named=False)
    board.hold("names", board.tag(board["s̄"]))
    longest = max(top, Fraction(shop.values(shop.fastest(True))[1]))
    machines = Axis("", -1.6, 0.6, ticks=[(0, "machine 1"), (-1, "machine 2")])
    board.side = Panel([Axis("time", 0, float(longest)), machines])
    return board


def _bars(shop: Shop, schedule: Schedule, with_long: bool = True) -> list[Mark]:
    marks = []
    for machine in (0, 1):
        start, longs = 0, schedule[:2].count(machine)
        for place, time in enumerate(shop.times(schedule, machine)):
            if with_long or place >= longs:
                corners = [(start, -machine - 0.35), (start + time, -machine + 0.35)]
                marks.append(Mark("box", "tone1" if place < longs else "tone0", corners))
                marks.append(
                    Mark(
                        "text", "label", [(start + time / 2, -machine)], ["K" if place < longs else str(time)]
                    )
                )
                start += time
    return marks


def _deadline(time: Fraction, label: str) -> list[Mark]:
    ends = [(float(time), None)] * 2
    return [Mark("segments", "budget", ends), Mark("text", "flag", ends[:1], [label])]


def show_schedule(board: Board, shop: Shop, schedule: Schedule) -> None:
    board.beside("schedule", *_bars(shop, schedule))
    board.hold("schedule", Mark("points", "answer", [shop.values(schedule)]))


def show_reach(board: Board, shop: Shop) -> None:
    board.hold("reach", board.reach(board["s̄"], 1 + shop.eps), *board.line(shop.reach, "R"))
    board.beside("reach", *_deadline(shop.reach, "R"))


def _construction(board: Board, shop: Shop, numbers: dict[str, object]) -> None:
    board.wipe("cloud", "names")
    board.beside("schedule", *_bars(shop, shop.cheapest, with_long=False))
    board.step("jobs", **numbers)
    board.beside("schedule", *_bars(shop, (0, 1, 0, *shop.cheapest[3:]), with_long=False))
    board.step("costs", first=shop.numbers[0])
    board.beside("schedule", *_bars(shop, shop.cheapest))
    board.step("long-jobs")
    board.hold("cloud", board.dots("seen", board.points))
    board.step("schedules")
    show_schedule(board, shop, shop.cheapest)
    board.hold("names", board.tag(board["s̄"]))
    board.step("cheapest", Claim("cost of s̄ < any other cost", *sorted(p.f1 for p in board.points)[:2]))
    show_reach(board, shop)
    board.step("reach", R=shop.reach)


def _choice_of_k(board: Board, shop: Shop) -> None:
    board.add("aim", board.box("interval", f2=(shop.even, shop.even + 1)))
    shorter = Shop(shop.numbers, shop.long - 1, shop.eps)
    claim = Claim("K + A/2 < R ≤ K + A/2 + 1", shop.even, shop.reach, shop.even + 1)
    board.step("window", *board.line(shorter.reach + 1, "", "stretched"), claim)
    board.beside("length", *_deadline(shop.even + 1 - shop.long, "A/2 + 1"))
    board.step("long", shop.why_long())
    board.beside("length", *_deadline(Fraction(2 * shop.long), "2K"))
    board.step("twice", Claim("(3) R ≤ K + A/2 + 1 < 2K", shop.reach, shop.even + 1, 2 * shop.long))


def _cases(board: Board, shop: Shop) -> None:
    first, second, _ = shop.inequalities()
    together = shop.fastest(True)
    show_schedule(board, shop, together)
    board.step(
        "together", Claim("R ≤ 2K ≤ its makespan", shop.reach, 2 * shop.long, shop.values(together)[1])
    )
    board.beside("length")
    show_schedule(
        board, shop, next(s for s in shop.schedules if s[0] != s[1] and shop.values(s)[1] > shop.even)
    )
    board.step("uneven", second)
    show_schedule(board, shop, shop.fastest(False))
    board.hold("schedule")
    board.step("even", *board.line(shop.even, "", "stretched"), first)
    board.wipe()


def _argument(words: Words, shop: Shop, dropped: int = 0) -> Exhibit:
    board, apart, total = shop_board(words, shop), shop.fastest(False), sum(shop.numbers)
    halved, best = shop.values(apart)[1] == shop.even, smallest(board, shop.eps)
    numbers: dict[str, object] = {
        "numbers": ", ".join(map(str, shop.numbers)),
        "A": total,
        "K": shop.long,
        "eps": shop.eps,
    }
    if dropped:
        show_schedule(board, shop, shop.cheapest)
        board.step("numbers" if halved else "no-numbers", **numbers)
        show_reach(board, shop)
        board.step(f"choose-{dropped}", shop.inequalities()[dropped - 1])
        culprit = shop.fastest(True) if dropped == 3 else apart
        show_schedule(board, shop, culprit)
        claim = Claim(
            "its makespan ≥ R" if halved else "its makespan < R", shop.values(culprit)[1], shop.reach
        )
        board.step(f"fails-{dropped}", claim)
    else:
        _construction(board, shop, numbers)
        _choice_of_k(board, shop)
        _cases(board, shop)
    escaped = [point for point in board.points if point.f2 < shop.reach]
    verdict = Claim("|P*| ≥ 2", len(best), 2) if halved else Claim("|P*| = 1", len(best), 1)
    board.hold("schedule")
    board.add("yes" if halved else "no", board.dots("witness", escaped), board.dots("kept", best), verdict)
    if not dropped:
        board.hold("names")
        board.step("hard", board.counting(best))
    facts = {
        "A": total,
        "K": shop.long,
        "Can be halved": "yes" if halved else "no",
        "Smallest set": len(best),
    }
    legend = {
        "covered": "covered by s̄",
        "seen": "schedule",
        "kept": "smallest set",
        "interval": "where R must lie",
    }
    return board.exhibit(facts, None, bool(dropped), **legend)


def shop_for(numbers: Sequence[int], eps: Fraction) -> Shop:
    reduction = reduce_partition(numbers, eps)
    return Shop([reduction.scale * number for number in numbers], reduction.long_job, eps)


def _proof(choices: Choices, words: Words) -> Exhibit:
    return _argument(words, shop_for(typed_numbers(choices["numbers"]), Fraction(choices["eps"])))


def _without(choices: Choices, words: Words) -> Exhibit:
    """K breaks the one inequality and keeps the others. (1) holds below `limit`, and (3) from A/(1+2ε) on."""
    dropped = int(choices["drop"].strip("()"))
    numbers = (3, 1, 4, 2, 2) if dropped == 1 else (4, 6, 8)
    eps, total = Fraction("0.6" if dropped == 3 else "0.3"), sum(numbers)
    limit = math.ceil((1 - eps) / (2 * eps) * total)
    long = (limit + 2, math.ceil(total / (1 + 2 * eps)), limit - 1)[dropped - 1]
    return _argument(words, Shop(numbers, long, eps), dropped)


THEOREM_6 = Part("theorem-6", _proof, (NUMBERS, eps_control("0.3", *EPS.options[2:])), "proof")
_DROP = Control("drop", "Drop inequality", "(1)", ("(1)", "(2)", "(3)"), "radio")
WITHOUT_ONE = Part("drop", _without, (_DROP,), "proof")
