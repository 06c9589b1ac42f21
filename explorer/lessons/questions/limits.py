"""The lessons on what cannot be done: 8 to 11."""

from fractions import Fraction

from explorer.lessons.lesson import Choices, Claim, Exhibit
from explorer.lessons.proofs.existence import smallest
from explorer.lessons.proofs.partition import shop_board, shop_for, show_reach, show_schedule
from explorer.lessons.proofs.programmes import chain_board
from explorer.lessons.proofs.twins import EPS, from_the_side, in_space, two_instances
from explorer.lessons.prose import Words

_FACTOR = 1 + EPS


def way_out(choices: Choices, words: Words) -> Exhibit:
    board, _ = two_instances(words)
    (x1, x2, x3), step = board.points, Fraction(23, 20)
    board.hold("cloud", board.dots("terminal", (x1, x2)), board.dots("discarded", x3))
    board.step("ask")
    claim = Claim("f₂(x₁) > (1+ε)·f₂(x₃)", x1.f2, _FACTOR * x3.f2)
    board.step("first", board.reach(x1, _FACTOR), board.dots("kept", x1), board.dots("witness", x3), claim)
    claim = Claim("f₁(x₂) > f₁(x₁)", x2.f1, x1.f1)
    board.step("second", board.reach(x2, _FACTOR), board.dots("kept", x2), board.dots("witness", x1), claim)
    claim = Claim("f₂(x₂) ≤ (1+δ)·f₂(x₃)", x2.f2, step * x3.f2)
    board.step("more", *board.query(x3.f2, step), board.dots("answer", x2), claim)
    fine = Fraction(21, 20)
    claim = Claim("f₂(x₂) > (1+δ)·S", x2.f2, fine * x3.f2)
    board.step("finer", *board.query(x3.f2, fine), board.dots("answer", x3), claim)
    return board.question(terminal="in both", discarded="only in I₂", band="slack")


def factor_two_and_partition(choices: Choices, words: Words) -> Exhibit:
    shop = shop_for((2, 3, 4), Fraction(3, 10))
    board, even = shop_board(words, shop), shop.fastest(False)
    cheapest, second = board["s̄"], min(board.points, key=lambda point: (point.f2, point.f1))
    show_schedule(board, shop, shop.cheapest)
    show_reach(board, shop)
    board.step("ask")
    claim = Claim("least makespan ≥ R", second.f2, shop.reach)
    show_schedule(board, shop, even)
    board.hold("kept", board.dots("kept", (cheapest, second)))
    board.step("halved", claim)
    show_schedule(board, shop, shop.cheapest)
    best = len(smallest(board, shop.eps))
    board.step("needless", board.dots("discarded", second), Claim("2 ≤ 2·|P*|", 2, 2 * best))
    board.step("nothing", Claim("2 ≤ 2·|P*|", 2, 2 * best))
    return board.question(covered="covered by s̄", seen="schedule", discarded="")


def one_twin_for_all(choices: Choices, words: Words) -> Exhibit:
    board, twins = in_space(words, 3)
    x0, x1, x2, x3 = board.points
    board.beside("twins", from_the_side(twins, "discarded", range(4, 7)))
    board.step("ask")
    claim = Claim("f₂(x₃) > (1+ε)·f₂(x₂)", x3.f2, _FACTOR * x2.f2)
    board.step(
        "leftmost",
        board.reach(x3, _FACTOR),
        board.dots("kept", (x0, x3)),
        board.dots("witness", (x1, x2)),
        claim,
    )
    claim = Claim("f₁(x₁) > f₁(x₂)", x1.f1, x2.f1)
    board.step(
        "lowest",
        board.reach(x1, _FACTOR),
        board.dots("kept", (x0, x1)),
        board.dots("witness", (x2, x3)),
        claim,
    )
    board.step("all", *(board.reach(x, _FACTOR) for x in (x1, x2, x3)), board.dots("kept", board.points))
    return board.question(terminal="in both", discarded="twins", witness="its twin is not covered")


def second_exact_objective(choices: Choices, words: Words) -> Exhibit:
    board, _ = chain_board(words, 4)
    points, one = sorted(board.points, key=lambda point: point.f1), Fraction(1)
    board.hold("cloud", board.dots("seen", points))
    board.step("ask")
    for key, chosen in (("stripes", smallest(board, EPS)), ("half", points[::2])):
        missed = [point for point in points if point not in chosen]
        regions = (board.reach(point, one, "dominated") for point in chosen)
        claim = Claim("paths left out > 0", len(missed), 0)
        board.step(key, *regions, board.dots("kept", chosen), board.dots("witness", missed), claim)
    board.step("all", board.dots("kept", points))
    return board.question(seen="path", kept="chosen")
