"""The best path within budgets, by label setting with Lagrangian bounds. Exponential at worst."""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.families.path.multipliers import tree_choices
from oneexact_core.families.path.network import Costs, Network, Path
from oneexact_core.families.path.queues import HEAP_ROW
from oneexact_core.families.path.trees import Trees, Weights
from oneexact_core.solvers.compiled import wide
from oneexact_core.support import effort

_FIRST_LABELS = 256
_RING = 4096
_BUCKETS_PER_ARC = 256
# In kernel steps for each arc: what a search may spend before it asks for a better tree, which
# costs about as much, and before the search from the other end joins in.
_STEPS_BEFORE_TREE = 3
_STEPS_BEFORE_RACE = 200
_FREE_STEPS = 1500
# The work in Python around each slice of steps.
_UNITS_PER_SLICE = 300
# With loose bounds a search is tried only briefly, in case its ends lie close together.
_ARCS_PER_PROBING_STEP = 64


class Unfinished(Exception):
    """The search used up the steps that it was given."""


@dataclass
class Request:
    """Find a path within `allowed` whose goal is at most `slack` times that of any path within `budgets`.

    Both have an entry for the goal too, which falls as `best` improves. `efficient`, for two
    objectives, asks for the least use of the budget among the optimal paths.
    """

    goal: int
    budgets: Costs
    allowed: Costs
    slack: Fraction = Fraction(1)
    efficient: bool = False
    best: Path | None = None


