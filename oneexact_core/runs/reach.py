"""The coarser tolerance that some answers prove. Floats pair each ideal with a solution; fractions decide."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from oneexact_core.space.evidence import Evidence
from oneexact_core.space.exact import rounded
from oneexact_core.space.objectives import Extent, Solution, Values
from oneexact_core.space.points import PointSet
from oneexact_core.space.tolerance import Leeway, Tolerance
from oneexact_core.support import clock

_CELLS_AT_ONCE = 1_000_000
_DIGITS = 3
_FAR = 1e200


class Shortfall(NamedTuple):
    """`nearest` covers the ideal within so many `steps` of the tolerance. Without one, steps are infinite."""

    ideal: Values
    nearest: Solution | None
    steps: float


def shortfalls(evidence: Evidence, solutions: Sequence[Solution], tolerance: Tolerance) -> list[Shortfall]:
    ideals = evidence.ideals()
    if not solutions or not ideals:
        return [Shortfall(ideal, None, math.inf) for ideal in ideals]
    points, count = [*(x.values for x in solutions), *ideals], len(solutions)
    ranks = PointSet.of(tolerance.objectives[:1], [point[:1] for point in points]).columns[0].keys
    levels = [
        np.array([_level(tolerance[i], evidence.extents[i], point[i]) for point in points])
        for i in range(1, len(points[0]))
    ]
    found: list[Shortfall] = []
    size = max(1, _CELLS_AT_ONCE // count)
    for start in range(count, len(points), size):
        clock.checkpoint()
        part = slice(start, start + size)
        steps = np.where(ranks[:count] <= ranks[part, None], 0, math.inf)
        for axis in levels:
            np.maximum(steps, axis[:count] - axis[part, None], out=steps)
        for ideal, place, least in zip(points[part], steps.argmin(axis=1), steps.min(axis=1), strict=True):
            found.append(Shortfall(ideal, solutions[place] if least < math.inf else None, float(least)))
    return found


def _level(leeway: Leeway, extent: Extent, value: Fraction) -> float:
    """No factor leads to 0, so it lies further off than any other value."""
    if value or not leeway.relative:
        return leeway.level(value, extent)
    return leeway.objective.sign * (_FAR if extent.low < 0 else -_FAR)


def proven_tolerance(gaps: Sequence[Shortfall], asked: Tolerance) -> Tolerance | None:
    """One within which every ideal is covered, and no tighter than the one asked for. None if none is."""
    sizes = [leeway.size for leeway in asked.leeways]
    for ideal, nearest, _ in gaps:
        clock.checkpoint()
        if nearest is None:
            return None
        for i in range(1, len(sizes)):
            if (needed := _needed(asked[i], nearest.values[i], ideal[i])) is None:
                return None
            if needed > sizes[i]:
                sizes[i] = rounded(needed, _DIGITS, math.ceil)
    pairs = list(zip(asked.fixed, sizes, strict=True))
    eps = max((size for own, size in pairs if not own), default=asked.eps)
    return replace(asked, eps=eps, fixed=tuple(own and replace(own, size=size) for own, size in pairs))


def _needed(leeway: Leeway, value: Fraction, ideal: Fraction) -> Fraction | None:
    if leeway.objective.meets(value, ideal):
        return Fraction(0)
    if not leeway.relative:
        return abs(value - ideal)
    return max(value / ideal, ideal / value) - 1 if value * ideal > 0 else None
