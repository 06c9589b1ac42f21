"""What every benchmark shares: timing, peak memory, and the row that it reports."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Generic, TypeVar

import psutil

Outcome = TypeVar("Outcome")
Pair = tuple[Fraction, Fraction]

_SAMPLING_SECONDS = 0.005


@dataclass(frozen=True)
class Measured(Generic[Outcome]):
    """`peak_mb` is the whole process's largest resident size during the work."""

    outcome: Outcome
    seconds: float
    peak_mb: float


def measure(work: Callable[[], Outcome], repeats: int = 1) -> Measured[Outcome]:
    """The quickest of the repeats, by the wall clock."""
    process, done = psutil.Process(), threading.Event()
    peak = [process.memory_info().rss]

    def sample() -> None:
        while not done.wait(_SAMPLING_SECONDS):
            peak[0] = max(peak[0], process.memory_info().rss)

    sampler = threading.Thread(target=sample)
    sampler.start()
    times = []
    try:
        for _ in range(repeats):
            start = time.perf_counter()
            outcome = work()
            times.append(time.perf_counter() - start)
    finally:
        done.set()
        sampler.join()
    return Measured(outcome, min(times), max(peak[0], process.memory_info().rss) / 2**20)


def quicker(first: Measured[Outcome], second: Measured[Outcome]) -> Measured[Outcome]:
    """The first measurement, with the better of the two times."""
    return replace(first, seconds=min(first.seconds, second.seconds))


@dataclass(frozen=True)
class Comparison:
    """Two costs in one unit, smaller being better."""

    work: str
    peer: str
    peer_cost: float
    our_cost: float
    unit: str = "s"
    peak_mb: float | None = None
    note: str = ""

    @property
    def ratio(self) -> float:
        return self.peer_cost / self.our_cost if self.our_cost else float("inf")


def require(condition: object, claim: str) -> None:
    """A wrong result ends the benchmark: its time would mean nothing."""
    if not condition:
        raise SystemExit(f"Verification failed: {claim}")


def require_smallest(chosen: Sequence[Pair], known: Sequence[Pair], eps: Fraction, name: str) -> None:
    """The chosen pairs cover those known, and no fewer could. Less is better, so a profit is negated.

    Smallest sets differ with the end at which an algorithm starts, so only their sizes can be compared.
    """

    def covers(x: Pair, y: Pair) -> bool:
        return x[0] <= y[0] and x[1] <= (y[1] * (1 + eps) if y[1] > 0 else y[1] / (1 + eps))

    require(all(any(covers(x, y) for x in chosen) for y in known), f"the set of {name} covers the peer's")
    needed: list[Pair] = []
    for point in sorted([*chosen, *known]):
        if not (needed and covers(needed[-1], point)):
            needed.append(point)
    require(len(chosen) == len(needed), f"the set of {name} is a smallest one")
