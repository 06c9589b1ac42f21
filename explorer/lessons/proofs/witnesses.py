"""Theorems 10 and 8: both algorithms find solutions that no small set can cover together."""

from fractions import Fraction

from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part
from explorer.lessons.proofs.existence import EPS, smallest
from explorer.lessons.proofs.walks import ORACLE, Walk
from explorer.lessons.prose import Words
from oneexact_core.algorithms.alternating import alternating
from oneexact_core.algorithms.greedy import greedy
from oneexact_core.space.objectives import Solution

_LEGEND = {"legal": "witness", "interval": "where its cover must lie", "band": "slack"}


def _rounds(walk: Walk) -> list[tuple[Solution, Fraction, Solution]]:
    """Each round's witness, its budget on f₂, and the point that it keeps."""
    calls, count = walk.calls, len(walk.kept)
    found = [call.answer for call in calls if call.query.subproblem.goal == 1 and call.answer][-count:]
    budgets = [call.query.budgets[0] for call in calls if call.query.subproblem.goal == 0][-count:]
    return list(zip(found, budgets, walk.kept, strict=True))


def _greedy(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(greedy, 1, choices, words)
    board, factor, kept, rounds = walk.board, walk.factor, walk.kept, _rounds(walk)
    witnesses = [witness for witness, _, _ in rounds]
    for done, (w, budget, x) in enumerate(rounds[:2]):
        edge = kept[done - 1].f1 if done else None
        names = {"w": board.name(w), "x": board.name(x)}
        board.hold("witnesses", board.dots("legal", w))
        board.step("again" if done else "lowest", board.empty(edge, w.f2), **names)
        board.add(
            "budget",
            *board.line(budget, "S", "query"),
            Claim("S = (1+ε)·f₂({w})".format(**names), budget, factor * w.f2),
        )
        board.hold(
            "kept", board.dots("kept", kept[: done + 1]), *(board.reach(p, factor) for p in kept[:done])
        )
        claim = Claim("f₁({x}) ≤ f₁({w})".format(**names), x.f1, w.f1)
        board.step("choose", board.empty(x.f1, budget), claim)
        board.wipe()
        walk.show(kept[: done + 1])
        board.step(
            "covers-again" if done else "covers",
            Claim("f₂({x}) ≤ (1+ε)·f₂({w})".format(**names), x.f2, factor * w.f2),
        )
    walk.show(kept)
    board.step("rest", walk.all_covered(kept), count=len(kept))
    board.hold("witnesses", board.dots("legal", witnesses))
    board.hold("kept", board.dots("kept", kept))
    homes = [board.box("interval", (x.f1, w.f1), (None, budget)) for w, budget, x in rounds]
    w, budget, x = rounds[0]
    leftmost = min(y.f1 for y in board.points if y.f2 <= factor * w.f2)
    claim = Claim(f"least f₁ of a cover of {board.name(w)} ≥ f₁({board.name(x)})", leftmost, x.f1)
    anywhere = board.box("interval", (None, w.f1), (None, budget))
    board.step("anywhere", anywhere, w=board.name(w), x=board.name(x))
    board.step("home", homes[0], board.empty(x.f1, budget), claim)
    board.hold("homes", *homes)
    board.step(
        "disjoint",
        board.edges((point.f1 for point in kept), 0, "stretched"),
        Claim("most witnesses covered by one solution = 1", walk.most_covered(witnesses), 1),
    )
    best = len(smallest(board, factor - 1))
    board.hold("names")
    board.step(
        "smallest",
        board.counting(kept),
        Claim("kept = witnesses ≤ |P*|", len(kept), len(set(witnesses)), best),
    )
    board.step("count", board.counting(kept, 2), Claim("queries = 2·|P*| + 1", len(walk.calls), 2 * best + 1))
    facts = {
        "Kept": len(kept),
        "Bound 2·|P*| + 1": f"2·{best} + 1 = {2 * best + 1}",
        "Queries": len(walk.calls),
    }
    return board.exhibit(facts, walk.setup, False, **_LEGEND)


def _alternating(choices: Choices, words: Words) -> Exhibit:
    walk = Walk.of(alternating, 3, choices, words)
    board, step, factor, kept, rounds = walk.board, walk.step, walk.factor, walk.kept, _rounds(walk)
    found, best = [witness for witness, _, _ in rounds], len(smallest(board, factor - 1))
    (w1, first, x1), floor = rounds[0], rounds[0][0].f2 / step
    board.hold("names", board.tag(w1, "w₁"), board.dots("answer", w1))
    board.step("found")
    claim = Claim("L = f₂(w₁)/(1+δ) ≤ least f₂", floor, w1.f2 / step, min(y.f2 for y in board.points))
    board.add("floor", board.empty(None, floor), *board.line(floor, "L"), claim)
    board.add("ask", *board.query(first, step, "S₁"), *board.ruler(x1.f1, floor, step * first, step))
    claim = Claim("f₂(x₁) ≤ (1+δ)·S₁ = (1+ε)·L", x1.f2, step * first, factor * floor)
    board.add("three", board.tag(x1, "x₁"), board.dots("kept", x1), claim)
    board.step("covers", board.reach(x1, factor))
    board.wipe()
    if len(rounds) > 1:
        (w2, second, x2), higher = rounds[1], max(first, rounds[1][0].f2 / step)
        board.hold("names", board.dots("kept", x1), board.tag(x1, "x₁"), board.reach(x1, factor))
        board.add(
            "again", board.dots("answer", w2), board.tag(w2, "w₂"), Claim("f₁(w₂) < f₁(x₁)", w2.f1, x1.f1)
        )
        claim = Claim(
            "S₁ ≤ L ≤ least f₂ left of x₁", first, higher, min(y.f2 for y in board.points if y.f1 < x1.f1)
        )
        board.add("new-floor", board.empty(x1.f1, higher), *board.line(higher, "L"), claim)
        claim = Claim("f₂(x₂) ≤ (1+δ)·S₂ = (1+ε)·L", x2.f2, step * second, factor * higher)
        board.step(
            "second", *board.query(second, step, "S₂"), board.dots("kept", x2), board.tag(x2, "x₂"), claim
        )
    board.wipe("names")
    walk.show(kept)
    board.step("rest", walk.all_covered(kept), count=len(kept))
    board.hold("kept", board.dots("kept", kept))
    if len(rounds) > 2:
        w3, top = found[2], factor * w1.f2
        board.hold("names", board.tag(w1, "w₁"), board.dots("answer", w1))
        board.add("size", *board.ruler(w1.f1, w1.f2, top, step))
        board.add("first-budget", *board.line(first, "S₁"), Claim("S₁ ≥ (1+δ)·f₂(w₁)", first, step * w1.f2))
        claim = Claim("(1+ε)·f₂(w₁) ≤ (1+δ)²·S₁ ≤ S₂", top, step**2 * first, second)
        board.add("within", *board.line(second, "S₂", "query"), claim)
        leftmost = min(y.f1 for y in board.points if y.f2 <= top)
        claim = Claim("least f₁ of a cover of w₁ ≥ f₁(x₂)", leftmost, x2.f1)
        board.add("right", board.empty(x2.f1, second), board.tag(x2, "x₂"), claim)
        board.step(
            "left", board.dots("answer", w3), board.tag(w3, "w₃"), Claim("f₁(x₂) > f₁(w₃)", x2.f1, w3.f1)
        )
    board.wipe("names")
    witnesses = found[::2]
    claim = Claim("most witnesses covered by one solution = 1", walk.most_covered(witnesses), 1)
    board.add("witnesses", board.dots("legal", witnesses), claim)
    claim = Claim("kept ≤ 2·witnesses ≤ 2·|P*|", len(kept), 2 * len(set(witnesses)), 2 * best)
    board.step("half", board.counting(kept), claim)
    board.step("count", board.counting(kept, 2), Claim("queries ≤ 4·|P*| + 2", len(walk.calls), 4 * best + 2))
    facts = {
        "ε": factor - 1,
        "Kept": len(kept),
        "|P*|": best,
        "Bound 4·|P*| + 2": f"4·{best} + 2 = {4 * best + 2}",
    }
    return board.exhibit(facts | {"Queries": len(walk.calls)}, walk.setup, False, **_LEGEND)


_SLACK = Control("delta", "Slack δ", "0.15", ("0.1", "0.12", "0.15", "0.2"))
GREEDY = Part("theorem-10", _greedy, (EPS,), "proof")
ALTERNATING = Part("theorem-8", _alternating, (_SLACK, ORACLE), "proof")
