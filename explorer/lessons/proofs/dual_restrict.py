"""Lemma 1, and Theorems 3 and 4."""

from dataclasses import replace
from fractions import Fraction

from explorer.lessons.board import Board, covers, missed_by
from explorer.lessons.exhibits import grip, setup_of
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, eps_control, picked, whole_numbers
from explorer.lessons.proofs.existence import AXES, POINTS, bits, by_stripe, edges_in_view, exponent, smallest
from explorer.lessons.prose import Words
from explorer.scenes.handles import stops
from oneexact_core.oracles.policies import legal_answers, stretching
from oneexact_core.oracles.reductions import dual_restrict_from_set
from oneexact_core.space.exact import short
from oneexact_core.space.subproblems import Query, Subproblem

_BUDGET = Control("S", "Budget S", "50", whole_numbers(20, 95, 5))
_SLACK = Control("delta", "Slack δ", "0.2", stops("0.1", "0.6", "0.1"))


def asking(budget: Fraction, step: Fraction) -> Query:
    return Query(Subproblem.DUAL_RESTRICT, (budget,), step - 1)


def _with_grip(found: Exhibit, budget: Fraction) -> Exhibit:
    found.scene.panels[0].grips = [grip(_BUDGET, "S", budget, along=0.05)]
    return found


def _lemma(choices: Choices, words: Words) -> Exhibit:
    board, budget = Board(words, POINTS, AXES, choices), Fraction(choices["S"])
    step, factor = 1 + Fraction(choices["delta"]), 1 + Fraction(choices["eps"])
    floor, legal = step / factor * budget, legal_answers(board.table, asking(budget, step))[0].tolist()
    facts = {"The stripe": f"{float(floor):.4g} to {budget}" if floor < budget else "none"}
    board.hold("query", *board.query(budget, step))
    if not legal:
        least = min(point.f2 for point in board.points)
        board.step("no", board.empty(None, budget), Claim("least f₂ > S", least, budget))
        return _with_grip(board.exhibit(facts), budget)
    x = board.points[picked(choices, legal, max(legal, key=lambda index: board.points[index].f2))]
    name, within = board.name(x), [y.f1 for y in board.points if y.f2 <= budget]
    board.step("query", S=budget)
    board.step("ask", board.dots("legal", [board.points[index] for index in legal]), x=name)
    board.add("returned", board.dots("kept", x))
    board.hold("empty", board.empty(x.f1, budget))
    exact = [Claim(f"f₁({name}) ≤ opt(S)", x.f1, min(within))] if within else []
    board.step("exact", *exact, x=name)
    rule = board.ruler(x.f1, budget, step * budget, step)
    board.step("overshoot", *rule, Claim(f"f₂({name}) ≤ (1+δ)·S", x.f2, step * budget), x=name)
    board.add("covers", board.reach(x, factor))
    claim = Claim(f"f₂({name})/(1+ε) ≤ (1+δ)·S/(1+ε)", x.f2 / factor, floor)
    board.add("reach", *board.line(floor, "(1+δ)·S/(1+ε)"), claim)
    room = Claim("(1+δ)·S/(1+ε) < S", floor, budget)
    if room.holds:
        inside = [y for y in board.points if floor <= y.f2 <= budget]
        claim = Claim(
            "points in the stripe = those covered", len(inside), sum(covers(x, y, factor) for y in inside)
        )
        board.step("stripe", board.box("cell", f2=(floor, budget)), room, claim, x=name)
    else:
        board.step("no-room", *board.ruler(x.f1, step * budget, floor, factor), room)
    setup = setup_of(board.recipe, factor - 1, "grid", "stretch", skip=False)
    return _with_grip(board.exhibit(facts, setup, step >= factor, kept="the answer", band="slack"), budget)


