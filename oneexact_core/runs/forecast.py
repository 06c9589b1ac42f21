"""How large a set will be where objectives run on to 0, told from a few queries before the run.

A set needs about one point for each cell of the tolerance's grid in which the front lies. The share of
such cells is estimated by asking at evenly scattered places.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from oneexact_core.oracles.access import Access
from oneexact_core.space.exact import exact_text, rounded
from oneexact_core.space.objectives import Extent, Values
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Query, Subproblem
from oneexact_core.space.tolerance import Leeway, Tolerance
from oneexact_core.support import clock, effort

# A set of this size is worth no warning.
_FEW = 1000
_MOST_QUERIES, _LEAST_QUERIES, _CELLS_PER_QUERY = 100, 10, 20
_WORK = effort.SECOND // 2
# Of an objective's largest size.
_FLOORS = (Fraction(1, 1000), Fraction(1, 100), Fraction(1, 10))
_NOISE = 1e-6


@dataclass(frozen=True)
class Size:
    """Without enough queries for an estimate, `points` counts all cells."""

    points: int
    is_estimated: bool

    def __str__(self) -> str:
        points = int(rounded(Fraction(self.points), 2, round if self.is_estimated else math.ceil))
        return f"{'about' if self.is_estimated else 'up to about'} {points:,} points"


@dataclass(frozen=True)
class Forecast:
    """`floors` are those in force, by name. With the `suggested` ones, the set has the `smaller` size."""

    size: Size
    floors: Mapping[str, Fraction]
    suggested: Mapping[str, Fraction]
    # None if the floors are as high as would be suggested.
    smaller: Size | None

    @property
    def warning(self) -> str:
        ends = " and ".join(f"{exact_text(floor)} in {name}" for name, floor in self.floors.items())
        return (
            f"The set will have {self.size}: values run on to 0, and are covered within a factor "
            f"all the way down to {ends}."
        )

    @property
    def floor_option(self) -> str:
        """The suggestion, as `--floor` takes it."""
        return ",".join(f"{name}={exact_text(floor)}" for name, floor in self.suggested.items())


def forecast(problem: Problem, tolerance: Tolerance) -> Forecast | None:
    """None unless the set will be large and has a floor. The problem's extents must be known."""
    names, floors = [o.name for o in problem.objectives], dict(problem.footing().floors)
    cut = {i: floors[name] for i, name in enumerate(names) if name in floors and tolerance[i].relative}
    if not cut or tolerance.needs_front:
        return None
    access = Access(problem)
    cells = _cells(tolerance, access.extents)
    if cells <= _FEW or (size := _size(access, tolerance, access.extents)).points <= _FEW:
        return None
    for share in _FLOORS:
        higher = {i: max(floor, _share_of(access.extents[i], share)) for i, floor in cut.items()}
        extents = [replace(e, floor=higher.get(i, e.floor)) for i, e in enumerate(access.extents)]
        if size.points * _cells(tolerance, extents) <= _FEW * cells:
            break
    now, suggested = ({names[i]: floor for i, floor in each.items()} for each in (cut, higher))
    return Forecast(size, now, suggested, _size(access, tolerance, extents) if higher != cut else None)


def _share_of(extent: Extent, share: Fraction) -> Fraction:
    return rounded(share * max(extent.high, -extent.low), 1, math.floor)


class _Axis:
    """An approximated objective's extent, counted in steps of its leeway from the best end."""

    def __init__(self, leeway: Leeway, extent: Extent) -> None:
        self._leeway, self._extent = leeway, extent
        self._start, end = extent.best(leeway.objective), extent.worst(leeway.objective)
        has_zero = leeway.relative and 0 in (self._start, end) and self._start != end
        if leeway.relative and (has_zero or extent.floor):
            # What lies nearer to 0 than the floor counts as the floor.
            floor = (extent.floor or extent.least_size) * (1 if extent.high > 0 else -1)
            self._start, end = (max(value, floor, key=abs) for value in (self._start, end))
        self._first = leeway.level(self._start, extent)
        self.steps = max(leeway.level(end, extent) - self._first, 0)
        self.stripes = math.ceil(self.steps) + has_zero or 1

    def budget(self, share: float) -> Fraction:
        return self._leeway.times(share * self.steps).loosen(self._start)

    def place(self, value: Fraction) -> float:
        return min(max(self._leeway.level(value, self._extent) - self._first, 0), self.steps)


def _axes(tolerance: Tolerance, extents: Sequence[Extent]) -> list[_Axis]:
    return list(map(_Axis, tolerance.leeways[1:], extents[1:]))


def _cells(tolerance: Tolerance, extents: Sequence[Extent]) -> int:
    return math.prod(axis.stripes for axis in _axes(tolerance, extents))


def _size(access: Access, tolerance: Tolerance, extents: Sequence[Extent]) -> Size:
    axes, cells, weights = _axes(tolerance, extents), _cells(tolerance, extents), []
    is_convex, met = access.given[Subproblem.CONSTRAINED_1].polynomial, set()
    with clock.at_most(clock.seconds_left() / 8), effort.uncounted(), effort.metered(effort.Meter(_WORK)):
        for turn in range(min(_MOST_QUERIES, 3 * _LEAST_QUERIES + cells // _CELLS_PER_QUERY)):
            budgets = tuple(map(_Axis.budget, axes, _scattered(turn, len(axes))))
            answer = access.call(Query(Subproblem.CONSTRAINED_1, budgets, Fraction(0))).answer
            weights.append(_weight(axes, budgets, answer.values, bool(is_convex)) if answer else 0)
            if answer:
                met.add(tuple(int(axis.place(v)) for axis, v in zip(axes, answer.values[1:], strict=True)))
    if len(weights) < _LEAST_QUERIES:
        return Size(cells, is_estimated=False)
    return Size(max(round(cells * Fraction(sum(weights)) / len(weights)), len(met), 1), is_estimated=True)


def _weight(axes: Sequence[_Axis], budgets: Values, values: Values, is_convex: bool) -> float:
    """One over the number of cells whose queries lead to the answer's cell, or 0 if another one counts it.

    In an LP, an answer that leaves room in a budget is also the answer to all looser ones.
    """
    weight = 1.0
    for axis, budget, value in zip(axes, budgets, values[1:], strict=True):
        room = axis.place(budget) - axis.place(value)
        if is_convex and room > _NOISE * axis.steps:
            weight /= max(axis.steps - axis.place(value), 1)
        elif room >= 1:
            return 0
    return weight


def _scattered(turn: int, count: int) -> list[float]:
    """Points in the unit cube, of which any first few lie evenly: a Kronecker sequence."""
    root = 2.0
    for _ in range(30):
        root = (1 + root) ** (1 / (count + 1))
    return [(0.5 + turn / root ** (axis + 1)) % 1 for axis in range(count)]
