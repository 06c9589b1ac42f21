"""The definitions, M, and Theorems 1 and 2."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from explorer.lessons.board import Board, covers, listed, missed_by, plane
from explorer.lessons.exhibits import setup_of
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, eps_control, whole_numbers
from explorer.lessons.prose import Words
from explorer.scenes.handles import stops
from oneexact_core.constructions.tables import exactness_gap
from oneexact_core.solvers.covering import fewest
from oneexact_core.space.exact import log, short
from oneexact_core.space.objectives import Solution
from oneexact_core.space.tolerance import Tolerance

_PLACES = (
    (10, 95),
    (18, 78),
    (27, 66),
    (35, 57),
    (44, 48),
    (51, 42),
    (66, 30),
    (82, 24),
    (40, 84),
    (62, 60),
    (74, 44),
)
POINTS = listed(dict(zip("abcdefghijk", _PLACES, strict=True)))
AXES = plane((4, 96), (18, 120))
EPS = eps_control("0.4", *stops("0.1", "1", "0.1"))


def bits(points: Sequence[Solution]) -> int:
    """The paper's M. A whole number needs no denominator."""
    values = (value for point in points for value in point.values)
    return max(v.numerator.bit_length() + (v.denominator > 1) * v.denominator.bit_length() for v in values)


def exponent(value: Fraction, step: Fraction) -> int:
    """The least k with value ≤ stepᵏ."""
    k = math.ceil(log(value) / log(step)) - 1
    while step**k < value:
        k += 1
    return k


def smallest(board: Board, eps: Fraction, ordinary: bool = False) -> list[Solution]:
    tolerance = Tolerance.of(board.table.objectives, eps)
    found = fewest(board.table, board.table, tolerance.ordinary() if ordinary else tolerance)
    assert found
    return [board.points[index] for index in found.chosen]


def _definitions(choices: Choices, words: Words) -> Exhibit:
    board, eps = Board(words, POINTS, AXES, choices), Fraction(choices["eps"])
    points, factor, one, x = board.points, 1 + eps, Fraction(1), board["d"]
    others = [y for y in points if y.values != x.values]
    front = [p for p in points if not any(covers(y, p, one) and y.values != p.values for y in points)]
    beaten, reached = ([y for y in others if covers(x, y, by)] for by in (one, factor))
    board.step("points", count=len(points))
    dominated = board.reach(x, one, "dominated"), board.dots("answer", x)
    board.step("dominates", *dominated, x="d", others=board.names(beaten))
    board.step("front", board.dots("kept", front), count=len(front))
    board.add("too-many", *dominated)
    strip = board.box("covered", (x.f1, None), (x.f2 / factor, x.f2))
    lowest = min(reached, key=lambda y: y.f2, default=x)
    claim = Claim(f"f₂(d) ≤ (1+ε)·f₂({board.name(lowest)})", x.f2, factor * lowest.f2)
    board.add("covers", strip, claim, factor=factor, others=board.names(reached))
    board.step("factors", *board.ruler(x.f1, x.f2, min(x.f2 / factor, Fraction(AXES[1].low)), factor))
    board.step("exact", *board.line(x.f1, "f₁(d)", axis=0))
    board.wipe()
    chosen, loose = smallest(board, eps), smallest(board, eps, ordinary=True)
    regions = [board.box("ordinary", (p.f1 / factor, None), (p.f2 / factor, None)) for p in loose]
    reaches = [board.reach(p, factor) for p in chosen]
    board.step("set", board.dots("kept", chosen), *reaches, chosen=board.names(chosen))
    board.step("ordinary", board.dots("kept", loose), *regions, chosen=board.names(loose))
    facts = {"Front": len(front), "Smallest one-exact set": len(chosen), "Smallest ordinary set": len(loose)}
    return board.exhibit(facts, setup_of(board.recipe, eps, "greedy"), kept="chosen")


