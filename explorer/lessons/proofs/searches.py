"""One oracle from another by binary search, in both directions: Corollary 1 and section 5.3."""

from fractions import Fraction

from explorer.lessons.board import Board
from explorer.lessons.exhibits import setup_of
from explorer.lessons.lesson import Choices, Claim, Control, Exhibit, Part, whole_numbers
from explorer.lessons.proofs.existence import AXES, EPS, POINTS, bits
from explorer.lessons.proofs.walks import Walk
from explorer.lessons.prose import Words
from explorer.marks.shapes import Mark
from oneexact_core.algorithms.greedy import greedy
from oneexact_core.oracles.access import Access
from oneexact_core.oracles.policies import grudging, oracles_by
from oneexact_core.space.subproblems import Call, Query, Subproblem


def _probe(board: Board, axis: int, call: Call, style: str = "query") -> list[Mark]:
    """The budget of an inner query, and its answer."""
    answer = [board.dots("answer", call.answer)] if call.answer else []
    return [*board.line(call.query.budgets[0], "BS"[axis], style, axis), *answer]


def _counted(board: Board, axis: int, search: Call, key: str) -> dict[str, object]:
    """The step that shows all budgets of a search, and its facts."""
    m, asked = bits(board.points), len(search.inner)
    budgets = board.edges((call.query.budgets[0] for call in search.inner), axis, "stretched")
    board.step(key, budgets, Claim("queries in this search ≤ 3M + 2", asked, 3 * m + 2))
    return {"M": m, "Bound 3M + 2": f"3·{m} + 2 = {3 * m + 2}", "Queries": asked}


def _corollary(choices: Choices, words: Words) -> Exhibit:
    """The search moves a budget on `axis`, while the outer query's bound on the other stays."""
    axis = int(choices["given"] == _GIVEN.default)
    walk = Walk.of(greedy, 1, choices, words, f"only-constrained{2 - axis}")
    board, m, size, way = walk.board, bits(walk.board.points), len(walk.kept), ("-2", "")[axis]
    search = max((call for call in walk.calls if call.inner), key=lambda call: len(call.inner))
    (bound,), answer, other = search.query.budgets, search.answer, 1 - axis
    assert answer
    moving, fixed, goal, bounded = "BS"[axis], "BS"[other], ("f₁", "f₂")[axis], ("f₁", "f₂")[other]
    board.hold("bound", *board.line(bound, fixed, axis=other))
    board.step(f"task{way}", **{fixed: bound})
    for call in search.inner:
        (budget,), y = call.query.budgets, call.answer
        if y and y.values[other] <= bound:
            claim = Claim(f"{bounded}({board.name(y)}) ≤ {fixed}", y.values[other], bound)
            board.step(f"hit{way}", *_probe(board, axis, call), claim, **{moving: budget}, y=board.name(y))
        else:
            board.hold("empty", board.empty(*((budget, bound), (bound, budget))[axis]))
            board.step(f"miss{way}", *board.line(budget, moving, "query", axis), **{moving: budget})
    least = min(point.values[axis] for point in board.points if point.values[other] <= bound)
    found = Claim(f"{goal}({board.name(answer)}) = least {goal} within {fixed}", answer.values[axis], least)
    board.add("found", board.dots("kept", answer), found, x=board.name(answer))
    _counted(board, axis, search, "halvings")
    board.wipe("bound", "empty")
    walk.show(walk.kept)
    asked, most = sum(len(call.inner) or 1 for call in walk.calls), (2 * size + 1) * (3 * m + 2)
    board.step("total", Claim("all queries ≤ (2·|P*| + 1)·(3M + 2)", asked, most))
    facts = {
        "M": m,
        "|P*|": size,
        "Bound (2·|P*| + 1)·(3M + 2)": f"{2 * size + 1}·{3 * m + 2} = {most}",
        "Queries": asked,
    }
    return board.exhibit(facts, walk.setup)


def _search(board: Board, given: Subproblem, query: Query) -> Call:
    oracle = oracles_by(grudging, board.table, "the worst right answer")[given]
    return Access(board.table, {given: oracle}).call(query)


