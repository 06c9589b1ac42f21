"""The values that an objective is reported in, so that "strictly less" has a meaning."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from oneexact_core.space.exact import magnitude, scale_to_integers
from oneexact_core.space.linear import Cost, Model
from oneexact_core.space.objectives import Objective, Values

_DIGITS = 9
# The most by which rounding changes a value, as a share of it.
ROUNDING = Fraction(1, 10 ** (_DIGITS - 1))
# Floats hold 16 digits, so a step this far below the largest term is still well above their noise.
_FINEST = Fraction(1, 10**11)
# A float this close beyond a step, as a share of the step, is noise.
_NOISE = Fraction(1, 10)


def power_of_ten(value: Fraction) -> Fraction:
    """The largest one that is at most the positive value."""
    power = Fraction(10) ** (Decimal(value.numerator).adjusted() - Decimal(value.denominator).adjusted())
    return power if power <= value else power / 10


def last_digit(value: Fraction) -> Fraction:
    """One step in the value's ninth digit."""
    return power_of_ten(abs(value)) * ROUNDING if value else value


def in_nine_digits(model: Model, values: Values) -> Values:
    """Continuous values rounded towards the worse side, for when no ranges are known."""
    rounded = list(values)
    for i, (objective, cost) in enumerate(zip(model.objectives, model.costs, strict=True)):
        if values[i] and not model.is_discrete(cost.terms):
            rounded[i] = Lattice(objective, last_digit(values[i]), continuous=True).value(values[i])
    return tuple(rounded)


@dataclass(frozen=True)
class Lattice:
    """Multiples of `resolution`. A continuous objective keeps nine digits, or all down to `coarsest`,
    and has no sizes between 0 and `floor`.

    Values are rounded towards the worse side, so a solution is within a budget on the lattice exactly
    if its rounded value is. The rounded problem is finite, and the oracles answer it consistently.
    """

    objective: Objective
    resolution: Fraction
    continuous: bool = False
    noise: Fraction = Fraction(0)
    coarsest: Fraction | None = None
    floor: Fraction | None = None

    @classmethod
    def discrete(cls, objective: Objective, cost: Cost) -> "Lattice":
        return cls(objective, scale_to_integers([cost.constant, *cost.terms.values()])[1])

    @classmethod
    def for_floats(cls, objective: Objective, nearest: Fraction, size: Fraction) -> "Lattice":
        """For values that come no nearer to 0 than `nearest`, and whose terms add up to at most `size`."""
        finest = power_of_ten(size * _FINEST) if size else _FINEST
        return cls(objective, max(finest, last_digit(nearest)), continuous=True, noise=_NOISE)

    @classmethod
    def for_fractions(cls, objective: Objective, cost: Cost, nearest: Fraction, size: Fraction) -> "Lattice":
        """Exact values need no room for noise. A large one keeps the digits that its least term can move."""
        least = Fraction(min(map(magnitude, cost.terms.values())))
        coarsest = power_of_ten(least) / 1000
        finest = last_digit(nearest or min(least, size or least, Fraction(1)) / 1000)
        return cls(objective, min(finest, coarsest), continuous=True, coarsest=coarsest)

    def with_floor(self, floor: Fraction) -> "Lattice":
        """The floor is rounded down onto the lattice. Floats allow none below the resolution."""
        lattice = self if self.noise else replace(self, resolution=min(self.resolution, last_digit(floor)))
        step = abs(lattice._step_at(floor))
        return replace(lattice, floor=max(floor // step, 1) * step)

    def value(self, exact: Fraction) -> Fraction:
        if not self.continuous:
            return exact
        if self.floor and 0 < abs(exact) < self.floor and not self.noise:
            return self._beside_the_gap(exact, worse=True)
        step = self._step_at(exact)
        rounded = math.ceil(exact / step - self.noise) * step
        return self._beside_the_gap(rounded, worse=True) if 0 < abs(rounded) < (self.floor or 0) else rounded

    def next_worse(self, value: Fraction) -> Fraction:
        return self.value(value + self._step_at(value))

    def just_better(self, value: Fraction) -> Fraction:
        return self.budget(self.value(value) - self.objective.sign * self.resolution)

    def budget(self, asked: Fraction) -> Fraction:
        """The worst value on the lattice that meets the budget."""
        if 0 < abs(asked) < (self.floor or 0):
            return self._beside_the_gap(asked, worse=False)
        step = self._step_at(asked)
        return math.floor(asked / step) * step

    def _beside_the_gap(self, value: Fraction, worse: bool) -> Fraction:
        """Of 0 and the floor, with the value's sign, the worse or the better one."""
        edge = (self.floor or Fraction(0)) * (1 if value > 0 else -1)
        return edge if self.objective.beats(Fraction(0), edge) == worse else Fraction(0)

    def _step_at(self, value: Fraction) -> Fraction:
        """The step towards the worse side."""
        size = last_digit(value) if self.continuous else self.resolution
        return self.objective.sign * max(self.resolution, min(size, self.coarsest or size))
