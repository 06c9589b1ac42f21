import itertools
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from oneexact_core.solvers.highs import Program, Unbounded
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import Interrupted


def market_split():
    """Fifty 0/1 variables that branch and bound needs hours for."""
    program = Program(np.zeros(50), np.ones(50), range(50))
    for row in np.random.default_rng(1).integers(0, 100, (6, 50)):
        program.add_row((range(50), row), row.sum() // 2, row.sum() // 2)
    return program


def test_a_running_solve_is_cancelled_and_the_programme_stays_usable():
    program, polls = market_split(), itertools.count()
    with clock.watching(cancelled=lambda: next(polls) > 2), pytest.raises(Interrupted, match="cancelled"):
        program.minimise(np.ones(50))
    for row in range(6):
        program.bound_row(row)
    assert program.minimise(-np.ones(50)).sum() == 50


def test_ctrl_c_stops_the_solver():
    program, polls = market_split(), itertools.count()

    def press():
        if next(polls) > 1:
            raise KeyboardInterrupt

    with clock.watching(cancelled=press), pytest.raises(KeyboardInterrupt):
        program.minimise(np.ones(50))
    with clock.watching(60):
        assert program.highs.getModelStatus().name == "kTimeLimit"


def test_a_time_out_is_not_infeasible():
    with clock.watching(0.1), pytest.raises(Interrupted, match="time limit"):
        market_split().minimise(np.ones(50))


@pytest.mark.parametrize("integer", [False, True])
def test_earlier_solves_change_no_later_time_limit(integer):
    program = Program([0, 0], [3, 3], [0, 1] if integer else ())
    program.add_row(([0, 1], [2, 2]), lower=3)
    while program.highs.getRunTime() < 0.02:
        program.minimise([1, time.monotonic() % 2])
    spent = 0 if integer else program.highs.getRunTime()
    with clock.watching(1000):
        program.minimise([1, 2])
        left = clock.seconds_left()
    limit = program.highs.getOptions().time_limit - spent - 0.05
    assert left <= limit <= 1000


@pytest.mark.parametrize("integer", [(), (0, 1)])
def test_unbounded_and_infeasible_are_told_apart(integer):
    program = Program([0, 0], [np.inf, 1], integer)
    row = program.add_row(([1], [1]), lower=1)
    with pytest.raises(Unbounded):
        program.minimise([-1, 0])
    program.bound_row(row, lower=2)
    assert program.minimise([-1, 0]) is None


def test_a_row_that_highs_refuses_is_not_dropped():
    with pytest.raises(Interrupted, match="too large"):
        Program([0], [1]).add_row(([0], [1e16]), upper=1)


def test_a_programme_without_variables():
    program = Program([], [])
    assert len(program.minimise([])) == 0
    program.add_row(([], []), lower=1)
    assert program.minimise([]) is None


def test_the_process_ends_cleanly_right_after_a_cancelled_solve():
    script = """
from tests.core.solvers.test_highs import *
polls = itertools.count()
with clock.watching(cancelled=lambda: next(polls) > 4), pytest.raises(Interrupted):
    market_split().minimise(np.ones(50))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], timeout=120)
    assert done.returncode == 0


def test_a_coefficient_that_highs_drops_is_noticed():
    program = Program([0, 0], [1, 1])
    program.add_row(([0, 1], [1, 1]), upper=1)
    assert not program.altered
    program.add_row(([0, 1], [1, 1e-20]), upper=1)
    assert program.altered


def dense_lp():
    program, rows = Program(np.zeros(60), np.ones(60)), np.random.default_rng(1).integers(1, 100, (60, 60))
    program.add_rows([(range(60), row) for row in rows], rows.sum(axis=1) / 2, np.full(60, np.inf))
    return program


@pytest.mark.parametrize(("make", "allowed"), [(market_split, 100_000), (dense_lp, 1500)])
def test_counted_work_stops_a_solve_at_one_place_and_the_programme_stays_usable(make, allowed):
    spent = set()
    for program in (make(), make()):
        with effort.metered(effort.Meter(allowed)) as meter:
            program.minimise(np.ones(program.columns))
            pytest.fail("the solve ended")
        spent.add(meter.spent)
    assert len(spent) == 1 and allowed < spent.pop() < 1.2 * allowed
    program.keep_rows(1)
    assert program.minimise(np.ones(program.columns)).any()