def _from_restrict(choices: Choices, words: Words) -> Exhibit:
    board, budget = Board(words, POINTS, AXES, choices), Fraction(choices["S"])
    step = 1 + Fraction(choices["delta"])
    search = _search(board, Subproblem.RESTRICT_2, Query(Subproblem.DUAL_RESTRICT, (budget,), step - 1))
    board.add("task", *board.query(budget, step), S=budget)
    for call in search.inner:
        (bound,), y, shown = call.query.budgets, call.answer, _probe(board, 0, call, "budget")
        if y and y.f2 <= step * budget:
            claim = Claim(f"f₂({board.name(y)}) ≤ (1+δ)·S", y.f2, step * budget)
            board.step("hit", *shown, claim, B=bound, y=board.name(y))
            continue
        if y:
            board.step(
                "miss",
                *shown,
                Claim(f"f₂({board.name(y)}) > (1+δ)·S", y.f2, step * budget),
                B=bound,
                y=board.name(y),
            )
        board.hold("empty", board.empty(bound, budget))
        if y:
            least = min(point.f2 for point in board.points if point.f1 <= bound)
            claim = Claim(f"least f₂ within B ≥ f₂({board.name(y)})/(1+δ) > S", least, y.f2 / step, budget)
            board.step("so-empty", *shown, claim)
        else:
            board.step("nothing", *shown, B=bound)
    within, x = [point.f1 for point in board.points if point.f2 <= budget], search.answer
    if x:
        exact = [Claim(f"f₁({board.name(x)}) ≤ opt(S)", x.f1, min(within))] if within else []
        board.hold("empty", board.empty(x.f1, budget))
        board.add("found", board.dots("kept", x), *exact, x=board.name(x))
    else:
        board.hold("empty", board.empty(None, budget))
        board.step("no", Claim("least f₂ > S", min(point.f2 for point in board.points), budget))
    facts = _counted(board, 0, search, "count")
    setup = setup_of(board.recipe, step**4 - 1, "adaptive", "only-restrict")
    return board.exhibit(facts, setup, kept="the answer", band="slack")


def _from_dual_restrict(choices: Choices, words: Words) -> Exhibit:
    board, bound = Board(words, POINTS, AXES, choices), Fraction(choices["B"])
    step = 1 + Fraction(choices["delta"])
    search = _search(board, Subproblem.DUAL_RESTRICT, Query(Subproblem.RESTRICT_2, (bound,), step - 1))
    within, x = [point.f2 for point in board.points if point.f1 <= bound], search.answer
    board.add("task", *board.line(bound, "B", axis=0), B=bound)
    for call in search.inner:
        (budget,), y = call.query.budgets, call.answer
        shown = *board.query(budget, step), board.dots("answer", [y] if y else [])
        if y and y.f1 <= bound:
            claim = Claim(f"f₁({board.name(y)}) ≤ B", y.f1, bound)
            board.step("hit", *shown, claim, S=budget, y=board.name(y))
            continue
        if y:
            board.step(
                "miss", *shown, Claim(f"f₁({board.name(y)}) > B", y.f1, bound), S=budget, y=board.name(y)
            )
        board.hold("empty", board.empty(bound, budget))
        proven = [Claim("least f₂ within B > S", min(within), budget)] if within else []
        board.step("so-empty" if y else "nothing", *shown, *proven, S=budget)
    if x:
        board.hold("empty", board.empty(bound, x.f2 / step))
        claim = Claim(f"f₂({board.name(x)}) ≤ (1+δ)·least f₂ within B", x.f2, step * min(within))
        board.add(
            "found",
            board.dots("kept", x),
            claim,
            x=board.name(x),
        )
    else:
        board.hold("empty", board.empty(bound, None))
        board.step("no", Claim("least f₁ > B", min(point.f1 for point in board.points), bound))
    facts = _counted(board, 1, search, "count")
    setup = setup_of(board.recipe, step**3 - 1, "alternating", "only-dual-restrict")
    return board.exhibit(facts, setup, kept="the answer", band="slack")


_BUDGET = Control("S", "Budget S", "45", whole_numbers(20, 95, 5))
_BOUND = Control("B", "Budget B", "45", whole_numbers(5, 85, 10))
_SLACK = Control("delta", "Slack δ", "0.1", ("0.05", "0.1", "0.2"))
_GIVEN = Control("given", "We have only", "Constrained¹", ("Constrained¹", "Constrained²"), "radio")
COROLLARY = Part("corollary-1", _corollary, (EPS, _GIVEN), "proof")
FROM_RESTRICT = Part("search", _from_restrict, (_BUDGET, _SLACK), "proof")
FROM_DUAL_RESTRICT = Part("search-back", _from_dual_restrict, (_BOUND, _SLACK), "proof")
