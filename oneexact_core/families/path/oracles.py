"""The subproblems in the user's units: budgets come in as fractions, and paths go out as solutions."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

from oneexact_core.families.path.labels import Request, Searcher, request_within
from oneexact_core.families.path.network import Costs, Path
from oneexact_core.families.path.rounding import dual_restrict, restrict_second
from oneexact_core.families.path.solver import Solver
from oneexact_core.families.path.sweep import Shortcut
from oneexact_core.space.objectives import Solution, Values
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem

Search = Callable[[Searcher, Costs, Fraction], Path | None]


def oracles_of(shared: Callable[[], Solver], offsets: Values) -> dict[Subproblem, Oracle]:
    """Oracles for one run. No work is done before the first query.

    Where values can fall below 0, δS may be tiny beside the shifted costs, and rounding bounds nothing.
    """
    objective_count, roundable = len(offsets), min(offsets[1:], default=0) >= 0

    @cache
    def searcher() -> Searcher:
        return Searcher(shared().trees)

    @cache
    def shortcut() -> Shortcut:
        return Shortcut(shared().trees)

    def constrained_first(searcher: Searcher, budgets: Costs, delta: Fraction) -> Path | None:
        swept = shortcut().answer(budgets[0]) if objective_count == 2 else None
        return swept or _constrained(0, searcher, budgets, delta)

    def answer(subproblem: Subproblem, search: Search, budgets: Budgets, delta: Fraction) -> Solution | None:
        solver = shared()
        positions = subproblem.budgeted(objective_count)
        whole = tuple(map(solver.whole, positions, budgets))
        for j, budget, cost in zip(positions, budgets, whole, strict=True):
            if j and offsets[j] < 0 < cost:
                stretched = solver.whole(j, solver.objectives[j].loosen(budget, 1 + delta))
                delta = min(delta, Fraction(stretched - cost, cost))
        with solver.lock:
            found = search(searcher(), whole, delta)
        return solver.solution(found) if found else None

    searches: dict[Subproblem, Search] = {
        Subproblem.CONSTRAINED_1: constrained_first,
        Subproblem.DUAL_RESTRICT: _dual_restrict,
    }
    if objective_count == 2:
        searches[Subproblem.CONSTRAINED_2] = partial(_constrained, 1)
        if roundable:
            searches[Subproblem.RESTRICT_2] = restrict_second
    return {
        subproblem: Oracle(
            partial(answer, subproblem, search),
            "label setting with Lagrangian bounds"
            + ("" if subproblem.is_exact else ", rounding costs if slow"),
            polynomial=roundable and not subproblem.is_exact,
            remembers=objective_count == 2,
        )
        for subproblem, search in searches.items()
    }


def _constrained(goal: int, searcher: Searcher, budgets: Costs, delta: Fraction) -> Path | None:
    """The answer is nondominated."""
    request = request_within(searcher.network, goal, budgets)
    request.efficient = len(budgets) == 1
    best = searcher.answer(request)
    for other in range(1, len(budgets) + 1) if len(budgets) > 1 else ():
        if best:
            best = searcher.answer(Request(other, best.costs, best.costs, best=best))
    return best


def _dual_restrict(searcher: Searcher, budgets: Costs, delta: Fraction) -> Path | None:
    return dual_restrict(searcher, budgets, delta) if delta else _constrained(0, searcher, budgets, delta)
