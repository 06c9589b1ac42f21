"""The one door to HiGHS. It works in floats, so callers round and recheck what it returns."""

import atexit
import math
import threading
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from oneexact_core.solvers.highs_work import Work
from oneexact_core.support import clock
from oneexact_core.support.errors import Interrupted

Row = tuple[ArrayLike, ArrayLike]
Floats = NDArray[np.float64]

_POLL_SECONDS = 0.05
_EXIT_SECONDS = 3.0
_THREAD_NAME = "HiGHS"
# An LP with no more coefficients than this is solved before anyone could miss a thread.
# So is one of ten times the size, from a basis nearby.
_QUICK_ENTRIES = 5000
# A stale basis, presolve or too fine a tolerance can leave HiGHS without an answer, or falsely unbounded.
_RETRIES: tuple[dict[str, float | str], ...] = (
    {},
    {"presolve": "off"},
    {"primal_feasibility_tolerance": 1e-5, "dual_feasibility_tolerance": 1e-7},
)


@atexit.register
def _await_stopped_solves() -> None:
    """A solve that returns while Python shuts down aborts the process, so let it return first."""
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join(_EXIT_SECONDS)


class GaveUp(Interrupted):
    """HiGHS refused the numbers or found no answer, though there was time left."""


class Unbounded(Interrupted):
    """The objective can fall without limit. Where a caller does not expect that, HiGHS has erred."""


