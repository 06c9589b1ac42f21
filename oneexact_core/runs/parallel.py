"""Independent work on any concurrent.futures.Executor, with the same result as serial work."""

import hashlib
import math
import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, wait
from functools import cached_property, partial
from typing import TypeVar

from oneexact_core.oracles.access import Access
from oneexact_core.space.footing import Footing
from oneexact_core.space.subproblems import Call, Query
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

Outcome = TypeVar("Outcome")
Errand = tuple[Outcome, Footing] | None

_IN_FLIGHT = 64
# The fewest queries in a chunk for oracles that are quicker after their neighbours' answers.
_REMEMBERED = 4
_POLL_SECONDS = 0.1


def in_order(executor: Executor, tasks: Iterable[Callable[[], Outcome]]) -> Iterator[Outcome]:
    """Each task's outcome. Where a dead worker breaks the executor, the task is done here instead."""
    pending: deque[tuple[Callable[[], Outcome], Future[Outcome] | None]] = deque()

    def finish() -> Outcome:
        task, future = pending[0]
        # wait() does not count a future as done that was cancelled while it queued.
        while future and not (future.done() or wait([future], _POLL_SECONDS).done):
            clock.checkpoint()
        pending.popleft()
        try:
            return future.result() if future else task()
        except Exception as error:
            # Dask's KilledWorker is matched by name, as Dask need not be installed.
            if isinstance(error, BrokenExecutor | CancelledError) or type(error).__name__ == "KilledWorker":
                return task()
            raise

    try:
        for task in tasks:
            try:
                pending.append((task, executor.submit(_within, clock.seconds_left(), task)))
            except BrokenExecutor:
                pending.append((task, None))
            if len(pending) == _IN_FLIGHT:
                yield finish()
        while pending:
            yield finish()
    finally:
        for _, future in pending:
            if future:
                future.cancel()


def _within(seconds: float, task: Callable[[], Outcome]) -> Outcome:
    with clock.watching(seconds):
        return task()


def parcel(value: object) -> bytes:
    """Each worker unpickles its own copy, so threads never share an oracle's state."""
    try:
        return pickle.dumps(value)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(f"An executor needs oracles defined at the top of a module: {error}") from error


class Workshop:
    """Answers batches of queries, on an executor if there is one. A lone query is not worth the trip.

    Oracles that remember start anew for each chunk of a batch, with or without an executor, so
    that no answer depends on who was asked.
    """

    def __init__(self, executor: Executor | None, make_access: Callable[[], Access]) -> None:
        self._executor, self._make_access = executor, make_access
        self._parcel = self._key = b""
        # The problem may be large, so it travels only at first and after a worker has lacked it.
        self._send_parcel = True
        # Set once a worker's answers have rested on a solver, which the problem here cannot know.
        self.footing: Footing | None = None

    @cached_property
    def width(self) -> int:
        """How many workers there are. Executors do not say so, but the known ones give it away."""
        if client := getattr(self._executor, "_client", None):
            return max(2, sum(client.nthreads().values()))
        return int(getattr(self._executor, "_max_workers", 2))

    def pack(self) -> None:
        """As late as can be, so that the problem takes along what it has worked out."""
        if not self._parcel:
            self._parcel = parcel(self._make_access)
            self._key = hashlib.sha256(self._parcel).digest()

    def submit(self, work: Callable[[Access], Outcome], seconds: float) -> Future[Errand[Outcome]]:
        """Work on a worker's own copy of the problem. `outcome` opens what comes back."""
        assert self._executor
        sent, self._send_parcel = self._parcel if self._send_parcel else None, False
        return self._executor.submit(_within, seconds, partial(_errand, self._key, sent, work))

    def outcome(self, errand: Errand[Outcome]) -> Outcome | None:
        """None if the worker lacked the problem."""
        self._send_parcel |= errand is None
        if errand and errand[1].kind == "solver":
            self.footing = errand[1]
        return None if errand is None else errand[0]

    def call_all(self, access: Access, queries: Sequence[Query]) -> Iterator[Call]:
        if len(queries) < 2:
            yield from map(access.call, queries)
            return
        size = max(math.ceil(len(queries) / _IN_FLIGHT), _REMEMBERED if access.remembers else 1)
        chunks = [queries[start : start + size] for start in range(0, len(queries), size)]
        outcomes: Iterable[list[Call] | None] = [None] * len(chunks)
        if self._executor:
            self.pack()
            sent, self._send_parcel = self._parcel if self._send_parcel else None, False
            errands = (partial(_errand, self._key, sent, partial(_answer, chunk)) for chunk in chunks)
            outcomes = map(self.outcome, in_order(self._executor, errands))
        for chunk, calls in zip(chunks, outcomes, strict=True):
            yield from _calls(access, self._make_access, chunk) if calls is None else calls


def _calls(access: Access, make_access: Callable[[], Access], chunk: Sequence[Query]) -> Iterator[Call]:
    return map((make_access() if access.remembers else access).call, chunk)


_worker = threading.local()


def _answer(chunk: Sequence[Query], access: Access) -> list[Call]:
    return list(_calls(access, _worker.make_access, chunk))


def _errand(key: bytes, make_access: bytes | None, work: Callable[[Access], Outcome]) -> Errand[Outcome]:
    if getattr(_worker, "key", None) != key:
        if make_access is None:
            return None
        make = pickle.loads(make_access)
        _worker.access, _worker.make_access, _worker.key = make(), make, key
    return work(_worker.access), _worker.access.problem.footing()
