"""Growing one shortest-path tree after another, in the same working memory."""

from operator import mul

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.families.path.network import Costs, Network, Star
from oneexact_core.families.path.queues import HEAP_ROW
from oneexact_core.solvers.compiled.wide import Integers

_RING = 1024
_BUCKETS_PER_ARC = 12


class Grower:
    """For one thread at a time. The trees lead to the root, against the star's arcs."""

    def __init__(self, network: Network, star: Star, root: int) -> None:
        self._network, self._star, self._root = network, star, root
        self._waiting = np.empty((2 * network.arc_count + 2, 3), np.int32)
        self._heap = np.empty((len(self._waiting), HEAP_ROW), network.sum_kind)
        self._keys = np.empty(network.node_count, network.sum_kind)

    def grow(self, weights: Costs, rest: Integers, links: Integers) -> None:
        """A node that is not reached costs more than the longest path."""
        network, star, root, keys = self._network, self._star, self._root, self._keys
        unreached, factors = [longest + 1 for longest in network.longest], network.sums(weights)
        network.runner.run(kernels.clear_tree, network.sums(unreached), factors, root, rest, links, keys)
        self._waiting[0], self._heap[0] = (root, kernels.NONE, kernels.NONE), network.sums([0] * HEAP_ROW)
        highest = sum(map(mul, weights, unreached))
        usual = sum(map(mul, weights, network.usual_costs))
        # A bucket's number must fit a machine integer.
        shift = max(usual // _BUCKETS_PER_ARC, highest >> 60).bit_length()
        given = star.start, star.ends, star.costs, factors, shift, rest, links, keys
        ring, state = np.full(_RING, kernels.NONE, np.int32), np.array([1, 1, 0, network.runner.slice, 0])
        while why := network.runner.run(kernels.grow_tree, *given, self._waiting, ring, self._heap, state):
            if why == kernels.FULL:
                self._waiting, self._heap = network.enlarged(self._waiting), network.enlarged(self._heap)
