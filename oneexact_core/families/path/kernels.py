"""The inner loops, for a `Runner`. Each keeps its state in arrays, so that it can resume.

Arcs come as a star: those of node v lie at start[v] to start[v+1], lead to `ends` and cost `costs`.
A row of `links` holds a label's or node's parent and the arc between them. The root has NONE.

Two of them queue in a `ring` of buckets, each the head of a linked list, and in a heap for the
keys that the ring does not reach. So they are as quick as Dial's queue where the costs suit that,
and no slower than a heap where they do not.
"""

from oneexact_core.families.path.queues import ITEM, KEY, TIE, drop_first, precedes, rise
from oneexact_core.solvers.compiled.language import Array, prefetch

NONE = -1
PARENT, ARC = 0, 1
# Why a kernel returned.
FINISHED, FOUND, PAUSED, FULL = 0, 1, 2, 3
# The entries of `state`: rows in the heap, in use and in the ring; steps left; the best label and its tree.
SIZE, COUNT, LISTED, STEPS, BEST_LABEL, BEST_TREE = range(6)
# In `grow_tree` the current bucket follows the steps.
NOW = 4
# The columns of `waiting` in `grow_tree`, whose second is ARC, and of `labels` in `settle_labels`.
NODE, LEFT, NEXT, RIGHT = range(4)
# The rows of `targets` in `settle_labels`.
LIMITS, WANTED, BEST = range(3)


def scale(digits: Array, exponents: Array, powers: Array, scaled: Array) -> int:
    for row in range(len(digits)):
        scaled[row] = digits[row] * powers[exponents[row]]
    return FINISHED


def group(owners: Array, start: Array, arcs: Array) -> int:
    """A stable counting sort. `start` comes as zeros, two more than there are nodes."""
    for arc in range(len(owners)):
        start[owners[arc] + 2] += 1
    for node in range(2, len(start)):
        start[node] += start[node - 1]
    for arc in range(len(owners)):
        arcs[start[owners[arc] + 1]] = arc
        start[owners[arc] + 1] += 1
    return FINISHED


def trace(links: Array, at: int, arcs: Array) -> int:
    """Lists the arcs from here to the root, as far as there is room. Returns how many there are."""
    count = 0
    while links[at, PARENT] != NONE:
        if count < len(arcs):
            arcs[count] = links[at, ARC]
        at, count = links[at, PARENT], count + 1
    return count


def clear_tree(unreached: Array, weights: Array, root: int, rest: Array, links: Array, keys: Array) -> int:
    highest = 0
    for j in range(rest.shape[1]):
        highest += weights[j] * unreached[j]
    for node in range(len(rest)):
        keys[node] = 0 if node == root else highest
        for j in range(rest.shape[1]):
            rest[node, j] = unreached[j] * (node != root)
    links[root, PARENT] = links[root, ARC] = NONE
    return FINISHED


def grow_tree(
    start: Array,
    ends: Array,
    costs: Array,
    weights: Array,
    shift: int,
    rest: Array,
    links: Array,
    keys: Array,
    waiting: Array,
    ring: Array,
    heap: Array,
    state: Array,
) -> int:
    """Dijkstra's algorithm on the weighted sum, ties broken by the plain sum.

    rest[v] is the cost of v's path, and keys[v] its weighted sum.
    A bucket spans 2^shift and is scanned in any order. Nodes that improve within it go to the heap
    and follow in exact order, so none is scanned to any effect more than twice. A scan only lists
    the arcs that may improve a node: that needs no branch, and this one would be unpredictable.
    """
    size, count, listed, steps, now = state[SIZE], state[COUNT], state[LISTED], state[STEPS], state[NOW]
    objectives, last, room = costs.shape[1], len(ring) - 1, len(waiting) - len(ends)
    while steps > 0 and size + listed > 0 and count < room:
        steps -= 1
        if ring[now & last] == NONE:
            if size == 0 or (listed > 0 and heap[0, KEY] >> shift > now):
                now += 1
                continue
            entry, now = int(heap[0, ITEM]), int(heap[0, KEY] >> shift)
            size, listed, waiting[entry, NEXT] = size - 1, listed + 1, NONE
            drop_first(heap, size)
        else:
            entry = ring[now & last]
        first = count
        while entry != NONE and count < room:
            node = waiting[entry, NODE]
            begin, end, base = start[node], start[node + 1], keys[node]
            for arc in range(begin, end if links[node, ARC] == waiting[entry, ARC] else begin):
                key = base
                for j in range(objectives):
                    key += weights[j] * costs[arc, j]
                waiting[count, NODE], waiting[count, ARC] = node, arc
                count += key <= keys[ends[arc]]
            entry, listed, steps = waiting[entry, NEXT], listed - 1, steps - 1
        ring[now & last] = entry

        for entry in range(first, count):
            node, arc = waiting[entry, NODE], waiting[entry, ARC]
            other, key, tie, old_tie = ends[arc], keys[node], 0, 0
            for j in range(objectives):
                key += weights[j] * costs[arc, j]
                tie, old_tie = tie + rest[node, j] + costs[arc, j], old_tie + rest[other, j]
            if precedes(key, tie, keys[other], old_tie):
                for j in range(objectives):
                    rest[other, j] = rest[node, j] + costs[arc, j]
                keys[other], links[other, PARENT], links[other, ARC] = key, node, arc
                waiting[entry, NODE], later = other, int(key >> shift)
                prefetch(ends, start[other])
                prefetch(costs, start[other])
                if later > now and later - now <= last:
                    waiting[entry, NEXT], ring[later & last] = ring[later & last], entry
                    listed += 1
                else:
                    rise(heap, size, key, tie, entry)
                    size += 1
    state[SIZE], state[COUNT], state[LISTED], state[NOW] = size, count, listed, now
    return FINISHED if size + listed == 0 else FULL if steps > 0 else PAUSED