class Program:
    """A linear or mixed-integer programme whose costs and bounds change between solves.

    `options` are HiGHS's own. One thread at a time may use a programme. It is `altered` once HiGHS
    has warned about its data, as it does when it drops a tiny coefficient. It is `shaky` while the
    last answer came with a warning or took a looser tolerance. Such answers are mere hints.
    Every solve spends counted work, and is stopped when that runs out.
    """

    def __init__(
        self, lower: ArrayLike, upper: ArrayLike, integer: Sequence[int] = (), **options: float | str
    ) -> None:
        import highspy

        self._statuses = highspy.HighsModelStatus
        self._replies, self._places = highspy.HighsStatus, highspy.HighsBasisStatus
        self.altered = self.shaky = False
        self._highs: Any = highspy.Highs()
        self._idle = threading.Event()
        self._idle.set()
        self._mixed = len(integer) > 0
        self.columns = np.size(lower)
        self._all = np.arange(self.columns, dtype=np.int32)
        self.highs.silent()
        self._work = Work(self._highs, self._mixed)
        self._set({"mip_abs_gap": 0.0, "threads": 1, **options})
        self._check(self.highs.addVars(self.columns, np.asarray(lower, float), np.asarray(upper, float)))
        kinds = np.full(len(integer), highspy.HighsVarType.kInteger, np.uint8)
        if self._mixed:
            self._check(self.highs.changeColsIntegrality(len(integer), np.asarray(integer, np.int32), kinds))

    @property
    def highs(self) -> Any:
        """The solver, once no solve is running on it, not even one that was told to stop."""
        self._await_solve()
        return self._highs

    def _await_solve(self) -> None:
        while not (self._idle.is_set() or self._idle.wait(_POLL_SECONDS)):
            clock.checkpoint()

    def add_row(self, row: Row, lower: float = -math.inf, upper: float = math.inf) -> int:
        """Add lower ≤ Σ coefficient × column ≤ upper, given as (columns, coefficients); return its index."""
        self.add_rows([row], [lower], [upper])
        return int(self.highs.getNumRow()) - 1

    def add_rows(self, rows: Sequence[Row], lower: ArrayLike, upper: ArrayLike) -> None:
        """Add many rows in time linear in their entries, which adding them one by one is not."""
        if not rows:
            return
        columns = np.concatenate([np.asarray(row[0], np.int32) for row in rows])
        coefficients = np.concatenate([np.asarray(row[1], float) for row in rows])
        starts = np.cumsum([0, *(np.size(row[0]) for row in rows[:-1])], dtype=np.int32)
        self.add_matrix(starts, columns, coefficients, lower, upper)

    def add_matrix(
        self, starts: ArrayLike, columns: ArrayLike, coefficients: Floats, lower: ArrayLike, upper: ArrayLike
    ) -> None:
        """Rows whose entries follow one another, each from its place in `starts`."""
        bounds = np.asarray(lower, float), np.asarray(upper, float)
        entries = np.asarray(starts, np.int32), np.asarray(columns, np.int32), coefficients
        self._check(self.highs.addRows(np.size(starts), *bounds, len(coefficients), *entries))

    def keep_rows(self, count: int) -> None:
        """Delete all rows after the first `count`."""
        extra = np.arange(count, self.highs.getNumRow(), dtype=np.int32)
        if len(extra):
            self._check(self.highs.deleteRows(len(extra), extra))

    def bound_row(self, row: int, lower: float = -math.inf, upper: float = math.inf) -> None:
        self._check(self.highs.changeRowBounds(row, lower, upper))

    def bound_columns(self, lower: Floats, upper: Floats) -> None:
        self._check(self.highs.changeColsBounds(self.columns, self._all, lower, upper))
        self._work.free = np.count_nonzero(lower < upper) / max(self.columns, 1)

    def bound_some(self, columns: ArrayLike, lower: Floats, upper: Floats) -> None:
        self._check(self.highs.changeColsBounds(len(lower), np.asarray(columns, np.int32), lower, upper))

    def set_costs(self, costs: Floats) -> None:
        self._check(self.highs.changeColsCost(self.columns, self._all, costs))

    def basis(self) -> object:
        return self.highs.getBasis()

    def start_from(self, basis: object) -> None:
        self.highs.setBasis(basis)

    def reoptimise(self, ceiling: float) -> float:
        """A linear programme's least cost, by the last costs and basis. It is infinite if nothing is
        feasible, and may be if it is above the ceiling."""
        self.highs.setOptionValue("objective_bound", ceiling)
        status, statuses = self._solve(None, 0.0), self._statuses
        if status in (statuses.kInfeasible, statuses.kObjectiveBound):
            return math.inf
        if status != statuses.kOptimal:
            self._stop(status)
        return float(self._highs.getObjectiveValue())

    def point_and_prices(self) -> tuple[Floats, Floats]:
        """The columns' values and reduced costs in the linear programme that was last solved."""
        solution = self.highs.getSolution()
        return np.array(solution.col_value), np.array(solution.col_dual)

    @property
    def incumbent(self) -> Floats | None:
        """The best point that the last mixed-integer solve has reported, even if it was stopped."""
        return self._work.incumbent

    def forget(self) -> None:
        """Drop the last basis and solution, so that the next answer does not depend on earlier ones."""
        self.highs.clearSolver()

    def minimise(self, costs: ArrayLike, relative_gap: float = 0.0) -> Floats | None:
        """An optimal point, or None if none is feasible. A solve that stops early raises Interrupted.

        The gap is a share of the answer's own cost: cost − optimum ≤ relative_gap × |cost|.
        """
        prices, statuses = np.asarray(costs, float), self._statuses
        status = self._solve(prices, relative_gap)
        for options in _RETRIES:
            if status not in (statuses.kUnknown, statuses.kSolveError, statuses.kNotset, statuses.kUnbounded):
                break
            status = self._solve_afresh(prices, relative_gap, options)
            self.shaky |= options is _RETRIES[-1]
            if status == statuses.kUnbounded:
                break
        if status == statuses.kModelEmpty:
            rows = self.highs.getLp()
            feasible = max(rows.row_lower_, default=0) <= 0 <= min(rows.row_upper_, default=0)
            return np.zeros(0) if feasible else None
        if status == statuses.kInfeasible:
            return None
        if status in (statuses.kUnbounded, statuses.kUnboundedOrInfeasible):
            if not prices.any() or self.minimise(np.zeros(self.columns)) is None:
                return None
            raise Unbounded("HiGHS found an objective unbounded. Rescale the variables.")
        if status != statuses.kOptimal:
            self._stop(status)
        return np.array(self.highs.getSolution().col_value)

    def _stop(self, status: object) -> NoReturn:
        clock.checkpoint()
        stop = Interrupted if status == self._statuses.kTimeLimit else GaveUp
        raise stop(f"HiGHS stopped without an answer: {self.highs.modelStatusToString(status)}.")

    def reduced_costs(self) -> Floats:
        """Of the linear programme that was last solved."""
        return np.array(self.highs.getSolution().col_dual)

    def row_duals(self) -> Floats:
        """Of the linear programme that was last solved."""
        return np.array(self.highs.getSolution().row_dual)

    def dual_ray(self) -> Floats | None:
        """Multipliers of the rows that should show the last linear programme to be infeasible."""
        status, exists, ray = self.highs.getDualRay()
        return np.array(ray) if exists and status != self._replies.kError else None

    def last_basis(self, costs: Floats) -> tuple[set[int], set[int]]:
        """Where the simplex method ends, at an optimum or not, if it starts afresh.

        Among the columns and then the rows, these are the basic ones and those at their upper bound.
        """
        self._solve_afresh(costs, 0.0, {"presolve": "off"})
        basis = self.highs.getBasis()
        places = list(enumerate((*basis.col_status, *basis.row_status) if basis.valid else ()))
        basic, upper = self._places.kBasic, self._places.kUpper
        return {i for i, place in places if place == basic}, {i for i, place in places if place == upper}

    def _check(self, status: object) -> None:
        # HiGHS leaves out what it refuses and would go on to solve another problem.
        if status == self._replies.kError:
            raise GaveUp("HiGHS refused the model: a number is too large for it. Change the units.")
        self.altered |= status == self._replies.kWarning

    def _solve_afresh(self, costs: Floats, relative_gap: float, options: Mapping[str, float | str]) -> Any:
        self.forget()
        before = {name: getattr(self.highs.getOptions(), name) for name in options}
        self._set(options)
        try:
            return self._solve(costs, relative_gap)
        finally:
            for name, value in before.items():
                self._highs.setOptionValue(name, value)

    def _set(self, options: Mapping[str, float | str]) -> None:
        """An option that an older HiGHS lacks is ignored."""
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def _solve(self, costs: Floats | None, relative_gap: float) -> Any:
        clock.checkpoint()
        highs = self.highs
        if costs is not None:
            self.set_costs(costs)
            highs.setOptionValue("mip_rel_gap", relative_gap)
        # An LP's time limit counts all earlier solves too; a MIP's starts from zero.
        spent = 0.0 if self._mixed else highs.getRunTime()
        highs.setOptionValue("time_limit", spent + max(clock.seconds_left(), 0.0) + _POLL_SECONDS)
        self._work.begin(highs)
        if not self._mixed and highs.getNumNz() <= _QUICK_ENTRIES * (1 if costs is not None else 10):
            self._run()
        else:
            self._run_in_a_thread()
        self._work.end(highs)
        return highs.getModelStatus()

    def _run_in_a_thread(self) -> None:
        """So that this thread notices a cancellation or Ctrl-C at once."""
        # A large MIP's root LP heeds no request to stop, and must not keep the process from ending.
        worker = threading.Thread(target=self._run, name=_THREAD_NAME, daemon=True)
        self._idle.clear()
        try:
            worker.start()
            self._await_solve()
        except BaseException:
            # HiGHS rereads the limit as it goes, also in presolve, which calls no interrupt callback.
            self._highs.setOptionValue("time_limit", 0.0)
            raise

    def _run(self) -> None:
        try:
            self.shaky = self._highs.run() != self._replies.kOk
        finally:
            self._idle.set()
