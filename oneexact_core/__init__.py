"""One-exact approximate Pareto sets.

The names here are the public API, and stay compatible. The submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from oneexact_core.api import (
        check_oracle,
        load,
        load_run,
        load_solution,
        record,
        referee,
        save,
        solve,
        sweep,
        trace,
        verify,
    )
    from oneexact_core.checking.fuzzing import Counterexample
    from oneexact_core.checking.referee import Violation
    from oneexact_core.checking.verdict import Verdict
    from oneexact_core.families.blackbox import Blackbox
    from oneexact_core.families.model import linear_model
    from oneexact_core.oracles.custom import Oracles
    from oneexact_core.runs.library import generate, sample
    from oneexact_core.runs.recorder import Recorder
    from oneexact_core.runs.results import Result
    from oneexact_core.runs.sweeping import Measurement
    from oneexact_core.space.objectives import Objective, Solution
    from oneexact_core.space.problem import Problem
    from oneexact_core.space.subproblems import Constrained, DualRestrict, Gap, Restrict
    from oneexact_core.support.errors import InputError, OracleError

__all__ = [
    "Blackbox",
    "Constrained",
    "Counterexample",
    "DualRestrict",
    "Gap",
    "InputError",
    "Measurement",
    "Objective",
    "OracleError",
    "Oracles",
    "Problem",
    "Recorder",
    "Restrict",
    "Result",
    "Solution",
    "Verdict",
    "Violation",
    "check_oracle",
    "generate",
    "linear_model",
    "load",
    "load_run",
    "load_solution",
    "record",
    "referee",
    "sample",
    "save",
    "solve",
    "sweep",
    "trace",
    "verify",
]

_HOMES = {
    "api": "check_oracle load load_run load_solution record referee save solve sweep trace verify",
    "checking.fuzzing": "Counterexample",
    "checking.referee": "Violation",
    "checking.verdict": "Verdict",
    "families.blackbox": "Blackbox",
    "families.model": "linear_model",
    "oracles.custom": "Oracles",
    "runs.library": "generate sample",
    "runs.recorder": "Recorder",
    "runs.results": "Result",
    "runs.sweeping": "Measurement",
    "space.objectives": "Objective Solution",
    "space.problem": "Problem",
    "space.subproblems": "Constrained DualRestrict Gap Restrict",
    "support.errors": "InputError OracleError",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that a command starts with only what it needs.
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
