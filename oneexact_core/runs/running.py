"""Running an algorithm to its end, or to whatever stops it."""

import pickle
import time
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from dataclasses import replace
from fractions import Fraction
from functools import partial

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.oracles.access import Access, directly
from oneexact_core.oracles.custom import Oracles
from oneexact_core.runs.answering import CHOICES, build_oracles
from oneexact_core.runs.asking import Settings, check_signs
from oneexact_core.runs.catalogue import algorithms_for, choose
from oneexact_core.runs.fitting import first_guess
from oneexact_core.runs.forecast import Forecast, forecast
from oneexact_core.runs.observing import Attempt, announce
from oneexact_core.runs.parallel import Workshop, parcel
from oneexact_core.runs.parts import Parts
from oneexact_core.runs.patience import HardQueries, Patience, going_on
from oneexact_core.runs.polishing import polish
from oneexact_core.runs.results import Method, Result, Trust
from oneexact_core.runs.salvage import at_the_stop, salvaged
from oneexact_core.runs.scouting import Scout
from oneexact_core.runs.sizing import sized
from oneexact_core.runs.stairs import stairs
from oneexact_core.solvers.set_cover import BY_SOLVER
from oneexact_core.space.events import REACHED_EPS, Answer, Event, Keep, Note, assigned
from oneexact_core.space.evidence import MOST_OBJECTIVES
from oneexact_core.space.footing import Footing
from oneexact_core.space.points import PointSet
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import Interrupted, OracleError

__all__ = ["Settings", "access_for", "footing_of", "query_bound", "run", "staircase", "trust_in"]

_NOT_POLYNOMIAL = (
    "With a tolerance as an amount, the queries and 1/δ grow with the range over that amount, "
    "so no polynomial bound holds."
)


def trust_in(oracle: str | Oracles) -> Trust:
    if isinstance(oracle, Oracles):
        return "custom"
    return "faulty" if CHOICES[oracle].faulty else "built-in"


def footing_of(footing: Footing, trust: Trust) -> Footing:
    return replace(footing, kind="oracle", solver=None) if trust == "custom" else footing


def access_for(problem: Problem, settings: Settings) -> Access:
    access = Access(problem, build_oracles(problem, settings.oracle, settings.seed))
    access.is_own = settings.oracle == "own"
    return access


def run(
    problem: Problem,
    settings: Settings,
    executor: Executor | None = None,
    max_steps: int = limits.RUN_STEPS,
    endured: tuple[type[Exception], ...] = (Interrupted, OracleError),
    access: Access | None = None,
    observable: bool = False,
    watch: Callable[[Result], None] | None = None,
    warn: Callable[[Forecast], None] | None = None,
) -> Result:
    """Bad input raises InputError. The `endured` errors end the run with a partial result.

    An `observable` run is one that a user asked for, so `oneexact debug` shows it.
    A long run of `auto` hands `watch` the best that it has, a few times a second at most.
    Before a run whose floors make its set large, `warn` is told how large.
    """
    running = _Run(problem, settings, access or access_for(problem, settings), executor, max_steps)
    attempt = Attempt(running.so_far)
    if observable:
        announce(attempt)
    try:
        running.go(Interrupted in endured, watch, warn)
    except BaseException as error:
        attempt.end(error)
        if not isinstance(error, endured):
            raise
        result = running.so_far(str(error) or type(error).__name__)
        is_sound = isinstance(error, Interrupted) and result.method.trust != "faulty"
        return at_the_stop(result, running.scout) if running.is_auto and is_sound else result
    finally:
        # The scout holds the run, and a cycle would keep large arrays alive.
        running.scout = None
    attempt.end()
    return running.so_far(None)


