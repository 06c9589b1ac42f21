"""Runs that stop early, and limits."""

import gc
import subprocess
import sys
import weakref
from fractions import Fraction
from itertools import count

import numpy as np
import pytest

from oneexact_core import InputError, OracleError, Oracles, generate, load, sample, solve, trace, verify
from oneexact_core.runs.catalogue import algorithms_for
from oneexact_core.runs.running import Settings, run
from oneexact_core.solvers import set_cover
from oneexact_core.space.events import Ask
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import Interrupted
from tests.core.truth import Case, values


@pytest.mark.parametrize("name", algorithms_for(sample("freight")))
def test_a_cancelled_run_is_a_prefix_without_guarantee(name):
    checks, table = count(), sample("freight")
    # The first run fills the table's caches, and so has more checkpoints.
    solve(table)
    with clock.watching(cancelled=lambda: next(checks) < 0):
        whole = solve(table, algorithm=name)
    total, lengths = next(checks), set()
    for allowed in (0, total // 2, total - 2):
        remaining = count(allowed, -1)
        with clock.watching(cancelled=lambda remaining=remaining: next(remaining) <= 0):
            part = solve(table, algorithm=name)
        assert (part.complete, part.guarantee, part.stopped) == (False, None, "The run was cancelled.")
        assert part.events == whole.events[: len(part.events)]
        lengths.add(len(part.events))
    assert len(lengths) > 1


def test_a_time_limit_keeps_what_was_found_and_is_never_no(monkeypatch):
    points, now = [(i, 2 ** (20 - i)) for i in range(20)], [0]
    monkeypatch.setattr(clock.time, "monotonic", lambda: now[0])

    def slow(budgets, delta):
        now[0] += 1
        return next((p for p in points if p[1] <= budgets[0]), None)

    result = solve(points, "0.5", oracle=Oracles(dual_restrict=slow), time_limit=7)
    assert (result.stopped, result.guarantee) == ("The time limit was reached.", None)
    assert values(result) == [*points[:4], points[-1]] and all(call.answer for call in result.calls)
    assert verify(result).first_uncovered == points[4]
    with pytest.raises(InputError, match="time limit"):
        solve(points, 1, time_limit=float("nan"))


def test_a_raising_oracle_keeps_the_steps_so_far():
    def fragile(budgets, delta):
        return {100: (1, 100), 25: (2, 25)}[budgets[0]]

    options = {"oracle": Oracles(dual_restrict=fragile), "eps": 15}
    result = trace([(1, 100), (2, 25), (3, 1)], **options)
    assert "raised KeyError" in result.stopped and values(result) == [(1, 100)]
    assert result.queries == 2 and isinstance(result.events[-1], Ask)
    with pytest.raises(OracleError) as caught:
        solve([(1, 100), (2, 25), (3, 1)], **options)
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize("name", ["adaptive", "alternating", "greedy", "grid"])
def test_an_oracle_that_would_loop_ends_the_run(name):
    replies = iter([(3, 1), (1, 100)] if name in ("alternating", "greedy") else [])

    def stubborn(*query):
        return next(replies, (2, 100))

    oracles = Oracles(dual_restrict=stubborn, restrict2=stubborn, constrained=stubborn, constrained2=stubborn)
    result = trace([(1, 100), (2, 100), (3, 1)], 1, algorithm=name, oracle=oracles)
    assert not result.complete and 0 < result.queries < 20


@pytest.mark.parametrize("reply", [(1, 2, 3), "12", 7, False, (1, float("nan")), {1, 2}])
def test_an_unreadable_answer_ends_the_run(reply):
    assert "cannot be used" in trace([(1, 2)], 1, oracle=Oracles(dual_restrict=lambda *query: reply)).stopped


def test_too_many_steps_end_the_run():
    result = run(sample("freight"), Settings(Fraction(1, 100), "grid4"), max_steps=50)
    assert len(result.events) == 50 and "50 steps" in result.stopped


def test_auto_takes_the_strongest_guarantee():
    chosen = {
        ("freight", "own"): "greedy",
        ("freight", "only-restrict"): "alternating",
        ("freight", "only-dual-restrict"): "adaptive",
        ("laptops", "own"): "cover",
        ("laptops", "random"): "refine",
    }
    assert {key: solve(sample(key[0]), oracle=key[1]).algorithm for key in chosen} == chosen


def test_auto_settles_for_a_bound_on_a_hard_set_cover(monkeypatch):
    def timed_out(covers):
        raise Interrupted

    table = load(np.random.default_rng(1).dirichlet(np.ones(3), 120) + 0.1)
    smallest = len(solve(table, "0.3", algorithm="cover").points)
    monkeypatch.setattr(set_cover, "_lp_bound", lambda covers: 0)
    assert "on HiGHS for the lower bound" in solve(table, "0.3").guarantee
    monkeypatch.setattr(set_cover, "_branch_and_cut", timed_out)
    result = solve(table, "0.3")
    assert result.lower_bound < smallest <= len(result.points) <= 1.1 * smallest
    assert f"no set of fewer than {result.lower_bound} does" in result.guarantee
    assert not Case.of(table, "0.3").uncovered(values(result))
    assert not solve(table, "0.3", algorithm="cover").complete


def test_auto_thins_a_front_too_long_for_set_cover(monkeypatch):
    points = np.random.default_rng(1).dirichlet(np.ones(3), 400) + 0.1
    smallest = len(solve(points, "0.4").points)
    monkeypatch.setattr(limits, "SET_COVER_POINTS", 300)
    result = solve(points, "0.4")
    assert result.algorithm == "thinned-scan" and verify(result)
    assert (
        1
        < result.lower_bound
        <= smallest
        <= len(result.points)
        < len(solve(points, "0.4", algorithm="scan").points)
    )
    assert verify(few := solve(points, size=6)) and len(few.points) <= 6 and 0 < few.least_eps <= few.eps


REFUSALS = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from oneexact_core import InputError, generate, solve

two, five = [[1, 1e200], [2, 1e-200]], [[1] * 5, [0] + [1e9] * 4]
for words, work in [
    ("exponent", lambda: solve(two, "1e999999999")),
    ("exponent", lambda: solve(two, "1e-999999999")),
    ("1e", lambda: solve([["1", "1e999999999"], ["2", "3"]], 1, objectives="c1,c2")),
    ("digits", lambda: solve(two, "0." + "1" * 10**6)),
    ("at most 100", lambda: solve(two, 101)),
    ("above 0", lambda: solve(two, 0)),
    ("finite", lambda: solve(two, float("nan"))),
    ("stripes", lambda: solve(two, "1e-300", algorithm="grid")),
    ("stripes", lambda: solve(two, "1e-9", algorithm="stripes")),
    ("cells", lambda: solve(two, "1e-9", algorithm="grid2")),
    ("cells", lambda: solve(five, "0.01", algorithm="grid", skip_settled=False)),
    ("cells", lambda: solve(five, "0.01", algorithm="ordinary-grid")),
    ("at most 20", lambda: solve([[1] * 21], 1)),
    ("n must be", lambda: generate("convex", n=10**12)),
    ("exponent", lambda: generate("convex", n="1e999999999")),
    ("digits", lambda: generate("exactness-gap", n=200, eps="0." + "1" * 900)),
]:
    try:
        print("accepted", work())
    except InputError as error:
        print("refused" if words in str(error) else error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
def test_limits_refuse_at_once(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    done = subprocess.run([sys.executable, "-c", REFUSALS], capture_output=True, text=True, timeout=120)
    assert (done.stdout.splitlines(), done.stderr) == (["refused"] * REFUSALS.count("lambda"), "")


@pytest.mark.parametrize("algorithm", ["auto", "grid"])
def test_a_dropped_run_frees_its_problem_without_the_garbage_collector(algorithm):
    problem = generate("path-grid", side=8)
    alive = weakref.ref(problem)
    gc.disable()
    try:
        solve(problem, "0.1", algorithm=algorithm)
        del problem
        assert alive() is None
    finally:
        gc.enable()
