"""Why the three grids keep at most 4, 3 and 2 times the smallest size. The paper gives no proof."""

from fractions import Fraction

from explorer.lessons.board import Board, covers, listed, missed_by, plane
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part
from explorer.lessons.proofs.dual_restrict import asking
from explorer.lessons.proofs.existence import exponent, smallest
from explorer.lessons.prose import Words
from explorer.marks.shapes import Mark
from oneexact_core.oracles.policies import grudging
from oneexact_core.solvers.covering import fewest
from oneexact_core.space.objectives import Solution
from oneexact_core.space.points import PointSet
from oneexact_core.space.tolerance import Tolerance

_BASE = 20
# For each grid: a stripe's height and 1+ε in factors of 1+δ, and a bad instance's f₂ in factors of 1+ε.
_GRIDS = {
    4: (1, 2, (2.85, 1.625, 1.25, 0.875, 0.7)),
    3: (2, 3, (2.85, 1.667, 1.167, 0.833, 2.3)),
    2: (1, 4, (2.7, 1.55, 1.37, 1.12, 0.87, 0.65)),
}


class _Grid:
    """Stripe k ends at `edge(k)`, and `answers` has the worst right answer to each budget but NO."""

    def __init__(self, words: Words, choices: Choices, promise: int) -> None:
        (tall, whole, heights), self.step = _GRIDS[promise], 1 + Fraction(choices["delta"])
        self.height, self.factor = self.step**tall, self.step**whole

        def at(power: float) -> Fraction:
            return Fraction(round(100 * _BASE * float(self.factor) ** power), 100)

        points = {
            name: (16 + 14 * i, at(power))
            for i, (name, power) in enumerate(zip("abcdef", heights, strict=False))
        }
        self.board = board = Board(words, listed(points), plane((4, 110), (_BASE, at(3.1))), choices)
        stripes = range(self.stripe_of(at(3.1)) + 1)
        replies = {k: grudging(board.table, asking(self.edge(k), self.step)) for k in stripes}
        self.answers = {k: answer for k, answer in replies.items() if answer}
        self.best = smallest(board, self.factor - 1)
        board.hold("edges", board.edges(map(self.edge, stripes)))

    def edge(self, k: int) -> Fraction:
        return _BASE * self.height**k

    def stripe_of(self, f2: Fraction) -> int:
        return exponent(f2 / _BASE, self.height)

    def served(self, x: Solution) -> list[int]:
        """The stripes whose answers x covers."""
        return [k for k, answer in self.answers.items() if covers(x, answer, self.factor)]

    def locate(self, x: Solution, promise: int) -> int:
        """The steps that both proofs share: x covers no answer to a budget this many stripes down."""
        board, k = self.board, self.stripe_of(x.f2)
        top, bottom = self.edge(k), self.edge(k - 1)
        rule = board.ruler(Fraction(80), top, self.edge(k - promise), self.height)[1:]
        board.add("edge", *board.line(top, "E"), *rule, Claim("f₂(x*) ≤ E", x.f2, top))
        claim = Claim("f₂(x*)/(1+ε) > E/h/(1+ε)", x.f2 / self.factor, bottom / self.factor)
        board.add("reach", board.reach(x, self.factor), claim)
        low = self.edge(k - promise)
        claim = Claim("(1+δ)·S = E/h/(1+ε)", self.step * low, bottom / self.factor)
        board.step("too-low", *board.query(low, self.step), claim, mark=promise)
        return k

    def done(self, kept: list[Solution], **legend: str) -> Exhibit:
        facts = {
            "ε": self.factor - 1,
            "Height h": self.height,
            "Kept, |P|": len(kept),
            "|P*|": len(self.best),
        }
        return self.board.exhibit(facts, None, False, band="slack", answer="in P*", **legend)


def _filtered(choices: Choices, words: Words) -> Exhibit:
    promise = int(choices["factor"])
    grid = _Grid(words, choices, promise)
    board, factor, answers = grid.board, grid.factor, list(dict.fromkeys(grid.answers.values()))
    front = [
        x for x in answers if not any(covers(y, x, Fraction(1)) and y.values != x.values for y in answers)
    ]
    kept = list({x.values: x for x in front}.values())
    covered = {x: [y for y in kept if covers(x, y, factor)] for x in grid.best}
    x = max(covered, key=lambda each: len(covered[each]))
    board.step(f"cut-{promise}", Claim("(1+δ)·h = 1+ε", grid.step * grid.height, factor))
    claim = Claim("points not covered = 0", len(missed_by(kept, board.points, factor)), 0)
    board.hold("kept", board.dots("kept", kept))
    board.step("kept", claim, kept=board.names(kept))
    board.hold("names", board.tag(x, "x*"))
    board.add("member", board.dots("answer", x))
    k = grid.locate(x, promise)
    high = [answer for j, answer in grid.answers.items() if j >= k]
    upper, lower = (
        [y for y in covered[x] if (y.values in {a.values for a in high}) == is_high]
        for is_high in (True, False)
    )
    budgets = board.edges(map(grid.edge, range(k - promise + 1, k)), style="query")
    claim = Claim(f"covered answers to lower budgets ≤ {promise - 1}", len(lower), promise - 1)
    board.step("between", budgets, board.dots("legal", lower), claim, between=promise - 1)
    claim = Claim("greatest f₁ of these answers ≤ f₁(x*)", max(y.f1 for y in high), x.f1)
    board.add("high", *board.line(x.f1, "f₁(x*)", axis=0), claim)
    board.step("one", board.dots("legal", upper), Claim("covered answers to E and above ≤ 1", len(upper), 1))
    claim = Claim(f"kept points that x* covers ≤ {promise}", len(covered[x]), promise)
    board.step("sum", board.dots("legal", covered[x]), claim, promise=promise)
    board.wipe("names")
    claim = Claim(f"|P| ≤ {promise}·|P*|", len(kept), promise * len(grid.best))
    board.step("all", board.dots("answer", grid.best), *(board.reach(p, factor) for p in grid.best), claim)
    return grid.done(kept, legal="counted")