def _grid(choices: Choices, words: Words) -> Exhibit:
    board, step = Board(words, POINTS, AXES, choices), 1 + Fraction(choices["delta"])
    factor, m, stripes = step**2, bits(board.points), by_stripe(board.points, step)
    u, edges = exponent(Fraction(2**m), step), edges_in_view(step)
    answers = {edge: stretching(board.table, asking(edge, step)) for edge in edges}
    budget = step ** next(iter(stripes))
    x = answers[budget]
    assert x
    board.hold("edges", board.edges(edges))
    board.step("cut", Claim("(1+δ)² = 1+ε", step**2, factor))
    board.add("one", board.box("cell", f2=(budget / step, budget)))
    board.add("ask", *board.query(budget, step), S=budget, x=board.name(x))
    exact = Claim(f"f₁({board.name(x)}) ≤ opt(S)", x.f1, min(y.f1 for y in board.points if y.f2 <= budget))
    board.add("answer", board.dots("kept", x), board.empty(x.f1, budget), exact)
    claim = Claim("(1+δ)·S/(1+ε) = S/(1+δ)", step * budget / factor, budget / step)
    board.step("settled", board.reach(x, factor), claim)
    board.wipe()
    refused = max((edge for edge, answer in answers.items() if answer is None), default=edges[0] / step)
    board.hold("no", board.empty(None, refused))
    claim = Claim("S < least f₂", refused, min(point.f2 for point in board.points))
    board.step("no", *board.line(refused, "S: the answer is NO", "query"), claim)
    kept = list(dict.fromkeys(answer for answer in answers.values() if answer))
    board.hold("kept", board.dots("kept", kept), *(board.reach(point, factor) for point in kept))
    board.step("all", Claim("points not covered = 0", len(missed_by(kept, board.points, factor)), 0))
    asked = [edge for edge in edges if edge <= step**u]
    claim = Claim("points kept ≤ queries ≤ 2u", len(kept), len(asked), 2 * u)
    board.add("count", board.counting_lines(asked), claim, M=m, step=step, u=u)
    rule = board.ruler(x.f1, x.f2, x.f2 / factor, step)
    board.step("twice", *rule, Claim("u ≤ 2·⌈M / log₂(1+ε)⌉", u, 2 * exponent(Fraction(2**m), factor)))
    bound = f"2·⌈{m} / log₂ {short(step)}⌉ = {2 * u}"
    facts = {"ε": factor - 1, "M": m, "Bound 2·⌈M / log₂(1+δ)⌉": bound, "Queries": claim.values[1]}
    setup = setup_of(board.recipe, factor - 1, "grid", "stretch", skip=False)
    return board.exhibit(facts | {"Kept": len(kept)}, setup, band="slack")


def _converse(choices: Choices, words: Words) -> Exhibit:
    board, budget = Board(words, POINTS, AXES, choices), Fraction(choices["S"])
    step = 1 + Fraction(choices["delta"])
    chosen = smallest(board, step - 1)
    x = dual_restrict_from_set(chosen, asking(budget, step), board.table.objectives)
    y = min((p for p in board.points if p.f2 <= budget), key=lambda point: point.f1, default=None)
    board.step("forward")
    board.add("asked", *board.query(budget, step), S=budget)
    board.hold("set", board.dots("kept", chosen))
    board.step("set", *(board.reach(point, step) for point in chosen), chosen=board.names(chosen))
    if x is None:
        board.step(
            "refuse",
            *board.line(step * budget, "(1+δ)·S"),
            Claim("least f₂ in the set > (1+δ)·S", min(p.f2 for p in chosen), step * budget),
        )
        claim = Claim("least f₂ > S", min(point.f2 for point in board.points), budget)
        board.step("no", board.empty(None, budget), claim)
    else:
        name = board.name(x)
        board.add("candidates", *board.line(step * budget, "(1+δ)·S"))
        board.add(
            "choose", board.dots("answer", x), Claim(f"f₂({name}) ≤ (1+δ)·S", x.f2, step * budget), x=name
        )
        if y is None:
            board.step("nothing-within", board.empty(None, budget), x=name)
        else:
            z = next(point for point in chosen if covers(point, y, step))
            names = {"x": name, "y": board.name(y), "z": board.name(z)}
            claim = Claim(
                "f₂({z}) ≤ (1+δ)·f₂({y}) ≤ (1+δ)·S".format(**names), z.f2, step * y.f2, step * budget
            )
            board.add("rival", board.dots("legal", y), **names)
            board.step("covered", board.reach(z, step), claim)
            claim = Claim("f₁({x}) ≤ f₁({z}) ≤ f₁({y})".format(**names), x.f1, z.f1, y.f1)
            board.step("exact", board.empty(x.f1, budget), claim)
    facts = {"Points in the set": len(chosen), "Its answer": board.name(x) if x else "NO"}
    legend = {"kept": "the set", "legal": "best within S", "band": "slack", "answer": "the answer"}
    setup = setup_of(board.recipe, step - 1, "greedy")
    return _with_grip(board.exhibit(facts, setup, False, **legend), budget)


LEMMA = Part("lemma-1", _lemma, (_BUDGET, _SLACK, eps_control("0.5", "0.3", "0.5", "0.8")), "proof", True)
GRID = Part("theorem-3", _grid, (_SLACK,), "proof")
CONVERSE = Part(
    "theorem-4", _converse, (replace(_BUDGET, default="60"), replace(_SLACK, default="0.3")), "proof"
)
