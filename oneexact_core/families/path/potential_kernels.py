"""The inner loops for negative costs. Arcs come as a star, as in `kernels.py`."""

from oneexact_core.families.path.kernels import NONE
from oneexact_core.solvers.compiled.language import Array

# The entries of `state`: where the circular queue starts, and its length.
FRONT, LENGTH = 0, 1


def reach(start: Array, ends: Array, root: int, reached: Array, waiting: Array) -> int:
    """`reached` comes as zeros."""
    reached[root], waiting[0], count = 1, root, 1
    while count > 0:
        count -= 1
        node = waiting[count]
        for arc in range(start[node], start[node + 1]):
            if not reached[ends[arc]]:
                reached[ends[arc]], waiting[count] = 1, ends[arc]
                count += 1
    return 0


def improve(
    start: Array,
    ends: Array,
    arcs: Array,
    costs: Array,
    least: Array,
    via: Array,
    queue: Array,
    is_queued: Array,
    state: Array,
) -> int:
    """As many scans of Bellman–Ford as there are nodes. Returns how many still wait. NONE is not queued."""
    front, length, nodes = state[FRONT], state[LENGTH], len(queue)
    for _ in range(nodes):
        if length == 0:
            break
        node = queue[front]
        is_queued[node], front, length = NONE, 0 if front + 1 == nodes else front + 1, length - 1
        for place in range(start[node], start[node + 1]):
            other, cost = ends[place], least[node] + costs[arcs[place]]
            if cost < least[other]:
                least[other], via[other] = cost, arcs[place]
                if is_queued[other] == NONE:
                    back = front + length
                    is_queued[other], queue[back if back < nodes else back - nodes] = 1, other
                    length += 1
    state[FRONT], state[LENGTH] = front, length
    return int(length)


def node_on_cycle(via: Array, tails: Array, marks: Array) -> int:
    """Of the arcs in `via`. NONE if they form a forest."""
    for node in range(len(marks)):
        marks[node] = NONE
    for first in range(len(marks)):
        node = first
        while via[node] != NONE and marks[node] == NONE:
            marks[node], node = first, tails[via[node]]
        if marks[node] == first:
            return node
    return NONE
