"""What all runs on one instance share: its network, its trees, its extents and its front."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from operator import mul

from oneexact_core.families.path.building import network_of
from oneexact_core.families.path.labels import Searcher, Unfinished, request_within
from oneexact_core.families.path.network import Path
from oneexact_core.families.path.potentials import Shifted
from oneexact_core.families.path.sweep import Sweep
from oneexact_core.families.path.trees import Trees
from oneexact_core.solvers.fronts import whole_front, with_true_signs
from oneexact_core.space.exact import scale_to_integers
from oneexact_core.space.objectives import Extent, Objective, Solution, Values

# About a second's work on the exact front. A slice is the runner's.
_FRONT_SLICES_OF_LABELS = 2
_FRONT_SLICES_OF_STEPS = 50
_FRONT_QUERIES = 1000
# Corners multiply with each objective. Beyond this many, searching by labels is quicker.
MOST_OBJECTIVES = 6


class Solver:
    """The searches see whole costs of 0 or more. A thread that uses `trees` must hold `lock`."""

    def __init__(
        self,
        objectives: Sequence[Objective],
        shifted: Shifted,
        source: int,
        target: int,
        extents: tuple[Extent, ...] | None = None,
    ) -> None:
        self.network, self._rows, units = network_of(shifted.graph, source, target)
        self.units: tuple[Fraction, ...] = tuple(map(mul, units, shifted.units))
        self.objectives, self._offsets, self._sums = objectives, shifted.offsets, shifted.sums
        self.trees, self.lock = Trees(self.network), threading.Lock()
        self.extents = extents or (self._extents() if self.trees.connected else None)
        self._front: list[Solution] | None = None
        self._front_tried = False
        if self.extents and not extents and len(objectives) > 2:
            self.extents = with_true_signs(self.extents, self.front)

    def solution(self, path: Path) -> Solution:
        values = tuple(self._value(j, cost) for j, cost in enumerate(path.costs))
        return Solution(values, tuple(self._rows.take(path.arcs).tolist()))

    def seen(self) -> list[Solution]:
        """The paths of the trees grown so far."""
        return [
            self.solution(path) for path in {p.costs: p for p in list(self.trees.paths.values())}.values()
        ]

    def whole(self, position: int, budget: Fraction) -> int:
        """The greatest whole cost that meets the budget, or -1."""
        return max(
            -1, (self.objectives[position].sign * budget - self._offsets[position]) // self.units[position]
        )

    def _value(self, position: int, cost: int) -> Fraction:
        return self.objectives[position].sign * (self._offsets[position] + cost * self.units[position])

    def front(self) -> list[Solution] | None:
        """Every nondominated point, or None if that takes more than a fixed amount of work."""
        with self.lock:
            if not self._front_tried:
                with suppress(Unfinished):
                    self._front = self._list_front()
                self._front_tried = True
        return self._front

    def _extents(self) -> tuple[Extent, ...]:
        """Exact for two objectives. With more, only the longest path bounds a nondominated one."""
        network = self.network
        columns = list(zip(*(self.trees.points[unit] for unit in self.trees.units), strict=True))
        agree = all(len(set(column)) == 1 for column in columns)
        highs = map(max, columns) if len(columns) == 2 or agree else network.longest
        extents = []
        for j, (column, high) in enumerate(zip(columns, highs, strict=True)):
            unit, offset, sign = self.units[j], self._offsets[j], self.objectives[j].sign
            best, worst = offset + min(column) * unit, offset + high * unit
            floor = int((costs := network.column(j))[costs > 0].min()) * unit if best == 0 < worst else None
            if sums := self._sums.get(j):
                worst, floor = min(worst, sums.greatest), sums.least_size
            resolution = scale_to_integers([unit, offset])[1]
            ends = sorted((sign * best, sign * worst))
            extents.append(Extent(ends[0], ends[1], resolution, floor))
        return tuple(extents)

    def _list_front(self) -> list[Solution]:
        steps_in_slice = self.network.runner.slice
        if len(self.objectives) == 2 and self.extents:
            return list(map(self.solution, Sweep(self.trees).front(_FRONT_SLICES_OF_LABELS * steps_in_slice)))
        searcher, asked = Searcher(self.trees), count()

        def answer(budgets: Values, delta: Fraction) -> Solution | None:
            if next(asked) > _FRONT_QUERIES or len(self.objectives) > MOST_OBJECTIVES:
                raise Unfinished
            whole = tuple(self.whole(j, budget) for j, budget in enumerate(budgets, 1))
            steps = _FRONT_SLICES_OF_STEPS * steps_in_slice - searcher.steps_taken
            path = searcher.answer(request_within(self.network, 0, whole), steps)
            return self.solution(path) if path else None

        return whole_front(self.objectives, self.extents, answer)
