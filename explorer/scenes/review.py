"""A run together with what the verifier and the referee say of it."""

from dataclasses import dataclass, replace
from functools import cached_property

from oneexact_core.api import referee, verify
from oneexact_core.checking.certificates import unproven_corner
from oneexact_core.checking.coverage import Coverage
from oneexact_core.checking.gaps import Opening, gap_openings
from oneexact_core.checking.referee import Violation
from oneexact_core.checking.verdict import Verdict
from oneexact_core.families.blackbox import Blackbox
from oneexact_core.oracles.access import Access
from oneexact_core.runs.results import Result
from oneexact_core.runs.running import query_bound
from oneexact_core.space.objectives import Values
from oneexact_core.space.points import listed_points
from oneexact_core.support import clock
from oneexact_core.support.errors import Interrupted

_CHECK_SECONDS = 15
_SECOND_OPINION_SECONDS = 2
# Each uncovered point is followed through all events.
_MOST_GAPS, _FOLLOWED_EVENTS = 30, 100_000


@dataclass(frozen=True)
class Review:
    """`refereed` is False where the referee was not asked, or ran out of time."""

    result: Result
    verdict: Verdict
    violations: list[Violation]
    refereed: bool

    @classmethod
    def of(cls, result: Result) -> "Review":
        verdict = Verdict(
            None, "none", len(result.points), f"Not checked: it takes over {_CHECK_SECONDS} seconds."
        )
        try:
            with clock.watching(_CHECK_SECONDS):
                verdict = verify(result, time_limit=_SECOND_OPINION_SECONDS)
                return cls(result, verdict, referee(result), True)
        except Interrupted:
            clock.checkpoint()
            return cls(result, verdict, [], False)

    @property
    def guarantee(self) -> str | None:
        """A wrong answer voids the algorithm's guarantee, even if the set happens to cover."""
        return None if self.violations or self.verdict.covered is False else self.result.guarantee

    @property
    def partial_words(self) -> str:
        """A wrong answer also voids what a stopped run has proven."""
        return (replace(self.result, proven=None) if self.violations else self.result).partial_words

    @cached_property
    def gaps(self) -> list[Opening]:
        """The steps at which gaps opened, each with the words for it."""
        result, opens = self.result, "The gap opens here."
        if not result.complete:
            return []
        if self.verdict.first_uncovered:
            missed = _one_in_each_gap(result) or [self.verdict.first_uncovered]
        elif self.verdict.covered is None and isinstance(result.problem, Blackbox):
            extents = Access(result.problem, {}).ranges
            corner = extents and unproven_corner(extents, result.points, result.calls, result.tolerance)
            missed = [corner] if corner else []
            opens = "A gap may open here, since no answer rules out a solution at the cross."
        else:
            return []
        found = gap_openings(result.problem, result.events, result.tolerance, missed)
        return [replace(gap, reason=f"{opens} {gap.reason}") for gap in found]

    @property
    def query_bound(self) -> int | None:
        return query_bound(self.result, self.verdict.smallest)

    def closing_words(self) -> str:
        result = self.result
        tally = counted(len(result.points), "point")
        tally += f" from {counted(result.queries, 'query', 'queries')}" if result.queries else ""
        if not result.complete:
            return f"{self.partial_words} The set has {tally}."
        if result.problem.extents() is None:
            return result.problem.why_empty()
        if result.problem.conditions and not result.points and self.guarantee:
            return self.guarantee
        if self.verdict.smallest is not None:
            loose = result.method.one_exact and result.tolerance[0].size
            tally += f"; the smallest {'set for this tolerance' if loose else 'one-exact set'}"
            tally += f" has {self.verdict.smallest:,}"
        if self.violations:
            return (
                f"Done: {tally}. The referee found {counted(len(self.violations), 'violation')}, so no "
                "guarantee holds."
            )
        if self.verdict.covered is False:
            return f"Done: {tally}."
        hint = " Point at any solution to see which one covers it." if self.verdict.basis == "points" else ""
        return f"Done: {tally}. {self.verdict.message}{hint}"


def _one_in_each_gap(result: Result) -> list[Values]:
    """Of each stretch of the front that is uncovered, the first point. Empty if the front is not listed."""
    table = listed_points(result.problem)
    if table is None or table.front is None or result.problem.tolerance:
        return []
    missed = set(Coverage(table, result.points, result.tolerance, among=table.front).uncovered())
    front = table.front.tolist()
    firsts = [
        i for before, i in zip([None, *front], front, strict=False) if i in missed and before not in missed
    ]
    most = max(2, min(_MOST_GAPS, _FOLLOWED_EVENTS // (len(result.events) + 1)))
    # A walk meets the gaps from one end or from the other.
    ends = firsts if len(firsts) <= most else firsts[: most // 2] + firsts[-(most // 2) :]
    return [table.solution(index).values for index in ends]


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