def _size_of_numbers(choices: Choices, words: Words) -> Exhibit:
    scale = 10 ** int(choices["zeros"])
    points = listed({name: (int(f1), int(f2) * scale) for name, f1, f2 in POINTS.rows})
    m = (95 * scale).bit_length()
    top = Fraction(2**m)
    board = Board(words, points, plane((4, 96), (1 / top, top)), named=False)
    values, factor = [point.f2 for point in board.points], 1 + Fraction(choices["eps"])
    longest = max(board.points, key=lambda point: point.f2)
    board.step("bits", board.dots("answer", longest), value=longest.f2, binary=f"{int(longest.f2):b}", M=m)
    board.add("range", *board.line(top, "2ᴹ"), Claim("greatest f₂ ≤ 2ᴹ", max(values), top))
    board.add("least", *board.line(1 / top, "2⁻ᴹ"), Claim("least f₂ ≥ 2⁻ᴹ", min(values), 1 / top))
    a, b = min(combinations(board.points, 2), key=lambda pair: abs(pair[0].f2 - pair[1].f2))
    board.step(
        "apart", board.dots("answer", (a, b)), Claim("least difference ≥ 2⁻²ᴹ", abs(a.f2 - b.f2), 1 / top**2)
    )
    u = exponent(top, factor)
    upper, lower = ([Fraction(float(factor) ** (way * k)) for k in range(u + 1)] for way in (1, -1))
    board.add("steps", board.edges(upper), Claim("(1+ε)ᵘ ≥ 2ᴹ", factor**u, top), M=m, factor=factor, u=u)
    board.add("steps-down", board.edges(lower), Claim("(1+ε)⁻ᵘ ≤ 2⁻ᴹ", factor**-u, 1 / top))
    claim = Claim("u < M/ε + 1", u, m / (factor - 1) + 1)
    board.step("short", board.counting_lines([*lower[:0:-1], *upper][1:]), claim)
    return board.exhibit(
        {"Greatest value": f"{95 * scale:,}", "M": m, "Factors from 1 to 2ᴹ, u": u}, stripe="a power of 1+ε"
    )


def by_stripe(points: Sequence[Solution], height: Fraction) -> dict[int, list[Solution]]:
    """Stripe k ends at heightᵏ. The fullest comes first, and each is sorted from left to right."""
    stripes: dict[int, list[Solution]] = {}
    for point in sorted(points, key=lambda point: point.values):
        stripes.setdefault(exponent(point.f2, height), []).append(point)
    return dict(sorted(stripes.items(), key=lambda stripe: -len(stripe[1])))


def edges_in_view(height: Fraction) -> list[Fraction]:
    ends = (exponent(Fraction(end), height) for end in (AXES[1].low, AXES[1].high))
    return [height**k for k in range(next(ends) - 1, next(ends) + 1)]


def _stripes(choices: Choices, words: Words) -> Exhibit:
    board, eps, tall = Board(words, POINTS, AXES, choices), Fraction(choices["eps"]), int(choices["tall"])
    factor, m = 1 + eps, bits(board.points)
    height = factor**tall
    stripes, u = by_stripe(board.points, height), exponent(Fraction(2**m), height)
    k, inside = max(stripes.items(), key=lambda s: s[1][0].f2 / min(y.f2 for y in s[1]))
    x, y = inside[0], min(inside, key=lambda point: point.f2)
    names = {"x": board.name(x), "y": board.name(y)}
    board.hold("edges", board.edges(edges_in_view(height)))
    board.step("cut", height=height)
    board.hold("stripe", board.box("cell", f2=(height ** (k - 1), height**k)))
    board.step("one", low=height ** (k - 1), high=height**k, inside=board.names(inside))
    board.hold("kept", board.dots("kept", x))
    left = Claim("f₁({x}) ≤ f₁({y})".format(**names), x.f1, y.f1)
    board.step("leftmost", board.box("empty", (None, x.f1), (height ** (k - 1), height**k)), left, **names)
    chain = "f₂({x}) ≤ top ≤ (1+ε)·bottom ≤ (1+ε)·f₂({y})".format(**names)
    claim = Claim(chain, x.f2, height**k, factor * height ** (k - 1), factor * y.f2)
    board.step("height" if claim.holds else "too-tall", board.reach(x, factor), claim)
    chosen = [stripe[0] for stripe in stripes.values()]
    chosen.sort(key=lambda point: -point.f2)
    missed = missed_by(chosen, board.points, factor)
    board.hold("stripe")
    board.add("each", board.dots("kept", chosen), chosen=board.names(chosen))
    marks = *(board.reach(c, factor) for c in chosen), board.dots("witness", missed)
    claim = Claim("points not covered = 0", len(missed), 0)
    board.add("missed" if missed else "all", *marks, claim, missed=board.names(missed))
    if tall == 1:
        board.hold("names")
        board.step("count", board.counting(chosen), Claim("points chosen ≤ 2u", len(chosen), 2 * u), M=m, u=u)
    facts = {"M": m, "Bound 2·⌈M / log₂ height⌉": f"2·⌈{m} / log₂ {short(height)}⌉ = {2 * u}"}
    setup = setup_of(board.recipe, eps, "stripes")
    return board.exhibit(facts | {"Chosen": len(chosen)}, setup, tall > 1, kept="chosen")


