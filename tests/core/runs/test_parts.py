"""Workers that walk parts of the range leave the set as it is, and as small."""

import os
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import pytest

from oneexact_core import Oracles, referee, solve
from oneexact_core.runs import parts
from tests.core.small_instances import small_instance
from tests.core.truth import Case, values

ASKERS = []


@pytest.fixture(autouse=True)
def no_run_is_too_quick(monkeypatch):
    monkeypatch.setattr(parts, "_TRIP_SECONDS", 0.002)
    ASKERS.clear()


def slowly(case, budgets):
    ASKERS.append(threading.get_ident())
    time.sleep(0.002)
    sign = -1 if case.senses[1] else 1
    return min((p for p in case.points if sign * p[1] <= sign * budgets[0]), key=case.rank, default=None)


def front(seed, size):
    rng = random.Random(seed)
    senses = (rng.random() < 0.5, rng.random() < 0.5)
    sign = rng.choice([1, 1, -1])
    seconds = sorted(
        (sign * Fraction(round(100 * 30 ** rng.random())) for _ in range(size)), reverse=not senses[1]
    )
    points = tuple(((-1) ** senses[0] * Fraction(i // 2), f2) for i, f2 in enumerate(seconds))
    return Case(senses, points, Fraction(1, 10))


@pytest.mark.parametrize("size", [40, 400])
@pytest.mark.parametrize("seed", range(4))
def test_the_set_is_the_serial_one_and_workers_did_some_of_it(seed, size):
    case = front(seed, size)
    smallest = values(solve(case.table(), case.eps, algorithm="descent"))
    with ThreadPoolExecutor(2 + seed) as pool:
        result = solve(
            case.table(), case.eps, oracle=Oracles(constrained=partial(slowly, case)), executor=pool
        )
    assert values(result) == smallest and not case.uncovered(smallest) and not referee(result)
    assert ASKERS.count(threading.get_ident()) < result.queries


@pytest.mark.parametrize("family", ["path", "knapsack", "scheduling", "model"])
def test_families_give_the_serial_values(family, monkeypatch):
    monkeypatch.setattr(parts, "_TRIP_SECONDS", 0)
    with ThreadPoolExecutor(3) as pool:
        for seed in range(3):
            problem, points = small_instance(family, seed)
            result, case = solve(problem, "0.02", executor=pool), Case.of(problem, "0.02", points)
            assert not case.uncovered(values(result)) and values(result) == values(solve(problem, "0.02"))


def failing_elsewhere(case, home, budgets):
    if (os.getpid(), threading.get_ident()) != home:
        ASKERS.append(None)
        raise MemoryError
    return slowly(case, budgets)


def test_a_failing_worker_changes_nothing():
    case = front(1, 60)
    oracle = Oracles(constrained=partial(failing_elsewhere, case, (os.getpid(), threading.get_ident())))
    with ThreadPoolExecutor(2) as pool:
        result = solve(case.table(), case.eps, oracle=oracle, executor=pool)
    assert None in ASKERS and values(result) == values(solve(case.table(), case.eps, algorithm="descent"))
