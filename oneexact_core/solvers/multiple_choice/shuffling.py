"""A tabu search that shifts and swaps groups between resources, where each option uses one of them."""

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.multiple_choice.model import Choices, Indices
from oneexact_core.support import effort

_MOST_SWAPS = 6000
_TENURE = 3


def shuffled(choices: Choices, shares: Floats, prices: Floats, enough: float, steps: int) -> Indices | None:
    """A cheap allowed pick near a fractional one, if it meets any. It stops at a scaled cost of `enough`.

    Excess over a limit is fined at more than the relaxation's price, and ever more while it lasts.
    """
    scaled, rooms = choices.scaled(choices.table), choices.scaled(choices.ceilings(None))[1:]
    count, resources = len(choices.starts), scaled[:, 1:].argmax(axis=1)
    # By group and resource, the option that is cheapest at these prices. The last stands for none.
    options = np.full((count, len(rooms)), len(scaled))
    ranked = np.argsort(-(scaled[:, 0] + scaled[:, 1:] @ prices), kind="stable")
    options[choices.groups[ranked], resources[ranked]] = ranked
    costs, uses = np.append(scaled[:, 0], np.inf)[options], np.append(scaled[:, 1:].max(axis=1), 0)[options]
    places, everyone = np.append(shares, -1)[options].argmax(axis=1), np.arange(count)
    fines, free_from = 1.5 * prices + 0.2 * prices.max() + 0.01, np.zeros(options.shape, int)
    best, least, movers = None, np.inf, min(count, max(_MOST_SWAPS // count, 1))
    for step in range(steps):
        effort.spend(120 + count * (movers + len(rooms)) // 25)
        own, paid = uses[everyone, places], costs[everyone, places]
        over = np.bincount(places, own, len(rooms)) - rooms
        if over.max() <= 1e-12:
            if paid.sum() < least and choices.allows(options[everyone, places]):
                best, least = options[everyone, places], paid.sum()
            if least <= enough:
                break
            fines = np.maximum(0.9 * fines, 1.05 * prices)
        else:
            fines = fines * np.where(over > 0, 1.15, 1)
        fined = fines * np.maximum(over, 0)
        dearer = np.where(free_from > step, np.inf, costs - paid[:, None])
        lighter, rate, relief = over[places] - own, fines[places], fined[places]
        leaving = rate * np.maximum(lighter, 0) - relief
        shifts = dearer + leaving[:, None] + fines * np.maximum(over + uses, 0) - fined
        shifts[everyone, places] = np.inf
        # Of many groups, a different few may start a swap at each step.
        some = (step * movers + np.arange(movers)) % count
        swaps = dearer[some][:, places] + rate * np.maximum(lighter + uses[some][:, places], 0) - relief
        arriving = np.maximum(lighter[some] + uses[:, places[some]], 0)
        swaps += (dearer[:, places[some]] + rate[some] * arriving - relief[some]).T
        swaps[places[some, None] == places] = np.inf
        if swaps.min() < shifts.min():
            row, other = divmod(int(swaps.argmin()), count)
            moves = [(some[row], places[other]), (other, places[some[row]])]
        elif shifts.min() < np.inf:
            moves = [divmod(int(shifts.argmin()), len(rooms))]
        else:
            break
        for group, place in moves:
            free_from[group, places[group]], places[group] = step + _TENURE + step % 5, place
    return best
