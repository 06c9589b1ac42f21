"""What an optimiser has tried, as a table: an Optuna study, or a pymoo result."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from oneexact_core.formats.cells import Cells, check_shape, listing
from oneexact_core.formats.trials import trials_in
from oneexact_core.formats.values import to_cell
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError


class Candidates(NamedTuple):
    """`numbers` are what the library calls the rows: trial numbers, or positions in `result.F`."""

    cells: Cells
    objectives: tuple[Objective, ...]
    numbers: Sequence[int]


def read_study(study: Any) -> Candidates:
    """The complete trials that meet their constraints, with their parameters and user attributes."""
    count = len(study.directions)
    names = study.metric_names or ([f"values_{i}" for i in range(count)] if count > 1 else ["value"])
    senses = (direction.name == "MAXIMIZE" for direction in study.directions)
    trials = study.get_trials(deepcopy=False)
    facts = {
        "number": [trial.number for trial in trials],
        "state": [trial.state.name for trial in trials],
        "value": [None] * len(trials),
        "constraints_all": [str(_constraints(trial) or "") for trial in trials],
    }
    judged = trials_in(_cells("the study", facts, [], "trial", []))
    kept, notes = (
        [trial for row, trial in enumerate(trials) if row not in judged.left_out],
        list(judged.notes),
    )
    if any(map(_constraints, trials)) and (unknown := [t.number for t in kept if not _constraints(t)]):
        notes.append(f"Kept, though no constraint values are recorded: trial {listing(unknown)}.")
    columns = {name: [trial.values[i] for trial in kept] for i, name in enumerate(names)}
    for group in ("params", "user_attrs"):
        for name, column in _columns([getattr(trial, group) for trial in kept]).items():
            columns[f"{group}_{name}" if name in columns else name] = column
    numbers = [trial.number for trial in kept]
    cells = _cells("the study", columns, numbers, "trial", notes)
    return Candidates(cells, tuple(map(Objective, names, senses)), numbers)


def _constraints(trial: Any) -> list[float]:
    """Before Optuna 5, only the samplers' `constraints_func` recorded any."""
    given = (
        trial.constraints.values() if hasattr(trial, "constraints") else trial.system_attrs.get("constraints")
    )
    return list(map(float, given or ()))


def read_pymoo(result: Any) -> Candidates:
    """The feasible rows of `F`, as f1, f2, …, with `X` as x1, x2, … or by name. pymoo always minimises."""
    import numpy as np

    if result.F is None:
        raise InputError("The pymoo result holds no solution: its run found none that is feasible.")
    # With one objective and one optimum, pymoo drops the axis of the solutions.
    is_single = np.ndim(result.F) == 1
    values, designs = (([part] if is_single else part) for part in (result.F, result.X))
    violations = np.zeros(len(values)) if result.CV is None else np.reshape(result.CV, len(values))
    kept = np.flatnonzero(violations <= 0).tolist()
    broken = np.flatnonzero(~(violations <= 0)).tolist()
    names = [f"f{i + 1}" for i in range(len(values[0]))]
    columns = {name: [values[row][i] for row in kept] for i, name in enumerate(names)}
    records = [] if result.X is None else [designs[row] for row in kept]
    named = [
        x if isinstance(x, Mapping) else {f"x{j + 1}": v for j, v in enumerate(np.ravel(x))} for x in records
    ]
    for name, column in _columns(named).items():
        columns[f"{name} (variable)" if name in columns else name] = column
    notes = [f"Solutions that break a constraint do not count; left out: solution {listing(broken)}."] * bool(
        broken
    )
    cells = _cells("the pymoo result", columns, kept, "solution", notes)
    return Candidates(cells, tuple(map(Objective, names)), kept)


def _columns(records: Sequence[Mapping[Any, object]]) -> dict[str, list[Any]]:
    keys = dict.fromkeys(key for record in records for key in record)
    return {str(key): [record.get(key) for record in records] for key in keys}


def _cells(
    origin: str, columns: Mapping[str, Sequence[object]], numbers: list[int], word: str, notes: list[str]
) -> Cells:
    check_shape(origin, len(numbers), len(columns))
    cells = [list(map(to_cell, column)) for column in columns.values()]
    labels = [f"{word} {number}" for number in numbers]
    return Cells(origin, list(columns), cells, numbers, word, remarks=tuple(notes), labels=labels)
