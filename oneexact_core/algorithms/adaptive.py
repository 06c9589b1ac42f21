"""Algorithm 2."""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.algorithms.levels import stripe_count
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Assign, Branch, Discard, Event, Keep
from oneexact_core.space.objectives import Extent, Solution
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Leeway, Tolerance

PSEUDOCODE = (
    "P ← ∅",
    "δ ← ∜(1+ε) − 1",
    "S ← the worst f₂",
    "repeat",
    "  x ← DualRestrict(S)",
    "  if x = NO: stop",
    "  S ← f₂(x) / (1+δ)²",
    "  next ← DualRestrict(S)",
    "  if next = NO: add x to P, stop",
    "  while f₁(next) = f₁(x)",
    "    x ← next",
    "    S ← f₂(x) / (1+δ)²",
    "    next ← DualRestrict(S)",
    "    if next = NO: add x to P, stop",
    "  add x to P",
    "  S ← f₂(x) / (1+ε)",
    "return P",
)


def adaptive(access: Access, tolerance: Tolerance, start: Fraction | None = None) -> Iterator[Event]:
    """At most twice the smallest size, in O(M/ε) DualRestrict queries (Theorem 7).

    With a `start`, only what meets that budget is covered.
    """
    second, extent, step = access.objectives[1], access.extents[1], tolerance[1].root(4)
    delta = step.delta(extent)

    def beyond(x: Solution, leeway: Leeway) -> Fraction:
        # No factor moves 0; the next stripe starts at the nearest value.
        return leeway.tighten(x.f2) if x.f2 or not leeway.relative else -second.sign * extent.least_size

    def probe(line: int, x: Solution) -> Generator[Event, None, Solution | None]:
        if x.f2 == 0 == extent.best(second):
            return None
        budget = beyond(x, step**2)
        yield Assign(line, "S", budget)
        return (yield from access.ask(line + 1, Subproblem.DUAL_RESTRICT, (budget,), delta, "next"))

    yield Assign(2, "δ", delta)
    budget = access.worst(1) if start is None else start
    yield Assign(3 if start is None else 16, "S", budget)
    while True:
        x = yield from access.ask(5, Subproblem.DUAL_RESTRICT, (budget,), delta)
        if x is None:
            yield Branch(6, True)
            return
        following = yield from probe(7, x)
        if following is None:
            yield Keep(9, x)
            return
        while following.f1 == x.f1:
            yield Branch(10, True)
            yield Discard(11, x, by=following)
            x = following
            following = yield from probe(12, x)
            if following is None:
                yield Keep(14, x)
                return
        yield Branch(10, False)
        yield Keep(15, x)
        yield Discard(15, following)
        budget = beyond(x, tolerance[1])
        yield Assign(16, "S", budget)


def _query_bound(extents: Sequence[Extent], tolerance: Tolerance, smallest: int | None) -> int:
    """Lemma 3: each query tightens S by 1+δ or more. The first and last lie outside the extent."""
    return stripe_count(extents[1], tolerance[1].root(4)) + 2 + (extents[1].low <= 0 <= extents[1].high)


ALGORITHM = Algorithm(
    "adaptive",
    "Algorithm 2: adaptive",
    "Walks down the front with DualRestrict, placing each budget by the last answer.",
    PSEUDOCODE,
    adaptive,
    needs=(Subproblem.DUAL_RESTRICT,),
    two_objectives=True,
    size_factor=2,
    query_bound=_query_bound,
)
