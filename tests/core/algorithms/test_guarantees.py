"""Coverage, size and queries of every algorithm under every legal oracle, against brute force."""

from collections import Counter
from fractions import Fraction

import pytest

from oneexact_core import InputError, load, solve
from oneexact_core.runs.answering import CHOICES, choices_for
from oneexact_core.runs.catalogue import algorithms_for, why_not
from oneexact_core.runs.running import Settings, access_for, query_bound
from tests.core.truth import Case, random_case, values

LEGAL = [name for name, choice in CHOICES.items() if not choice.faulty]
FACTORS = {"greedy": 1, "cover": 1, "adaptive": 2, "alternating": 2, "grid2": 2, "grid3": 3, "grid4": 4}
FACTORS["descent"] = 1


def check(case, name, oracle, seed=0, **options):
    result = solve(case.table(), case.eps, algorithm=name, oracle=oracle, seed=seed, **options)
    chosen, where = values(result), (name, oracle, seed, case)
    assert result.complete and result.guarantee, where
    assert all(case.points[p.rows[0]] == p.values for p in result.points), where
    assert len(set(chosen)) == len(chosen), where
    assert not case.uncovered(chosen, not name.startswith("ordinary")), where
    smallest = case.smallest()
    assert name == "auto" or result.method.size_factor == FACTORS.get(name)
    assert (result.lower_bound or 0) <= smallest, where
    assert len(chosen) <= FACTORS.get(result.algorithm, len(case.points)) * smallest, where
    if name == "ordinary-cover":
        assert len(chosen) == case.smallest(one_exact=False), where
    if name in ("auto", "refine") and (oracle == "own" or len(case.senses) != 2) and oracle != "from-set":
        assert len(chosen) == smallest == result.lower_bound, where
    if name == "auto" and oracle == "own":
        assert set(chosen) <= set(case.front()), where
    if name == "descent":
        assert set(chosen) <= set(case.front()), where
        assert result.queries <= (1 if oracle == "own" else 3) * smallest + 1, where
    elif result.queries and name not in ("auto", "corners", "refine"):
        assert result.queries <= query_bound(result, smallest), where
    return result


def applicable(case, oracle):
    table = case.table()
    if oracle not in choices_for(table):
        return []
    access = access_for(table, Settings(case.eps, oracle=oracle))
    names = ["auto", *(name for name, a in algorithms_for(table).items() if not why_not(a, access))]
    return [name for name in names if name != "ordinary-grid"]


@pytest.mark.parametrize("oracle", LEGAL)
def test_two_objectives(oracle):
    runs = Counter()
    for seed in range(4 if oracle.startswith("only") else 20):
        case = random_case(f"{oracle} {seed}")
        for name in applicable(case, oracle):
            runs[check(case, name, oracle, seed).algorithm] += 1
    assert {"adaptive", "alternating", "grid", "grid2", "grid3", "grid4", "cover", "scan"} <= set(runs)


@pytest.mark.parametrize("count", [1, 3, 4, 5])
@pytest.mark.parametrize("oracle", [name for name in LEGAL if not name.startswith("only")])
def test_other_numbers_of_objectives(oracle, count):
    runs = Counter()
    for seed in range(8):
        case = random_case(f"{oracle} {seed}", count)
        for name in applicable(case, oracle):
            runs[check(case, name, oracle, seed).algorithm] += 1
    assert {"grid", "cover", "scan"} <= set(runs)


@pytest.mark.parametrize("name", ["adaptive", "alternating", "grid2", "grid3", "grid4"])
def test_size_factors_are_needed_and_never_passed(name):
    ratios = set()
    for seed in range(70):
        case = random_case(seed, most=12, reach=2)
        ratios.add(len(check(case, name, ("random", "worst")[seed % 2], seed).points) / case.smallest())
    assert max(ratios) > 1


@pytest.mark.parametrize("oracle", ["own", "random", "stretch", "worst", "from-set"])
def test_the_gap_grid_gives_an_ordinary_set(oracle):
    cases = [
        random_case(f"{oracle} {seed}", 1 + seed % 3, epsilons=[Fraction(7), Fraction(3)], reach=1)
        for seed in range(12)
    ]
    for case in cases:
        if min(point[0] for point in case.points) >= 0:
            check(case, "ordinary-grid", oracle)
        else:
            with pytest.raises(InputError, match="negative"):
                check(case, "ordinary-grid", oracle)


@pytest.mark.parametrize("eps", ["1e-9", "1e-40"])
def test_tiny_eps(eps):
    for seed in range(4):
        case = random_case(seed, epsilons=[Fraction(eps)])
        for name in ("greedy", "alternating", "adaptive", "cover", "scan"):
            check(case, name, "random", seed)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_grid_with_and_without_filter_and_skipping(count):
    for seed in range(12):
        case = random_case(seed, count, reach=2)
        runs = {
            (filtered, skipping): check(
                case, "grid", "random", seed, filter_dominated=filtered, skip_settled=skipping
            )
            for filtered in (True, False)
            for skipping in (True, False)
        }
        assert runs[True, True].queries <= runs[True, False].queries
        for skipping in (True, False):
            unfiltered = Case(case.senses, tuple(values(runs[False, skipping])), case.eps)
            assert values(runs[True, skipping]) == unfiltered.front()


def test_a_value_exactly_on_the_boundary_is_covered():
    # In floating point 1.15 × 100 < 115.
    for name in ("greedy", "cover", "scan"):
        assert values(solve([[1, 115], [2, 100]], 0.15, algorithm=name)) == [(1, 115)]
        assert len(solve([[1, "115.000000000000000001"], [2, 100]], 0.15, algorithm=name).points) == 2


def test_an_empty_table_gives_an_empty_set():
    table = load([], objectives="a,b")
    for name in algorithms_for(table):
        result = solve(table, 1, algorithm=name)
        assert result.points == () and result.guarantee.startswith("The table has no points.")
