"""The region that some points leave uncovered, as the boxes below its corners, and a walk through it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from operator import le
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import OracleError

# Whole numbers, of which less is better.
Corner = tuple[int, ...]


def below(corner: Corner, other: Corner) -> bool:
    return all(map(le, corner, other))


class Corners:
    """What is left of the box from `best` to `worst`. No corner lies below another."""

    def __init__(self, best: Corner, worst: Corner) -> None:
        self._best, self._worst = best, worst
        kind = object if any(abs(count) > 2**62 for count in best + worst) else np.int64
        self._array: Callable[[Iterable[object]], NDArray[Any]] = lambda items: np.array(list(items), kind)
        self._corners = self._array([worst])

    def __iter__(self) -> Iterator[Corner]:
        return map(tuple, self._corners.tolist())

    def outside(self, boxes: Iterable[Corner]) -> Iterator[Corner]:
        """The corners that lie below none of these."""
        inside = np.zeros(len(self._corners), bool)
        for box in boxes:
            clock.checkpoint()
            if below(self._best, box):
                inside |= (self._corners <= self._array(map(min, box, self._worst))).all(axis=1)
        return map(tuple, self._corners[~inside].tolist())

    def cover(self, start: Corner) -> tuple[list[Corner], list[Corner]]:
        """Take out all from `start` on; return the corners that went and those that came."""
        clock.checkpoint()
        if not below(start, self._worst):
            return [], []
        hit = (self._corners >= self._array(map(max, start, self._best))).all(axis=1)
        closed, parts = list(map(tuple, self._corners[hit].tolist())), [self._corners[~hit]]
        effort.spend((40 + 10 * len(closed)) * len(start) + len(self._corners) // 10)
        for axis, level in enumerate(start):
            if closed and level > self._best[axis]:
                clock.checkpoint()
                cut = self._array(sorted({(*c[:axis], level - 1, *c[axis + 1 :]) for c in closed}))
                rivals = np.concatenate([cut, parts[0][parts[0][:, axis] == level - 1]])
                parts.append(cut[[(rivals >= corner).all(axis=1).sum() == 1 for corner in cut]])
        self._corners = np.concatenate(parts)
        return closed, list(map(tuple, self._corners[len(parts[0]) :].tolist()))


class Units:
    """Counts values in steps of their objective's resolution, signed so that less is better."""

    def __init__(self, objectives: Sequence[Objective], extents: Sequence[Extent]) -> None:
        pairs = list(zip(objectives, extents, strict=True))
        self._units = [objective.sign * extent.resolution for objective, extent in pairs]
        self.best = self.first_from([extent.best(objective) for objective, extent in pairs])
        self.worst = self.last_within([extent.worst(objective) for objective, extent in pairs])

    def last_within(self, bounds: Sequence[Fraction]) -> Corner:
        return tuple(bound // unit for bound, unit in zip(bounds, self._units, strict=True))

    def first_from(self, values: Sequence[Fraction]) -> Corner:
        return tuple(-(-value // unit) for value, unit in zip(values, self._units, strict=True))

    def values(self, corner: Corner) -> Values:
        return tuple(count * unit for count, unit in zip(corner, self._units, strict=True))


class Walk:
    """Finds the uncovered solution with the best f₁, again and again, by asking at the corners.

    Corners are budgets on f₂, …, fₚ. One waits with the f₁ of the corner that it was cut from, and is
    asked only once that bound is the best.
    """

    def __init__(self, objectives: Sequence[Objective], extents: Sequence[Extent]) -> None:
        self._sign, self._units = objectives[0].sign, Units(objectives[1:], extents[1:])
        self._corners = Corners(self._units.best, self._units.worst)
        self._open: dict[Corner, tuple[Fraction, Solution | None]] = {}
        self._queue: list[tuple[Fraction, bool, Corner]] = []
        self._put(self._units.worst, self._sign * extents[0].best(objectives[0]), None)

    def __bool__(self) -> bool:
        return bool(self._open)

    def next(self) -> Solution | Values:
        """The best uncovered solution, or else the budgets to ask first."""
        while True:
            bound, unasked, corner = self._queue[0]
            if (state := self._open.get(corner)) and (state[0], state[1] is None) == (bound, unasked):
                return state[1] or self._units.values(corner)
            heappop(self._queue)

    def record(self, budgets: Values, answer: Solution | None) -> None:
        del self._open[corner := self._units.last_within(budgets)]
        if answer:
            self._put(corner, self._sign * answer.f1, answer)

    def cover(self, reach: Values) -> None:
        """Take out all that is no better than these values of f₂, …, fₚ."""
        closed, opened = self._corners.cover(self._units.first_from(reach))
        if not closed:
            raise OracleError("An answer breaks its budgets, so its corner would never close.")
        earlier = {corner: self._open.pop(corner, None) for corner in closed}
        for corner in opened:
            above = [state for parent, state in earlier.items() if below(corner, parent)]
            if None not in above:
                bound, x = max(filter(None, above), key=lambda state: state[0])
                fits = x and below(self._units.first_from(x.values[1:]), corner)
                self._put(corner, bound, x if fits else None)

    def _put(self, corner: Corner, bound: Fraction, answer: Solution | None) -> None:
        self._open[corner] = bound, answer
        heappush(self._queue, (bound, answer is None, corner))
