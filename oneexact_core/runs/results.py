"""What a run leaves behind."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Literal

from oneexact_core.oracles.custom import as_point
from oneexact_core.space.events import LEAST_EPS, LEAST_SIZE, Answer, Event, assigned, kept_after
from oneexact_core.space.exact import Number, rounded, short
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Solution
from oneexact_core.space.problem import Problem
from oneexact_core.space.script import Script
from oneexact_core.space.subproblems import Call
from oneexact_core.space.tolerance import Leeway, Tolerance
from oneexact_core.space.variables import VariableProblem

if TYPE_CHECKING:
    import pandas as pd

_SHOWN = 100

Trust = Literal["built-in", "custom", "faulty"]


@dataclass(frozen=True)
class Method:
    """The algorithm and oracles of a run, as plain data that a saved run can carry."""

    name: str
    title: str
    pseudocode: tuple[str, ...] = ()
    size_factor: int | None = None
    one_exact: bool = True
    oracles: tuple[str, ...] = ()
    trust: Trust = "built-in"
    script: Script | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """A set and how it came about. `stopped` says why a partial run ended; it is None if complete.

    `within` holds the tolerances that were named, and `size_limit` the size that was asked for.
    A partial run's points may cover everything within a coarser tolerance, which is then `proven`.
    """

    problem: Problem = field(repr=False)
    eps: Fraction
    method: Method = field(repr=False)
    events: tuple[Event, ...] = field(repr=False)
    seconds: float
    stopped: str | None = None
    within: tuple[Leeway, ...] = field(default=(), repr=False)
    size_limit: int | None = field(default=None, repr=False)
    rests_on: Footing = field(default_factory=Footing, repr=False)
    proven: Tolerance | None = field(default=None, repr=False)

    @cached_property
    def tolerance(self) -> Tolerance:
        tolerance = Tolerance.of(self.problem.objectives, self.eps, self.within)
        return tolerance if self.method.one_exact else tolerance.ordinary()

    @property
    def algorithm(self) -> str:
        return self.method.name

    @property
    def complete(self) -> bool:
        return self.stopped is None

    @cached_property
    def points(self) -> tuple[Solution, ...]:
        """Best first in the exact objective."""
        signs = [objective.sign for objective in self.problem.objectives]
        kept = kept_after(self.events)
        return tuple(
            sorted(kept, key=lambda point: [s * v for s, v in zip(signs, point.values, strict=True)])
        )

    @cached_property
    def calls(self) -> tuple[Call, ...]:
        return tuple(event.call for event in self.events if isinstance(event, Answer))

    @property
    def queries(self) -> int:
        """The queries that the algorithm asked."""
        return len(self.calls)

    @property
    def oracle_calls(self) -> int:
        """The queries, and the calls that reductions nested in them."""
        return sum(1 for call in self.calls for _ in call.with_nested())

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.problem.captions(self.points))

    @property
    def is_guaranteed(self) -> bool:
        return self.complete and self.method.trust != "faulty" and self.algorithm != "custom"

    @cached_property
    def lower_bound(self) -> int | None:
        """No set with this tolerance has fewer points. None where nothing is proven."""
        stated, factor = assigned(self.events, LEAST_SIZE), self.method.size_factor
        if not self.is_guaranteed or (stated is None and not factor):
            return None
        return max(int(stated or 0), -(-len(self.points) // factor) if factor else 0)

    @cached_property
    def least_eps(self) -> Fraction | None:
        """No set of the size asked for reaches an ε below this."""
        return assigned(self.events, LEAST_EPS) if self.is_guaranteed and self.size_limit else None

    @property
    def guarantee(self) -> str | None:
        """What is proven about the set and what that rests on, or None where nothing is."""
        return self._claim(self.tolerance, self._size_clause()) if self.is_guaranteed else None

    @property
    def proven_eps(self) -> Fraction | None:
        """The ε that a partial run has proven for the objectives that take ε, or None."""
        return self.proven.eps if self.proven and self.proven.takes_eps else None

    @property
    def partial_guarantee(self) -> str | None:
        """What a partial run has proven, as a sentence, or None."""
        return self._claim(self.proven, "") if self.proven else None

    @property
    def partial_words(self) -> str:
        """All that a partial run must say of itself."""
        if self.proven:
            return f"Partial result. {self.stopped} {self.partial_guarantee}"
        return f"Partial result, without a guarantee. {self.stopped}"

    def _claim(self, tolerance: Tolerance, of_size: str) -> str:
        conditions = " and ".join(self.problem.conditions)
        if self.points:
            text = f"Covers every solution{f' with {conditions}' * bool(conditions)} {tolerance}"
            text += self.rests_on.floor_clause() + of_size
        else:
            text = f"No solution has {conditions}" if conditions else self.problem.why_empty().rstrip(".")
        if self.rests_on.kind == "oracle":
            return f"{text}, provided that your oracle is right."
        return f"{text}. This rests on {self.rests_on}."

    def _size_clause(self) -> str:
        if self.size_limit and self.least_eps:
            least = (
                "a smaller ε"
                if self.least_eps == self.eps
                else f"an ε below {short(rounded(self.least_eps, 4, math.floor))}"
            )
            return f"; no set of {self.size_limit:,} reaches {least}"
        if self.lower_bound == len(self.points):
            return "; no smaller set does"
        if self.method.size_factor:
            return f"; at most {self.method.size_factor} times the smallest size"
        return f"; no set of fewer than {self.lower_bound:,} does" if self.lower_bound else ""

    def stand_in(self, solution: Solution | Iterable[Number] | int | str) -> Solution | None:
        """The chosen point that covers this one best, or None if none does.

        Give a Solution, its values, or for a table a row's name or its number from 0.
        """
        target, tolerance = as_point(self.problem, solution).values, self.proven or self.tolerance
        covering = [x for x in reversed(self.points) if tolerance.covers(x.values, target)]
        return min(
            covering,
            key=lambda x: (x.values != target, tolerance.eps_needed(x.values, target)),
            default=None,
        )

    def to_frame(self, all_columns: bool | None = None) -> "pd.DataFrame":
        """The set, with numbers as floats, and with a column for each variable of a model.

        `all_columns=True` adds a table's other columns; False leaves only labels and objectives.
        """
        import pandas as pd

        problem, variables = self.problem, []
        if isinstance(problem, VariableProblem) and all_columns is not False:
            variables = list(map(problem.column_of, problem.variable_names()))
        header, *rows = self.table(bool(all_columns or variables), variables)
        return pd.DataFrame(
            [[c if isinstance(c, str) else float(c) for c in row] for row in rows], columns=header
        )

    def table(self, all_columns: bool, always: Sequence[str] = ()) -> list[list[str | Fraction]]:
        """A header and a row for each point. A variable that is 0 in all has a column only if in `always`."""
        details = [self.problem.details(x) if all_columns else {} for x in self.points]
        others = list(dict.fromkeys([*always, *(name for row in details for name in row)]))
        absent = Fraction(0) if isinstance(self.problem, VariableProblem) else ""
        rows = zip(self.labels, self.points, details, strict=True)
        return [
            ["solution", *(objective.name for objective in self.problem.objectives), *others],
            *([label, *x.values, *(row.get(name, absent) for name in others)] for label, x, row in rows),
        ]

    def __str__(self) -> str:
        """How the input was read, and what was found."""
        count = f"{len(self.points):,} point{'s' * (len(self.points) != 1)}."
        return "\n".join((*self.problem.notes, f"{count} {self._standing()}"))

    def _standing(self) -> str:
        if self.algorithm == "custom" and self.complete:
            return (
                "Your own algorithm has no guarantee: verify(run) checks the set, "
                "and explorer.show(run) shows its steps."
            )
        return self.guarantee or (self.partial_words if self.stopped else "No guarantee holds.")

    def _repr_html_(self) -> str:
        """In a notebook: the notes, the table and the guarantee."""
        table = label_once(self.table(True), len(self.problem.objectives))
        header, *rows = ([escape(c if isinstance(c, str) else short(c, 12)) for c in row] for row in table)
        cells = [
            f"<th>{'</th><th>'.join(header)}</th>",
            *(f"<td>{'</td><td>'.join(row)}</td>" for row in rows[:_SHOWN]),
        ]
        more = f"The first {_SHOWN} of {len(rows):,} points. " * (len(rows) > _SHOWN)
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.problem.notes)
        # These classes keep MathJax from reading a price such as $5 as the start of a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore">{notes}'
            f"<table><tr>{'</tr><tr>'.join(cells)}</tr></table>"
            f"<p>{more}{escape(self._standing())}</p></div>"
        )


def label_once(table: list[list[str | Fraction]], objective_count: int) -> list[list[str | Fraction]]:
    """The column that the labels come from lends them its name, and is not shown twice."""
    header, *rows = table
    for position in range(1 + objective_count, len(header)):
        if all(row[position] == row[0] for row in rows):
            return [[row[position], *row[1:position], *row[position + 1 :]] for row in table]
    return table


def problem_in(item: Problem | Result) -> Problem:
    return item.problem if isinstance(item, Result) else item
