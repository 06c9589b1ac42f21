"""Algorithm 4 from the other end of the front, where one query finds each point."""

from collections.abc import Generator, Iterator
from fractions import Fraction

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Assign, Event, Keep
from oneexact_core.space.objectives import Solution
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance

PSEUDOCODE = (
    "S ← the worst f₂",
    "while S ≥ the best f₂",
    "  x ← Constrained¹(S), and stop if NO",
    "  if x may be dominated: x ← Constrained²(f₁(x))",
    "  add x to P",
    "  S ← just below f₂(x) / (1+ε)",
    "return P",
)


def descent(access: Access, tolerance: Tolerance, start: Fraction | None = None) -> Iterator[Event]:
    """A smallest one-exact set, in |P*| + 1 Constrained¹ queries if their answers are nondominated.

    Whatever covers the uncovered point with the best f₁ is no worse in f₁, so that point itself
    covers the most. Each point is final when it is kept. With a `start`, only what meets it is covered.
    """
    budget: Fraction | None = access.worst(1) if start is None else start
    line = 1
    while budget is not None:
        yield Assign(line, "S", budget)
        x = yield from access.ask(3, Subproblem.CONSTRAINED_1, (budget,))
        if x is None:
            return
        if not access.is_own:
            x = yield from _nondominated(access, x)
        yield Keep(5, x)
        budget, line = beyond(access, tolerance, x.f2), 6


def beyond(access: Access, tolerance: Tolerance, f2: Fraction) -> Fraction | None:
    """The worst f₂ that a point with this one leaves uncovered. None if nothing is so good."""
    second, extent = access.objectives[1], access.extents[1]
    budget = extent.just_better(second, tolerance[1].tighten(f2))
    return budget if second.meets(extent.best(second), budget) else None


def _nondominated(access: Access, x: Solution) -> Generator[Event, None, Solution]:
    if Subproblem.CONSTRAINED_2 not in access.given:
        # A binary search is needed only where there is a tie.
        tighter = access.extents[1].just_better(access.objectives[1], x.f2)
        rival = yield from access.ask(4, Subproblem.CONSTRAINED_1, (tighter,), name="next")
        if rival is None or rival.f1 != x.f1:
            return x
    return (yield from access.insist(4, Subproblem.CONSTRAINED_2, (x.f1,)))


ALGORITHM = Algorithm(
    "descent",
    "Greedy descent",
    "Keeps the uncovered point with the best f₁, again and again, in one exact query for each.",
    PSEUDOCODE,
    descent,
    needs=(Subproblem.CONSTRAINED_1,),
    two_objectives=True,
    size_factor=1,
    descends=True,
)
