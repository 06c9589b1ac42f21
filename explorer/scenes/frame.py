"""From exact values to positions on axes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from explorer.marks.shapes import Axis, Coordinate, Position
from oneexact_core.space.exact import exact_text, log
from oneexact_core.space.objectives import Objective, Values
from oneexact_core.space.tolerance import Leeway, Tolerance

# Below this share of their size, floats would blur the differences between values.
_NARROW = Fraction(1, 10**9)
_FAR = 1e305
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def symbol(position: int) -> str:
    return f"f{position + 1}".translate(_SUBSCRIPTS)


@lru_cache(maxsize=16)
def as_written(objectives: tuple[Objective, ...]) -> tuple[Objective, ...]:
    """Objectives that are only numbered, as f1, f2 or c1, c2, take the symbols of the axes and the code."""
    if any(o.name not in (f"f{number}", f"c{number}") for number, o in enumerate(objectives, 1)):
        return objectives
    return tuple(replace(o, name=symbol(position)) for position, o in enumerate(objectives))


@dataclass(frozen=True)
class Frame:
    """One axis for each objective. Each shows its values less an offset, which is nearly always 0."""

    objectives: tuple[Objective, ...]
    axes: Sequence[Axis]

    @classmethod
    def around(
        cls,
        objectives: Sequence[Objective],
        values: Sequence[Iterable[Fraction]],
        tolerance: Tolerance | None = None,
    ) -> "Frame":
        """`values` has, for each objective, the values that must be in view.

        An axis is logarithmic where the tolerance is a factor, so that stripes are even.
        """
        columns = [sorted(column) or [Fraction(1)] for column in values]
        leeways = (tolerance or Tolerance.of(objectives, Fraction(1))).leeways
        names = [objective.name for objective in as_written(tuple(objectives))]
        return cls(tuple(objectives), tuple(map(_axis, range(len(columns)), names, leeways, columns)))

    @classmethod
    def around_points(cls, objectives: Sequence[Objective], points: Sequence[Values]) -> "Frame":
        return cls.around(objectives, [[point[i] for point in points] for i in range(len(objectives))])

    def at(self, position: int, value: Fraction) -> float:
        offset = self.axes[position].offset
        try:
            return max(-_FAR, min(float(value - offset if offset else value), _FAR))
        except OverflowError:
            return _FAR if value > 0 else -_FAR

    def place(self, values: Values) -> Position:
        return [self.at(position, value) for position, value in enumerate(values)]

    def box(self, spans: Mapping[int, tuple[Fraction | None, Fraction | None]]) -> list[Position]:
        """The corners of a box, given by objective as (best end, worst end). None or no entry: no end."""
        low: list[Coordinate] = []
        high: list[Coordinate] = []
        for position, objective in enumerate(self.objectives):
            ends = [
                None if end is None else self.at(position, end) for end in spans.get(position, (None, None))
            ]
            low.append(ends[objective.maximize])
            high.append(ends[not objective.maximize])
        return [low, high]

    def within(self, bounds: Mapping[int, Fraction]) -> list[Position]:
        """All that is at least as good as the bounds."""
        return self.box({position: (None, bound) for position, bound in bounds.items()})

    def reach(self, values: Values, tolerance: Tolerance) -> list[Position]:
        """All that the point covers."""
        return self.box({position: (best, None) for position, best in enumerate(tolerance.reach(values))})

    def level(self, position: int, value: Fraction) -> list[Position]:
        """In a plane, the line across it on which one objective has this value."""
        return self.box({position: (value, value)})


def _offset(low: Fraction, high: Fraction) -> Fraction:
    """A round one, which stays when a point is dragged."""
    if not 0 < high - low < abs(low) * _NARROW:
        return Fraction(0)
    unit = Fraction(10) ** (math.floor(log(high - low) / math.log(10)) + 1)
    return low // unit * unit


def _axis(position: int, name: str, leeway: Leeway, column: Sequence[Fraction]) -> Axis:
    objective = leeway.objective
    offset = _offset(column[0], column[-1])
    name = symbol(position) + ("" if name in (symbol(position), f"f{position + 1}") else f": {name}")
    shift = f" {'−' if offset > 0 else '+'} {exact_text(abs(offset))}" if offset else ""
    remarks = ["exact"] * (not leeway.size) + ["more is better"] * objective.maximize
    positive = next((value for value in column if value > 0), None)
    can_log = positive is not None and column[0] >= 0 and not offset
    return Axis(
        name + shift + (f" ({', '.join(remarks)})" if remarks else ""),
        float(column[0] - offset),
        float(column[-1] - offset),
        log=can_log and position > 0 and leeway.relative,
        least_positive=float(positive) if can_log and positive else None,
        group="approximated" if position else "exact",
        offset=offset,
    )


def tip(label: str, objectives: Sequence[Objective], values: Values) -> str:
    """Hover text, with the exact values."""
    named = zip(as_written(tuple(objectives)), values, strict=True)
    return "\n".join([label, *(f"{o.name} = {exact_text(v)}" for o, v in named)])
