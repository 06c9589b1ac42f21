"""Which of two searches finishes a task: a lean one that can pause, or a strong one that cannot."""

import math
from collections.abc import Callable, Iterator

from oneexact_core.support import effort

_FIRST_LAP = effort.SECOND // 6
_LONGEST_LAP = 4 * effort.SECOND
_GROWTH = 3
_MOST_HALVINGS = 3


class Race:
    """The two take turns with equal work, which grows, until the strong one wins for the first time.

    From then on it has no limit, and the lean one gets a shrinking share of its last work as a head start.
    """

    def __init__(self) -> None:
        self._lap, self._losses = _FIRST_LAP, 0

    def run(self, lean: Iterator[bool], strong: Callable[[], None]) -> None:
        """A step of the lean search is true if it has finished. If its steps run out, it has failed."""
        own = effort.Meter()
        while not (finished := self._advance(lean, own)):
            is_last = finished is None or self._losses or self._lap >= _LONGEST_LAP
            with effort.metered(effort.Meter(math.inf if is_last else self._lap)) as meter:
                strong()
                self._lap = min(meter.spent >> min(self._losses, _MOST_HALVINGS), _LONGEST_LAP)
                self._losses += 1
                return
            self._lap *= _GROWTH

    def _advance(self, lean: Iterator[bool], meter: effort.Meter) -> bool | None:
        """Whether it finishes within the lap. None if it fails."""
        with effort.metered(meter):
            for finished in lean:
                if finished or meter.spent >= self._lap:
                    return finished
        return None
