"""A descent's range, cut into parts that workers walk side by side.

An exact answer x to the budget S also answers every budget from f₂(x) to S. So once the descent reaches
a point that a worker has found, the rest of that part is known. The set is the serial one, and a smallest.
"""

import threading
import time
from concurrent.futures import FIRST_COMPLETED, Future, wait
from fractions import Fraction
from functools import partial
from typing import Any

from oneexact_core.algorithms.descent import beyond, descent
from oneexact_core.oracles.access import Access
from oneexact_core.runs.ahead import Ahead, Fact
from oneexact_core.runs.parallel import Workshop
from oneexact_core.space.events import Answer, Keep
from oneexact_core.space.objectives import Extent
from oneexact_core.space.subproblems import Call, Query
from oneexact_core.space.tolerance import Tolerance
from oneexact_core.support import clock, effort

# Quicker queries than this are not worth a trip each, and a run that has taken less needs no help yet.
_TRIP_SECONDS = 0.05
_POLL_SECONDS = 0.05
# A worker cannot be stopped, so it gives up a query that costs this many times the dearest so far.
_DEARER = 4


class Parts:
    """A relay for a descent. This process walks on wherever no worker has been, and counts as one of them."""

    def __init__(self, workshop: Workshop, access: Access, tolerance: Tolerance) -> None:
        self._workshop, self._tolerance, self._extents = workshop, tolerance, access.extents
        self._ahead = Ahead(self._extents[1], tolerance[1], partial(beyond, access, tolerance))
        self._changed = threading.Condition()
        self._walking: dict[Future[Any], Fraction] = {}
        self._wake: Future[None] = Future()
        self._feeder: threading.Thread | None = None
        self._is_asking = self._is_over = self._workers_answer = False
        self._seconds, self._asked, self._dearest = 0.0, 0, effort.SECOND
        # The time that workers' answers have saved, less the time spent waiting for them.
        self._gained = 0.0
        self._deadline = time.monotonic() + clock.seconds_left()

    def __call__(self, access: Access, query: Query) -> Call:
        if self._feeder is None and self._seconds > _TRIP_SECONDS:
            self._workshop.pack()
            self._feeder = threading.Thread(target=self._feed, daemon=True)
            self._feeder.start()
        start, fact = time.perf_counter(), self._await(query)
        self._gained += self._usual * bool(fact) - (time.perf_counter() - start)
        if fact:
            effort.spend(fact.work)
            return Call(query, fact.call.answer, fact.call.inner)
        start, meter = time.perf_counter(), effort.Meter()
        try:
            with effort.metered(meter):
                call = access.call(query)
        finally:
            self._is_asking = False
        with self._changed:
            self._seconds, self._asked = self._seconds + time.perf_counter() - start, self._asked + 1
            self._dearest = max(self._dearest, meter.spent)
            self._ahead.learn(Fact(call, meter.spent))
        return call

    @property
    def _usual(self) -> float:
        return self._seconds / max(self._asked, 1)

    def close(self) -> None:
        with self._changed:
            self._is_over = True
            self._nudge()
        if self._feeder:
            self._feeder.join()

    def _await(self, query: Query) -> Fact | None:
        """A known answer. It waits a while for a worker that is asking the same, or nearly."""
        start, usual = time.perf_counter(), self._usual
        with self._changed:
            self._ahead.move_to(query)
            while not (fact := self._ahead.recall(query)):
                chance = max((self._ahead.chance(b, query) for b in self._walking.values()), default=0)
                patience = _TRIP_SECONDS + 3 * usual if chance == 1 else chance * usual
                left = start + min(patience, usual + self._gained / 2) - time.perf_counter()
                self._is_asking = left <= 0 or not self._workers_answer
                self._nudge()
                if self._is_asking:
                    return None
                self._changed.wait(min(left, _POLL_SECONDS))
                clock.checkpoint()
        return fact

    def _nudge(self) -> None:
        if not self._wake.done():
            self._wake.set_result(None)

    def _feed(self) -> None:
        try:
            while self._hand_out():
                wait([self._wake, *self._walking], _POLL_SECONDS, FIRST_COMPLETED)
        except Exception:
            # Workers only save time. What fails there, the descent meets itself if it matters.
            pass
        finally:
            with self._changed:
                for future in self._walking:
                    future.cancel()
                self._walking.clear()

    def _hand_out(self) -> bool:
        """Take in what has come, and start a part for each idle worker. False once the descent is over."""
        with self._changed:
            self._wake = Future()
            for future in [future for future in self._walking if future.done()]:
                began = self._walking.pop(future)
                if (facts := self._workshop.outcome(future.result())) is not None:
                    self._ahead.learn_part(began, facts)
                    self._workers_answer = True
                    self._changed.notify_all()
            width = self._workshop.width
            while not self._is_over and len(self._walking) + self._is_busy_here() < width:
                if (start := self._ahead.next_start(list(self._walking.values()), width)) is None:
                    break
                seconds = _TRIP_SECONDS * self._ahead.has_parts
                work = partial(_walk, self._extents, self._tolerance, start, seconds, _DEARER * self._dearest)
                self._walking[self._workshop.submit(work, self._deadline - time.monotonic())] = start
            return not self._is_over

    def _is_busy_here(self) -> bool:
        return self._is_asking or not any(map(self._ahead.is_due, self._walking.values()))


def _walk(
    extents: tuple[Extent, ...],
    tolerance: Tolerance,
    start: Fraction,
    seconds: float,
    most: int,
    access: Access,
) -> list[Fact]:
    """In a worker: a descent from this budget, for one point or about so many seconds."""
    access.share_ranges(extents)
    access.forget()
    facts, before, end = [], access.work, time.perf_counter() + seconds
    with effort.metered(effort.Meter(most)):
        for event in descent(access, tolerance, start):
            if isinstance(event, Answer):
                facts.append(Fact(event.call, access.work - before))
                before = access.work
            if isinstance(event, Keep) and time.perf_counter() >= end:
                break
    return facts