def sweep_labels(
    start: Array,
    ends: Array,
    costs: Array,
    source: int,
    target: int,
    ahead: Array,
    lowest: Array,
    links: Array,
    heap: Array,
    state: Array,
) -> int:
    """BOA* for two objectives, up to the next path. An item of the heap packs a parent and an arc.

    ahead[v] holds the least costs from v to the target, and labels are ordered with these added.
    A label at v must stay below lowest[v] in the second objective, and below lowest[target].
    """
    size, count, steps, ceiling, why = state[SIZE], state[COUNT], state[STEPS], lowest[target], FINISHED
    while size > 0:
        first, second, item = heap[0, KEY], heap[0, TIE], int(heap[0, ITEM])
        node = source
        if item != NONE:
            node = ends[item & 0xFFFFFFFF]
        begin, end = start[node], start[node + 1]
        if steps <= 0 or count == len(links) or size + end - begin > len(heap):
            why = PAUSED if steps <= 0 else FULL
            break
        size -= 1
        drop_first(heap, size)
        if second >= lowest[node] or second >= ceiling:
            continue
        steps -= 1
        lowest[node] = second
        links[count, PARENT], links[count, ARC] = item >> 32, item & 0x7FFFFFFF
        count += 1
        if node == target:
            why = FOUND
            break
        first -= ahead[node, 0]
        second -= ahead[node, 1]
        for arc in range(begin, end):
            other = ends[arc]
            estimate = second + costs[arc, 1] + ahead[other, 1]
            if estimate < lowest[other] and estimate < ceiling:
                rise(heap, size, first + costs[arc, 0] + ahead[other, 0], estimate, ((count - 1) << 32) + arc)
                size += 1
    state[SIZE], state[COUNT] = size, count
    return why


