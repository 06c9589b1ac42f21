"""Many algorithms over many values of ε."""

import pickle
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from oneexact_core.algorithms import corners, descent, refine, scan
from oneexact_core.checking.grading import smallest_size
from oneexact_core.runs.catalogue import algorithms_for, choose, why_not
from oneexact_core.runs.parallel import in_order, parcel
from oneexact_core.runs.running import Settings, access_for, query_bound, run
from oneexact_core.space.points import listed_points
from oneexact_core.space.problem import Problem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

# The paper gives these no bound to compare with, so a sweep runs them only if they are named.
_UNSWEPT = (corners.ALGORITHM, descent.ALGORITHM, refine.ALGORITHM, scan.THINNED)


@dataclass(frozen=True)
class Measurement:
    """One run of a sweep. `stopped` says why it is partial or was refused; unknown bounds are None."""

    eps: Fraction
    algorithm: str
    size: int = 0
    queries: int = 0
    oracle_calls: int = 0
    seconds: float = 0.0
    smallest: int | None = None
    size_bound: int | None = None
    query_bound: int | None = None
    stopped: str | None = None


def measure(
    problem: Problem,
    settings: Settings,
    eps_values: Sequence[Fraction],
    algorithms: Sequence[str] | None,
    executor: Executor | None = None,
    seconds_each: float | None = None,
) -> Iterator[Measurement]:
    """Every run gets a fresh copy of the problem, so that none profits from another's caches."""
    access = access_for(problem, settings)
    for name in algorithms or ():
        choose(name, access, settings.grid)
    applicable = (a for a in algorithms_for(problem).values() if a not in _UNSWEPT and not why_not(a, access))
    names = algorithms or [algorithm.name for algorithm in applicable]
    if executor:
        parcel(settings)
    fresh, table = parcel(problem), listed_points(problem)
    smallest = {
        eps: None if table is None else smallest_size(table, Tolerance.of(problem.objectives, eps))
        for eps in eps_values
    }
    tasks = [
        partial(_measure, fresh, replace(settings, eps=eps, algorithm=name), smallest[eps], seconds_each)
        for eps in eps_values
        for name in names
    ]
    outcomes = in_order(executor, tasks) if executor else (task() for task in tasks)
    for done, outcome in enumerate(outcomes, 1):
        yield outcome
        clock.report(f"{done} of {len(tasks)} runs")
        if done < len(tasks):
            clock.checkpoint()


def _measure(fresh: bytes, settings: Settings, smallest: int | None, seconds: float | None) -> Measurement:
    problem, eps, name = pickle.loads(fresh), settings.eps or Fraction(0), settings.algorithm
    try:
        with clock.watching(seconds, progress=lambda message: None):
            result = run(problem, settings)
    except InputError as error:
        return Measurement(eps, name, stopped=str(error))
    factor = result.method.size_factor
    return Measurement(
        eps,
        name,
        len(result.points),
        result.queries,
        result.oracle_calls,
        result.seconds,
        smallest,
        factor * smallest if factor and smallest is not None else None,
        query_bound(result, smallest),
        result.stopped,
    )
