"""One query as a plain oracle answers it: its events, and the words and figures that all families share."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from explorer.marks.shapes import Step
from explorer.scenes.frame import as_written, symbol
from oneexact_core.checking.answers import budget_symbol
from oneexact_core.solvers.plain.vectors import Rounded
from oneexact_core.space.exact import Exact, exact_text, short
from oneexact_core.space.objectives import Objective, Solution
from oneexact_core.space.plain import Steps
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Query, Subproblem
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

# How many labels or states an event stands for.
Size = Callable[[object], int]
Variable = tuple[str, str, str]

_DIGITS = 7


def is_followed(query: Query) -> bool:
    """Restrict and Gap have methods of their own, and one objective leaves nothing to ask."""
    return bool(query.budgets) and (query.subproblem.is_exact or query.subproblem is Subproblem.DUAL_RESTRICT)


def too_many(problem: Problem, *counts: tuple[int, int, str]) -> str | None:
    """A clause for the first (count, most, what) that is exceeded."""
    for count, most, what in ((len(problem.objectives), 2, "objectives"), *counts):
        if count > most:
            return f"it has {count:,} {what}, and the picture has room for {most:,}"
    return None


def dual_restrict(budget: str | Fraction, delta: str) -> Query:
    return Query(Subproblem.DUAL_RESTRICT, (Fraction(budget),), Fraction(delta))


def number(value: Exact) -> str:
    return short(value, _DIGITS if value.denominator == 1 else 5)


def variable(name: str, value: Exact) -> Variable:
    return name, number(value), exact_text(value)


def steps_of(problem: Problem, query: Query) -> Steps:
    plain, goal = problem.plain_oracle(), query.subproblem.goal or 0
    assert plain and plain.steps
    return plain.steps(goal, {1 - goal: query.budgets[0]}, query.delta)


def exact_events(problem: Problem, query: Query, size: Size, most: int) -> Iterator[object]:
    """The same query with nothing rounded. None stands for all that comes after `most` labels or states."""
    for event in steps_of(problem, Query(query.subproblem, query.budgets)):
        yield event
        if (most := most - size(event)) < 0:
            yield None
            return


@dataclass
class Watch:
    """A query for two objectives, with its events. `say` adds a step."""

    problem: Problem
    query: Query
    rounded: Rounded
    events: list[object]
    answer: Solution | None
    steps: list[Step] = field(default_factory=list)

    @classmethod
    def of(cls, problem: Problem, query: Query, size: Size, most: int, what: str) -> "Watch":
        steps, events, left = steps_of(problem, query), [], most
        while left >= 0:
            clock.checkpoint()
            try:
                events.append(next(steps))
            except StopIteration as end:
                assert isinstance(events[0], Rounded)
                return cls(problem, query, events[0], events[1:], end.value)
            left -= size(events[-1])
        reason = f"δ = {short(query.delta, 3)} rounds very little" if query.delta else "it is exact"
        raise InputError(f"This query takes more than {most:,} {what}, too many to follow, since {reason}.")

    @cached_property
    def order(self) -> tuple[int, int]:
        """The positions of the optimised and of the budgeted objective."""
        return (1, 0) if self.query.subproblem.goal else (0, 1)

    @property
    def goal(self) -> Objective:
        return as_written(self.problem.objectives)[self.order[0]]

    @property
    def budgeted(self) -> Objective:
        return as_written(self.problem.objectives)[self.order[1]]

    @property
    def budget(self) -> Fraction:
        return self.query.budgets[0]

    @cached_property
    def stretched(self) -> Fraction:
        return self.budgeted.loosen(self.budget, 1 + self.query.delta)

    @property
    def slack(self) -> Fraction:
        return abs(self.stretched - self.budget)

    @property
    def symbol(self) -> str:
        return budget_symbol(self.query.subproblem)

    @property
    def stretched_symbol(self) -> str:
        return "S/(1+δ)" if abs(self.stretched) < abs(self.budget) else "(1+δ)S"

    @property
    def slack_symbol(self) -> str:
        return "S − S/(1+δ)" if abs(self.stretched) < abs(self.budget) else "δS"

    def condition(self, bound: Fraction | None = None) -> str:
        relation = "≥" if self.budgeted.maximize else "≤"
        return f"{self.budgeted.name} {relation} {number(self.budget if bound is None else bound)}"

    def wanted(self, noun: str) -> str:
        best = f"{'most' if self.goal.maximize else 'least'} {self.goal.name}"
        if not self.slack:
            return f"Wanted: the {noun} of {best} among those with {self.condition()}."
        return (
            f"Wanted: a {noun} as good in {self.goal.name} as any with {self.condition()}. "
            f"It may itself go as far as {self.stretched_symbol} = {number(self.stretched)}."
        )

    def verdict(self, noun: str) -> str:
        if self.answer is None:
            return f"NO: no {noun} has {self.condition()}."
        value, used = (self.answer.values[position] for position in self.order)
        kept = "meets" if self.budgeted.meets(used, self.budget) else "is within 1+δ of"
        return (
            f"The answer has {self.goal.name} = {number(value)}, which no {noun} with {self.condition()} "
            "beats, "
            f"and {self.budgeted.name} = {number(used)}, which {kept} {self.symbol}."
        )

    def code(self, lines: Sequence[str], rounds: bool = True) -> list[str]:
        """In this query's symbols."""
        first, second = map(symbol, self.order)
        if rounds and not self.slack:
            lines = ["an exact query rounds nothing", *lines[1:]]
        symbols = {"f₁": first, "f₂": second, "S": self.symbol}
        return [re.sub("|".join(symbols), lambda found: symbols[found[0]], line) for line in lines]

    def say(self, words: str, line: int = 0, *variables: Variable, tag: str = "") -> int:
        """Returns the step's number."""
        given = [
            variable(self.symbol, self.budget),
            *[variable("δ", self.query.delta)] * bool(self.query.delta),
        ]
        self.steps.append(Step(words, line, [*given, *variables], {tag} if tag else set()))
        return len(self.steps) - 1
