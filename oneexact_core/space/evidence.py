"""What answers have shown of a front: solutions that exist, and boxes that are empty."""

from collections.abc import Sequence
from fractions import Fraction
from operator import neg

from oneexact_core.space.corners import Corner, Corners, Units
from oneexact_core.space.legality import empty_box
from oneexact_core.space.objectives import Extent, Objective, Solution, Values
from oneexact_core.space.subproblems import Call

# Corners multiply with each objective.
MOST_OBJECTIVES = 6


class Evidence:
    """The front lies between the solutions `found` and the ideals."""

    def __init__(self, objectives: Sequence[Objective], extents: Sequence[Extent]) -> None:
        self._objectives, self.extents = objectives, extents
        self._units = Units(objectives, extents)
        # Turned round, so that an empty box is what `Corners` takes out.
        self._unproven = Corners(_turned(self._units.worst), _turned(self._units.best))
        self.found: dict[Values, Solution] = {}

    def learn(self, call: Call) -> None:
        if call.answer:
            self.found.setdefault(call.answer.values, call.answer)
        if box := empty_box(self._objectives, self.extents, call):
            self._unproven.cover(_turned(self._units.last_within(box)))

    def ideals(self) -> list[Values]:
        """The best corners of all that no answer proves empty. Points that cover them cover everything."""
        return [
            tuple(map(_possible, self._objectives, self.extents, self._units.values(_turned(corner))))
            for corner in self._unproven
        ]


def _possible(objective: Objective, extent: Extent, value: Fraction) -> Fraction:
    """The best value from this one on that is not below the floor."""
    if not extent.floor or not 0 < abs(value) < extent.least_size:
        return value
    return objective.sign * extent.least_size if objective.sign * value > 0 else Fraction(0)


def _turned(corner: Corner) -> Corner:
    return tuple(map(neg, corner))
