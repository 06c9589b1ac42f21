"""Which algorithms there are, which apply, and which `auto` picks."""

from collections.abc import Sequence
from fractions import Fraction

from oneexact_core.algorithms import (
    adaptive,
    alternating,
    corners,
    cover,
    descent,
    gap_grid,
    greedy,
    grid,
    grid_variants,
    refine,
    scan,
    stripes,
)
from oneexact_core.algorithms.base import Algorithm, GridOptions
from oneexact_core.oracles.access import Access
from oneexact_core.runs.library import FAMILY_NAMES, get_family
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support.errors import InputError

GENERAL = (
    adaptive.ALGORITHM,
    alternating.ALGORITHM,
    greedy.ALGORITHM,
    descent.ALGORITHM,
    grid.ALGORITHM,
    *grid_variants.ALGORITHMS,
    stripes.ALGORITHM,
    cover.ALGORITHM,
    corners.ALGORITHM,
    refine.ALGORITHM,
    scan.ALGORITHM,
    scan.THINNED,
    gap_grid.ALGORITHM,
    cover.ORDINARY,
)


def _own_algorithms(problem: Problem) -> Sequence[Algorithm]:
    return get_family(problem.family).algorithms(problem) if problem.family in FAMILY_NAMES else ()


def algorithms_for(problem: Problem) -> dict[str, Algorithm]:
    return {algorithm.name: algorithm for algorithm in (*GENERAL, *_own_algorithms(problem))}


def why_not(algorithm: Algorithm, access: Access, tolerance: Tolerance | None = None) -> str | None:
    """The reason why the algorithm does not apply, as a clause, or None. By default, to a plain ε."""
    count, tolerance = len(access.objectives), tolerance or Tolerance.of(access.objectives, Fraction(1))
    if algorithm.two_objectives and count != 2:
        return f"it needs exactly two objectives, and there {'is one' if count == 1 else f'are {count}'}"
    for subproblem in algorithm.needs:
        if not access.offers(subproblem):
            return f"it needs {subproblem.value}, which these oracles cannot answer"
    if tolerance.needs_front and not algorithm.any_tolerance:
        return "it needs the first objective exact, and a tolerance above 0 in the others"
    return algorithm.unfit(access.problem, tolerance) if algorithm.unfit else None


def choose(name: str, access: Access, options: GridOptions, tolerance: Tolerance | None = None) -> Algorithm:
    known = algorithms_for(access.problem)
    if name != "auto" and name not in known:
        raise InputError(f"There is no algorithm {name[:40]!r} here. Choose from: auto, {', '.join(known)}.")
    algorithm = _strongest(access, tolerance) if name == "auto" else known[name]
    if reason := why_not(algorithm, access, tolerance):
        if name == "auto":
            raise InputError(f"No algorithm applies. The most general is {algorithm.name}, and {reason}.")
        raise InputError(f"The algorithm {algorithm.name} does not apply: {reason}. Try auto.")
    return algorithm.with_options(options) if algorithm.with_options else algorithm


def _strongest(access: Access, tolerance: Tolerance | None) -> Algorithm:
    """The best size guarantee; among equals, the quickest. None bypasses oracles that the user chose."""
    own = list(_own_algorithms(access.problem)[:1]) if access.is_own else []
    set_cover = cover.ALGORITHM if len(access.objectives) <= 2 else cover.IMPATIENT
    candidates = [a for a in own if a.size_factor == 1]
    # Where queries are cheap, the paper's own algorithm is the one to show.
    exact = access.given.get(Subproblem.CONSTRAINED_1)
    candidates += [descent.ALGORITHM if exact and not exact.polynomial else greedy.ALGORITHM]
    candidates += [set_cover, scan.THINNED] if access.is_own else []
    # Through a reduction, Restrict² would cost Algorithm 3 a factor of M in queries.
    candidates += [alternating.ALGORITHM] if Subproblem.RESTRICT_2 in access.given else []
    candidates += [adaptive.ALGORITHM, refine.ALGORITHM, *own, corners.ALGORITHM]
    return next((a for a in candidates if why_not(a, access, tolerance) is None), refine.ALGORITHM)