class _Run:
    def __init__(
        self, problem: Problem, settings: Settings, access: Access, executor: Executor | None, max_steps: int
    ) -> None:
        self._start, self._tolerance = time.perf_counter(), settings.tolerance(problem)
        self._problem, self._settings, self._access, self._max_steps = problem, settings, access, max_steps
        if executor:
            parcel(settings)
        self._workshop = Workshop(executor, partial(access_for, problem, settings))
        self._has_workers = executor is not None
        self._method = Method(settings.algorithm, "Finding the ranges of the objectives")
        self._events: list[Event] = []
        self.is_auto = settings.algorithm == "auto"
        self.scout: Scout | None = None

    def so_far(self, stopped: str | None) -> Result:
        events, size, tolerance = tuple(self._events), self._settings.size, self._tolerance
        eps = (assigned(events, REACHED_EPS) or Fraction(0)) if size else tolerance.eps
        footing = footing_of(self._workshop.footing or self._problem.footing(), self._method.trust)
        if footing.kind == "exact" and any(isinstance(e, Note) and e.text == BY_SOLVER for e in events):
            footing = replace(footing, solver="HiGHS")
        seconds = time.perf_counter() - self._start
        return Result(
            self._problem, eps, self._method, events, seconds, stopped, tolerance.named, size, footing
        )

    def go(
        self, may_stop: bool, watch: Callable[[Result], None] | None, warn: Callable[[Forecast], None] | None
    ) -> None:
        access, settings = self._access, self._settings
        feasible = access.ranges is not None
        algorithm = choose(settings.algorithm, access, settings.grid, self._tolerance)
        self._tolerance = self._tolerance if algorithm.one_exact else self._tolerance.ordinary()
        if not feasible:
            self._method = _method(algorithm, access, self._tolerance, trust_in(settings.oracle))
            return
        check_signs(access, self._tolerance)
        # With one objective there is no ε to find, and one point is enough.
        size = settings.size if self._tolerance.takes_eps else None
        if warn and not size and (expected := forecast(self._problem, self._tolerance)):
            warn(expected)
        with ExitStack() as stack:
            self._relay(algorithm, size, stack)
            if self.is_auto and may_stop:
                self._scout(size, watch)
            is_hard = False
            try:
                algorithm = self._follow(algorithm, size)
            except HardQueries as hard:
                algorithm, is_hard = self._follow(going_on(self._events, hard.budget), size), True
        if self.is_auto:
            self._events += polish(access, algorithm, self._events, may_ask=not is_hard)

    def _relay(self, algorithm: Algorithm, size: int | None, stack: ExitStack) -> None:
        access = self._access
        access.batch, access.relay = self._workshop.call_all, directly
        # The relays hold the access, and a cycle would keep large arrays alive after the run.
        stack.callback(setattr, access, "relay", directly)
        if algorithm.descends and self._has_workers and not size:
            access.relay = stack.enter_context(closing(Parts(self._workshop, access, self._tolerance)))
        if algorithm.descends and self.is_auto and Subproblem.DUAL_RESTRICT in access.given:
            access.relay = Patience(access.relay, self._coarse(size))

    def _coarse(self, size: int | None) -> Tolerance:
        return (
            self._tolerance.at(first_guess(self._access, self._tolerance, size)) if size else self._tolerance
        )

    def _scout(self, size: int | None, watch: Callable[[Result], None] | None) -> None:
        access, settings = self._access, self._settings
        has_corners = 1 < len(access.objectives) <= MOST_OBJECTIVES and not self._tolerance.needs_front
        if (
            not (has_corners and access.offers(Subproblem.DUAL_RESTRICT))
            or trust_in(settings.oracle) == "faulty"
        ):
            return

        def apart() -> Access:
            is_stateful = access.is_own and not (
                self._problem.has_separate_runs or isinstance(self._problem, PointSet)
            )
            other = access_for(
                pickle.loads(parcel(self._problem)) if is_stateful else self._problem, settings
            )
            other.share_ranges(access.extents)
            return other

        show = partial(self._show, watch) if watch else None
        access.relay = self.scout = Scout(access.relay, access, self._coarse(size), apart, show)

    def _show(self, watch: Callable[[Result], None]) -> None:
        watch(salvaged(self.so_far("Still running."), self.scout))

    def _follow(self, algorithm: Algorithm, size: int | None) -> Algorithm:
        """Take down the algorithm's steps. Returns the one that ran."""
        access, events, queries, kept = self._access, self._events, 0, 0
        algorithm = sized(algorithm, size, self.is_auto, access) if size else algorithm
        self._method = _method(algorithm, access, self._tolerance, trust_in(self._settings.oracle))
        for event in algorithm.run(access, self._tolerance):
            if len(events) >= self._max_steps:
                raise Interrupted(f"The run passed {self._max_steps:,} steps. Choose a larger ε, or a size.")
            events.append(event)
            if isinstance(event, Answer | Keep):
                queries += isinstance(event, Answer)
                kept += isinstance(event, Keep)
                clock.report(f"{queries:,} queries, {kept:,} points{self.scout.words if self.scout else ''}")
            if not isinstance(event, Answer):
                clock.checkpoint()
        return algorithm


def _method(algorithm: Algorithm, access: Access, tolerance: Tolerance, trust: Trust) -> Method:
    oracles = tuple(f"{need.value}: {access.method(need)}" for need in algorithm.needs)
    oracles += (algorithm.remark,) * bool(oracles and algorithm.remark)
    if not isinstance(access.problem, PointSet) and any(
        leeway.size and not leeway.relative for leeway in tolerance.leeways
    ):
        oracles += (_NOT_POLYNOMIAL,)
    details = algorithm.pseudocode, algorithm.size_factor, algorithm.one_exact
    return Method(algorithm.name, algorithm.title, *details, oracles, trust)


def staircase(problem: Problem, settings: Settings, most: int) -> list[tuple[int, Fraction]]:
    """Sizes up to `most`, each with an ε that it reaches. Empty if no objective takes ε."""
    tolerance, access = (
        replace(settings, eps=Fraction(1), size=None).tolerance(problem),
        access_for(problem, settings),
    )
    if access.ranges is None or not tolerance.takes_eps:
        return []
    check_signs(access, tolerance)
    return stairs(access, tolerance, most)


def query_bound(result: Result, smallest: int | None) -> int | None:
    """The most queries that the paper allows this run's algorithm on this instance."""
    algorithm, extents = (
        algorithms_for(result.problem).get(result.algorithm),
        Access(result.problem, {}).ranges,
    )
    if not (
        result.queries and algorithm and algorithm.query_bound and extents and result.eps + len(result.within)
    ):
        return None
    if any(
        leeway.relative and e.low < 0 < e.high
        for leeway, e in zip(result.tolerance.leeways[1:], extents[1:], strict=True)
    ):
        return None
    return algorithm.query_bound(extents, result.tolerance, smallest)
