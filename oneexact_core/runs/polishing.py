"""What `auto` adds to the printed algorithms, so that it returns no point that it could improve."""

from collections.abc import Iterator

from oneexact_core.algorithms.base import Algorithm
from oneexact_core.algorithms.selection import discard_dominated
from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Answer, Discard, Event, Keep, Note, kept_after
from oneexact_core.space.objectives import Solution, weakly_dominates
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.support import clock, effort

_LEAST_WORK = effort.SECOND


def polish(access: Access, algorithm: Algorithm, events: list[Event], may_ask: bool) -> list[Event]:
    """A family's own exact answers are nondominated already."""
    added: list[Event] = []
    kept = kept_after(events)
    access.forget()
    if not access.is_own and Subproblem.CONSTRAINED_2 in algorithm.needs:
        added += _improved(access, kept, Subproblem.CONSTRAINED_2)
    elif may_ask and {Subproblem.CONSTRAINED_1, Subproblem.DUAL_RESTRICT} <= access.given.keys():
        calls = [event.call for event in events if isinstance(event, Answer)]
        inexact = {c.answer for c in calls if c.query.delta} - {c.answer for c in calls if not c.query.delta}
        with clock.at_most(clock.seconds_left() / 2), effort.metered(effort.Meter(_LEAST_WORK + access.work)):
            added = list(_improved(access, [x for x in kept if x in inexact], Subproblem.CONSTRAINED_1))
    # A smallest set has no point to spare.
    if algorithm.size_factor != 1:
        added += discard_dominated(0, access.objectives, kept_after(events + added))
    return added


def _improved(access: Access, kept: list[Solution], subproblem: Subproblem) -> Iterator[Event]:
    """Each point gives way to the best one that is as good in the budgeted objectives."""
    if kept:
        yield Note(0, "The set is whole. The next queries see whether a point can be improved at no cost.")
    for x in kept:
        budgets = tuple(x.values[i] for i in subproblem.budgeted(len(x.values)))
        better = yield from access.insist(0, subproblem, budgets)
        if better.values != x.values and weakly_dominates(access.objectives, better.values, x.values):
            yield from (Discard(0, x, by=better), Keep(0, better))
