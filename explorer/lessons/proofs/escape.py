"""Why two objectives escape Theorem 9: what the slack can hide costs one spare for each needed point."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons.board import Board, covers, dragged, listed, missed_by, plane
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, whole_numbers
from explorer.lessons.proofs.existence import smallest
from explorer.lessons.proofs.twins import EPS
from explorer.lessons.prose import Words
from explorer.marks.shapes import Mark, Panel
from oneexact_core.checking.grading import smallest_size
from oneexact_core.constructions.tables import three_objective
from oneexact_core.space.objectives import Solution
from oneexact_core.space.tolerance import Tolerance

_FACTOR = 1 + EPS
_AXES = plane((4, 100), (34, 170))
# The last six lie just above the floor of x₀, and the slider n shows the first n of them.
_FIXED = {"x₀": (10, 150), "u": (70, 66), "v": (90, 47)}
_POINTS = listed(
    _FIXED | {"a": (24, 119), "b": (36, 101), "c": (47, 110), "d": (58, 104), "e": (72, 115), "f": (86, 102)}
)


def _with_three(board: Board, n: int) -> int:
    """The last two steps, on Theorem 9's instance beside the plot. Returns its smallest size."""
    table = three_objective(n, 2, EPS, 1)
    stairs = [[float(value) for value in table.solution(i).values[:2]] for i in range(1, n + 1)]
    (lowest, leftmost), needed = (
        (table.solution(i) for i in (1, n)),
        smallest_size(table, Tolerance.of(table.objectives, EPS)),
    )
    reach = Mark("box", "covered", [(stairs[-1][0], stairs[-1][1] / float(_FACTOR)), (None, None)])
    board.beside("spares", reach, Mark("points", "kept", stairs[-1:]))
    board.step(
        "plane", Claim("f₂(leftmost) > (1+ε)·f₂(lowest)", leftmost.f2, _FACTOR * lowest.f2), many=n + 1
    )
    board.beside("spares", Mark("points", "kept", stairs))
    board.step("stairs", Claim("|P*| with three objectives = n+1", needed or 0, n + 1))
    axes = plane(("0.5", n + Fraction(1, 2)), (1, _FACTOR * leftmost.f2))
    board.side = Panel(axes, [Mark("points", "terminal", stairs)], "Three objectives: the rim from above")
    return needed or 0


def _escape(choices: Choices, words: Words) -> Exhibit:
    n, step = int(choices["n"]), 1 + Fraction(choices["delta"])
    moved = dragged(_POINTS, _AXES, choices)
    board = Board(words, replace(moved, rows=moved.rows[: len(_FIXED) + n]), _AXES, {})
    points, best = board.points, smallest(board, EPS)
    twin = {y: Solution((y.f1, y.f2 / step), ()) for y in points}

    def hidden(style: str, partners: list[Solution]) -> Mark:
        return Mark("points", style, [board.frame.place(twin[y].values) for y in partners])

    # A rim holds what a point covers without covering its twin.
    rims = {x: [y for y in points if covers(x, y, _FACTOR) and not covers(x, twin[y], _FACTOR)] for x in best}
    spares = {x: min(rim, key=lambda y: y.values) for x, rim in rims.items() if rim}
    x = max(best, key=lambda each: len(rims[each]))
    rim, floor, y = rims[x], x.f2 / _FACTOR, points[len(_FIXED)]
    board.step(
        "try", board.dots("kept", best), *(board.reach(p, _FACTOR) for p in best), n=n, best=board.names(best)
    )
    board.step(
        "partner",
        *board.query(twin[y].f2, step),
        hidden("discarded", [y]),
        Claim("f₂(partner) ≤ (1+δ)·S", y.f2, step * twin[y].f2),
    )
    board.hold("twins", hidden("discarded", points), board.links(twin.items()))
    board.step("twins")
    board.add("served", board.dots("kept", x), board.reach(x, _FACTOR), x=board.name(x))
    board.add("line", *board.line(floor, "floor"))
    if rim:
        spare, lowest = spares[x], min(twin[p].f2 for p in rim)
        board.hold("missed", hidden("witness", rim))
        board.step("missed", Claim("f₂(twin) ≥ floor/(1+δ)", lowest, floor / step), count=len(rim))
        claim = Claim("f₂(partner) < (1+δ)·floor", max(p.f2 for p in rim), step * floor)
        board.add("rim", board.box("cell", (x.f1, None), (floor, step * floor)), claim)
        claim = Claim("f₁(spare) ≤ f₁(twin)", spare.f1, min(p.f1 for p in rim))
        board.add("leftmost", board.dots("legal", spare), claim, spare=board.name(spare))
        claim = Claim(
            "f₂(spare) ≤ (1+δ)²·f₂(twin) ≤ (1+ε)·f₂(twin)", spare.f2, step**2 * lowest, _FACTOR * lowest
        )
        board.hold("missed", hidden("witness", [p for p in rim if not covers(spare, twin[p], _FACTOR)]))
        board.step("reaches" if claim.holds else "too-coarse", board.reach(spare, _FACTOR), claim)
    board.wipe("missed")
    safe = list(dict.fromkeys((*best, *spares.values())))
    missed = missed_by(safe, twin.values(), _FACTOR)
    board.hold("safe", board.dots("kept", best), board.dots("legal", spares.values()))
    board.step("each", Claim("points ≤ 2·|P*| of I₁", len(safe), 2 * len(best)))
    crosses = Mark("points", "witness", [board.frame.place(point.values) for point in missed])
    claim = Claim("twins not covered = 0", len(missed), 0)
    board.add("unsafe" if missed else "two", *(board.reach(p, _FACTOR) for p in safe), crosses, claim)
    facts = {
        "|P*| of I₁": len(best),
        "With spares": len(safe),
        "Three objectives need": _with_three(board, n),
    }
    legend = {"discarded": "hidden twin", "cell": "rim", "legal": "spare", "band": "slack", "kept": "needed"}
    return board.exhibit(facts, None, step**2 > _FACTOR, **legend)


_SLACK = Control("delta", "Slack δ", "0.2", ("0.05", "0.1", "0.15", "0.2", "0.3", "0.4"))
PART = Part("two-escape", _escape, (Control("n", "n", "4", whole_numbers(2, 6)), _SLACK), "proof")
