"""The quick one-exact sets of paths: keep the uncovered path with the least f₁, again and again."""

from collections.abc import Iterator
from dataclasses import replace

from oneexact_core.algorithms import corners, descent
from oneexact_core.algorithms.base import Algorithm
from oneexact_core.families.path.solver import MOST_OBJECTIVES
from oneexact_core.families.path.tsaggouris import tsaggouris, unfit_for_rounding
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Assign, Event, Keep, Note
from oneexact_core.space.objectives import Solution
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock

THINNED_PSEUDOCODE = (
    "δ ← √(1+ε) − 1",
    "Q ← the Tsaggouris–Zaroliagis set for δ",
    "for x in Q, in order of f₁",
    "  if no path of P covers x within 1+δ: add x to P",
    "return P",
)


def thinned(access: Access, tolerance: Tolerance) -> Iterator[Event]:
    """A one-exact set for many objectives, at the cost of `tsaggouris`: two steps that each lose √(1+ε)."""
    half = tolerance.root(2)
    yield Assign(1, "δ", half.delta(access.extents))
    found = [event.solution for event in tsaggouris(access, half) if isinstance(event, Keep)]
    yield Note(2, f"The label search ends with {len(found):,} paths.")
    kept: list[Solution] = []
    for x in sorted(found, key=lambda solution: solution.values):
        clock.checkpoint()
        if not any(half.covers(y.values, x.values) for y in kept):
            kept.append(x)
            yield Keep(4, x)


SMALLEST = replace(descent.ALGORITHM, name="search", title="Path search")
BY_CORNERS = replace(corners.ALGORITHM, name="search", title="Path search")

THINNED = Algorithm(
    "search",
    "Path search",
    "A label search finds a fine set, which is then thinned out.",
    THINNED_PSEUDOCODE,
    thinned,
    unfit=unfit_for_rounding,
)


def quickest(objective_count: int) -> Algorithm:
    if objective_count == 2:
        return SMALLEST
    return BY_CORNERS if objective_count <= MOST_OBJECTIVES else THINNED
