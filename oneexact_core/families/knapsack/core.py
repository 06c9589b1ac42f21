"""The exact search of a knapsack's core: the few items about which the relaxation is in doubt."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from oneexact_core.families.knapsack.prices import multipliers
from oneexact_core.solvers.highs import Floats
from oneexact_core.support import effort

Packing = NDArray[np.bool_]

# Floats hold whole numbers exactly up to here, with room for sums.
EXACT_IN_FLOATS = 2**50
QUICK_STATES = 10_000
_PAIRS_PER_STATE = 100
_PAIRS_AT_ONCE = 200_000
_MOST_OFFERS = 300
_BITS = 52
_MOST_TIES = 36
_MOST_CHANGES = 300


class Core:
    """Minimise the first row of `table` over subsets of its columns, with the other rows within `limits`.

    At the relaxation's prices, each item has a preferred state, and a penalty for the other. A
    packing exceeds the Lagrangian bound by its penalties plus the price of what it leaves unused.
    So all packings within a gap of the bound arise from few changes. These are listed in two halves,
    which are joined where they nearly use up a resource. Entries are whole numbers held in floats.
    """

    def __init__(self, table: Floats, limits: Floats) -> None:
        effort.spend(300 + table.size // 5)
        units = np.maximum(np.abs(table).max(axis=1), 1)
        scaled = table / units[:, None]
        prices, shares = multipliers(scaled[0], scaled[1:], limits / units[1:])
        self.prices, self.item_count = prices * units[0] / units[1:], float(shares.sum())
        reduced, count = table[0] + self.prices @ table[1:], table.shape[1]
        error = 4e-16 * (count + len(table) + 8) * units[0] * (1 + prices.sum())
        self.margin = 2 * count * error
        tied = np.abs(reduced) < error
        self.preferred = np.where(tied, shares > 0.5, reduced < 0)
        totals = table @ self.preferred
        self.cost, self.unused = totals[0], limits - totals[1:]
        self.bound = self.cost - self.prices @ self.unused - self.margin
        penalties = np.where(tied, 0, np.abs(reduced))
        # Among ties, items to add and to remove take turns, so that any first few can balance each other.
        turns = np.where(self.preferred, (tied & self.preferred).cumsum(), (tied > self.preferred).cumsum())
        self.order = np.lexsort((turns, penalties))
        # A row for each change of an item: its penalty, then what it does to the cost and the resources.
        self.changes = np.vstack((penalties, table * (1 - 2 * self.preferred))).T[self.order]
        self.spreads = units[1:]
        self.worst_cost = np.maximum(table[0], 0).sum()

    def search(self, below: float, offer: Callable[[Packing], float], most_states: int) -> bool:
        """Offer the packings that cost less than `below`; `offer` returns the new value of `below`.

        True if none is left. False if it gave up, as it does past `most_states` states.
        """
        penalties = self.changes[:, 0]
        below = min(below, self.worst_cost + 1)
        if len(penalties) > _MOST_TIES and not penalties[_MOST_TIES]:
            # Only luck can settle so many ties, and more states add little to it.
            most_states = min(most_states, QUICK_STATES)
        size, gap, offers = 12 + 4 * len(self.prices), -1.0, 0
        while (needed := below - 1 - self.bound) >= 0 and gap < needed:
            gap = penalties[size] if size < len(penalties) else max(2 * gap, penalties[-1], 1)
            gap = min(gap + 2 * self.margin, needed)
            size += size // 4
            first, second, complete = self._halves(gap, most_states)
            for pairs in self._join(first, second, gap, _PAIRS_PER_STATE * most_states):
                if pairs is None:
                    return False
                while len(pairs) and self.cost + (pair := pairs[pairs[:, 1].argmin()])[1] < below:
                    if (offers := offers + 1) > _MOST_OFFERS:
                        return False
                    below = min(below, offer(self._packing(pair)))
                    pair[1] = np.inf
                if below - 1 < self.bound:
                    return True
            # With no packing in sight the gap would grow to take in every subset.
            if not complete or (below > self.worst_cost and size >= len(penalties) and gap < needed):
                return False
        return True

    def _halves(self, gap: float, most_states: int) -> tuple[Floats, Floats, bool]:
        """Two lists of sums of changes, and whether every set of changes within the gap is one of each.

        Further columns spell out in bits which changes a sum is made of.
        """
        penalties, width = self.changes[:, 0], self.changes.shape[1]
        paired, count = penalties[:_MOST_CHANGES].searchsorted((gap / 2, gap), side="right").tolist()
        changes = np.zeros((count + 1, width + count // _BITS + 1))
        changes[:count, :width] = self.changes[:count]
        positions = np.arange(count)
        changes[positions, width + positions // _BITS] = 2.0 ** (positions % _BITS)
        # No two of the changes above half the gap go together. The last row changes nothing.
        halves, ends = [changes[count:], changes[paired:]], [0, paired - 1]
        while ends[0] <= ends[1]:
            side = len(halves[0]) > len(halves[1])
            half, change = halves[side], changes[ends[side]]
            if len(half) > most_states:
                break
            halves[side] = np.concatenate((half, half.compress(half[:, 0] <= gap - change[0], 0) + change))
            ends[side] += -1 if side else 1
        effort.spend(100 + 8 * paired + (len(halves[0]) + len(halves[1])) // 4)
        return halves[0], halves[1], ends[0] > ends[1] and count < _MOST_CHANGES

    def _join(self, first: Floats, second: Floats, gap: float, most_pairs: int) -> Iterator[Floats | None]:
        """Batches of feasible sums of a state from each half, with all that lie within the gap.

        None stands for those that are left out, once there are more than `most_pairs`.
        """
        # The resource whose window is narrowest beside its spread leaves the fewest pairs.
        joined = (self.spreads * np.minimum(self.prices, gap + 1e-3)).argmax()
        column, price = 2 + joined, self.prices[joined]
        first = first.take(first[:, column].argsort(), 0)
        most = self.unused[joined] - second[:, column]
        starts = first[:, column].searchsorted(most - (gap - second[:, 0]) / max(price, 1e-30) - 0.5)
        counts = first[:, column].searchsorted(most, side="right") - starts
        ends = counts.cumsum()
        offsets, done = starts + counts - ends, 0
        while done < len(second):
            begin = ends[done] - counts[done]
            if begin > most_pairs:
                yield None
            batch = slice(done, max(int(ends.searchsorted(begin + _PAIRS_AT_ONCE, side="right")), done + 1))
            left = np.arange(begin, ends[batch.stop - 1]) + offsets[batch].repeat(counts[batch])
            effort.spend(100 + len(left) // 40)
            right = np.arange(done, batch.stop).repeat(counts[batch])
            for at, unused in enumerate(self.unused, start=2):
                if at != column:
                    fits = (first[:, at][left] + second[:, at][right] <= unused).nonzero()[0]
                    left, right = left[fits], right[fits]
            yield first.take(left, 0) + second.take(right, 0)
            done = batch.stop

    def _packing(self, state: Floats) -> Packing:
        words = state[self.changes.shape[1] :].astype(np.int64)
        changed = (words[:, None] >> np.arange(_BITS) & 1).ravel().nonzero()[0]
        packing = self.preferred.copy()
        packing[self.order[changed]] ^= True
        return packing
