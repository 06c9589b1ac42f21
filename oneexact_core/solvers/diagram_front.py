"""All nondominated paths through a diagram, in sweeps over its layers.

A narrow sweep finds most of the front. The full one then drops each path that another to the same state
dominates, or whose weighted sums show that it cannot end in the region which those points leave open.
"""

import numpy as np
from numpy.typing import NDArray

from oneexact_core.solvers.diagram import Diagram
from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.multiple_choice.model import Indices, Wholes
from oneexact_core.space.corners import Corners
from oneexact_core.support import effort

_WIDTHS = (300, 2000, None)
_CHUNK = 4096
_LEVELS = 512


def front(diagram: Diagram) -> list[list[int]]:
    """The items of a path for each nondominated point."""
    corners = Corners(*diagram.box)
    paths = np.zeros((0, len(diagram.layers)), np.int32)
    for width in _WIDTHS:
        found, is_whole = _sweep(diagram, _Open(diagram, list(corners)), width)
        known, paths = len(paths), np.concatenate([paths, found])
        totals = diagram.goals[paths].sum(axis=1)
        kept = _undominated(np.zeros(len(paths), np.intp), totals)
        paths = paths[kept]
        if is_whole:
            break
        for point in totals[kept[kept >= known]].tolist():
            corners.cover(tuple(point))
    return [[item for item in path if item >= 0] for path in paths.tolist()]


class _Open:
    """The boxes below some corners. For each sum and level, a bit tells each corner that reaches it."""

    def __init__(self, diagram: Diagram, corners: list[tuple[int, ...]]) -> None:
        weights, _, to_go = diagram.sums
        shares = [[value / size for value, size in zip(c, diagram.sizes, strict=True)] for c in corners]
        reach = (np.reshape(shares, (-1, len(weights), 1)) * weights).sum(axis=1) + diagram.margins
        effort.spend(300 + reach.size * _LEVELS // 1000)
        self._least = to_go[0][0]
        # Far corners, at the front's rim, share the last level.
        usual = np.quantile(reach, 0.9, axis=0) if corners else self._least
        self._scale = _LEVELS / np.maximum(usual - self._least, diagram.margins)
        self._bits = []
        for levels in self._levels(reach).T:
            padded = np.append(levels, np.full(-len(levels) % 64, -1))
            self._bits.append(np.packbits(padded >= np.arange(_LEVELS + 1)[:, None], axis=1).view(np.uint64))

    def _levels(self, sums: Floats) -> NDArray[np.int16]:
        """A greater sum never has a lower level."""
        return np.asarray(np.clip((sums - self._least) * self._scale, 0, _LEVELS), np.int16)

    def reached(self, bounds: Floats) -> Indices:
        """The rows for which some corner is within all of these bounds on the sums."""
        rows, levels = np.arange(len(bounds)), self._levels(bounds).T
        bits = self._bits[0][levels[0]]
        for turn, column in enumerate(np.argsort(np.arange(len(levels)) * 0.618 % 1), 1):
            bits &= self._bits[column].take(levels[column], axis=0)
            if turn % 8 == 0 or turn == len(levels):
                effort.spend(60 + len(rows) * (8 + bits.shape[1]) // 80)
                alive = np.flatnonzero(bits.any(axis=1))
                rows, bits, levels = rows[alive], bits[alive], levels[:, alive]
        return rows


def _sweep(diagram: Diagram, region: _Open, width: int | None) -> tuple[NDArray[np.int32], bool]:
    """Paths that may end in the region, and whether none was dropped for the width."""
    weights, costs, to_go = diagram.sums
    states, totals, paths = np.zeros(1, np.intp), 0 * diagram.goals[:1], np.zeros((1, 0), np.int32)
    sums, is_whole = np.zeros((1, costs.shape[1])), True
    spans = (weights * diagram.widths[:, None]).sum(axis=0)
    for layer, later in zip(diagram.layers, to_go[1:], strict=True):
        parents, ways = np.nonzero(layer.heads[states] >= 0)
        states, items = layer.heads[states[parents], ways], layer.items[ways]
        effort.spend(100 + len(states) // 2)
        alive = [np.zeros(0, np.intp)]
        for start in range(0, len(states), _CHUNK):
            part = slice(start, start + _CHUNK)
            alive.append(
                start + region.reached(sums[parents[part]] + costs[items[part]] + later[states[part]])
            )
        kept = np.concatenate(alive)
        totals = totals[parents[kept]] + diagram.goals[items[kept]]
        best = _undominated(states[kept], totals)
        kept, totals = kept[best], totals[best]
        sums = sums[parents[kept]] + costs[items[kept]]
        if width and len(kept) > width:
            misses = (sums + later[states[kept]] - to_go[0]) / spans
            best = np.argsort(misses.min(axis=1), kind="stable")[:width]
            kept, totals, sums, is_whole = kept[best], totals[best], sums[best], False
        states = states[kept]
        paths = np.concatenate([paths[parents[kept]], items[kept, None]], axis=1, dtype=np.int32)
    return paths, is_whole


def _undominated(states: Indices, totals: Wholes) -> Indices:
    """One row for each point that no other point of its state dominates."""
    ranks = np.array([np.unique(column, return_inverse=True)[1] for column in totals.T], np.int32)
    # No later row dominates an earlier one, and the early ones dominate the most.
    rows, kept = np.lexsort((ranks.sum(axis=0), states)), [np.zeros(0, np.intp)]
    states, ranks = states[rows], ranks[:, rows]
    effort.spend(len(rows) * (3 if totals.dtype == object else 1) // 2)
    while len(rows):
        effort.spend(40 + len(rows) // 30)
        firsts = np.flatnonzero(np.diff(states, prepend=-1))
        kept.append(rows[firsts])
        leaders = np.repeat(ranks[:, firsts], np.diff(firsts, append=len(rows)), axis=1)
        spared = np.flatnonzero((ranks < leaders).any(axis=0))
        rows, states, ranks = rows[spared], states[spared], ranks[:, spared]
    return np.concatenate(kept)
