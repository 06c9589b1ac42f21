"""Counted work. Unlike a time limit, a limit on it gives the same outcome on every machine.

A unit is a microsecond of one core, give or take a factor of three. Each search counts its own steps.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from oneexact_core.support import clock

Outcome = TypeVar("Outcome")

SECOND = 1_000_000
_BETWEEN_CHECKS = SECOND // 100


@dataclass(eq=False)
class Meter:
    allowed: float = math.inf
    spent: int = 0


class TooHard(BaseException):
    """A meter ran out. Only `within` catches it: it is no error, and no answer."""

    def __init__(self, meter: Meter) -> None:
        self.meter = meter


_meters: ContextVar[tuple[Meter, ...]] = ContextVar("meters", default=())
_unchecked = 0


def spend(units: int) -> None:
    """Count work. This may end the search, so call it where its state is fit for another query."""
    global _unchecked
    meters = _meters.get()
    for meter in meters:
        meter.spent += units
    for meter in meters:
        if meter.spent > meter.allowed:
            raise TooHard(meter)
    _unchecked += units
    if _unchecked > _BETWEEN_CHECKS:
        _unchecked = 0
        clock.checkpoint()


def left() -> float:
    """What may still be spent, for a solver that must be told its limit in advance."""
    return min((meter.allowed - meter.spent for meter in _meters.get()), default=math.inf)


@contextmanager
def metered(meter: Meter) -> Iterator[Meter]:
    """Count the work inside the block, and leave it if the meter runs out. Enclosing meters count too."""
    token = _meters.set((*_meters.get(), meter))
    try:
        yield meter
    except TooHard as stop:
        if stop.meter is not meter:
            raise
    finally:
        _meters.reset(token)


@contextmanager
def uncounted() -> Iterator[None]:
    """For work that the clock decides on, and that must therefore decide nothing."""
    token = _meters.set(())
    try:
        yield
    finally:
        _meters.reset(token)


def within(units: float, work: Callable[[], Outcome]) -> Outcome | None:
    """The work's outcome, or None if it needs more than these units. Time limits still raise."""
    with metered(Meter(units)):
        return work()
    return None
