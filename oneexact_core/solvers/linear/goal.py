"""What the checked search knows during one task: the best solution, and where its equals may lie."""

import math
from typing import NamedTuple

import numpy as np

from oneexact_core.solvers.highs import Floats
from oneexact_core.solvers.linear.proposer import Cut
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import Task
from oneexact_core.space.linear import Assignment


class Part(NamedTuple):
    """The bounds of all positions, and further rows."""

    lower: Floats
    upper: Floats
    cuts: tuple[Cut, ...] = ()


class Goal:
    """Costs are as HiGHS sees them. A bound above `wanted` shows that nothing is better than `best`,
    and one above `ceiling` that nothing is as good. Both allow for the error of floats."""

    def __init__(self, scaled: Scaled, task: Task, rival: Assignment | None) -> None:
        self.task, self._row = task, scaled.goal(task.costs)
        self.costs = self._row.dense(scaled.system.columns)
        self._short = self._row.whole and not self._row.long
        # A part of the gap is kept back for the error of floats.
        self.gap = float(task.gap) * (0.9 if self._row.long else 1 - 1e-9)
        self.best: Assignment | None = None
        self.wanted = self.ceiling = self._of_interest = math.inf
        self._set_aside: list[tuple[float, Floats]] = []
        self.offer(rival)

    def offer(self, assignment: Assignment | None) -> None:
        """Keep a feasible solution if it is the best."""
        if assignment is None or self.task.better(self.best, assignment) is self.best:
            return
        self.best, needed = assignment, self.task.to_beat(assignment)
        self.task.met(assignment)
        size = sum(abs(self.costs[j] * float(value)) for j, value in assignment.items())
        self._of_interest = math.ceil(needed) - 1 if self._short else float(needed / self._row.divisor)
        error = 1e-7 * size + 1e-5 + self._row.long * self._row.margin(size)
        self.wanted = self._of_interest + (error if self._row.whole else -1e-10 * size)
        self.ceiling = error + (self._of_interest if self.gap else float(needed / self._row.divisor))

    def is_proven(self, found: Floats, share: float = 1e-7) -> bool:
        """Whether the best solution is good enough, if `found` is what HiGHS took for the optimum.

        A continuous cost may miss by this share, since HiGHS gains a little from the margins.
        """
        bound, size = float(self.costs @ found), float(np.abs(self.costs) @ np.abs(found))
        if self.best is None or self._row.long:
            return self._of_interest < bound - self.gap * abs(bound) - self._row.margin(size)
        slack = 0.5 if self._short else share * size + 1e-12
        return self.task.cost(self.best) / self._row.divisor <= bound + slack

    def set_aside(self, bound: float, box: Floats) -> None:
        """Within these bounds on the columns nothing is better, but something may be as good."""
        if not self.gap:
            self._set_aside.append((bound, box))

    def ties(self) -> Floats | None:
        """After the search, a box around all solutions that are as good as the best."""
        boxes = np.array([box for bound, box in self._set_aside if bound <= self.ceiling])
        return np.array([boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)]) if len(boxes) else None


def narrowed(box: Floats, values: Floats, prices: Floats, room: float) -> Floats:
    """Reduced-cost fixing: the box without the whole steps that alone would raise the cost beyond the room.

    The prices of continuous columns must be given as 0.
    """
    held = np.abs(prices) > room
    return np.where(held & (values == np.where(prices > 0, box[0], box[1])), values, box)