def _price(choices: Choices, words: Words) -> Exhibit:
    n, eps = int(choices["n"]), Fraction(choices["eps"])
    table, factor = exactness_gap(n, eps), 1 + eps
    points = listed({table.label(i): (table.solution(i).f1, table.solution(i).f2) for i in range(n + 1)})
    board = Board(words, points, plane((1 - eps / 4, 1 + eps * 5 / 4), (1 / factor, factor ** (2 * n))))
    every, middle = board.points, (n + 1) // 2
    x, below = every[middle], every[middle - 1]
    names = {"x": board.name(x), "y": board.name(below)}
    sides = *board.line(Fraction(1), "1", axis=0), *board.line(factor, "1+ε", axis=0)
    board.step("build", *sides, count=n + 1)
    rule = board.ruler(x.f1, x.f2, below.f2, factor)
    claim = Claim("f₂({x}) = (1+ε)²·f₂({y})".format(**names), x.f2, factor**2 * below.f2)
    board.step("stairs", *rule, claim, **names)
    claim = Claim("f₂({x}) > (1+ε)·f₂({y})".format(**names), x.f2, factor * below.f2)
    board.step("down", board.reach(x, factor), *rule, claim)
    claim = Claim("f₁({y}) > f₁({x})".format(**names), below.f1, x.f1)
    board.step("up", board.reach(below, factor), claim, **names)
    needed, loose = len(smallest(board, eps)), len(smallest(board, eps, ordinary=True))
    board.step("all", board.dots("kept", every), Claim("|P*| = n+1", needed, n + 1))
    region = board.box("ordinary", (every[0].f1 / factor, None), (every[0].f2 / factor, None))
    board.hold("ordinary", region, board.dots("kept", every[0]))
    board.step("ordinary", Claim("f₁(x₀) ≤ (1+ε)·least f₁", every[0].f1, factor * every[-1].f1))
    board.hold("names", board.counting(every))
    board.step("ratio", Claim("|P*| > n·(smallest ordinary set)", needed, n * loose))
    facts = {"Smallest one-exact set": needed, "Smallest ordinary set": loose}
    return board.exhibit(facts, setup_of(board.recipe, eps, "greedy"), kept="needed")


_ZEROS = Control("zeros", "Zeros added to f₂", "0", whole_numbers(0, 6))
_TALL = Control("tall", "Stripe height, in factors of 1+ε", "1", ("1", "2", "3"))
DEFINITIONS = Part("definitions", _definitions, (EPS,), "proof")
SIZE_OF_NUMBERS = Part("m", _size_of_numbers, (_ZEROS, EPS), "proof")
STRIPES = Part("theorem-1", _stripes, (EPS, _TALL), "proof")
PRICE = Part("theorem-2", _price, (Control("n", "n", "4", whole_numbers(1, 8)), EPS), "proof")
