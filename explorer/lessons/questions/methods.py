"""The lessons on algorithms and oracles: 6, 7, and 12 to 14."""

from fractions import Fraction

from explorer.lessons.board import Board, covers, listed, plane
from explorer.lessons.lesson import Choices, Claim, Exhibit
from explorer.lessons.proofs.existence import smallest
from explorer.lessons.proofs.programmes import SIZES, curve, totals_board
from explorer.lessons.prose import Words

_STEP = Fraction(11, 10)
_FACTOR = _STEP**4


def without_probes(choices: Choices, words: Words) -> Exhibit:
    tower = {name: (40, round(100 / _STEP ** (4 * place))) for place, name in enumerate("abcd")}
    board = Board(words, listed(tower), plane((10, 90), (20, 110)))
    points, foot = board.points, board["d"]
    board.step("ask")
    board.hold("kept", board.dots("kept", points))
    missed = sum(not any(covers(x, y, _FACTOR) for x in points) for y in points)
    board.step(
        "covering", *(board.reach(x, _FACTOR) for x in points), Claim("points not covered = 0", missed, 0)
    )
    rules = board.ruler(foot.f1, points[0].f2, foot.f2, _STEP)
    board.step("spacing", *rules, Claim("f₂(a) ≥ (1+δ)³·f₂(b)", points[0].f2, _STEP**3 * points[1].f2))
    claim = Claim("kept > 2·|P*|", len(points), 2 * len(smallest(board, _FACTOR - 1)))
    board.step("size", board.reach(foot, _FACTOR), board.dots("answer", foot), claim)
    return board.question()


def five_kept(choices: Choices, words: Words) -> Exhibit:
    kept = {f"x{'₁₂₃₄₅'[i]}": (20 + 15 * i, 100 / _STEP ** (3 * i)) for i in range(5)}
    rivals = {"u": (20, 100 / _STEP), "v": (50, 100 / _STEP**7)}
    board = Board(words, listed(kept | rivals), plane((10, 95), (24, 110)), named=False)
    (*five, u, v), x1, x3 = board.points, board["x₁"], board["x₃"]
    board.hold("cloud", board.dots("kept", five), *map(board.tag, five))
    board.step("ask")
    reaches = board.reach(u, _FACTOR), board.reach(v, _FACTOR), board.dots("answer", (u, v, five[-1]))
    board.step("five", *reaches, Claim("|P*| < 5", len(smallest(board, _FACTOR - 1)), 5))
    board.hold("empty", *(board.empty(x.f1, x.f2 / _STEP**2) for x in five))
    claim = Claim("f₂(x₁)/(1+δ)²/(1+ε) ≥ f₂(x₃)", x1.f2 / _STEP**2 / _FACTOR, x3.f2)
    board.step("two", *board.ruler(x1.f1, x1.f2, x3.f2, _STEP), *board.line(x3.f2, ""), claim)
    board.step(
        "three", board.dots("legal", five[::2]), Claim("⌈5/2⌉ = |P*|", 3, len(smallest(board, _FACTOR - 1)))
    )
    return board.question(legal="witness")


def which_witnesses(choices: Choices, words: Words) -> Exhibit:
    points = {"a": (15, 100), "b": (35, 72), "c": (55, 52), "d": (75, 38)}
    board, factor = Board(words, listed(points), plane((5, 95), (24, 115))), Fraction(3, 2)
    a, b, c, d = board.points
    board.step("ask")
    for key, x, y in (("ab", a, b), ("bc", b, c)):
        claim = Claim(f"f₂({board.name(x)}) ≤ (1+ε)·f₂({board.name(y)})", x.f2, factor * y.f2)
        board.step(key, board.dots("legal", (x, y)), board.reach(x, factor), claim)
    homes = (board.box("interval", (x.f1, w.f1), (None, factor * w.f2)) for x, w in ((a, b), (c, d)))
    board.step("bd", board.dots("legal", (b, d)), *homes, Claim("f₂(b) > (1+ε)·f₂(d)", b.f2, factor * d.f2))
    return board.question(legal="witness", interval="where its cover must lie")


def what_a_miss_proves(choices: Choices, words: Words) -> Exhibit:
    points = listed({"y": (30, 66), "u": (45, 56), "v": (70, 40)})
    board, budget, step = (
        Board(words, points, plane((10, 90), (28, 90)), named=False),
        Fraction(50),
        Fraction(6, 5),
    )
    y, u, v = board.points
    board.hold("cloud", board.dots("answer", y), board.tag(y))
    board.hold("query", *board.query(budget, step), *board.line(Fraction(55), "B", axis=0))
    board.step("ask")
    board.step("no", board.dots("witness", v), board.tag(v), Claim("f₁(v) > B", v.f1, 55))
    board.step(
        "band", board.dots("witness", u), board.tag(u), Claim("f₂(y) ≤ (1+δ)·f₂(u)", y.f2, step * u.f2)
    )
    board.step("right", board.empty(Fraction(55), budget), Claim("f₂(y)/(1+δ) > S", y.f2 / step, budget))
    return board.question(band="slack", witness="could exist")


def which_way_to_round(choices: Choices, words: Words) -> Exhibit:
    budget, delta = Fraction(105), Fraction(1, 4)
    unit = delta * budget / len(SIZES)
    board, down = totals_board(words, unit)
    up = [total + k * unit for k, total in enumerate(down, 1)]
    board.hold("query", *board.query(budget, 1 + delta))
    board.step("ask", total=board.points[-1].f2, unit=unit)
    claim = Claim("true ≤ S < rounded up", board.points[-1].f2, budget, up[-1])
    for key in ("up", "either"):
        board.step(key, *curve("rounded", up), claim)
    board.step("down", *curve("rounded", down), Claim("rounded down ≤ true", down[-1], board.points[-1].f2))
    return board.question(band="slack", exact="true total", rounded="rounded total")


def how_large_a_unit(choices: Choices, words: Words) -> Exhibit:
    budget, delta = Fraction(60), Fraction(1, 4)
    board, fine = totals_board(words, delta * budget / len(SIZES))
    total = board.points[-1].f2
    board.hold("query", *board.query(budget, 1 + delta))
    board.step("ask", total=total)
    for key, unit in (("slack", delta * budget), ("share", budget / 3)):
        rounded = totals_board(words, unit)[1]
        claim = Claim("rounded ≤ S < (1+δ)·S < true", rounded[-1], budget, (1 + delta) * budget, total)
        board.step(key, *curve("rounded", rounded), claim, unit=unit)
    board.step(
        "fine", *curve("rounded", fine), Claim("true − rounded < δ·S", total - fine[-1], delta * budget)
    )
    return board.question(band="slack", exact="true total", rounded="rounded total")
