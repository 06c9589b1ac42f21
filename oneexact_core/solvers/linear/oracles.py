"""Constrained for a model, on its lattices."""

from fractions import Fraction

from oneexact_core.solvers.linear.ledger import Ledger
from oneexact_core.solvers.linear.ranges import Ranges
from oneexact_core.solvers.linear.solver import Point, Solver
from oneexact_core.space.objectives import Values
from oneexact_core.space.subproblems import Budgets

Answer = tuple[Values, Point]


class ConstrainedSearch:
    """The state of one run. Earlier answers settle some queries, and give others a solution to beat.

    Ledgers count in steps of the resolution, signed so that less is better.
    """

    def __init__(self, solver: Solver, ranges: Ranges) -> None:
        self._solver, self._objectives, self._ranges = solver, solver.model.objectives, ranges
        count, pairs = len(self._objectives), list(zip(self._objectives, ranges.extents, strict=True))
        self._units = [objective.sign * extent.resolution for objective, extent in pairs]
        self._least = [extent.best(o) // unit for (o, extent), unit in zip(pairs, self._units, strict=True)]
        # Far beyond the worst nondominated value a budget makes no difference, but could overflow.
        self._most = [
            2 * (extent.worst(o) // unit) - least + 1
            for (o, extent), unit, least in zip(pairs, self._units, self._least, strict=True)
        ]
        self._known: list[Answer] = []
        # For each answer: its values, the negated limits within which it is best, and its goal.
        self._ledger = Ledger(2 * count + 1)
        for goal, anchor in enumerate(ranges.anchors):
            self._remember((ranges.rounded(anchor.values), anchor), goal, {})

    def best(self, goal: int, budgets: Budgets) -> Answer | None:
        """The optimum of the goal within budgets on the others, with its rounded values.

        An optimum of the exact objective is also efficient, at the price of a second solve.
        """
        objectives, count, ledger = self._objectives, len(self._objectives), self._ledger
        others = [i for i in range(count) if i != goal]
        asked = {i: self._ranges.lattices[i].budget(b) for i, b in zip(others, budgets, strict=True)}
        steps = {i: min(budget // self._units[i], self._most[i]) for i, budget in asked.items()}
        if any(steps[i] < self._least[i] for i in others):
            return None
        fitting = ledger.within(steps)
        place = int(fitting[ledger.column(goal)[fitting].argmin()]) if len(fitting) else None
        rival = None if place is None else self._known[place]

        def unbeaten(answer: Answer) -> Answer:
            """Within HiGHS's tolerance a known point may be better. Ignoring it could make a run loop."""
            return rival if rival and objectives[goal].beats(rival[0][goal], answer[0][goal]) else answer

        settling = ledger.within(steps | {count + i: -step for i, step in steps.items()})
        for earlier in settling[ledger.column(2 * count)[settling] == goal][:1]:
            return unbeaten(self._known[earlier])
        limits = {i: step * self._units[i] for i, step in steps.items()}
        point = self._solver.minimise({goal: 1}, limits, rival=rival[1] if rival else None)
        if point is None:
            return None
        is_efficient = rival and point is rival[1] and ledger.column(2 * count)[place] == 0
        if goal == 0 and not is_efficient:
            point = self._solver.efficient(point, [0, *others])
        # Noise that the solver let pass must not carry a value over its budget.
        values = tuple(
            value if i not in asked or objectives[i].meets(value, asked[i]) else asked[i]
            for i, value in enumerate(self._ranges.rounded(point.values))
        )
        if goal == 1 and self._ranges.lattices[1].noise:
            values = self._consistent(values)
        self._remember((values, point), goal, steps)
        return unbeaten((values, point))

    def _remember(self, answer: Answer, goal: int, steps: dict[int, int]) -> None:
        limits = (-steps.get(i, most) for i, most in enumerate(self._most))
        self._ledger.append([*self._counted(answer[0]), *limits, goal])
        self._known.append(answer)

    def _counted(self, values: Values) -> list[int]:
        return [value // unit for value, unit in zip(values, self._units, strict=True)]

    def _consistent(self, values: Values) -> Values:
        """A point that beats an earlier optimum misses its budget, even if by too little to be rounded up."""
        (f1, f2), ledger = self._counted(values), self._ledger
        beaten = (ledger.column(4) == 0) & (ledger.column(0) > f1) & (ledger.column(3) > -self._most[1])
        widest: int = max(-ledger.column(3)[beaten], default=f2 - 1)
        if widest < f2:
            return values
        return values[0], self._ranges.lattices[1].next_worse(Fraction(int(widest)) * self._units[1])
