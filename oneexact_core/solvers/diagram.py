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


@dataclass(frozen=True)
class Layer:
    """From each state, the k-th way takes `items[k]` and leads to the state `heads[state, k]` of the next
    layer, or nowhere if that is −1. The item −1 is none. The last layer leads to the one state 0."""

    items: Indices
    heads: Indices


class Diagram:
    """`columns` holds each objective's whole cost of each item. Less is better. There must be a path."""

    def __init__(self, layers: Sequence[Layer], columns: Sequence[Sequence[int]]) -> None:
        self.layers, self._table = layers, whole_table([[*column, 0] for column in columns])
        self.states = sum(len(layer.heads) for layer in layers)
        extremes = self._to_go(np.hstack([self._table, -self._table]))[0][0].tolist()
        self.least, self.most = extremes[: len(columns)], [-total for total in extremes[len(columns) :]]
        # One goal that also breaks ties in the first objective, so that an optimum is nondominated.
        lead = 1 + sum(self.most[1:]) - sum(self.least[1:])
        goal = [lead * first + sum(others) for first, *others in self._table.tolist()]
        self.goals = whole_table([goal, *self._table.T.tolist()[1:]])
        # The least and the most of all goals.
        self.box = tuple((lead * first + sum(others), *others) for first, *others in (self.least, self.most))
        self.sizes = [max(map(abs, column)) or 1 for column in self.goals.T.tolist()]
        self._costs = np.asarray(self.goals / np.array(self.sizes, self.goals.dtype), float)

    def suits_floats(self) -> bool:
        return bool((_WIDEST * self.widths >= 1).all())

    def best(self, budgets: Sequence[int]) -> list[int] | None:
        """The items of a nondominated path that is best in the first objective. Exponential at worst."""
        if any(budget < least for budget, least in zip(budgets, self.least[1:], strict=True)):
            return None
        limits = list(map(min, budgets, self.most[1:]))
        weights, costs, to_go = self.sums
        shares = [limit / size for limit, size in zip(limits, self.sizes[1:], strict=True)]
        start = -(shares @ weights[1:]) - self.margins
        best, highest, width = None, self.box[1][0], _FIRST_WIDTH
        # Batches of paths: a bound on each one's goal, its state, its sums so far, and its items.
        stack = [(np.full(1, -np.inf), np.zeros(1, np.intp), start[None], np.zeros((1, 0), np.intp))]
        while stack:
            bounds, states, sums, paths = stack.pop()
            ceiling, depth = highest / self.sizes[0], paths.shape[1]
            if bounds.min() > ceiling:
                continue
            if depth == len(self.layers):
                totals, width = self.goals[paths].sum(axis=1), _WIDTH
                fitting = np.flatnonzero((totals <= np.array([highest, *limits], totals.dtype)).all(axis=1))
                if len(fitting):
                    first = fitting[totals[fitting, 0].argmin()]
                    best, highest = paths[first], int(totals[first, 0]) - 1
                continue
            if len(states) > width:
                stack.append((bounds[width:], states[width:], sums[width:], paths[width:]))
                bounds, states = bounds[:width], states[:width]
            layer = self.layers[depth]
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

    @cached_property
    def margins(self) -> Floats:
        """By sum, more than floats can be off."""
        weights = self.sums[0]
        return np.asarray(4e-16 * (len(self.layers) + len(weights) + 4) ** 2 * weights.sum(axis=0))

    @cached_property
    def anchors(self) -> Indices:
        """For each objective, the items of a path that is best in it as far as floats tell."""
        to_go, states = self._to_go(self._costs), np.zeros(self._costs.shape[1], np.intp)
        goals, items = np.arange(len(states)), []
        for layer, later in zip(self.layers, to_go[1:], strict=True):
            heads = layer.heads[states]
            through = later[heads, goals[:, None]] + self._costs[layer.items].T
            ways = np.where(heads >= 0, through, np.inf).argmin(axis=1)
            states = heads[goals, ways]
            items.append(layer.items[ways])
        return np.transpose(items)

    @cached_property
    def widths(self) -> Floats:
        """About how wide the front is in each objective, or 1 where it is not wide at all."""
        totals = self._costs[self.anchors].sum(axis=1)
        steps = [1 / size for size in self.sizes]
        return np.where(np.equal(self.least, self.most), 1, np.maximum(np.ptp(totals, axis=0), steps))

    @cached_property
    def sums(self) -> tuple[Floats, Floats, list[Floats]]:
        """The weights, with 1 for the goal; each item's sums; and by layer and state, the least to come."""
        count = self._costs.shape[1]
        parts = max(n for n in range(1, _MOST_SUMS) if n == 1 or math.comb(n + count - 1, n) <= _MOST_SUMS)
        picks = itertools.combinations_with_replacement(range(count), parts)
        weights = np.array([np.bincount(pick, minlength=count) for pick in picks], float).T ** 1.5
        weights[0] = np.maximum(weights[0], _NEARLY_NO_WEIGHT)
        weights /= self.widths[:, None]
        weights /= weights[0]
        costs = (self._costs[:, :, None] * weights).sum(axis=1)
        return weights, costs, self._to_go(costs)

    def _to_go(self, costs: Wholes) -> list[Wholes]:
        """By layer and state, the least total of each column over the ways to the end."""
        totals = [np.zeros((1, costs.shape[1]), costs.dtype)]
        for layer in reversed(self.layers):
            later, first = totals[-1], (layer.heads >= 0).argmax(axis=1)
            least = later[layer.heads[np.arange(len(first)), first]] + costs[layer.items[first]]
            for item, heads in zip(layer.items, layer.heads.T, strict=True):
                open_ = np.flatnonzero(heads >= 0)
                effort.spend(15 + len(open_) * costs.shape[1] // (10 if costs.dtype == object else 150))
                least[open_] = np.minimum(least[open_], later[heads[open_]] + costs[item])
            totals.append(least)
        return totals[::-1]
