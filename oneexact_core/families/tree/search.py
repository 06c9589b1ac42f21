"""DualRestrict for spanning trees: relax, round, and branch on a heavy edge only if that fails."""

import heapq
import itertools
import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from operator import add, sub

from oneexact_core.families.tree.goal import Goal, Impasse
from oneexact_core.families.tree.minor import Edges, Minor, Tree, Vector
from oneexact_core.families.tree.one_budget import relax_one_budget
from oneexact_core.families.tree.several_budgets import relax_several_budgets
from oneexact_core.support import effort, limits
from oneexact_core.support.errors import Interrupted

_NOISE = 2**20


class TreeSearch:
    """Answers depend on the query alone. The graph is connected and has two or more objectives."""

    def __init__(self, whole: Minor) -> None:
        graph = whole.graph
        self._whole, self._grain, self._noise, self._relax = whole, 1, 0, relax_one_budget
        if len(graph.columns) > 2:
            # Breaking ties makes the programme's optimum a vertex, which the rounding relies on to be close.
            self._noise, draw = len(whole.parts) * _NOISE, random.Random(0).randrange
            self._grain, self._relax = 1024 * self._noise, relax_several_budgets
            costs = [cost * self._grain + draw(_NOISE) for cost in graph.columns[0]]
            self._whole = replace(whole, graph=Edges(graph.tails, graph.heads, [costs, *graph.columns[1:]]))
        self._dearest = self._whole.lightest([-1] + [0] * (len(graph.columns) - 1)).totals[0]

    def dual_restrict(self, bounds: Vector, stretched: Vector) -> list[int] | None:
        """A tree within `stretched`, as cheap as any within `bounds`. None only if none is within those.

        With k budgets a tree holds O(k²/δ) heavy edges, so there are m^O(k²/δ) branches at most.
        """
        goal = Goal(bounds, stretched, self._dearest, self._grain, self._noise)
        # The lowest bound first, and among equals the latest.
        ages = itertools.count(0, -1)
        queue, cells = [(goal.ceiling, 0, self._whole)], _cells(self._whole)
        while queue and queue[0][0] <= goal.ceiling:
            minor = heapq.heappop(queue)[2]
            cells -= _cells(minor)
            if impasse := self._relax(minor, goal):
                bound = goal.ceiling - goal.room(impasse.weights, impasse.lightest) // impasse.weights[0]
                for branch in _branches(minor, goal, impasse):
                    heapq.heappush(queue, (bound, next(ages), branch))
                    cells += _cells(branch)
            if cells > limits.TREE_BRANCH_CELLS:
                raise Interrupted("The search over heavy edges outgrew its memory. Choose a larger ε.")
        return goal.best


def _cells(minor: Minor) -> int:
    return 2 * len(minor.parts) + 2 * len(minor.free) + 100


def _branches(minor: Minor, goal: Goal, impasse: Impasse) -> list[Minor]:
    """The trees that can still matter, split into those without the heavy edge and those with it."""
    weights, tree, costs = impasse.weights, impasse.lightest, minor.graph.costs
    room, exact = goal.room(weights, tree), minor.graph.weigh(weights, minor.free)
    swaps = list(_swaps(minor, tree, exact, room))
    effort.spend(50 + len(minor.parts) + len(exact) + 2 * len(swaps))
    for entering, leaving in swaps:
        if tree.totals[0] + costs[entering][0] - costs[leaving][0] <= goal.ceiling:
            totals = list(map(add, tree.totals, map(sub, costs[entering], costs[leaving])))
            if goal.accepts(totals):
                goal.offer(minor, Tree([entering, *(e for e in tree.edges if e != leaving)], totals))
    room = goal.room(weights, tree)
    if room < 0:
        return []
    # An edge that is in no swap within the room stays in, or out, in every tree within the room.
    doubtful = {edge for swap in swaps if exact[swap[0]] - exact[swap[1]] <= room for edge in swap}
    core = minor.narrowed([edge for edge in tree.edges if edge not in doubtful], sorted(doubtful))
    if impasse.heavy not in doubtful:
        return [core]
    others = [edge for edge in core.free if edge != impasse.heavy]
    return [replace(core, free=others), core.narrowed([impasse.heavy], others)]


def _swaps(minor: Minor, tree: Tree, exact: dict[int, int], room: int) -> Iterator[tuple[int, int]]:
    """Each (entering, leaving) pair of edges that gives a tree heavier by at most `room`."""
    parts, tails, heads = minor.parts, minor.graph.tails, minor.graph.heads
    neighbours = defaultdict(list)
    for edge in tree.edges:
        neighbours[parts[tails[edge]]].append((parts[heads[edge]], edge))
        neighbours[parts[heads[edge]]].append((parts[tails[edge]], edge))
    # For each part: when it was reached, from which part, and by which edge.
    above, reached = {parts[0]: (0, -1, -1)}, [parts[0]]
    for part in reached:
        for neighbour, edge in neighbours[part]:
            if neighbour not in above:
                above[neighbour] = (len(reached), part, edge)
                reached.append(neighbour)
    heaviest, inside = max(map(exact.__getitem__, tree.edges)), set(tree.edges)
    for entering, weight in exact.items():
        if weight - heaviest <= room and entering not in inside:
            a, b = parts[tails[entering]], parts[heads[entering]]
            while a != b:
                if above[a] < above[b]:
                    a, b = b, a
                _, a, leaving = above[a]
                if weight - exact[leaving] <= room:
                    yield entering, leaving
