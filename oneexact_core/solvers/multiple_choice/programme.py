"""Dynamic programming over the resources used so far, pruned by Lagrangian bounds and dominance."""

import math
from dataclasses import dataclass

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.multiple_choice.linear import Relaxation
from oneexact_core.solvers.multiple_choice.model import Choices, Indices, Wholes
from oneexact_core.solvers.multiple_choice.outlook import Outlook, is_separable
from oneexact_core.support import effort

_WORTH_MERGING = 64


@dataclass(frozen=True)
class Sweep:
    """The best pick found, and whether it is proven that there is no better one."""

    pick: Indices | None
    proven: bool


class Programme:
    """Totals are exact. Floats only prune, with a margin for their error.

    At given prices an option's penalty is how much dearer it is than the best of its group. The
    penalties of a pick and the price of what it leaves unused add up to at most `_room`.
    """

    def __init__(self, choices: Choices, relaxation: Relaxation) -> None:
        self.choices, self.prices = choices, relaxation.prices.T
        self.scaled = choices.scaled(choices.table)
        priced = self.scaled @ self.prices
        cheapest = np.minimum.reduceat(priced, choices.starts)
        self.penalties = priced - cheapest[choices.groups]
        count = len(choices.starts)
        self.margin = 4e-16 * count * (count + len(self.prices) + 8) * self.prices.sum(axis=0)
        self.floor = cheapest.sum(axis=0) - self.margin
        self.expected = np.add.reduceat(self.scaled * relaxation.shares[:, None], choices.starts)
        self._bounties = cheapest[:, 0]
        self._outlook: Outlook | None = None

    def least_cost(self) -> float:
        """The relaxation's bound, scaled."""
        return float(
            self.floor[0] - self.choices.scaled(self.choices.ceilings(None))[1:] @ self.prices[1:, 0]
        )

    def rules_out(self, below: int | None) -> bool:
        """Whether the relaxation shows that no allowed pick costs less than `below`."""
        return self.choices.is_hopeless(below) or bool((self._room(below) < 0).any())

    def look_ahead(self, below: int | None, rounds: int) -> bool:
        """Give later sweeps a stronger bound, where there is one. True if it rules out all under `below`."""
        if self.rules_out(below):
            return True
        if self._outlook is None and is_separable(self.choices):
            self._outlook = Outlook(self.choices, self._bounties)
        return self._outlook is not None and self._outlook.sharpen(self._ceiling(below), rounds)

    def _ceiling(self, below: int | None) -> float:
        return float(self.choices.scaled(self.choices.ceilings(below))[0])

    def _room(self, below: int | None) -> Floats:
        return np.asarray(self.choices.scaled(self.choices.ceilings(below)) @ self.prices - self.floor)

    def sweep(self, below: int | None, width: int, core: int | None = None) -> Sweep:
        """Look for the cheapest pick under `below`, keeping at most `width` states at each stage.

        With `core`, only about that many options are tried besides the best of each group.
        """
        choices, outlook = self.choices, self._outlook
        if self.rules_out(below):
            return Sweep(None, proven=True)
        room, ceilings = self._room(below), np.array(choices.ceilings(below), choices.table.dtype)
        effort.spend(300 + choices.table.size // 20)
        usable, least_dropped = self._usable(room, core)
        counts = np.bincount(choices.groups[usable], minlength=len(choices.starts))
        if not counts.all():
            return Sweep(None, proven=least_dropped == math.inf)
        firsts = np.cumsum(counts) - counts
        pick, settled = usable[firsts], counts == 1
        order = [group for group in self._order(usable, firsts) if not settled[group]]
        lows = np.minimum.reduceat(choices.table[usable], firsts)[order]
        highs = np.maximum.reduceat(choices.table[usable], firsts)[order]
        # After each stage: the totals above which a state cannot finish, and below which it gains nothing.
        uppers, lowers = ceilings - _still_to_come(lows), ceilings - _still_to_come(highs)
        course = self.expected.sum(axis=0) - _still_to_come(self.expected[order])
        spread = _still_to_come(choices.scaled(highs - lows) ** 2) + 1e-9

        totals = choices.table[pick[settled]].sum(axis=0, keepdims=True)
        penalties = self.penalties[pick[settled]].sum(axis=0, keepdims=True)
        trail, ceiling = [], self._ceiling(below)
        if outlook:
            outlook.prepare(np.array(order, np.intp), usable)
        for stage, group in enumerate(order):
            options = usable[firsts[group] : firsts[group] + counts[group]]
            parents, taken = np.nonzero((penalties[:, None] + self.penalties[options] <= room).all(axis=2))
            effort.spend(80 + len(taken) * totals.shape[1] // (2 if totals.dtype == object else 8))
            taken = options[taken]
            totals = totals[parents] + choices.table[taken]
            unused = np.maximum(lowers[stage] - totals, 0)
            unused[:, 0] = 0
            totals += unused
            penalties = penalties[parents] + self.penalties[taken] + choices.scaled(unused) @ self.prices
            kept = np.flatnonzero((totals <= uppers[stage]).all(axis=1) & (penalties <= room).all(axis=1))
            merits = penalties[:, 0]
            if outlook:
                merits = np.full(len(totals), np.inf)
                merits[kept] = outlook.least_cost(stage + 1, totals[kept])
                kept, merits = np.flatnonzero(merits <= ceiling), merits - merits.min(initial=ceiling)
            if len(kept) > min(width, _WORTH_MERGING):
                kept = kept[_undominated(totals[kept])]
            if len(kept) > width:
                drift = ((choices.scaled(totals[kept]) - course[stage]) ** 2 / spread[stage])[:, 1:]
                ranking = np.argpartition(_rank(merits[kept], drift.sum(axis=1)), width)
                least_dropped = min(least_dropped, penalties[kept[ranking[width:]], 0].min())
                kept = kept[ranking[:width]]
            if not len(kept):
                return Sweep(None, proven=least_dropped == math.inf)
            totals, penalties = totals[kept], penalties[kept]
            trail.append((parents[kept].astype(np.int32), taken[kept].astype(np.int32)))

        state = int(np.argmin(totals[:, 0]))
        if (totals[state] > ceilings).any():
            return Sweep(None, proven=least_dropped == math.inf)
        for group, (came_from, took) in zip(reversed(order), reversed(trail), strict=True):
            pick[group], state = took[state], came_from[state]
        return Sweep(pick, proven=bool(least_dropped > self._room(choices.cost(pick))[0]))

    def _usable(self, room: Floats, core: int | None) -> tuple[Indices, float]:
        """The options to try, and the least penalty of those that only the core's size rules out."""
        usable = np.flatnonzero((self.penalties <= room).all(axis=1))
        if core is None or len(usable) <= len(self.choices.starts) + core:
            return usable, math.inf
        penalties = self.penalties[usable, 0]
        inside = penalties <= np.sort(penalties)[len(self.choices.starts) + core] + self.margin[0]
        return usable[inside], float(penalties[~inside].min(initial=math.inf))

    def _order(self, usable: Indices, firsts: Indices) -> Indices:
        """Clear-cut groups first, which keeps the states few for longest; among equals, large ones."""
        penalties, groups = self.penalties[usable, 0], self.choices.groups[usable]
        ranked = penalties[np.lexsort((penalties, groups))]
        regrets = ranked[np.minimum(firsts + 1, len(usable) - 1)]
        sizes = np.maximum.reduceat(np.abs(self.scaled[usable, 1:]).sum(axis=1), firsts)
        return np.lexsort((-sizes, -np.round(regrets, 9)))


def _still_to_come(amounts: Wholes) -> Wholes:
    """For each row, the sum of the rows after it."""
    return np.asarray(amounts.sum(axis=0) - np.cumsum(amounts, axis=0))


def _rank(penalties: Floats, drift: Floats) -> Floats:
    """Lower for states with small penalties that keep near the relaxation's use of the resources."""
    return np.asarray(penalties / (penalties.mean() + 1e-9) + 0.3 * drift / (drift.mean() + 1e-9))


def _undominated(totals: Wholes) -> Indices:
    """Of states that differ only in cost and the last resource, those that no other beats in both."""
    order = np.lexsort((totals[:, 0], *totals[:, :0:-1].T))
    ordered = totals[order]
    runs = np.cumsum(np.append(False, (ordered[1:, 1:-1] != ordered[:-1, 1:-1]).any(axis=1)))
    # Shifting each run below the one before lets one running minimum serve them all.
    costs = np.unique(ordered[:, 0], return_inverse=True)[1] - runs * len(order)
    return np.asarray(order[np.append(True, costs[1:] < np.minimum.accumulate(costs)[:-1])])
