"""Remark 1, and the rounding that makes DualRestrict polynomial."""

from fractions import Fraction
from itertools import accumulate

from explorer.lessons.board import Board, covers, listed, plane
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, whole_numbers
from explorer.lessons.proofs.existence import EPS, smallest
from explorer.lessons.prose import Words
from explorer.marks.shapes import Axis, Mark, Panel
from oneexact_core.families.path.generators import doubling_chain

SIZES = (17, 29, 14, 23, 19)


def chain_board(words: Words, n: int) -> tuple[Board, list[list[tuple[int, int]]]]:
    """The values of all paths, and those after each link."""
    costs, stages = doubling_chain(n).graph.costs, [[(0, 0)]]
    for link in range(n):
        edges = [(int(costs[0][edge]), int(costs[1][edge])) for edge in (2 * link, 2 * link + 1)]
        stages.append([(f1 + a, f2 + b) for f1, f2 in stages[-1] for a, b in edges])
    points = listed({f"path {number}": values for number, values in enumerate(stages[-1], 1)})
    return Board(words, points, plane((0, 2**n + n), (0, 2**n + n), linear=True), named=False), stages[1:]


def _draw_link(board: Board, link: int) -> None:
    """The chain runs downwards, and each of a link's two edges bends out to its costs."""
    extra, bends = 1 + 2 ** (link - 1), [(-1.0, 0.5 - link), (1.0, 0.5 - link)]
    nodes = [(0.0, 1.0 - link), (0.0, 0.0 - link)]
    board.beside(
        f"link {link}",
        Mark("segments", "solution", [end for bend in bends for node in nodes for end in (node, bend)]),
        Mark("points", "terminal", nodes),
        Mark("text", "name", [(2.6 * x - 0.8, y) for x, y in bends], [f"({extra}, 1)", f"(1, {extra})"]),
    )


def _remark(choices: Choices, words: Words) -> Exhibit:
    n, eps = int(choices["n"]), Fraction(choices["eps"])
    board, stages = chain_board(words, n)
    board.hold("cloud")
    axes = [Axis(low=-4, high=4, hidden=True), Axis(low=-n, high=0, hidden=True)]
    board.side = Panel(axes, [], "The chain, and each edge's (f₁, f₂)")
    for link, stage in enumerate(stages, 1):
        _draw_link(board, link)
        claim = Claim("different values = 2 to the number of links", len(set(stage)), 2**link)
        board.step(
            "link" if link > 1 else "first",
            Mark("points", "seen", stage),
            claim,
            link=link,
            extra=2 ** (link - 1),
        )
    points, one = board.points, Fraction(1)
    board.hold("cloud", board.dots("seen", points))
    totals, x = (
        [point.f1 + point.f2 for point in points],
        sorted(points, key=lambda p: p.f1)[len(points) // 2],
    )
    board.step(
        "line",
        board.reach(x, one, "dominated"),
        Claim("least f₁ + f₂ = greatest f₁ + f₂", min(totals), max(totals)),
    )
    needed = sum(not any(covers(y, p, one) for y in points if y != p) for p in points)
    board.step("all", board.dots("kept", points), Claim("points needed = 2ⁿ", needed, 2**n))
    chosen = smallest(board, eps)
    board.step(
        "one", board.dots("kept", chosen), *(board.reach(p, 1 + eps) for p in chosen), count=len(chosen)
    )
    return board.exhibit(
        {"Exact in both": needed, "One-exact": len(chosen)}, seen="path", kept="needed", terminal=""
    )


def totals_board(
    words: Words, unit: Fraction, sizes: tuple[int, ...] = SIZES
) -> tuple[Board, list[Fraction]]:
    """A running total, and the same with each number rounded down to the unit."""
    across, up = plane(("0.5", len(sizes) + 1), (0, 135), linear=True)
    across.title, up.title = "numbers added", "total"
    across.ticks = [(k, str(k)) for k in range(1, len(sizes) + 1)]
    points = listed({f"after {k}": (k, total) for k, total in enumerate(accumulate(sizes), 1)})
    board = Board(words, points, [across, up], named=False)
    board.hold("cloud", *curve("exact", [point.f2 for point in board.points]))
    return board, list(accumulate(size // unit * unit for size in sizes))


def curve(style: str, totals: list[Fraction]) -> list[Mark]:
    places = [(k, float(total)) for k, total in enumerate(totals, 1)]
    return [Mark("line", style, places), Mark("points", style, places)]


def _rounding(choices: Choices, words: Words) -> Exhibit:
    budget, delta, n = Fraction(choices["S"]), Fraction(choices["delta"]), len(SIZES)
    unit = delta * budget / n
    board, rounded = totals_board(words, unit)
    total = board.points[-1].f2
    board.hold("query", *board.query(budget, 1 + delta))
    board.step("sum", numbers=" + ".join(map(str, SIZES)), total=total)
    board.hold("units", board.edges(unit * k for k in range(budget // unit + 1)))
    board.step("unit", unit=unit, n=n)
    board.hold("rounded", *curve("rounded", rounded))
    board.step("round", Claim("greatest loss < δ·S/n", max(size % unit for size in SIZES), unit))
    gap = Mark("segments", "gap", [(n, float(rounded[-1])), (n, float(total))])
    board.add(
        "loss", gap, Claim("rounded ≤ true < rounded + δ·S", rounded[-1], total, rounded[-1] + delta * budget)
    )
    end = Mark("points", "answer", [(n, float(rounded[-1]))])
    board.step("rule", end, rounded=rounded[-1])
    if rounded[-1] <= budget:
        board.step(
            "accepted",
            *board.line((1 + delta) * budget, "(1+δ)·S"),
            Claim(
                "true < rounded + δ·S ≤ (1+δ)·S", total, rounded[-1] + delta * budget, (1 + delta) * budget
            ),
        )
    else:
        board.step(
            "refused",
            board.dots("witness", board.points[-1]),
            Claim("true ≥ rounded > S", total, rounded[-1], budget),
        )
    board.step("exact", board.box("covered", f2=(None, budget)))
    levels = budget // unit + 1
    board.step(
        "count",
        board.counting_lines([unit * k for k in range(levels)]),
        Claim("rounded totals within S ≤ n/δ + 1", levels, n / delta + 1),
    )
    facts = {"Unit δ·S/n": unit, "Bound n/δ + 1": f"{n}/{float(delta)} + 1 = {float(n / delta + 1):.3g}"}
    return board.exhibit(
        facts,
        band="slack",
        exact="true total",
        rounded="rounded total",
        stripe="units",
        gap="loss",
        covered="never refused",
        witness="refused",
    )


_BUDGET = Control("S", "Budget S", "90", whole_numbers(70, 105, 5))
_SLACK = Control("delta", "Slack δ", "0.4", ("0.1", "0.2", "0.25", "0.4", "0.5"))
REMARK = Part("remark-1", _remark, (Control("n", "Links n", "4", whole_numbers(2, 6)), EPS), "proof")
ROUNDING = Part("rounding", _rounding, (_BUDGET, _SLACK), "proof")