def request_within(network: Network, goal: int, budgets: Costs, stretch: Fraction = Fraction(1)) -> Request:
    """The request for budgets on all objectives but the goal, which the answer may stretch."""
    bounds = (*budgets[:goal], network.longest[goal], *budgets[goal:])
    strict = tuple(map(min, bounds, network.longest))
    stretched = (bound * stretch.numerator // stretch.denominator for bound in strict)
    return Request(goal, strict, tuple(map(min, stretched, network.longest)))


class Searcher:
    """Answers one run's requests.

    With two objectives it remembers which trees and which direction served. Searchers share the
    trees but not this memory, so a run gives the same answers whatever ran before it.
    """

    def __init__(self, forward: Trees) -> None:
        self.forward, self.network = forward, forward.network
        self.steps_taken = 0
        self._hulls = {backward: set(forward.units) for backward in (False, True)}
        self._backward_leads = False

    def answer(self, request: Request, steps: float = math.inf) -> Path | None:
        """Raises Unfinished after about `steps` steps.

        A search that is hard from one end can be easy from the other, as when the large costs
        come last. So after a while both ends take turns, and share their best path.
        """
        if not self.forward.connected:
            return None
        directions = (self._backward_leads, not self._backward_leads)
        searches = [self._search(request, backward) for backward in directions]
        spent = [0, _STEPS_BEFORE_RACE * self.network.arc_count]
        last_step = self.steps_taken + steps
        while (taken := next(searches[turn := int(spent[1] < spent[0])], None)) is not None:
            spent[turn] += taken
            self.steps_taken += taken
            # Trees are not counted: earlier runs may have left them, and labels pay for each.
            self.network.runner.spend(taken)
            effort.spend(_UNITS_PER_SLICE)
            if self.steps_taken > last_step:
                raise Unfinished
        # With more objectives an answer must not depend on earlier queries.
        self._backward_leads = directions[turn] and self.network.objective_count == 2
        return request.best

    def _search(self, request: Request, backward: bool) -> Iterator[int]:
        """Yield the steps of each slice. Starts again with better bounds for as long as there are any."""
        trees = self.forward.opposite() if backward else self.forward
        points = [trees.points[unit] for unit in trees.units]
        if any(point[j] > request.budgets[j] for j, point in enumerate(points)):
            return
        if all(cost <= budget for cost, budget in zip(points[request.goal], request.budgets, strict=True)):
            request.best = trees.path(trees.units[request.goal])
            return
        patience = _STEPS_BEFORE_TREE * self.network.arc_count + _FREE_STEPS
        probe = self.network.arc_count // _ARCS_PER_PROBING_STEP + _FREE_STEPS
        for choice in tree_choices(trees, request.goal, request.budgets, self._hulls[backward]):
            labels = _Labels(trees, list(dict.fromkeys([*choice.trees, *trees.units])), request)
            if (yield from labels.settle(probe if choice.is_loose else patience)):
                return
            if not choice.is_loose:
                patience += patience // 2
        while not (yield from labels.settle(patience)):
            patience *= 2


class _Labels:
    """One run of the kernel with a fixed choice of trees."""

    def __init__(self, trees: Trees, chosen: list[Weights], request: Request) -> None:
        network = trees.network
        self._trees, self._chosen, self._request = trees, chosen, request
        self._star = network.incoming if trees.backward else network.outgoing
        self._weights = network.sums(chosen)
        room = _FIRST_LABELS + (network.arc_count // 4 if network.runner.quick else 0)
        self._labels, self._links = np.empty((room, 4), np.int32), np.empty((room, 2), np.int32)
        self._totals = np.empty((room, network.objective_count), network.costs.dtype)
        self._heap = np.empty((room, HEAP_ROW), network.sum_kind)
        self._keys = np.empty(room, network.sum_kind)
        self._shift = (network.usual_costs[request.goal] // _BUCKETS_PER_ARC).bit_length()
        self._labels[0], self._links[0] = trees.origin, kernels.NONE
        self._totals[0], self._heap[0] = np.zeros(1, self._totals.dtype), np.zeros(1, network.sum_kind)
        self._oldest = np.full(network.node_count, kernels.NONE, np.int32)
        self._ring = np.full(_RING + 1, kernels.NONE, np.int32)
        self._reached, self._state = network.sums([0]), np.array([1, 1, 0, 0, kernels.NONE, 0])
        self._ties = False

    def settle(self, steps: int) -> Generator[int, None, bool]:
        """Yield the steps of each slice, and return whether the request is answered."""
        while steps > 0:
            allowance = min(steps, self._trees.network.runner.slice)
            finished, left = self._slice(allowance)
            steps -= allowance - left
            yield allowance - left
            if finished:
                return True
        return False

    def _slice(self, steps: int) -> tuple[bool, int]:
        """Whether the request is answered, and the steps left."""
        trees, request, star, network = self._trees, self._request, self._star, self._trees.network
        slots, state, goal = np.array(trees.slots(self._chosen)), self._state, request.goal
        state[kernels.STEPS], state[kernels.BEST_LABEL] = steps, kernels.NONE
        best = request.best.costs if request.best else None
        while True:
            targets = network.sums([*_targets(request, best, self._ties), best or request.budgets])
            why = network.runner.run(
                kernels.settle_labels,
                *(star.start, star.ends, star.costs, trees.rest, slots, self._weights, goal),
                *(1 - goal, False) if self._ties else (goal, request.efficient),
                *(request.slack > 1, self._shift, targets, self._labels, self._links, self._totals),
                *(self._keys, self._oldest, self._ring, self._heap, self._reached, state),
            )
            if state[kernels.BEST_LABEL] != kernels.NONE:
                best = tuple(wide.numbers(targets[kernels.BEST]).tolist())
            if why == kernels.FULL:
                self._labels, self._links = map(network.enlarged, (self._labels, self._links))
                self._totals, self._keys = map(network.enlarged, (self._totals, self._keys))
                self._heap = network.enlarged(self._heap)
            elif why == kernels.FINISHED and request.efficient and best and not self._ties:
                self._ties = True
            elif why != kernels.FOUND:
                break
        left, label, tree = state[kernels.STEPS :].tolist()
        if label != kernels.NONE:
            lead = star.trace(self._links, label)[::-1]
            request.best = trees.path(self._chosen[tree], int(self._labels[label, kernels.NODE]), lead)
        return why == kernels.FINISHED, left


def _targets(request: Request, best: Costs | None, ties: bool) -> tuple[list[int], list[int]]:
    """The limits on labels, and the costs that would improve on the best path.

    With `ties` the best path is optimal, and one that uses less of the budget is sought.
    """
    limits, wanted, goal = list(request.budgets), list(request.allowed), request.goal
    if best is None:
        return limits, wanted
    if ties:
        wanted = [cost - (j != goal) for j, cost in enumerate(best)]
        return wanted, wanted
    wanted[goal] = best[goal] - 1
    limits[goal] = best[goal] if request.efficient else math.ceil(best[goal] / request.slack) - 1
    return limits, wanted
