"""Which of two searches finishes a task: a lean one that can pause, or a strong one that cannot."""

from collections.abc import Callable, Iterator

from oneexact_core.support import effort

_FIRST_LAP = effort.SECOND // 4
_TRIAL_OF_THE_STRONG = effort.SECOND // 8
_LONGEST_LAP = 6 * effort.SECOND


class Race:
    """The lean search goes first. Each time that it loses, it gets a smaller share of the winner's work."""

    def __init__(self) -> None:
        self._lap, self._losses, self._tried = _FIRST_LAP, 0, False

    def run(self, lean: Iterator[bool], strong: Callable[[], None]) -> None:
        """A step of the lean search is true if it has finished. If its steps run out, it has failed."""
        if self._lean_wins(lean):
            return
        if not self._tried:
            # Cutting planes end some searches at once that branching alone never would.
            self._tried = True
            if self._strong_wins(strong, effort.Meter(_TRIAL_OF_THE_STRONG)):
                return
            self._lap = _LONGEST_LAP
            if self._lean_wins(lean):
                return
        self._strong_wins(strong, effort.Meter())

    def _lean_wins(self, lean: Iterator[bool]) -> bool:
        finished = False
        with effort.metered(effort.Meter()) as meter:
            for finished in lean:
                if finished or meter.spent >= self._lap:
                    break
        return finished

    def _strong_wins(self, strong: Callable[[], None], meter: effort.Meter) -> bool:
        with effort.metered(meter):
            strong()
            self._lap, self._losses = (
                min(2 * meter.spent >> self._losses, _LONGEST_LAP),
                min(self._losses + 1, 4),
            )
            return True
        return False
