"""Constrained, and the objectives' ranges, from CP-SAT's optima."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

from oneexact_core.families.cpsat.box import Box, Sum
from oneexact_core.families.cpsat.goals import Goal
from oneexact_core.families.cpsat.solver import Solver
from oneexact_core.space.objectives import Extent
from oneexact_core.support.errors import Interrupted

# By objective, the largest sum allowed.
Limits = Mapping[int, int]
Point = list[int]


class Search:
    """`fault` says why values are infeasible. Every answer of CP-SAT is put to it."""

    def __init__(
        self, solver: Solver, goals: Sequence[Goal], box: Box, fault: Callable[[Point], str | None]
    ) -> None:
        self._solver, self._goals, self._fault = solver, goals, fault
        self._spans = [box.span(goal.whole) for goal in goals]

    @cached_property
    def _anchors(self) -> list[Point]:
        """A nondominated optimum of each objective, or none if the model is infeasible."""
        first = self._in_order(0, {})
        others = range(1, len(self._goals)) if first is not None else ()
        return [x for x in (first, *(self._in_order(i, {}, first) for i in others)) if x is not None]

    def best(self, goal: int, limits: Limits) -> Point | None:
        """A nondominated optimum of the goal within the limits."""
        if not self._anchors or any(limit < self._sum(i, self._anchors[i]) for i, limit in limits.items()):
            return None
        fitting = [x for x in self._anchors if all(self._sum(i, x) <= limit for i, limit in limits.items())]
        if self._anchors[goal] in fitting:
            return self._anchors[goal]
        return self._in_order(goal, limits, min(fitting, key=lambda x: self._sum(goal, x), default=None))

    def met(self) -> list[Point]:
        return [point for point in list(self._solver.met) if not self._fault(point)]

    def extents(self) -> tuple[Extent, ...] | None:
        if not self._anchors:
            return None
        extents = []
        for i, goal in enumerate(self._goals):
            best = goal.value(self._sum(i, self._anchors[i]))
            low, high = sorted((best, goal.value(self._worst(i))))
            extents.append(Extent(low, high, goal.resolution))
        return tuple(extents)

    def _worst(self, position: int) -> int:
        """No nondominated point has a larger sum."""
        goal, bound = self._goals[position], self._spans[position][1]
        if len(self._goals) <= 2:
            return max(self._sum(position, anchor) for anchor in self._anchors)
        # The domains' bound costs nothing, but must not suggest a change of sign that no solution has.
        if position and goal.value(bound) * goal.value(self._sum(position, self._anchors[position])) < 0:
            return self._sum(position, self._improve(goal.whole.negated(), {}, self._anchors[0]))
        return bound

    def _sum(self, position: int, point: Point) -> int:
        return self._goals[position].whole.value(point)

    def _in_order(self, goal: int, limits: Limits, known: Point | None = None) -> Point | None:
        """Best in the goal, then in each other objective in turn. `known` is within the limits."""
        point = self._minimise(self._goals[goal].whole, limits, known)
        if point is None:
            return None
        reached = {**limits, goal: self._sum(goal, point)}
        for other in range(len(self._goals)):
            if other != goal:
                point = self._improve(self._goals[other].whole, reached, point)
                reached[other] = self._sum(other, point)
        return point

    def _improve(self, goal: Sum, limits: Limits, known: Point) -> Point:
        return self._minimise(goal, limits, known) or known

    def _minimise(self, goal: Sum, limits: Limits, known: Point | None) -> Point | None:
        rows = [
            (self._goals[i].whole, self._spans[i][0], limit)
            for i, limit in limits.items()
            if limit < self._spans[i][1]
        ]
        point = self._solver.minimise(goal, rows, known)
        if known is not None and (point is None or goal.value(point) > goal.value(known)):
            raise Interrupted("CP-SAT's answer is worse than a solution that it gave before.")
        if point is not None:
            is_over = any(self._sum(i, point) > limit for i, limit in limits.items())
            if fault := "It is over a budget." if is_over else self._fault(point):
                raise Interrupted(f"CP-SAT's answer fails the exact check. {fault}")
        return point
