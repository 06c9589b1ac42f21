"""A second exact BOA*, tuned further than the product's kernels for small whole costs.

Its queue is a ring of buckets, one for each value of f₁, and it breaks no ties. It gives only the
front's values, not its paths.
"""

import numpy as np
from numba import njit

from oneexact_core.families.path import PathProblem
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.space.objectives import Values

_FIRST_DEPTH = 1 << 12


def bucket_front(problem: PathProblem) -> list[Values]:
    """Every node must reach the target."""
    network, trees = problem.solver.network, problem.solver.trees
    star, ahead = network.outgoing, trees.distances()
    reduced = (star.costs + ahead[star.ends] - ahead[network.tails[star.arcs]]).astype(np.int32)
    arcs = np.column_stack([star.ends, reduced])
    ring = 1 << int(reduced[:, 0].max()).bit_length()
    first, second = ahead[network.source].tolist()
    lowest = np.full(network.node_count, trees.points[1, 0][1] + 1, np.int32)
    found = _search(star.start, arcs, lowest, network.source, network.target, first, second, ring)
    # Without ties broken, a later path with the same f₁ improves on an earlier one.
    first_unit, second_unit = problem.solver.units
    return [(f1 * first_unit, f2 * second_unit) for f1, f2 in dict(found).items()]


@njit(cache=True)  # type: ignore[untyped-decorator]
def _search(
    start: Integers,
    arcs: Integers,
    lowest: Integers,
    source: int,
    target: int,
    key: int,
    second: int,
    ring: int,
) -> list[tuple[int, int]]:
    buckets, sizes = np.empty((ring, _FIRST_DEPTH, 2), np.int32), np.zeros(ring, np.int64)
    buckets[key % ring, 0, 0], buckets[key % ring, 0, 1], sizes[key % ring] = source, second, 1
    found, degree = [], np.diff(start).max()
    while sizes.any():
        ceiling = lowest[target]
        emptied = _drain(start, arcs, lowest, target, buckets, sizes, key % ring, buckets.shape[1] - degree)
        if not emptied:
            buckets = np.concatenate((buckets, buckets), axis=1)
        if lowest[target] < ceiling:
            found.append((key, int(lowest[target])))
        key += emptied
    return found


@njit(cache=True)  # type: ignore[untyped-decorator]
def _drain(
    start: Integers,
    arcs: Integers,
    lowest: Integers,
    target: int,
    buckets: Integers,
    sizes: Integers,
    now: int,
    room: int,
) -> bool:
    """Settle the labels of one bucket. False if another bucket has run out of room."""
    fullest, last = sizes.max(), len(sizes) - 1
    while sizes[now] > 0 and fullest < room:
        sizes[now] -= 1
        node, second = buckets[now, sizes[now], 0], buckets[now, sizes[now], 1]
        if second >= lowest[node] or second >= lowest[target]:
            continue
        lowest[node] = second
        for arc in range(start[node], start[node + 1]):
            other, estimate = arcs[arc, 0], second + arcs[arc, 2]
            if estimate < lowest[other] and estimate < lowest[target]:
                bucket = (now + arcs[arc, 1]) & last
                buckets[bucket, sizes[bucket], 0], buckets[bucket, sizes[bucket], 1] = other, estimate
                sizes[bucket] += 1
                fullest = max(fullest, sizes[bucket])
    return bool(sizes[now] == 0)
