"""The fully polynomial oracles, by rounding costs.

Each first tries the true costs for a number of steps linear in the arcs. That nearly always
suffices, because it stops at the first path that its lower bounds prove good enough.
"""

import math
from fractions import Fraction
from operator import floordiv

import numpy as np

from oneexact_core.families.path.labels import Request, Searcher, Unfinished, request_within
from oneexact_core.families.path.network import Costs, Network, OutOfRoom, Path
from oneexact_core.families.path.trees import Trees

_STEPS_BEFORE_ROUNDING = 2000
_FIRST_PARTS, _GROWTH = 4, Fraction(5, 4)


def dual_restrict(searcher: Searcher, budgets: Costs, delta: Fraction) -> Path | None:
    """A path within 1+δ of the budgets, with no more f₁ than any within them."""
    network = searcher.network
    coarsens = any(_unit(network, budget, delta) > 1 for budget in budgets)
    steps = _STEPS_BEFORE_ROUNDING * network.arc_count if coarsens else math.inf
    request = request_within(network, 0, budgets, 1 + delta)
    try:
        return searcher.answer(request, steps)
    except (Unfinished, OutOfRoom):
        if not coarsens:
            raise
        return dual_restrict_by_rounding(network, budgets, delta, request.best)


def dual_restrict_by_rounding(
    network: Network, budgets: Costs, delta: Fraction, known: Path | None = None
) -> Path | None:
    """The guarantee of Horváth and Kis, with O((n/δ)^(p−1)) labels at each of the n nodes.

    Budgeted costs are rounded down to units of δS/k. Every path within the budgets stays within
    the rounded ones, so the best there is the answer unless its arcs hide more than δS. Then k grows
    by a factor, and with k = n they cannot. `known` is a path within 1+δ of the budgets.
    """
    budgets = tuple(map(min, budgets, network.longest[1:]))
    most_f1, parts = known.costs[0] - 1 if known else network.longest[0], _FIRST_PARTS
    while True:
        units = [min(_unit(network, budget, delta, parts), budget + 1) for budget in budgets]
        found = _best_rounded(network, 0, (most_f1, *budgets), (1, *units))
        if not found:
            return known
        pairs = zip(found.costs[1:], budgets, strict=True)
        excess = max((Fraction(cost - budget, budget or 1) for cost, budget in pairs), default=0)
        if excess <= delta:
            return found
        parts = math.ceil(_GROWTH * parts * excess / delta)


def _best_rounded(network: Network, goal: int, bounds: Costs, units: Costs) -> Path | None:
    """The best path once costs and bounds, the goal's too, are rounded down to these units."""
    rounded = network.rounded(units)
    coarse = tuple(map(min, map(floordiv, bounds, units), rounded.longest))
    found = Searcher(Trees(rounded)).answer(Request(goal, coarse, coarse))
    return found and network.path(found.arcs)


def _unit(network: Network, budget: int, delta: Fraction, parts: int | None = None) -> int:
    """Rounding a whole number down to this unit loses at most δS/parts. More than n−1 are never needed."""
    arcs = max(1, network.node_count - 1)
    return 1 + budget * delta.numerator // (delta.denominator * min(parts or arcs, arcs))


def restrict_second(searcher: Searcher, budgets: Costs, delta: Fraction) -> Path | None:
    """A path within the budget on f₁ whose f₂ is within 1+δ of the least."""
    request = request_within(searcher.network, 1, budgets)
    request.slack = 1 + delta
    try:
        return searcher.answer(request, _STEPS_BEFORE_ROUNDING * searcher.network.arc_count)
    except (Unfinished, OutOfRoom):
        return restrict_second_by_rounding(searcher.forward, budgets[0], delta)


def restrict_second_by_rounding(trees: Trees, budget: int, delta: Fraction) -> Path | None:
    """The scheme of Lorenz and Raz.

    A bottleneck bounds the optimum within a factor n. O(log log n) tests with O(n) labels at a node
    narrow that to 4, and one search with O(n/δ) labels at a node ends it.
    """
    network = trees.network
    if not trees.connected or trees.points[1, 0][0] > budget:
        return None
    best, low = _bottleneck(trees, budget)
    while best.costs[1] > 4 * low:
        guess = math.isqrt(low * best.costs[1] // 2)
        found = dual_restrict_by_rounding(network, (guess,), Fraction(1))
        if found and found.costs[0] <= budget:
            best = found
        else:
            low = guess + 1
    if best.costs[1] <= (1 + delta) * low:
        return best
    return _best_rounded(network, 1, (budget, best.costs[1]), (1, _unit(network, low, delta)))


def _bottleneck(trees: Trees, budget: int) -> tuple[Path, int]:
    """Among the paths within the budget, one whose dearest arc in f₂ is cheapest, and that arc's f₂."""
    network, best = trees.network, trees.path((1, 0))
    seconds = network.column(1)
    levels = np.unique(seconds).tolist() or [0]
    low, high = 0, len(levels) - 1
    while low < high:
        middle = (low + high) // 2
        arcs = np.flatnonzero(seconds <= levels[middle])
        cheap = Trees(network.with_arcs(arcs))
        if cheap.connected and cheap.points[1, 0][0] <= budget:
            best, high = network.path(arcs.take(cheap.path((1, 0)).arcs)), middle
        else:
            low = middle + 1
    return best, min(levels[high], best.costs[1])
