"""How much worse than a solution its stand-in may be."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from oneexact_core.space.exact import exact_text, log, root_above, root_below, rounded, short, short_above
from oneexact_core.space.objectives import Extent, Objective, Values, weakly_dominates

# No algorithm's budget lies more of its own steps than this beyond the extent.
_STEPS_BEYOND = 10
# Of a float.
_LARGEST_LOG, _HIGHEST = 700, Fraction(10**100)


@dataclass(frozen=True)
class Leeway:
    """In one objective: a factor of 1+size, or else that amount in its own units. Size 0 is exact.

    Powers, roots and quotients are those of the factor, so amounts are multiplied, divided and subtracted.
    """

    objective: Objective
    size: Fraction = Fraction(0)
    relative: bool = True

    def __str__(self) -> str:
        """As `--within` takes it."""
        size = f"{exact_text(100 * self.size)}%" if self.relative else exact_text(self.size)
        return f"{self.objective.name}={size}"

    def loosen(self, value: Fraction) -> Fraction:
        """The worst value that covers this one."""
        if self.relative:
            return self.objective.loosen(value, 1 + self.size)
        return value + self.objective.sign * self.size

    def tighten(self, value: Fraction) -> Fraction:
        """The best value that this one covers."""
        if self.relative:
            return self.objective.tighten(value, 1 + self.size)
        return value - self.objective.sign * self.size

    def __pow__(self, power: int) -> "Leeway":
        return replace(self, size=(1 + self.size) ** power - 1 if self.relative else self.size * power)

    def __truediv__(self, other: "Leeway") -> "Leeway":
        rest = (1 + self.size) / (1 + other.size) - 1 if self.relative else self.size - other.size
        return replace(self, size=rest)

    def root(self, degree: int, above: bool = False) -> "Leeway":
        """A short one of which `degree` make up at most this, or with `above` clearly more."""
        if self.relative and self.size:
            return replace(self, size=(root_above if above else root_below)(1 + self.size, degree) - 1)
        return replace(self, size=self.size / degree * (1 + Fraction(above, 10**6)))

    def times(self, steps: float) -> "Leeway":
        """About so many of these in a row."""
        if self.relative and self.size:
            size = Fraction(math.expm1(min(steps * log(1 + self.size), _LARGEST_LOG)))
            return replace(self, size=rounded(size, 4, math.floor))
        return replace(self, size=self.size * rounded(Fraction(steps), 4, math.floor))

    def level(self, value: Fraction, extent: Extent) -> float:
        """A rough scale on which this leeway is one step, and worse is higher. For a size above 0."""
        if not self.relative:
            return self.objective.sign * float(max(-_HIGHEST, min(value / self.size, _HIGHEST)))
        side = -1 if extent.low < 0 else 1
        return self.objective.sign * side * log(abs(value) or extent.least_size) / log(1 + self.size)

    def delta(self, extent: Extent) -> Fraction:
        """A δ with which an oracle stretches no budget by more than this leeway."""
        if self.relative and self.size:
            return self.size
        # No value lies less than a whole resolution beyond another.
        amount = self.size or extent.resolution / 2
        return rounded(amount / (max(extent.high, -extent.low) + _STEPS_BEYOND * amount), 3, math.floor)

    def in_words(self) -> str:
        if not self.size:
            return "exactly"
        return (
            f"within a factor of {_factor(self.size)}" if self.relative else f"within {short(self.size, 12)}"
        )


def _factor(eps: Fraction) -> str:
    return short(1 + Fraction(short_above(eps)), 40)


@dataclass(frozen=True)
class Tolerance:
    """The leeway in every objective. Those with None in `fixed` take the factor 1+ε."""

    objectives: tuple[Objective, ...]
    eps: Fraction
    fixed: tuple[Leeway | None, ...]

    @classmethod
    def of(cls, objectives: Sequence[Objective], eps: Fraction, named: Iterable[Leeway] = ()) -> "Tolerance":
        """Exact in the first objective and within 1+ε in the others, but for those that are named."""
        fixed = {leeway.objective: leeway for leeway in (Leeway(objectives[0]), *named)}
        return cls(tuple(objectives), eps, tuple(map(fixed.get, objectives)))

    @cached_property
    def leeways(self) -> tuple[Leeway, ...]:
        return tuple(own or Leeway(o, self.eps) for o, own in zip(self.objectives, self.fixed, strict=True))

    def __getitem__(self, position: int) -> Leeway:
        return self.leeways[position]

    @property
    def named(self) -> tuple[Leeway, ...]:
        """What `of` needs besides ε."""
        return tuple(own for i, own in enumerate(self.fixed) if own and (i or own.size))

    @property
    def takes_eps(self) -> bool:
        return None in self.fixed

    @property
    def needs_front(self) -> bool:
        """Whether it is beyond the paper's algorithms, which are exact in f₁ and in nothing else."""
        return any(bool(leeway.size) != bool(position) for position, leeway in enumerate(self.leeways))

    def at(self, eps: Fraction) -> "Tolerance":
        return replace(self, eps=eps)

    def ordinary(self) -> "Tolerance":
        """With the factor 1+ε in the first objective too."""
        return replace(self, fixed=(None, *self.fixed[1:]))

    def exact(self) -> "Tolerance":
        return Tolerance.of(self.objectives, Fraction(0))

    def root(self, degree: int) -> "Tolerance":
        return replace(self, fixed=tuple(leeway.root(degree) for leeway in self.leeways))

    def times(self, steps: float) -> "Tolerance":
        return replace(self, fixed=tuple(leeway.times(steps) for leeway in self.leeways))

    def delta(self, extents: Sequence[Extent]) -> Fraction:
        """A δ with which DualRestrict stays within this tolerance."""
        return min((self[i].delta(extents[i]) for i in range(1, len(extents))), default=Fraction(1))

    def loosen(self, position: int, value: Fraction) -> Fraction:
        return self[position].loosen(value)

    def tighten(self, position: int, value: Fraction) -> Fraction:
        return self[position].tighten(value)

    def reach(self, point: Values) -> Values:
        """The best point that this one covers."""
        return tuple(map(Leeway.tighten, self.leeways, point))

    def covers(self, point: Values, other: Values) -> bool:
        return weakly_dominates(self.objectives, self.reach(point), other)

    def eps_needed(self, point: Values, other: Values) -> Fraction | float:
        """The least ε with which the point covers the other; infinite if there is none."""
        needed = Fraction(0)
        for objective, own, mine, theirs in zip(self.objectives, self.fixed, point, other, strict=True):
            if objective.beats(own.loosen(theirs) if own else theirs, mine):
                if own or mine * theirs <= 0:
                    return math.inf
                needed = max(needed, mine / theirs - 1, theirs / mine - 1)
        return needed

    def __str__(self) -> str:
        """Such as "exactly in price and within a factor of 1.1 in hours, co2"."""
        groups: dict[str, list[str]] = {}
        for leeway in sorted(self.leeways, key=lambda leeway: bool(leeway.size)):
            groups.setdefault(leeway.in_words(), []).append(leeway.objective.name)
        if len(groups) == 1 and self[0].size:
            return f"{self[0].in_words()} in every objective, exactly in none"
        *first, last = (f"{words} in {', '.join(names)}" for words, names in groups.items())
        text = f"{', '.join(first)} and {last}" if first else last
        return text if "exactly" in groups else f"{text}, exactly in none"
