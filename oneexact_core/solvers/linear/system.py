"""A model in whole numbers, and a question about it. The exact and the floating-point search share both."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from oneexact_core.space.exact import Exact, scale_to_integers
from oneexact_core.space.linear import Assignment, Constraint, Model, Variable, products

# The least and the most that something may be. None is infinite.
Span = tuple[Exact | None, Exact | None]
Terms = Mapping[int, int]
Met = Callable[[Assignment], None]


def unheeded(_: Assignment) -> None:
    return


@dataclass(frozen=True)
class Task:
    """Minimise Σ costs[j] × column j, with these spans in place of the system's own.

    The answer's cost may exceed the optimum by `gap` × its size. If `relaxed`, nothing need be whole.
    `met` is told of the model's feasible solutions that a search meets on its way.
    """

    costs: Terms
    spans: Mapping[int, Span] = field(default_factory=dict)
    gap: Fraction = Fraction(0)
    relaxed: bool = False
    met: Met = field(default=unheeded)

    def cost(self, assignment: Assignment) -> Exact:
        return sum(products(self.costs, assignment))

    def better(self, first: Assignment | None, second: Assignment | None) -> Assignment | None:
        return min((each for each in (first, second) if each is not None), key=self.cost, default=None)

    def lies_within(self, other: "Task") -> bool:
        """Whether it narrows each span that the other one does, and as far."""
        return all(i in self.spans and _contains(span, self.spans[i]) for i, span in other.spans.items())

    def to_beat(self, best: Assignment) -> Fraction:
        """Only costs below this are still of interest."""
        cost = Fraction(self.cost(best))
        return cost - self.gap * abs(cost)


class System:
    """The columns, and after them the rows: the constraints, and then each objective's terms.

    A position counts through both. A row times its unit is the model's row; an objective's is turned
    so that less is better. `whole` tells the positions that are whole numbers in every solution.
    """

    def __init__(self, model: Model) -> None:
        self.model = model = with_switches(model)
        self.columns, self.integers = len(model.variables), model.integers
        self.first_goal = self.columns + len(model.constraints)
        self.whole = [variable.integer for variable in model.variables]
        self.rows: dict[int, Terms] = {}
        self.units: dict[int, Fraction] = {}
        spans: list[Span] = [(variable.low, variable.high) for variable in model.variables]
        for row in model.constraints:
            unit = self._add_row(row.terms, 1)
            spans.append((_in_units(row.low, unit), _in_units(row.high, unit)))
        for objective, cost in zip(model.objectives, model.costs, strict=True):
            self._add_row(cost.terms, objective.sign)
            spans.append((None, None))
        self.spans = [self.rounded(position, span) for position, span in enumerate(spans)]

    def _add_row(self, terms: Mapping[int, Exact], sign: int) -> Fraction:
        numbers, unit = scale_to_integers(list(terms.values()))
        position = len(self.whole)
        self.rows[position] = {j: sign * number for j, number in zip(terms, numbers, strict=True)}
        self.units[position] = sign * unit
        self.whole.append(self.is_whole(terms))
        return unit

    def name(self, position: int) -> str:
        model = self.model
        if position < self.columns:
            return model.variables[position].name
        if position < self.first_goal:
            return model.constraints[position - self.columns].name
        return model.objectives[position - self.first_goal].name

    def is_whole(self, terms: Mapping[int, Exact]) -> bool:
        return all(self.whole[j] for j in terms)

    def rounded(self, position: int, span: Span) -> Span:
        low, high = span
        if not self.whole[position]:
            return span
        return None if low is None else math.ceil(low), None if high is None else math.floor(high)

    def spans_in(self, task: Task) -> list[Span]:
        spans = self.spans.copy()
        for position, span in task.spans.items():
            spans[position] = span
        return spans

    def total(self, objective: int, value: Fraction) -> Exact:
        """What the objective's row adds up to where the objective has this value."""
        constant, unit = self.model.costs[objective].constant, self.units[self.first_goal + objective]
        return plain((value - constant) / unit)

    def value(self, objective: int, total: Exact) -> Fraction:
        return total * self.units[self.first_goal + objective] + self.model.costs[objective].constant


def plain(number: Exact) -> Exact:
    """An int where that can be had, since ints are far quicker."""
    return number.numerator if number.denominator == 1 else number


def is_empty(span: Span) -> bool:
    low, high = span
    return low is not None and high is not None and low > high


def is_within(value: Exact, span: Span) -> bool:
    low, high = span
    return (low is None or value >= low) and (high is None or value <= high)


def _contains(outer: Span, inner: Span) -> bool:
    ends = zip(outer, inner, strict=True)
    return all(limit is None or (end is not None and is_within(end, outer)) for limit, end in ends)


def _in_units(bound: Exact | None, unit: Fraction) -> Exact | None:
    return None if bound is None else plain(bound / unit)


def with_switches(model: Model) -> Model:
    """Each semi-continuous variable gets a 0/1 variable, after all others, that switches its bounds on."""
    if not any(variable.semicontinuous for variable in model.variables):
        return model
    variables, constraints = list(model.variables), list(model.constraints)
    for column, variable in enumerate(model.variables):
        if variable.semicontinuous:
            low, high, switch = variable.low or 0, variable.high or 0, len(variables)
            variables[column] = replace(variable, low=min(low, 0), high=max(high, 0), semicontinuous=False)
            # No name that is read from a file holds a line break.
            variables.append(Variable(f"{variable.name}\non", 0, 1, integer=True))
            for bound, sides in ((low, (0, None)), (high, (None, 0))):
                if bound:
                    constraints.append(Constraint(variable.name, {column: 1, switch: -bound}, *sides))
    return replace(model, variables=variables, constraints=constraints)
