"""What a solve in HiGHS costs in counted work, how that count stops it, and what it had found by then."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.support import effort

_NO_LIMIT = 2**31 - 1
_MIP_START = 3000
# A step at the root is a round of cuts or a heuristic, and dearer than one in the tree.
_ROOT_STEP, _TREE_STEP = 4, 1 / 3


class Work:
    """An LP is charged by its simplex iterations. A MIP is charged each time that it asks whether
    to stop, which it does at the same places on every machine: in rounds of cuts, and at nodes."""

    def __init__(self, highs: Any, mixed: bool) -> None:
        import highspy

        self._mixed = mixed
        # The share of the columns that are not fixed. Presolve takes the others out.
        self.free = 1.0
        self._spent, self._step, self._allowed = 0, 1, math.inf
        self.incumbent: NDArray[np.float64] | None = None
        self._improved = highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution
        if mixed:
            highs.setCallback(self._asked, None)
            highs.startCallback(highspy.cb.HighsCallbackType.kCallbackMipInterrupt)
            highs.startCallback(self._improved)

    def begin(self, highs: Any) -> None:
        entries, self._allowed = highs.getNumNz(), effort.left()
        if self._mixed:
            self.incumbent = None
            self._spent, self._step = _MIP_START + entries, 20 + int(10 * (self.free * entries) ** 0.75)
            return
        self._spent, self._step = 200 + entries // 4, 10 + entries // 80
        iterations = min(max(self._allowed - self._spent, 0) / self._step + 1, _NO_LIMIT)
        highs.setOptionValue("simplex_iteration_limit", int(iterations))

    def end(self, highs: Any) -> None:
        """This ends the search that a count has stopped, so no caller sees half a solve."""
        iterations = 0 if self._mixed else max(highs.getInfoValue("simplex_iteration_count")[1], 0)
        effort.spend(self._spent + self._step * iterations)

    def _asked(self, kind: Any, _message: str, state: Any, reply: Any, _data: object) -> None:
        if int(kind) == int(self._improved):
            self.incumbent = np.array(state.mip_solution)
            return
        self._spent += int(self._step * (_TREE_STEP if state.mip_node_count else _ROOT_STEP))
        reply.user_interrupt = self._spent > self._allowed
