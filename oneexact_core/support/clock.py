"""Time limits, cancellation and progress, reachable from deep inside an oracle."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from oneexact_core.support.errors import InputError, Interrupted

Outcome = TypeVar("Outcome")

# Work that waits for something else uses no processor time, and gets this many times as long by the clock.
_WAITING = 5
_INSTANT = 1e-9


@dataclass(frozen=True)
class _Watch:
    deadline: float = math.inf
    cancelled: tuple[Callable[[], bool], ...] = ()
    progress: Callable[[str], None] | None = None


_UNWATCHED = _Watch()
_current: ContextVar[_Watch] = ContextVar("watch", default=_UNWATCHED)


@contextmanager
def watching(
    seconds: float | None = None,
    *,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Limit the work inside the block. An enclosing block's limits still hold."""
    if seconds is not None and math.isnan(seconds):
        raise InputError("The time limit must be a number of seconds.")
    outer = _current.get()
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    tests = (*outer.cancelled, cancelled) if cancelled else outer.cancelled
    token = _current.set(_Watch(min(deadline, outer.deadline), tests, progress or outer.progress))
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def at_most(seconds: float) -> Iterator[None]:
    """Leave the block after so long. Outer limits still raise."""
    try:
        with watching(seconds):
            yield
    except Interrupted:
        checkpoint()


@contextmanager
def overtime(seconds: float) -> Iterator[None]:
    """A little time after a stop, to put together what was found. The block is left when it is over."""
    token = _current.set(_UNWATCHED)
    try:
        with at_most(seconds):
            yield
    finally:
        _current.reset(token)


def can_stop() -> bool:
    watch = _current.get()
    return watch.deadline < math.inf or bool(watch.cancelled)


def checkpoint() -> None:
    """Raise Interrupted if the work should stop. Long loops call this a few times a second."""
    if any(cancelled() for cancelled in _current.get().cancelled):
        raise Interrupted("The run was cancelled.")
    if seconds_left() <= 0:
        raise Interrupted("The time limit was reached.")


def attempt(seconds: float, work: Callable[[], Outcome], share: float = math.inf) -> Outcome | None:
    """The work's outcome, or None if it needs more time than this, or than this share of the time left.

    It counts processor time, so that a busy machine gives the same outcome. Outer limits still raise.
    """
    spent, earliest = time.process_time() + seconds, time.monotonic() + seconds / 2

    def is_spent() -> bool:
        # Processor time costs a system call, so it is not read while little can have passed.
        return time.monotonic() >= earliest and time.process_time() >= spent

    try:
        with watching(min(_WAITING * seconds, share * max(seconds_left(), _INSTANT)), cancelled=is_spent):
            return work()
    except Interrupted:
        checkpoint()
        return None


def seconds_left() -> float:
    return _current.get().deadline - time.monotonic()


def report(message: str) -> None:
    """Tell whoever is waiting what is being done."""
    progress = _current.get().progress
    if progress:
        progress(message)