def settle_labels(
    start: Array,
    ends: Array,
    costs: Array,
    rest: Array,
    slots: Array,
    weights: Array,
    goal: int,
    improved: int,
    keeps_ties: int,
    stops: int,
    shift: int,
    targets: Array,
    labels: Array,
    links: Array,
    totals: Array,
    keys: Array,
    oldest: Array,
    ring: Array,
    heap: Array,
    reached: Array,
    state: Array,
) -> int:
    """Label setting in the order of a Lagrangian bound on the goal, depth first on ties.

    Tree t has the weights weights[t] and the costs rest[slots[t]]. A label is dropped if some tree
    shows that it cannot stay within the LIMITS. If a tree completes it to a path within what is
    WANTED, that is the BEST, and both fall in the objective `improved`. With `stops` it then returns.

    Labels whose key is `now` lie on a stack, which starts after the ring's last bucket. A bucket
    spans 2^shift, and goes through the heap when its turn comes.
    """
    size, count, listed, steps, now = state[SIZE], state[COUNT], state[LISTED], state[STEPS], reached[0]
    objectives, trees, last, why = costs.shape[1], len(slots), len(ring) - 2, FINISHED
    stack, bucket = ring[last + 1], now >> shift
    while why == FINISHED and now <= targets[LIMITS, goal] and now <= targets[WANTED, goal]:
        if stack == NONE:
            if size > 0 and (listed == 0 or heap[0, KEY] >> shift == bucket):
                now, stack, size = heap[0, KEY], int(heap[0, ITEM]), size - 1
                bucket, labels[stack, NEXT] = now >> shift, NONE
                drop_first(heap, size)
                continue
            if listed == 0:
                break
            bucket, steps = bucket + 1, steps - 1
            now, label, ring[int(bucket) & last] = bucket << shift, ring[int(bucket) & last], NONE
            while label != NONE:
                later, listed = labels[label, NEXT], listed - 1
                if keys[label] == now:
                    labels[label, NEXT], stack = stack, label
                else:
                    rise(heap, size, keys[label], -label, label)
                    size += 1
                label = later
            continue
        label, node = stack, labels[stack, NODE]
        begin, end = start[node], start[node + 1]
        if steps <= 0 or count + end - begin > len(labels):
            why = PAUSED if steps <= 0 else FULL
            break
        stack = labels[label, NEXT]

        # A node's settled labels form a k-d tree, whose axes take the place of their keys. With two
        # objectives one axis will do, and the way down passes the only label that could dominate.
        rival, parent, side, dominated, pending, is_aside = oldest[node], NONE, RIGHT, False, NONE, False
        while rival != NONE and not dominated:
            dominated, axis = True, goal
            for j in range(objectives):
                dominated &= totals[rival, j] <= totals[label, j]
            if objectives != 2:
                axis = int(keys[rival])
            turn = LEFT if totals[label, axis] < totals[rival, axis] else RIGHT
            if objectives != 2 and turn == RIGHT and labels[rival, LEFT] != NONE:
                labels[labels[rival, LEFT], NEXT], pending = pending, labels[rival, LEFT]
            if not is_aside:
                parent, side = rival, turn
            rival, steps = labels[rival, turn], steps - 1
            if rival == NONE and pending != NONE:
                rival, pending, is_aside = pending, labels[pending, NEXT], True
        if dominated:
            continue
        labels[label, LEFT], labels[label, RIGHT], axis = NONE, NONE, 0
        if parent == NONE:
            oldest[node] = label
        else:
            labels[parent, side] = label
        if objectives != 2:
            if parent != NONE and keys[parent] + 1 < objectives:
                axis = int(keys[parent]) + 1
            keys[label] = axis

        for tree in range(trees):
            fits = True
            for j in range(objectives):
                fits &= totals[label, j] + rest[slots[tree], node, j] <= targets[WANTED, j]
            if fits:
                for j in range(objectives):
                    targets[BEST, j] = totals[label, j] + rest[slots[tree], node, j]
                targets[WANTED, improved] = targets[BEST, improved] - 1
                if targets[LIMITS, improved] > targets[WANTED, improved] + keeps_ties:
                    targets[LIMITS, improved] = targets[WANTED, improved] + keeps_ties
                state[BEST_LABEL], state[BEST_TREE], why = label, tree, FOUND if stops else FINISHED

        steps -= 8 * (end - begin)
        behind = labels[max(0, links[label, PARENT]), NODE]
        for arc in range(begin, end):
            # The key is the goal's limit less the least slack that any tree leaves it.
            other, key, tree = ends[arc], now, 0
            if other == behind:
                continue
            while tree < trees:
                slack = 0
                for j in range(objectives):
                    total = totals[label, j] + costs[arc, j] + rest[slots[tree], other, j]
                    slack += weights[tree, j] * (targets[LIMITS, j] - total)
                if slack < 0:
                    break
                if slack < weights[tree, goal] * (targets[LIMITS, goal] - key):
                    key = targets[LIMITS, goal] - slack // weights[tree, goal]
                tree += 1
            if tree == trees:
                labels[count, NODE], links[count, PARENT], links[count, ARC] = other, label, arc
                for j in range(objectives):
                    totals[count, j] = totals[label, j] + costs[arc, j]
                if key == now:
                    labels[count, NEXT], stack = stack, count
                elif key >> shift > bucket and (key >> shift) - bucket <= last:
                    keys[count], place = key, int(key >> shift) & last
                    labels[count, NEXT], ring[place], listed = ring[place], count, listed + 1
                else:
                    rise(heap, size, key, -count, count)
                    size += 1
                count += 1
    state[SIZE], state[COUNT], state[LISTED], state[STEPS] = size, count, listed, steps
    reached[0], ring[last + 1] = now, stack
    return why
