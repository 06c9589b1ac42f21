"""The maximum matchings of a small graph as paths through layers, one for each node that picks an edge."""

from collections.abc import Sequence

import numpy as np

from oneexact_core.solvers.diagram import Layer
from oneexact_core.support import effort

_BITS = 56
_MOST_STATES = 140_000
_MOST_WAYS = 1_000_000


def matching_layers(ends: Sequence[tuple[int, int]], order: Sequence[int], size: int) -> list[Layer] | None:
    """An edge is picked by its end that comes first in the order. None if the states are too many.

    A state has a bit for each node that is taken and still matters, and above these the number of edges.
    """
    if len(order) > _BITS or not size:
        return None
    places = {node: place for place, node in enumerate(order)}
    picks: dict[int, list[tuple[int, int]]] = {}
    for edge, (a, b) in enumerate(ends):
        if a != b:
            first, second = sorted((places[a], places[b]))
            picks.setdefault(first, []).append((edge, 1 << first | 1 << second))
    turns = [picks[place] for place in sorted(picks)]
    layers, states, count = [], np.zeros(1, np.int64), 0
    for turn, edges in enumerate(turns):
        count += len(states)
        if count > _MOST_STATES or len(states) * len(edges) > _MOST_WAYS:
            return None
        effort.spend(100 + len(states) * len(edges) // 10)
        items, needs = np.array([(-1, 0), *edges]).T
        reached = (states[:, None] | needs) + ((items >= 0).astype(np.int64) << _BITS)
        allowed = (states[:, None] & needs == 0) & ((reached >> _BITS) + len(turns) - turn > size)
        ahead = np.bitwise_or.reduce(
            [-1 << _BITS, *(pair for later in turns[turn + 1 :] for _, pair in later)]
        )
        heads = np.full(reached.shape, -1)
        states, heads[allowed] = np.unique(reached[allowed] & ahead, return_inverse=True)
        layers.append(Layer(items, heads))
    return _without_dead_ends(layers)


def _without_dead_ends(layers: list[Layer]) -> list[Layer]:
    kept, names = [], np.array([0, -1])
    for layer in reversed(layers):
        heads = names[layer.heads]
        alive = (heads >= 0).any(axis=1)
        kept.append(Layer(layer.items, heads[alive]))
        names = np.append(np.where(alive, np.cumsum(alive) - 1, -1), -1)
    return kept[::-1]
