import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from oneexact_core.solvers.multiple_choice import search
from oneexact_core.solvers.multiple_choice.linear import branch_and_bound, relax
from oneexact_core.solvers.multiple_choice.model import Choices, whole_table
from oneexact_core.solvers.multiple_choice.programme import Programme
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import Interrupted


def instances(size, count=12):
    """Instances whose limits a pick meets exactly or misses by 1, each with its least cost or None."""
    rng = random.Random(size)
    for _ in range(count):
        columns = [[rng.randint(-size // 4, size) for _ in range(18)] for _ in range(rng.randint(2, 4))]
        picks = list(itertools.product(*(range(start, start + 3) for start in range(0, 18, 3))))
        totals = [[sum(column[option] for option in pick) for column in columns] for pick in picks]
        bounds = tuple(use - rng.randint(0, 1) for use in min(rng.sample(totals, 30), key=lambda t: t[1])[1:])
        allowed = [t[0] for t in totals if all(use <= b for use, b in zip(t[1:], bounds, strict=True))]
        yield Choices(whole_table(columns), np.arange(0, 18, 3), bounds), min(allowed, default=None)


def cost_of(choices, pick):
    assert pick is None or (choices.allows(pick) and choices.groups[pick].tolist() == list(range(6)))
    return None if pick is None else choices.cost(pick)


@pytest.mark.parametrize("size", [4, 1000, 10**16, 10**40])
@pytest.mark.parametrize("solver", [search.cheapest, branch_and_bound])
def test_solvers_find_the_least_cost_and_nothing_below_it(solver, size):
    for choices, least in instances(size, count=8):
        assert cost_of(choices, solver(choices, None)) == least
        if least is not None:
            assert solver(choices, least) is None
            assert cost_of(choices, solver(choices, least + 1, or_any=True)) == least


def test_a_narrow_sweep_claims_proof_only_when_it_is_right():
    wrong = 0
    for choices, least in instances(50, count=30):
        programme = Programme(choices, relax(choices))
        for width, core in itertools.product([1, 2, 8], [0, 3, None]):
            sweep = programme.sweep(None, width, core)
            missed = cost_of(choices, sweep.pick) != least
            assert not (missed and sweep.proven)
            wrong += missed
    assert wrong


def test_highs_takes_over_when_the_states_outgrow_their_limit(monkeypatch):
    calls = []
    monkeypatch.setattr(limits, "PROGRAMME_CELLS", 1)
    monkeypatch.setattr(search, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(
        search, "branch_and_bound", lambda *a, **k: calls.append(a) or branch_and_bound(*a, **k)
    )
    for choices, least in instances(1000):
        assert cost_of(choices, search.cheapest(choices)) == least
    assert calls


def test_a_time_out_is_not_no():
    choices = next(choices for choices, least in instances(1000) if least is not None)
    with clock.watching(0), pytest.raises(Interrupted):
        search.cheapest(choices)


def test_rounding_changes_answers_but_stays_within_the_slack():
    changed = 0
    for choices, least in instances(1000):
        slacks = [900] * len(choices.limits)
        pick = search.cheapest(choices.rounded(slacks))
        if least is not None:
            assert choices.cost(pick) <= least
            assert replace(choices, limits=tuple(limit + 900 for limit in choices.limits)).allows(pick)
            changed += choices.cost(pick) < least
    assert changed


def machine_loads(size, count):
    """Jobs on machines of three speeds, under limits near the least makespan, each with its least cost."""
    rng = random.Random(size)
    for _ in range(count):
        table = [[0] * 4 for _ in range(18)]
        for job, work in enumerate(rng.randint(size // 8, size) for _ in range(6)):
            for machine in range(3):
                time = 2 * work // (2 + machine)
                table[3 * job + machine][0] = time * (1 + machine) + rng.randint(-1, 1)
                table[3 * job + machine][1 + machine] = time
        picks = itertools.product(*(table[start : start + 3] for start in range(0, 18, 3)))
        totals = [list(map(sum, zip(*pick, strict=True))) for pick in picks]
        limit = rng.choice(sorted(max(total[1:]) for total in totals)[:60]) - rng.randint(0, 1)
        least = min((total[0] for total in totals if max(total[1:]) <= limit), default=None)
        yield Choices(whole_table(list(zip(*table, strict=True))), np.arange(0, 18, 3), (limit,) * 3), least


@pytest.mark.parametrize("size", [9, 10**4, 10**30])
def test_the_knapsack_bound_beats_the_relaxation_and_loses_no_pick(size):
    stronger = 0
    for choices, least in machine_loads(size, 12):
        if least is not None:
            programme = Programme(choices, relax(choices))
            assert not programme.look_ahead(least + 1, 40)
            assert cost_of(choices, programme.sweep(least + 1, 729).pick) == least
            stronger += not programme.rules_out(least) and programme.look_ahead(least - size // 100, 40)
    assert stronger


@pytest.mark.parametrize("size", [9, 10**4, 10**30])
def test_a_pick_within_the_slack_costs_no_more_than_any_allowed_one(size, monkeypatch):
    monkeypatch.setattr(search, "_FIRST_WIDTH", 2)
    for choices, least in machine_loads(size, 12):
        slack = choices.limits[0] // 20
        pick = search.cheapest_with_slack(choices, [slack] * 3)
        cost = cost_of(replace(choices, limits=(choices.limits[0] + slack,) * 3), pick)
        assert least is None or cost <= least
