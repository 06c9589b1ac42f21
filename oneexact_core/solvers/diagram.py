"""The best path under budgets through a layered diagram, in which each path is one solution.

For a few dozen weighted sums of the objectives, the cheapest way on from every state is worked out
once. A query then only follows the paths that none of these sums rules out. The sums are floats with a
margin for their error, and every answer is compared in whole numbers.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.multiple_choice.model import Indices, Wholes, whole_table
from oneexact_core.support import effort

_MOST_SUMS = 45
_FIRST_WIDTH, _WIDTH = 24, 400
# Costs this much larger than the front is wide drown the bounds in their margins.
_WIDEST = 10**7
_NEARLY_NO_WEIGHT = 1e-5
_BLOCK = 64
_LATER = ~np.tri(_BLOCK, dtype=bool)


@dataclass(frozen=True)
class Layer:
    """From each state, the k-th way takes `items[k]` and leads to the state `heads[state, k]` of the next
    layer, or nowhere if that is −1. The item −1 is none. The last layer leads to the one state 0."""

    items: Indices
    heads: Indices


class Diagram:
    """`columns` holds each objective's whole cost of each item. Less is better. There must be a path."""

    def __init__(self, layers: Sequence[Layer], columns: Sequence[Sequence[int]]) -> None:
        self._layers, self._table = layers, whole_table([[*column, 0] for column in columns])
        self.states = sum(len(layer.heads) for layer in layers)
        extremes = self._to_go(np.hstack([self._table, -self._table]))[0][0].tolist()
        self.least, self.most = extremes[: len(columns)], [-total for total in extremes[len(columns) :]]
        # One goal that also breaks ties in the first objective, so that an optimum is nondominated.
        lead = 1 + sum(self.most[1:]) - sum(self.least[1:])
        goal = [lead * first + sum(others) for first, *others in self._table.tolist()]
        self._goals = whole_table([goal, *self._table.T.tolist()[1:]])
        self._highest = lead * self.most[0] + sum(self.most[1:])
        self._sizes = [max(map(abs, column)) or 1 for column in self._goals.T.tolist()]
        self._costs = np.asarray(self._goals / np.array(self._sizes, self._goals.dtype), float)

    def suits_floats(self) -> bool:
        return bool((_WIDEST * self._widths >= 1).all())

    def best(self, budgets: Sequence[int]) -> list[int] | None:
        """The items of a nondominated path that is best in the first objective. Exponential at worst."""
        if any(budget < least for budget, least in zip(budgets, self.least[1:], strict=True)):
            return None
        limits = list(map(min, budgets, self.most[1:]))
        weights, costs, to_go = self._sums
        shares = [limit / size for limit, size in zip(limits, self._sizes[1:], strict=True)]
        margin = 4e-16 * (len(self._layers) + len(weights) + 4) ** 2 * weights.sum(axis=0)
        start = -(shares @ weights[1:]) - margin
        best, highest, width = None, self._highest, _FIRST_WIDTH
        # Batches of paths: a bound on each one's goal, its state, its sums so far, and its items.
        stack = [(np.full(1, -np.inf), np.zeros(1, np.intp), start[None], np.zeros((1, 0), np.intp))]
        while stack:
            bounds, states, sums, paths = stack.pop()
            ceiling, depth = highest / self._sizes[0], paths.shape[1]
            if bounds.min() > ceiling:
                continue
            if depth == len(self._layers):
                totals, width = self._goals[paths].sum(axis=1), _WIDTH
                fitting = np.flatnonzero((totals <= np.array([highest, *limits], totals.dtype)).all(axis=1))
                if len(fitting):
                    first = fitting[totals[fitting, 0].argmin()]
                    best, highest = paths[first], int(totals[first, 0]) - 1
                continue
            if len(states) > width:
                stack.append((bounds[width:], states[width:], sums[width:], paths[width:]))
                bounds, states = bounds[:width], states[:width]
            layer = self._layers[depth]
            heads = layer.heads[states]
            parents, ways = np.nonzero((heads >= 0) & (bounds <= ceiling)[:, None])
            effort.spend(70 + len(parents) // 2)
            states, items = heads[parents, ways], layer.items[ways]
            sums = sums[parents] + costs[items]
            bounds = (sums + to_go[depth + 1][states]).max(axis=1)
            kept = np.flatnonzero(bounds <= ceiling)
            if len(kept) > width:
                kept = kept[np.argsort(bounds[kept], kind="stable")]
            if len(kept):
                longer = np.concatenate([paths[parents[kept]], items[kept, None]], axis=1)
                stack.append((bounds[kept], states[kept], sums[kept], longer))
        return None if best is None else [item for item in best.tolist() if item >= 0]

    def front(self) -> list[list[int]]:
        """The items of a path for each nondominated point. Each state keeps its own front on the way."""
        states, totals, paths = np.zeros(1, np.intp), 0 * self._table[:1], np.zeros((1, 0), np.int32)
        for layer in self._layers:
            effort.spend(len(states) * len(layer.items) * (2 if totals.dtype == object else 1) // 2)
            parents, ways = np.nonzero(layer.heads[states] >= 0)
            states, items = layer.heads[states[parents], ways], layer.items[ways]
            totals = totals[parents] + self._table[items]
            kept = _undominated(states, totals)
            states, totals = states[kept], totals[kept]
            paths = np.concatenate([paths[parents[kept]], items[kept, None]], axis=1, dtype=np.int32)
        return [[item for item in path if item >= 0] for path in paths.tolist()]

    @cached_property
    def _widths(self) -> Floats:
        """About how wide the front is in each objective, or 1 where it is not wide at all."""
        to_go, states = self._to_go(self._costs), np.zeros(self._costs.shape[1], np.intp)
        goals, totals = np.arange(len(states)), np.zeros((len(states), len(states)))
        for layer, later in zip(self._layers, to_go[1:], strict=True):
            heads = layer.heads[states]
            through = later[heads, goals[:, None]] + self._costs[layer.items].T
            ways = np.where(heads >= 0, through, np.inf).argmin(axis=1)
            states, totals = heads[goals, ways], totals + self._costs[layer.items[ways]]
        steps = [1 / size for size in self._sizes]
        return np.where(np.equal(self.least, self.most), 1, np.maximum(np.ptp(totals, axis=0), steps))

    @cached_property
    def _sums(self) -> tuple[Floats, Floats, list[Floats]]:
        """The weights, with 1 for the goal; each item's sums; and by layer and state, the least to come."""
        count = self._costs.shape[1]
        parts = max(n for n in range(1, _MOST_SUMS) if n == 1 or math.comb(n + count - 1, n) <= _MOST_SUMS)
        picks = itertools.combinations_with_replacement(range(count), parts)
        weights = np.array([np.bincount(pick, minlength=count) for pick in picks], float).T ** 1.5
        weights[0] = np.maximum(weights[0], _NEARLY_NO_WEIGHT)
        weights /= self._widths[:, None]
        weights /= weights[0]
        costs = (self._costs[:, :, None] * weights).sum(axis=1)
        return weights, costs, self._to_go(costs)

    def _to_go(self, costs: Wholes) -> list[Wholes]:
        """By layer and state, the least total of each column over the ways to the end."""
        totals = [np.zeros((1, costs.shape[1]), costs.dtype)]
        for layer in reversed(self._layers):
            later, first = totals[-1], (layer.heads >= 0).argmax(axis=1)
            least = later[layer.heads[np.arange(len(first)), first]] + costs[layer.items[first]]
            for item, heads in zip(layer.items, layer.heads.T, strict=True):
                open_ = np.flatnonzero(heads >= 0)
                effort.spend(15 + len(open_) * costs.shape[1] // (10 if costs.dtype == object else 150))
                least[open_] = np.minimum(least[open_], later[heads[open_]] + costs[item])
            totals.append(least)
        return totals[::-1]


def _undominated(states: Indices, totals: Wholes) -> Indices:
    """One row for each point that no other point of its state dominates."""
    ranks = np.array([np.unique(column, return_inverse=True)[1] for column in totals.T], np.int32)
    # No later row dominates an earlier one, and the early ones dominate the most.
    order, kept = np.lexsort((ranks.sum(axis=0), states)), []
    for rows in np.split(order, np.flatnonzero(np.diff(states[order])) + 1):
        while len(rows):
            effort.spend(40 + len(rows) * len(ranks) // 20)
            own = ranks[:, rows]
            beats = np.asarray((own[:, :_BLOCK, None] <= own[:, None]).all(axis=0))
            # Of equal rows the first stays.
            beats[:, :_BLOCK] &= _LATER[: len(beats), : len(beats)]
            spared = ~beats.any(axis=0)
            kept.append(rows[:_BLOCK][spared[:_BLOCK]])
            rows = rows[_BLOCK:][spared[_BLOCK:]]
    return np.concatenate(kept)
