"""A CP-SAT model with several objectives."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from oneexact_core.families.cpsat import plain
from oneexact_core.families.cpsat.box import Box, Conflict, hull
from oneexact_core.families.cpsat.goals import Goal
from oneexact_core.families.cpsat.rules import Fields, read_domain, read_rules
from oneexact_core.families.cpsat.search import Search
from oneexact_core.families.cpsat.solver import Solver
from oneexact_core.formats.fields import typed
from oneexact_core.solvers.fronts import if_cheap, whole_front, with_true_signs
from oneexact_core.space.conditions import Condition
from oneexact_core.space.exact import exact_text, short, to_fraction
from oneexact_core.space.footing import Footing
from oneexact_core.space.linear import Cost
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.plain import Bounds, PlainOracle
from oneexact_core.space.subproblems import Budgets, Oracle, Subproblem
from oneexact_core.space.variables import VariableProblem
from oneexact_core.support.errors import InputError


class ConstraintModel(VariableProblem):
    """`proto` is the JSON form of a CpModelProto. Only solving needs OR-Tools."""

    family = "cpsat"

    def __init__(self, proto: Fields, costs: Mapping[Objective, Cost]) -> None:
        self.objectives, self._proto, self._costs = tuple(costs), proto, costs
        variables = proto.get("variables", ())
        self._domains = list(map(read_domain, variables))
        if not all(self._domains):
            raise InputError("A variable has an empty domain.")
        if not all(0 <= column < len(variables) for cost in costs.values() for column in cost.terms):
            raise InputError("An objective has a variable that the model does not have.")
        self._rules, box = read_rules(proto), Box(self._domains)
        self._goals = [Goal.of(o.name, cost, o.sign, box) for o, cost in costs.items()]
        names = [typed(str, variable.get("name", "")) for variable in variables]
        uses = Counter(names)
        # CP-SAT lets names be empty or repeat, and makes a variable without a name of each constant.
        self._columns = {
            _own_name(name, column, uses): column
            for column, name in enumerate(names)
            if name or box.low[column] < box.high[column]
        }

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_search"}

    def variable_names(self) -> Sequence[str]:
        return list(self._columns)

    @cached_property
    def _search(self) -> Search:
        return Search(Solver(self._proto), self._goals, Box(self._domains), self._fault)

    def extents(self) -> tuple[Extent, ...] | None:
        return self._extents

    @cached_property
    def _extents(self) -> tuple[Extent, ...] | None:
        extents = self._search.extents()
        return with_true_signs(extents, self.known_points) if extents and len(extents) > 2 else extents

    def known_points(self) -> Sequence[Solution] | None:
        return self._front

    @cached_property
    def _front(self) -> list[Solution] | None:
        return if_cheap(
            lambda: whole_front(self.objectives, self._search.extents(), partial(self._answer, 0))
        )

    def oracles(self) -> Mapping[Subproblem, Oracle]:
        kinds = (Subproblem.CONSTRAINED_1, Subproblem.CONSTRAINED_2)[: 1 + (len(self.objectives) == 2)]
        return {kind: Oracle(partial(self._answer, goal), "CP-SAT", False) for goal, kind in enumerate(kinds)}

    def _answer(self, goal: int, budgets: Budgets, delta: Fraction) -> Solution | None:
        others = (i for i in range(len(self.objectives)) if i != goal)
        limits = {i: self._goals[i].limit(budget) for i, budget in zip(others, budgets, strict=True)}
        return self._solution(self._search.best(goal, limits))

    def seen(self) -> Sequence[Solution]:
        met = self._search.met() if "_search" in vars(self) else ()
        return [x for x in map(self._solution, met) if x]

    def plain_oracle(self) -> PlainOracle:
        search = plain.Backtracking(self._domains, self._rules)

        def best(goal: int, bounds: Bounds) -> Solution | None:
            limits = [(self._goals[i].whole, self._goals[i].limit(bound)) for i, bound in bounds.items()]
            return self._solution(search.minimise(self._goals[goal].whole, limits))

        return PlainOracle(plain.METHOD, best)

    def footing(self) -> Footing:
        return Footing("solver", "CP-SAT")

    def _solution(self, point: Sequence[int] | None) -> Solution | None:
        if point is None:
            return None
        variables = tuple((name, Fraction(point[j])) for name, j in self._columns.items() if point[j])
        return Solution(self._values(point), variables=variables)

    def _values(self, point: Sequence[int]) -> Values:
        return tuple(goal.value(goal.whole.value(point)) for goal in self._goals)

    def evaluate(self, solution: Solution) -> Values:
        given = dict(solution.variables or ())
        if len(given) < len(solution.variables or ()):
            raise InputError("A variable is given twice.")
        for name, value in given.items():
            if name not in self._columns:
                raise InputError(f"The variable {name[:40]!r} is not in the model.")
            if value.denominator != 1:
                raise InputError(f"The variable {name!r} cannot be {short(value, 9)}.")
        point = [domain[0] for domain in self._domains]
        for name, column in self._columns.items():
            point[column] = int(given.get(name, 0))
        if fault := self._fault(point):
            raise InputError(fault)
        return self._values(point)

    def _fault(self, point: Sequence[int]) -> str | None:
        box = Box([(value, value) for value in point])
        for name, column in self._columns.items():
            try:
                hull(self._domains[column], point[column], point[column])
            except Conflict:
                return f"The variable {name!r} cannot be {point[column]}."
        for rule in self._rules:
            try:
                rule.narrow(box)
            except Conflict:
                return f"The {rule.name} is broken."
        return None

    def narrowed(self, conditions: Sequence[Condition]) -> "ConstraintModel":
        """A condition is on an objective, in either direction, or on a variable."""
        rows = [*self._proto.get("constraints", ()), *map(self._as_constraint, conditions)]
        return ConstraintModel({**self._proto, "constraints": rows}, self._costs)

    def _as_constraint(self, condition: Condition) -> Fields:
        costs = {objective.name: cost for objective, cost in self._costs.items()}
        if condition.name not in costs and condition.name not in self._columns:
            names = ", ".join(costs)
            raise condition.refusal(
                f"it must name a variable of the model, or one of the objectives {names}."
            )
        cost, box = costs.get(condition.name) or Cost({self._columns[condition.name]: 1}), Box(self._domains)
        subject = Goal.of(condition.name, cost, 1, box)
        if not (domain := subject.meeting(condition, box)):
            return {"name": str(condition), "bool_or": {}}
        row = {
            "vars": [variable for variable, _ in subject.whole.terms],
            "coeffs": [str(coefficient) for _, coefficient in subject.whole.terms],
            "domain": list(map(str, domain)),
        }
        return {"name": str(condition), "linear": row}

    def to_json(self) -> dict[str, Any]:
        costs = [
            [
                [[column, exact_text(number)] for column, number in cost.terms.items()],
                exact_text(cost.constant),
            ]
            for cost in self._costs.values()
        ]
        return {"model": self._proto, "costs": costs}

    @classmethod
    def from_json(cls, objectives: tuple[Objective, ...], data: Mapping[str, Any]) -> "ConstraintModel":
        costs = {
            objective: Cost({typed(int, j): to_fraction(text) for j, text in terms}, to_fraction(constant))
            for objective, (terms, constant) in zip(objectives, data["costs"], strict=True)
        }
        proto = typed(dict, data["model"])
        if unknown := proto.keys() - {"variables", "constraints", "search_strategy", "solution_hint"}:
            raise ValueError(f"a saved model has no field {min(unknown)[:40]!r}.")
        return cls(proto, costs)


def _own_name(name: str, column: int, uses: Counter[str]) -> str:
    """The name as it is, if it is the variable's own. Otherwise with its index, as in x#7."""
    if name and uses[name] == 1:
        return name
    name = f"{name}#{column}"
    while name in uses:
        name += f"#{column}"
    return name
