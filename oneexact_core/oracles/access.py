"""All that an algorithm sees of a problem: its objectives, their extents, and counted oracles."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from oneexact_core.oracles.bounded import bounded
from oneexact_core.oracles.reductions import plan
from oneexact_core.space.events import Answer, Ask, Event
from oneexact_core.space.objectives import Extent, Solution
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Budgets, Call, Oracle, Query, Subproblem
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import InputError, Interrupted, OracleError

# With right answers no algorithm asks the same query more than twice.
_REPEATS_OF_A_LOOP = 4
# A family counts its own search. What a user's oracle costs is unknown.
_QUERY_WORK, _FOREIGN_QUERY_WORK = 200, effort.SECOND // 200

# It is handed the access and does not hold it: a cycle would keep large arrays alive after a run.
Batch = Callable[["Access", Sequence[Query]], Iterable[Call]]
Relay = Callable[["Access", Query], Call]


def directly(access: "Access", query: Query) -> Call:
    """Unlike `Access.call`, this reaches a subclass's own `call`."""
    return access.call(query)


class Access:
    """`batch`, once set, answers independent queries in order, perhaps elsewhere.

    An algorithm's single queries go through the `relay`, and `work` is what they have cost.
    """

    def __init__(
        self,
        problem: Problem,
        oracles: Mapping[Subproblem, Oracle] | None = None,
    ) -> None:
        self.problem = problem
        self.objectives = problem.objectives
        self.is_own = oracles is None
        self.given = bounded(problem.oracles() if oracles is None else oracles, problem)
        self._reductions = plan(self.given, len(self.objectives))
        self.batch: Batch | None = None
        self.relay: Relay = directly
        self.work = 0
        self._ranges: tuple[Extent, ...] | None = None
        self._asked: Counter[Query] = Counter()

    @property
    def extents(self) -> tuple[Extent, ...]:
        if self.ranges is None:
            raise InputError(self.problem.why_empty())
        return self.ranges

    @property
    def ranges(self) -> tuple[Extent, ...] | None:
        """The extents within the problem's bounds, or None if that leaves nothing."""
        if self._ranges is None and (extents := self.problem.extents()):
            self._ranges = extents
            for position, bound in self.problem.bounds.items():
                extent, objective = extents[position], self.objectives[position]
                self.cut(position, *((bound, extent.high) if objective.maximize else (extent.low, bound)))
        return self._ranges if self._ranges and all(e.low <= e.high for e in self._ranges) else None

    def cut(self, position: int, low: Fraction, high: Fraction) -> None:
        """Take it as known that every nondominated value lies in this range."""
        ranges = list(self._ranges or ())
        extent = ranges[position]
        ranges[position] = replace(extent, low=max(low, extent.low), high=min(high, extent.high))
        self._ranges = tuple(ranges)

    def share_ranges(self, ranges: tuple[Extent, ...]) -> None:
        """Take the extents from another access to this problem, or to the one that it is a copy of."""
        self._ranges = ranges

    @property
    def remembers(self) -> bool:
        return any(oracle.remembers for oracle in self.given.values())

    def forget(self) -> None:
        """Before another run, whose queries may repeat this one's."""
        self._asked.clear()

    def worst(self, position: int) -> Fraction:
        """The paper's 2^M: a budget that excludes no nondominated point."""
        return self.extents[position].worst(self.objectives[position])

    def offers(self, subproblem: Subproblem) -> bool:
        return subproblem in self.given or subproblem in self._reductions

    def method(self, subproblem: Subproblem) -> str:
        """How the subproblem is answered, and whether in polynomial time."""
        if reduction := self._reductions.get(subproblem):
            return f"{reduction.method}, by {self.method(reduction.source)}"
        oracle = self.given[subproblem]
        if oracle.polynomial is None:
            return oracle.method
        return f"{oracle.method} ({'polynomial' if oracle.polynomial else 'not polynomial'})"

    def call(self, query: Query) -> Call:
        clock.checkpoint()
        reduction = self._reductions.get(query.subproblem)
        if reduction is None:
            return self._call_oracle(query)
        inner: list[Call] = []

        def ask_inner(budgets: Budgets, delta: Fraction) -> Solution | None:
            exact = reduction.source.is_exact
            inner.append(self.call(Query(reduction.source, budgets, Fraction(0) if exact else delta)))
            return inner[-1].answer

        if reduction.reduce is None:
            return Call(query, ask_inner(query.budgets, query.delta), inner[0].inner)
        answer = reduction.reduce(ask_inner, query, self.objectives, self.extents)
        return Call(query, answer, tuple(inner))

    def _call_oracle(self, query: Query) -> Call:
        oracle = self.given[query.subproblem]
        effort.spend(_QUERY_WORK if self.is_own else _FOREIGN_QUERY_WORK)
        try:
            answer = oracle.answer(query.budgets, query.delta)
        except (Interrupted, InputError, OracleError):
            raise
        except Exception as error:
            name = query.subproblem.value
            raise OracleError(f"The {name} oracle raised {type(error).__name__}: {error}") from error
        return answer if isinstance(answer, Call) else Call(query, answer)

    def ask(
        self,
        line: int,
        subproblem: Subproblem,
        budgets: Budgets,
        delta: Fraction = Fraction(0),
        name: str = "x",
    ) -> Generator[Event, None, Solution | None]:
        """Yield the query and its answer as events, and return the answer."""
        query = Query(subproblem, budgets, delta)
        yield Ask(line, query)
        self._asked[query] += 1
        if self._asked[query] >= _REPEATS_OF_A_LOOP:
            raise OracleError(
                "The oracle's answers lead back to the same query again and again, "
                "so the algorithm would loop for ever."
            )
        with effort.metered(effort.Meter()) as meter:
            call = self.relay(self, query)
        self.work += meter.spent
        yield Answer(line, call, name)
        return call.answer

    def insist(
        self,
        line: int,
        subproblem: Subproblem,
        budgets: Budgets,
        delta: Fraction = Fraction(0),
        name: str = "x",
    ) -> Generator[Event, None, Solution]:
        """Ask a query whose budget an earlier answer is known to meet."""
        answer = yield from self.ask(line, subproblem, budgets, delta, name)
        if answer is None:
            raise OracleError(f"{subproblem.value} said NO to a budget that an earlier answer meets.")
        return answer

    def call_all(self, queries: Sequence[Query]) -> Iterable[Call]:
        """The calls for independent queries, in order; in parallel if the run has an executor."""
        return self.batch(self, queries) if self.batch else map(self.call, queries)
