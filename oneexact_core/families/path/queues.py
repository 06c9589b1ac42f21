"""A binary heap for kernels, in an array whose rows hold a key, a tie-breaker and an item."""

from oneexact_core.solvers.compiled.language import Array

KEY, TIE, ITEM, HEAP_ROW = 0, 1, 2, 3


def precedes(key: int, tie: int, other_key: int, other_tie: int) -> bool:
    return key < other_key + (tie < other_tie)


def rise(heap: Array, at: int, key: int, tie: int, item: int) -> None:
    """Put a row into the hole at this position. With the heap's size, a push."""
    while at > 0:
        above = (at - 1) >> 1
        if not precedes(key, tie, heap[above, KEY], heap[above, TIE]):
            break
        heap[at, KEY], heap[at, TIE], heap[at, ITEM] = heap[above, KEY], heap[above, TIE], heap[above, ITEM]
        at = above
    heap[at, KEY], heap[at, TIE], heap[at, ITEM] = key, tie, item


def drop_first(heap: Array, left: int) -> None:
    """Remove the least row, leaving `left` rows. The hole sinks to a leaf without a branch to mispredict."""
    at, child = 0, 1
    while child < left:
        child += precedes(heap[child + 1, KEY], heap[child + 1, TIE], heap[child, KEY], heap[child, TIE])
        heap[at, KEY], heap[at, TIE], heap[at, ITEM] = heap[child, KEY], heap[child, TIE], heap[child, ITEM]
        at, child = child, 2 * child + 1
    rise(heap, at, heap[left, KEY], heap[left, TIE], heap[left, ITEM])
