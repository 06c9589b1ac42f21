"""Coarse to fine: queries beside a long run, so that it has a guarantee whenever it is stopped.

The run never sees their answers. So the clock may decide when to ask them, and a finished run is the same.
"""

import time
from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

from oneexact_core.oracles.access import Access, Relay
from oneexact_core.runs.reach import shortfalls
from oneexact_core.space.evidence import Evidence
from oneexact_core.space.exact import short
from oneexact_core.space.footing import Footing
from oneexact_core.space.objectives import Values
from oneexact_core.space.points import PointSet
from oneexact_core.space.subproblems import Call, Query, Subproblem
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, effort, limits
from oneexact_core.support.errors import InputError, OracleError

QUICK_SECONDS = 0.5
# Of the time that the run has taken.
SHARE = 1 / 7
# A run that seems to need this many times what its limit leaves gives all its time to the scout.
_HOPELESS = 4
# From so few steps of the tolerance on, the scout would only repeat the run's work.
_FINE_ENOUGH = 1.5
_PAUSE_SECONDS = 0.25
# Each answer learnt slows every later round, so quicker ones than this wait for the stop.
_DEAR_SECONDS = 0.01


class Scout:
    """A relay that learns from the run's answers, and asks its own between them.

    `make_access` gives oracles that share no state with the run's. `show` is called a few times a second.
    `words` end the line of progress.
    """

    def __init__(
        self,
        inner: Relay,
        access: Access,
        tolerance: Tolerance,
        make_access: Callable[[], Access],
        show: Callable[[], None] | None,
    ) -> None:
        self._inner, self._make_access, self._show = inner, make_access, show
        self.tolerance, self._extents = tolerance, access.extents
        self.evidence = Evidence(access.objectives, access.extents)
        self._unlearnt: deque[Call] = deque()
        self.calls: list[Call] = []
        self.words = ""
        # The levels that the run's answers have reached in each objective, and the width of its range.
        self._reached: list[set[float]] = [set() for _ in self._extents[1:]]
        self._widths = self._widths_of([[e.low for e in self._extents], [e.high for e in self._extents]])
        self._access: Access | None = None
        self._start = self._next_show = time.perf_counter()
        # A table's time goes into its first query, and the rest is soon over.
        self._next_turn = self._start + QUICK_SECONDS * (4 if isinstance(access.problem, PointSet) else 1)
        self._spent = self._least_turn = 0.0
        self._heard, self._is_done = 0, False

    def __call__(self, access: Access, query: Query) -> Call:
        if time.perf_counter() >= self._next_turn and (self._show or clock.can_stop()):
            with effort.uncounted():
                self._take_turn()
        self.calls.append(call := self._inner(access, query))
        self._unlearnt.append(call)
        self._heard += 1
        if call.answer:
            for reached, level in zip(self._reached, self._levels(call.answer.values), strict=True):
                reached.add(level)
        return call

    def catch_up(self, seconds: float) -> None:
        """Learn from the run's answers. Any part of them is evidence, so this may stop early."""
        end = time.perf_counter() + seconds
        while self._unlearnt and time.perf_counter() < end:
            self.evidence.learn(self._unlearnt[0])
            self._unlearnt.popleft()

    def _in_words(self, steps: float) -> str:
        leeways = (x for x, own in zip(self.tolerance.leeways, self.tolerance.fixed, strict=True) if not own)
        sizes = [leeway.times(steps).size for leeway in leeways]
        return f", ε about {short(sizes[0], 2)} so far" if sizes and sizes[0] < limits.EPS else ""

    def footing(self) -> Footing | None:
        return self._access.problem.footing() if self._access else None

    def sharpen(self, seconds: float) -> None:
        """Ask where the guarantee is worst, for so long."""
        try:
            with clock.at_most(seconds):
                while not self._is_done:
                    self._ask_round()
        except (InputError, OracleError):
            # Whether an oracle is at fault is for the run to find.
            self._is_done = True

    def _take_turn(self) -> None:
        before, asked = time.perf_counter(), len(self.calls)
        worked = before - self._start - self._spent
        allowed, left = SHARE * worked - self._spent, clock.seconds_left()
        # The first queries often pay for all the rest, so their pace says little.
        is_telling = _HOPELESS * worked > left and not self._is_done
        if is_telling and worked / self._share_done() - worked > _HOPELESS * left:
            allowed = left
        # A turn that is too short for one query would be lost.
        if allowed > max(self._least_turn, usual := worked / max(self._heard, 1)):
            if usual > _DEAR_SECONDS:
                self.catch_up(allowed / 3)
            self.sharpen(allowed)
            self._least_turn = 2 * allowed if len(self.calls) == asked else 0
        self._show_now_and_then()
        self._spent += (now := time.perf_counter()) - before
        self._next_turn = now + max(_PAUSE_SECONDS, worked / 20)

    def _show_now_and_then(self) -> None:
        if self._show and (before := time.perf_counter()) >= self._next_show:
            self._show()
            now = time.perf_counter()
            self._next_show = now + max(_PAUSE_SECONDS, 3 * (now - before) / SHARE)

    def _levels(self, values: Sequence[Fraction]) -> list[float]:
        return [self.tolerance[i].level(values[i], self._extents[i]) for i in range(1, len(values))]

    def _widths_of(self, points: Sequence[Sequence[Fraction]]) -> list[float]:
        axes = list(zip(*points, strict=True))
        ends = self._levels([*map(min, axes)]), self._levels([*map(max, axes)])
        return [abs(a - b) for a, b in zip(*ends, strict=True)]

    def _share_done(self) -> float:
        """How much of the range the run's answers span, without their widest gap. It errs towards all."""
        shares = []
        for reached, width in zip(self._reached, self._widths, strict=True):
            if len(reached) > 2:
                gaps = [b - a for a, b in pairwise(sorted(reached))]
                spanned = (sum(gaps) - max(gaps)) * len(reached) / (len(gaps) - 1)
                shares.append(max(spanned, 1) / max(width, 1))
        return min(1, max(shares, default=1))

    def _ask_round(self) -> None:
        gaps = shortfalls(self.evidence, list(self.evidence.found.values()), self.tolerance)
        if gaps:
            # What is proven empty is no part of the range.
            self._widths = self._widths_of([*(gap.ideal for gap in gaps), *self.evidence.found])
        gaps.sort(key=lambda gap: -gap.steps)
        self._is_done = not gaps or gaps[0].steps <= _FINE_ENOUGH
        self.words = "" if self._is_done else self._in_words(gaps[0].steps)
        # Finding the worst gaps takes longer the more there are, so more are asked at once.
        for gap in gaps[: 1 + len(gaps) // 8]:
            if gap.steps > _FINE_ENOUGH:
                self._ask(gap.ideal, gap.steps)
                self._show_now_and_then()

    def _ask(self, ideal: Values, steps: float) -> None:
        """The answer covers the ideal in about half the steps, or proves that nothing lies so near to it."""
        access = self._access = self._access or self._make_access()
        worst = tuple(map(access.worst, range(len(ideal))))
        widest = max(b - a for a, b in zip(self._levels(ideal), self._levels(worst), strict=True))
        steps, budgets = max(min(steps, widest), _FINE_ENOUGH), list(worst)
        for i, leeway in enumerate(self.tolerance.times(steps / 2).leeways):
            if self.evidence.found and leeway.objective.beats(halfway := leeway.loosen(ideal[i]), worst[i]):
                budgets[i] = halfway
        delta = min(Fraction(1), self.tolerance.times(steps / 8).delta(self._extents))
        self.calls.append(call := access.call(Query(Subproblem.DUAL_RESTRICT, tuple(budgets[1:]), delta)))
        self._unlearnt.appendleft(call)
        self.evidence.learn(call)
        self._unlearnt.popleft()
