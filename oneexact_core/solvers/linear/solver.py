"""One goal under budgets, in the user's units, by the exact search or by the checked one."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from oneexact_core.solvers.highs import GaveUp, Unbounded
from oneexact_core.solvers.linear.checked import CheckedSearch
from oneexact_core.solvers.linear.fitness import Fit, Fitness, fitness
from oneexact_core.solvers.linear.proven import ProvenSearch
from oneexact_core.solvers.linear.race import Race
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.system import Met, Span, Task, Terms, unheeded
from oneexact_core.space.exact import Exact, scale_to_integers
from oneexact_core.space.linear import Assignment
from oneexact_core.space.objectives import Values
from oneexact_core.support.errors import Interrupted

# By objective, a bound in the user's units.
Limits = Mapping[int, Fraction]


@dataclass(frozen=True)
class Point:
    """The values are exactly those of the assignment."""

    values: Values
    assignment: Assignment


class Solver:
    """Unless it is to be `exact`, HiGHS searches, and the exact search steps in only where HiGHS fails."""

    def __init__(self, scaled: Scaled, exact: bool, met: Met = unheeded, race: Race | None = None) -> None:
        self.scaled, self.system, self.model = scaled, scaled.system, scaled.system.model
        self.exact, self._met, self.race = exact, met, race or Race()
        self._proven = ProvenSearch(scaled)

    @cached_property
    def _checked(self) -> CheckedSearch:
        return CheckedSearch(self.scaled, self.race)

    @cached_property
    def _fitness(self) -> Fitness:
        return fitness(self.scaled)

    def solve(self, task: Task, rival: Assignment | None = None) -> Assignment | None:
        if not self.exact:
            try:
                return self._checked.minimise(task, rival)
            except GaveUp:
                pass
            except Unbounded:
                if self._fitness.fit is Fit.WELL:
                    raise
        try:
            return self._proven.minimise(task, rival)
        except Unbounded:
            raise
        except Interrupted as stop:
            if self._fitness.fit is not Fit.NOT_AT_ALL:
                raise
            why = f"This model needs the slower, exact search, because {self._fitness.reason}."
            raise Interrupted(f"{stop} {why}") from None

    def minimise(
        self,
        weights: Mapping[int, Exact],
        limits: Limits,
        gap: Fraction = Fraction(0),
        rival: Point | None = None,
        no_better_than: Limits | None = None,
    ) -> Point | None:
        """The best point within the limits, or None if there is none. Exponential for integer models.

        The weights are positive, and apply to the objectives turned so that less is better.
        The answer's cost exceeds the optimum by at most gap × |its cost|, constants left out.
        `rival` is a point within the limits, which is returned unless it has to be beaten.
        """
        system, sides = self.system, (no_better_than or {}, limits)
        spans: dict[int, Span] = {}
        for i in {*sides[0], *sides[1]}:
            low, high = (system.total(i, side[i]) if i in side else None for side in sides)
            spans[system.first_goal + i] = system.rounded(system.first_goal + i, (low, high))
        task = Task(self._costs(weights), spans, gap, met=self._met)
        found = self.solve(task, rival.assignment if rival else None)
        if rival and found is rival.assignment:
            return rival
        if found is not None:
            task.met(found)
        return None if found is None else Point(self.model.values(found), found)

    def even_weights(self, objectives: list[int]) -> dict[int, Fraction]:
        """Weights under which none of these objectives drowns another in floats."""
        rows = ((i, self.system.first_goal + i) for i in objectives)
        return {i: 1 / abs(self.system.units[row] * self.scaled.divisor(row)) for i, row in rows}

    def _costs(self, weights: Mapping[int, Exact]) -> Terms:
        system = self.system
        rows = [system.first_goal + i for i in weights]
        if len(rows) == 1:
            return system.rows[rows[0]]
        shares = [weight * abs(system.units[row]) for weight, row in zip(weights.values(), rows, strict=True)]
        costs: dict[int, int] = {}
        for factor, row in zip(scale_to_integers(shares)[0], rows, strict=True):
            for j, value in system.rows[row].items():
                costs[j] = costs.get(j, 0) + factor * value
        return {j: value for j, value in costs.items() if value}

    def efficient(self, point: Point, held: list[int]) -> Point:
        """A point as good in the held objectives, and best in the sum of all but the first of these."""
        objectives = self.model.objectives
        others = [i for i in range(len(objectives)) if i != held[0]]
        if not others:
            return point
        limits = {i: point.values[i] for i in held}
        better = self.minimise(self.even_weights(others), limits, rival=point) or point
        # A gain that is only noise would spoil short values.
        gains = (
            objectives[i].sign * (point.values[i] - better.values[i]) - self.noise(i, point) for i in others
        )
        return better if any(gain > 0 for gain in gains) else point

    def is_discrete(self, objective: int) -> bool:
        return self.system.whole[self.system.first_goal + objective]

    def noise(self, objective: int, point: Point) -> Fraction:
        """How far the point's value may be off."""
        if self.exact or self.is_discrete(objective):
            return Fraction(0)
        return abs(point.values[objective]) / 10**9
