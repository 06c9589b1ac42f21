"""What every problem family provides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from fractions import Fraction
from typing import Any, ClassVar

from oneexact_core.space.conditions import Condition
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.plain import PlainOracle
from oneexact_core.space.subproblems import Oracle, Subproblem
from oneexact_core.support.errors import InputError


class Problem(ABC):
    """An instance. Making one only checks the input; solving starts in `extents` and the oracles.

    A problem can be pickled, and an oracle's answer depends on the query alone unless the oracle
    says that it `remembers`, so that a parallel run equals a serial one.
    """

    family: ClassVar[str]
    # Whether `evaluate` can judge a solution that has values but no rows or variables.
    checks_bare_values: ClassVar[bool] = False
    # Whether one call's `oracles` answer the same, whatever those of other calls are asked.
    has_separate_runs: ClassVar[bool] = False
    objectives: tuple[Objective, ...]
    name: str = ""
    # How the input was read, and what was dropped, as sentences.
    notes: tuple[str, ...] = ()
    # The ε that a construction or sample was made for.
    suggested_eps: Fraction | None = None
    # How far a continuous model's values may be off; 0 where arithmetic is exact.
    tolerance: Fraction = Fraction(0)
    # The conditions that narrowed it, as text.
    conditions: tuple[str, ...] = ()
    # By objective, the worst value that counts. A family ignores these; its callers apply them.
    bounds: Mapping[int, Fraction] = {}

    @abstractmethod
    def extents(self) -> tuple[Extent, ...] | None:
        """Each objective's range, or None if nothing is feasible. Called often, so cached."""

    @abstractmethod
    def oracles(self) -> Mapping[Subproblem, Oracle]:
        """The subproblems that the family answers itself. Reductions supply others."""

    @abstractmethod
    def evaluate(self, solution: Solution) -> Values:
        """The true values of a solution's rows or variables. InputError says why it is infeasible."""

    @abstractmethod
    def describe(self, solution: Solution) -> str:
        """A short label for a feasible solution, as plain text."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The data that the family's `from_json` needs besides the objectives; numbers as exact text."""

    def caption(self, solution: Solution) -> str:
        """`describe` for any solution, also a wrong one from a user's oracle or an edited file."""
        bare = not (solution.rows or solution.variables is not None or self.checks_bare_values)
        try:
            if self.evaluate(solution) == solution.values or not bare:
                return self.describe(solution)
        except InputError:
            pass
        return "given by its values" if bare else "not feasible"

    def captions(self, solutions: Sequence[Solution]) -> list[str]:
        """Labels that tell these solutions apart where the family can."""
        return list(map(self.caption, solutions))

    def details(self, solution: Solution) -> dict[str, str | Fraction]:
        """A solution's columns besides the objectives: a table's other cells, or a model's variables."""
        return {}

    def parts(self, solution: Solution) -> list[str]:
        """The names of all that a feasible solution is made of. A table's row has no parts."""
        return []

    def contents(self, solution: Solution) -> str:
        """`parts` as one text, which is empty for a solution that is not feasible."""
        try:
            self.evaluate(solution)
        except InputError:
            return ""
        return "; ".join(self.parts(solution))

    def known_points(self) -> Sequence[Solution] | None:
        """Solutions that include every nondominated point, if about a second's work finds them."""
        return None

    def direct_front(self) -> Sequence[Solution] | None:
        """The nondominated solutions, if the family lists them in less counted work than queries take."""
        return None

    def seen(self) -> Sequence[Solution]:
        """Feasible solutions that searches have met so far, even stopped ones. It searches no more."""
        return ()

    def plain_oracle(self) -> PlainOracle | None:
        """The second opinion on this instance. It uses neither `extents` nor the tuned oracles."""
        return None

    def footing(self) -> Footing:
        """What `extents` and the tuned oracles' answers so far rest on. Asked after a run."""
        return Footing()

    def with_floors(self, floors: Mapping[int, Fraction]) -> "Problem":
        """This problem, with these floors under the continuous objectives at these positions."""
        raise InputError("A floor is for a model's continuous objectives. Here every value is covered.")

    def narrowed(self, conditions: Sequence[Condition]) -> "Problem":
        """This problem with only the solutions that meet the conditions. By default these are budgets."""
        names, extents, bounds = [o.name for o in self.objectives], self.extents(), dict(self.bounds)
        for condition in conditions:
            if condition.name not in names:
                raise condition.refusal(f"it must name one of the objectives {', '.join(names)}.")
            objective, value = self.objectives[position := names.index(condition.name)], condition.number
            if condition.relation[0] != (wanted := ">" if objective.maximize else "<"):
                raise condition.refusal(
                    f"the oracles of a {self.family} problem can only be asked to be good enough, "
                    f"as in {condition.name}{wanted}={condition.text}."
                )
            if extents:
                unit = objective.sign * extents[position].resolution
                bound = value // unit * unit - unit * (value % unit == 0 and condition.relation == wanted)
                bounds[position] = min(bound, bounds.get(position, bound), key=lambda b: objective.sign * b)
        narrowed = copy(self)
        narrowed.bounds = bounds
        return narrowed

    def is_within_bounds(self, values: Values) -> bool:
        return all(self.objectives[i].meets(values[i], bound) for i, bound in self.bounds.items())

    def check_factor(self, position: int) -> None:
        """Raise InputError if the family has its own reason to refuse a factor in this objective."""
        return

    def front_outline(self) -> Sequence[Values] | None:
        """The corners of a continuous front of two objectives, in order."""
        return None

    def tolerance_at(self, value: Fraction, position: int) -> Fraction:
        """How far a value of this objective may be off."""
        return self.tolerance * max(Fraction(1), abs(value))

    def why_empty(self) -> str:
        return "No solution is feasible."


def and_more(first: Sequence[str], count: int) -> str:
    """The first few of `count` parts, for `describe`: "a, b and 3 more"."""
    return ", ".join(first) + (f" and {count - len(first)} more" if count > len(first) else "")
