"""Further cores, for work in libraries that let go of the interpreter's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from oneexact_core.support import clock

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_THREADS = min(os.cpu_count() or 1, 4)


def side_by_side(work: Callable[[Item], Outcome], items: Iterable[Item]) -> Iterator[Outcome]:
    """Like `map`, with a few items under way ahead of the one that is asked for."""
    waiting: deque[Future[Outcome]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for item in items:
            clock.checkpoint()
            waiting.append(pool.submit(work, item))
            if len(waiting) > 2 * _THREADS:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
