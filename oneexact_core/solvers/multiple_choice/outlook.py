"""A stronger bound where each option uses one resource, as a job does one machine.

Each group gets a bounty, and then each resource takes the options that pay best within its limit, as a
knapsack of its own. Whatever the bounties, their sum less the knapsacks' profits bounds the cost.
Unlike the linear relaxation, this sees that a few large options cannot fill a resource.
"""

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.multiple_choice.model import Choices, Indices, Wholes
from oneexact_core.support import effort

# For each stage, the options that pay: their resource, size and profit.
_Offers = list[list[tuple[int, int, float]]]

_MOST_CELLS = 2_000_000
_MOST_SLOTS = 2048
_PATIENCE = 5


def is_separable(choices: Choices) -> bool:
    uses = choices.table[:, 1:]
    fits = 64 * len(choices.starts) * len(choices.limits) <= _MOST_CELLS
    return bool(fits and len(choices.limits) > 1 and uses.min() >= 0 and (uses > 0).sum(axis=1).max() <= 1)


class Outlook:
    """Uses are rounded down to slots, which loses no pick. Costs are scaled floats, with a margin."""

    def __init__(self, choices: Choices, bounties: Floats) -> None:
        self._choices, self._bounties = choices, bounties
        self._costs, count = choices.scaled(choices.table)[:, 0], len(choices.limits)
        self._limits = np.array(choices.ceilings(None)[1:], choices.table.dtype)
        slots = min(_MOST_SLOTS, _MOST_CELLS // (len(choices.starts) * count))
        self._steps = self._limits // slots + 1
        self._slots = (self._limits // self._steps).astype(np.intp)
        uses = np.minimum(choices.table[:, 1:] // self._steps, slots + 1).astype(np.intp)
        self._resources, self._sizes = (choices.table[:, 1:] > 0).argmax(axis=1), uses.max(axis=1)
        self._fitting = np.flatnonzero(self._sizes <= self._slots[self._resources])
        self._profits, self._ahead = np.zeros((1, count, 1)), np.zeros(1)

    def sharpen(self, ceiling: float, rounds: int) -> bool:
        """Move the bounties by subgradient steps. True once no pick can cost as little as `ceiling`."""
        best, groups = -np.inf, np.arange(len(self._bounties))
        bounties, heading, pace, stalled = self._bounties, np.zeros(len(groups)), 1.0, 0
        for _ in range(rounds):
            takes = self._fill(bounties, groups, self._fitting)
            bound = self._ahead[0] - self._profits[0, np.arange(len(self._slots)), self._slots].sum()
            if bound > ceiling:
                return True
            if bound > best:
                best, self._bounties, stalled = bound, bounties, 0
            elif (stalled := stalled + 1) % _PATIENCE == 0:
                pace /= 2
            missing = 1 - self._times_taken(takes)
            if not missing.any():
                break
            heading = missing + heading / 2
            # A cost of 1 is the dearest option, so a far ceiling says little about the step.
            step = pace * (1.2 * min(ceiling - bound, 1) + 1e-9) / (heading @ heading + 1)
            bounties = bounties + step * heading
        return False

    def prepare(self, order: Indices, usable: Indices) -> None:
        """For a sweep through these groups, in which only these options are tried."""
        self._fill(self._bounties, order, np.intersect1d(usable, self._fitting))

    def least_cost(self, done: int, totals: Wholes) -> Floats:
        """For states within the limits after so many stages, a bound on the whole scaled cost."""
        free = ((self._limits - totals[:, 1:]) // self._steps).astype(np.intp)
        profits = self._profits[done, np.arange(len(self._slots)), free].sum(axis=1)
        return np.asarray(self._choices.scaled(totals)[:, 0] + self._ahead[done] - profits)

    def _fill(self, bounties: Floats, order: Indices, options: Indices) -> _Offers:
        """By stage, resource and free slots, the most profit that is still to be had. Returns the offers."""
        groups, width = self._choices.groups, int(self._slots.max()) + 1
        gains = bounties[groups[options]] - self._costs[options]
        paying = options[gains > 0]
        offers: dict[int, list[tuple[int, int, float]]] = {group: [] for group in order.tolist()}
        columns = groups[paying], self._resources[paying], self._sizes[paying], gains[gains > 0]
        for group, resource, size, gain in zip(*(column.tolist() for column in columns), strict=True):
            offers.get(group, []).append((resource, size, gain))
        profits = self._profits = np.zeros((len(order) + 1, len(self._slots), width))
        effort.spend(100 + 5 * len(paying) + profits.size // 300)
        for stage, group in reversed(list(enumerate(offers))):
            now, later = profits[stage], profits[stage + 1]
            now[:] = later
            for resource, size, gain in offers[group]:
                np.maximum(
                    now[resource, size:], later[resource, : width - size] + gain, out=now[resource, size:]
                )
        size = len(bounties) * (1 + len(self._slots))
        margin = 4e-16 * size * size * (1 + np.abs(bounties).max())
        self._ahead = np.append(np.cumsum(bounties[order][::-1])[::-1], 0) - margin
        return list(offers.values())

    def _times_taken(self, offers: _Offers) -> Floats:
        free, taken, profits = self._slots.tolist(), np.zeros(len(offers)), self._profits
        for stage, offered in enumerate(offers):
            for resource, size, _ in offered:
                left = free[resource]
                if size <= left and profits[stage, resource, left] > profits[stage + 1, resource, left]:
                    free[resource] -= size
                    taken[stage] += 1
        return taken
