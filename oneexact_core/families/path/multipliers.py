"""Which weighted sums bound a query well. Each source yields better and better choices of trees."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from oneexact_core.families.path.network import Costs
from oneexact_core.families.path.trees import MIXED_TREES, Trees, Weights

_MOST_CHORDS = 24
_LOOSE = 1
_CLIMBS = 8
_STEPS_PER_CLIMB = 3
# Multipliers are powers of 2^(1/8), so that different queries meet the same ones. The lowest notch means 0.
_NOTCHES_PER_DOUBLING = 8
_MOST_NOTCHES = 64


class Choice(NamedTuple):
    """It `is_loose` if a further tree may raise the bound by more than an arc, which labels do slowly."""

    trees: list[Weights]
    is_loose: bool = False


def tree_choices(trees: Trees, goal: int, budgets: Costs, known: set[Weights]) -> Iterator[Choice]:
    """Trees for a query that the unit trees show to be neither trivial nor plainly infeasible.

    With two objectives, `known` collects the trees of earlier queries.
    """
    if len(budgets) == 2:
        return _along_hull(trees, 1 - goal, budgets[1 - goal], known)
    return _up_lattice(trees, goal, budgets)


def _along_hull(trees: Trees, position: int, budget: int, known: set[Weights]) -> Iterator[Choice]:
    """The trees nearest to the budget on the convex hull. Each round halves the hull's piece there."""
    for _ in range(_MOST_CHORDS):
        hull = _in_order(trees, known)
        within = [trees.points[weights][position] <= budget for weights in hull]
        piece = next(i for i, (left, right) in enumerate(pairwise(within)) if left != right)
        near = [hull[i] for i in (piece, piece + 1, piece - 1, piece + 2) if 0 <= i < len(hull)]
        if len(known) > len(trees.units) and trees.is_idle():
            _look_ahead(trees, position, budget)
        yield Choice(near, _is_loose(trees, near[0], near[1], position, budget))
        if (chord := _chord(trees, near[0], near[1])) in known:
            return
        trees.slots([chord])
        known.add(chord)


def _in_order(trees: Trees, some: Iterable[Weights]) -> list[Weights]:
    """From the least f₁ to the least f₂."""
    return sorted(some, key=lambda weights: (trees.points[weights], -weights[0] / sum(weights), weights))


def _look_ahead(trees: Trees, position: int, budget: int) -> None:
    """Budgets usually fall. So the second core halves the first loose piece below this one."""
    for left, right in pairwise(_in_order(trees, trees.points)[:: 1 if position else -1]):
        high, low = trees.points[left][position], trees.points[right][position]
        if low < high <= budget and _is_loose(trees, left, right, position, (low + high) // 2):
            chord = _chord(trees, *(left, right)[:: 1 if position else -1])
            if chord not in trees.points:
                trees.prepare(chord)
                return


def _is_loose(trees: Trees, left: Weights, right: Weights, position: int, budget: int) -> bool:
    """Whether the chord between both trees' paths lies an arc above their bounds, at this budget."""
    goal, one, other = 1 - position, trees.points[left], trees.points[right]
    rise, run = other[goal] - one[goal], other[position] - one[position]
    bound = max(
        (sum(map(mul, weights, point)) - weights[position] * budget) // weights[goal]
        for weights, point in ((left, one), (right, other))
        if weights[goal]
    )
    chord = one[goal] + rise * (budget - one[position]) // run
    return chord - bound > _LOOSE * trees.network.usual_costs[goal]


def _chord(trees: Trees, left: Weights, right: Weights) -> Weights:
    """The weights under which both trees' paths cost the same."""
    (left_1, left_2), (right_1, right_2) = trees.points[left], trees.points[right]
    common = math.gcd(left_2 - right_2, right_1 - left_1)
    return trees.network.fit(((left_2 - right_2) // common, (right_1 - left_1) // common)) if common else left


def _up_lattice(trees: Trees, goal: int, budgets: Costs) -> Iterator[Choice]:
    """Raise the multiplier of each budget that the last tree breaks, and lower the others.

    Unlike the hull, this depends on the query alone, and so does the answer.
    """
    corners = [trees.points[unit] for unit in trees.units]
    spreads = [max(column) - min(column) or 1 for column in zip(*corners, strict=True)]
    # A budget that even the other objectives' shortest paths meet will hardly bind.
    loose = [j != goal and all(corner[j] <= budget for corner in corners) for j, budget in enumerate(budgets)]
    notches, strides = [-_MOST_NOTCHES * idle for idle in loose], [0] * len(budgets)
    bounds: dict[Weights, int] = {}
    yield Choice([])
    for _ in range(_CLIMBS):
        for _ in range(_STEPS_PER_CLIMB):
            weights = trees.network.fit(_lattice_weights(notches, spreads))
            excess = [c - (0 if j == goal else budgets[j]) for j, c in enumerate(trees.point(weights))]
            bounds[weights] = sum(w * e for w, e in zip(weights, excess, strict=True)) // weights[goal]
            for j in set(range(len(budgets))) - {goal}:
                notches[j], strides[j] = _step(notches[j], strides[j], 1 if excess[j] > 0 else -1)
        best = sorted(bounds, key=bounds.__getitem__, reverse=True)[: MIXED_TREES - 1]
        # Without the goal, a tree shows that budgets which are each possible are not so together.
        yield Choice([*best, tuple(0 if j == goal else weight for j, weight in enumerate(best[0]))])


def _step(notch: int, stride: int, direction: int) -> tuple[int, int]:
    """The next notch and stride. Strides halve at a turn, and grow far from the middle."""
    if notch == -_MOST_NOTCHES:
        return (notch, 0) if direction < 0 else (notch // 2, 2 * _NOTCHES_PER_DOUBLING)
    length = abs(stride) or _NOTCHES_PER_DOUBLING
    if direction * stride < 0:
        length = max(1, length // 2)
    elif direction * notch >= 2 * _NOTCHES_PER_DOUBLING:
        length = min(2 * length, 2 * _NOTCHES_PER_DOUBLING)
    return max(-_MOST_NOTCHES, min(_MOST_NOTCHES, notch + direction * length)), direction * length


def _lattice_weights(notches: list[int], spreads: list[int]) -> Weights:
    return tuple(
        round(2 ** ((notch + 2 * _MOST_NOTCHES) / _NOTCHES_PER_DOUBLING)) * max(spreads) // spread
        if notch > -_MOST_NOTCHES
        else 0
        for notch, spread in zip(notches, spreads, strict=True)
    )
