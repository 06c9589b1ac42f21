"""Calling CP-SAT, under the clock."""

import json
import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from oneexact_core.families.cpsat.box import Sum
from oneexact_core.families.cpsat.rules import Fields
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import InputError, Interrupted

_POLL_SECONDS = 0.05
# In CP-SAT's own measure of work, which is about a second and the same on every run.
_FIRST_EFFORT = 2.0
# Loading and presolving, which that measure hardly counts.
_START, _PER_PART = 2000, 20
_PORTFOLIO = 8
_MOST_MET = 10


class Solver:
    """Its answer depends on the question alone: no limit is by the clock, and no threads race."""

    def __init__(self, proto: Fields) -> None:
        try:
            from ortools.sat import cp_model_pb2
            from ortools.sat.python import cp_model
        except ImportError as error:
            raise InputError(f"A CP-SAT model needs OR-Tools: pip install ortools. ({error})") from error
        from google.protobuf import json_format, text_format

        # The best point of each of the last solves, even a stopped one. They are unchecked.
        self.met: deque[list[int]] = deque(maxlen=_MOST_MET)
        self._library, self._model = cp_model, cp_model.CpModel()
        try:
            message = json_format.Parse(json.dumps(proto), cp_model_pb2.CpModelProto())
        except json_format.ParseError as error:
            raise InputError(f"This version of OR-Tools cannot read the model. {str(error)[:200]}") from error
        # From OR-Tools 9.15 a model's proto is a C++ object, which is filled from the text format.
        if hasattr(self._model.proto, "parse_text_format"):
            self._model.proto.parse_text_format(text_format.MessageToString(message))
        else:
            self._model.proto.CopyFrom(message)
        if fault := self._model.validate():
            raise InputError(f"CP-SAT finds the model invalid: {fault[:300]}")

    def minimise(
        self, goal: Sum, limits: Sequence[tuple[Sum, int, int]], hint: Sequence[int] | None = None
    ) -> list[int] | None:
        """The values of a proven optimum with each sum between its two limits, or None if there is none."""
        model = self._model.clone()
        for expression, low, high in limits:
            row = model.proto.constraints.add().linear
            _fill(row, expression)
            row.domain.extend([low, high])
        if goal.terms:
            _fill(model.proto.objective, goal)
        # One worker is quickest on easy queries. The others get CP-SAT's whole range of strategies.
        for workers in (1, _PORTFOLIO):
            if hint:
                model.clear_hints()
                model.proto.solution_hint.vars.extend(range(len(hint)))
                model.proto.solution_hint.values.extend(hint)
            effort.spend(_START + _PER_PART * (len(model.proto.variables) + len(model.proto.constraints)))
            solver = self._configured(workers)
            status = _watched(solver, model, self.met.append)
            effort.spend(math.ceil(solver.response_proto.deterministic_time * effort.SECOND))
            if status == self._library.INFEASIBLE:
                return None
            if status == self._library.MODEL_INVALID:
                raise InputError(f"CP-SAT finds the model invalid: {solver.solution_info()[:300]}")
            found = list(solver.response_proto.solution)
            if status == self._library.OPTIMAL:
                return found
            hint = found or hint
        raise Interrupted("CP-SAT gave up without a proof.")

    def _configured(self, workers: int) -> Any:
        solver = self._library.CpSolver()
        settings = solver.parameters
        settings.num_workers, settings.absolute_gap_limit, settings.catch_sigint_signal = workers, 0, False
        # A little beyond what is left, so that a solve which this limit stops has spent it all.
        allowed = 1.01 * (effort.left() + 1) / effort.SECOND
        settings.max_deterministic_time = min(allowed, _FIRST_EFFORT) if workers == 1 else allowed
        settings.interleave_search = workers > 1
        return solver


def _fill(message: Any, expression: Sum) -> None:
    message.vars.extend([variable for variable, _ in expression.terms])
    message.coeffs.extend([coefficient for _, coefficient in expression.terms])


def _watched(solver: Any, model: Any, met: Callable[[list[int]], None]) -> Any:
    """CP-SAT runs in a thread, so that this one can heed the clock and Ctrl-C."""
    clock.checkpoint()
    with ThreadPoolExecutor(1) as pool:
        status = pool.submit(solver.solve, model)
        try:
            while not wait([status], _POLL_SECONDS).done:
                clock.checkpoint()
        finally:
            # A search that has not begun yet misses the call.
            while not status.done():
                solver.stop_search()
                wait([status], _POLL_SECONDS)
            if not status.exception() and (found := list(solver.response_proto.solution)):
                met(found)
        return status.result()