def _thinned(choices: Choices, words: Words) -> Exhibit:
    grid = _Grid(words, choices, 2)
    board, factor, answers = grid.board, grid.factor, grid.answers
    corners = {k: Solution((answer.f1, grid.edge(k - 1)), ()) for k, answer in answers.items()}
    distinct, objectives = list(dict.fromkeys(answers.values())), board.table.objectives
    points, targets = (
        PointSet.of(objectives, [p.values for p in each]) for each in (distinct, corners.values())
    )
    cover = fewest(points, targets, Tolerance.of(objectives, factor - 1))
    assert cover
    kept = [distinct[index] for index in cover.chosen]
    x = max(
        grid.best, key=lambda each: (sum(k < grid.stripe_of(each.f2) for k in grid.served(each)), -each.f2)
    )
    k, served = grid.stripe_of(x.f2), grid.served(x)

    def marked(stripes: list[int], style: str = "legal") -> Mark:
        return Mark("points", style, [board.frame.place(corners[j].values) for j in stripes])

    def covered(by: list[Solution], stripes: list[int], which: str) -> Claim:
        return Claim(f"{which} not covered = 0", len(missed_by(by, [corners[j] for j in stripes], factor)), 0)

    own, every = answers[k], list(corners)
    board.step("cut", Claim("h⁴ = (1+δ)⁴ = 1+ε", grid.height**4, grid.step**4, factor))
    rest = board.box("cell", (own.f1, None), (grid.edge(k - 1), grid.edge(k)))
    board.add("answer", rest, board.empty(own.f1, grid.edge(k)), a=board.name(own))
    claim = Claim(f"f₂({board.name(own)}) ≤ (1+ε)·f₂(corner)", own.f2, factor * corners[k].f2)
    board.step("corner", marked([k], "discarded"), claim)
    board.wipe()
    board.hold("corners", marked(every, "discarded"))
    board.step("corners")
    marks = board.dots("kept", kept), *(board.reach(p, factor) for p in kept)
    claim = Claim("points not covered = 0", len(missed_by(kept, board.points, factor)), 0)
    board.step("fewest", *marks, covered(kept, every, "corners"), claim, kept=board.names(kept))
    board.hold("names", board.tag(x, "x*"))
    board.hold("corners", marked(served, "discarded"))
    board.hold("member", board.dots("answer", x))
    board.step("member")
    grid.locate(x, 6)
    board.wipe()
    rule = board.ruler(Fraction(80), grid.edge(k), grid.edge(k - 6), grid.height)[1:]
    board.hold("ruler", *board.line(grid.edge(k), "E"), *rule)
    upper, lower = [j for j in served if j >= k - 2], [j for j in served if j < k - 2]
    board.add("first", board.dots("kept", own), Claim("f₁(its answer) ≤ f₁(x*)", own.f1, x.f1))
    board.add("upper", board.reach(own, factor), covered([own], upper, "corners from mark 3 up"))
    if lower:
        spare = min((answers[j] for j in lower), key=lambda answer: answer.f1)
        board.add("second", board.dots("kept", spare), Claim("its f₂ ≤ E/h²", spare.f2, grid.edge(k - 2)))
        board.add("lower", board.reach(spare, factor), covered([spare], lower, "lower corners"))
    else:
        board.step("none-lower", board.edges(map(grid.edge, range(k - 5, k - 2)), style="query"))
    board.wipe("names", "ruler", "corners")
    board.hold("member", board.dots("answer", grid.best))
    board.step("all", board.dots("kept", kept), Claim("|P| ≤ 2·|P*|", len(kept), 2 * len(grid.best)))
    return grid.done(kept, discarded="corner", cell="where the stripe's points lie")


_SLACK = Control("delta", "Slack δ", "0.2", ("0.1", "0.2", "0.3"))
_FACTOR = Control("factor", "The grid's guaranteed factor", "4", ("4", "3"), "radio")
FILTERED = Part("four-and-three", _filtered, (_SLACK, _FACTOR), "proof")
THINNED = Part("two", _thinned, (_SLACK,), "proof")
