"""The part of a problem that any formulation as a linear model supplies."""

from abc import abstractmethod
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from functools import cache, cached_property, partial

from oneexact_core.solvers.fronts import Answering, quick_front
from oneexact_core.solvers.linear.checked import TOLERANCE
from oneexact_core.solvers.linear.choice import choose_search, prepared
from oneexact_core.solvers.linear.lattice import ROUNDING, in_nine_digits
from oneexact_core.solvers.linear.oracles import ConstrainedSearch
from oneexact_core.solvers.linear.race import Race
from oneexact_core.solvers.linear.ranges import Ranges, find_ranges
from oneexact_core.solvers.linear.scaling import Scaled
from oneexact_core.solvers.linear.solver import Solver
from oneexact_core.space.footing import Footing
from oneexact_core.space.linear import Assignment, Model
from oneexact_core.space.objectives import Extent, Solution, Values
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem

ON_HIGHS = Footing("solver", "HiGHS", TOLERANCE)
_MOST_SEEN = 100


class ModelledProblem(Problem):
    """A problem that is solved as a linear model. A subclass says what a solution looks like."""

    # By objective, the floors that the user set.
    floors: Mapping[int, Fraction] = {}
    # Known once `ranges` is.
    _exact = False
    _race: Race | None = None
    _footing = ON_HIGHS

    @abstractmethod
    def formulation(self) -> Model:
        """The model whose solutions are this problem's."""

    @abstractmethod
    def solution(self, values: Values, assignment: Assignment) -> Solution:
        """The solution that the model's variables stand for."""

    @cached_property
    def _scaled(self) -> Scaled:
        return prepared(self.formulation())

    @cached_property
    def ranges(self) -> Ranges | None:
        """None if the model is infeasible."""
        solver, anchors = choose_search(self._scaled, self._met.append)
        ranges = find_ranges(solver, anchors, self.floors) if anchors else None
        floors = tuple((self.objectives[i].name, f) for i, f in ranges.floors.items()) if ranges else ()
        rounding = ROUNDING if self.tolerance and ranges else Fraction(0)
        self._exact, self._race = solver.exact, solver.race
        if solver.exact:
            self._footing = Footing(tolerance=rounding, floors=floors)
        else:
            self._footing = Footing(ON_HIGHS.kind, ON_HIGHS.solver, ON_HIGHS.tolerance, floors)
        return ranges

    def solver(self) -> Solver:
        """A new one, of the kind that `ranges` chose, and with what it learnt of the two searches."""
        exact = self.ranges is not None and self._exact
        return Solver(self._scaled, exact, self._met.append, copy(self._race))

    def extents(self) -> tuple[Extent, ...] | None:
        return self.ranges.extents if self.ranges else None

    def footing(self) -> Footing:
        return self._footing

    @cached_property
    def _met(self) -> deque[Assignment]:
        return deque(maxlen=_MOST_SEEN)

    def seen(self) -> Sequence[Solution]:
        met, ranges = list(self._met), vars(self).get("ranges")
        met += [anchor.assignment for anchor in ranges.anchors] if ranges else []
        found: dict[Values, Assignment] = {}
        for assignment in met:
            model = self._scaled.system.model
            values = model.values(assignment)
            found[ranges.rounded(values) if ranges else in_nine_digits(model, values)] = assignment
        return [self.solution(values, assignment) for values, assignment in found.items()]

    def known_points(self) -> Sequence[Solution] | None:
        return self._front

    @cached_property
    def _front(self) -> list[Solution] | None:
        return None if self.tolerance else quick_front(self, self._answering()(0))

    def _answering(self) -> Callable[[int], Answering]:
        """For each goal, its Constrained oracle. They share a memory, which starts empty."""
        search = cache(lambda: self.ranges and ConstrainedSearch(self.solver(), self.ranges))

        def answer(goal: int, budgets: Budgets, delta: Fraction) -> Solution | None:
            found = state.best(goal, budgets) if (state := search()) else None
            return self.solution(found[0], found[1].assignment) if found else None

        return lambda goal: partial(answer, goal)

    def constrained_oracles(self, method: str, polynomial: bool) -> dict[Subproblem, Oracle]:
        """Constrained¹, and Constrained² for two objectives."""
        answering = self._answering()
        kinds = (Subproblem.CONSTRAINED_1, Subproblem.CONSTRAINED_2)[: 1 + (len(self.objectives) == 2)]
        return {
            s: Oracle(answering(goal), method, polynomial, remembers=True) for goal, s in enumerate(kinds)
        }
