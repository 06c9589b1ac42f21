"""The size that is foretold, against the size of a real search."""

from fractions import Fraction

import pytest

import oneexact_core
from oneexact_core.families.model import linear_model
from oneexact_core.runs import forecast as forecasting
from oneexact_core.runs.asking import narrow
from oneexact_core.space.tolerance import Tolerance


def mix(costs, objectives, **more):
    """Sources that together meet a demand of 100."""
    ones = [[1] * len(costs[0])]
    return linear_model(costs, A_eq=ones, b_eq=[100], objectives=objectives, **more)


SURFACE = [[30, 50, 80], [900, 0, 0], [0, 70, 0]]
CASES = {
    "line": (lambda: mix([[30, 80], [900, 0]], "cost,co2"), "0.2"),
    "surface": (lambda: mix(SURFACE, "cost,co2,water"), "4"),
    "curve in space": (lambda: mix([[30, 80], [900, 0], [70, 0]], "cost,co2,water"), "0.3"),
    "maximised": (lambda: mix([[80, 30], [9, 0]], "cost,jobs:max"), "0.2"),
    "negative": (lambda: mix([[30, 80], [-9, 0]], "cost,loss:max"), "0.2"),
    "mixed-integer": (
        lambda: mix([[30, 80, 60], [900, 0, 300]], "cost,co2", integer=[False, False, True]),
        "0.3",
    ),
}


def foretold(problem, eps):
    problem.extents()
    return forecasting.forecast(problem, Tolerance.of(problem.objectives, Fraction(eps)))


@pytest.mark.parametrize("case", CASES)
def test_both_sizes_are_near_those_of_a_search(case, monkeypatch):
    monkeypatch.setattr(forecasting, "_FEW", 20)
    problem, eps = CASES[case][0](), CASES[case][1]
    expected = foretold(problem, eps)
    for size, floored in (
        (expected.size, problem),
        (expected.smaller, narrow(problem, None, expected.floor_option)),
    ):
        found = len(oneexact_core.solve(floored, eps, algorithm="corners").points)
        # A curve crosses the cells of two objectives, where one point covers a step in both.
        factor = 2.2 if case == "curve in space" else 1.3
        assert size.is_estimated and found / factor - 2 <= size.points <= factor * found + 2
    assert expected.smaller.points < expected.size.points / 2


def test_small_sets_and_fronts_that_keep_from_zero_get_no_warning():
    assert foretold(mix([[30, 80], [900, 0]], "cost,co2"), "0.1") is None
    assert foretold(mix([[30, 80], [900, 1]], "cost,co2"), "0.001") is None
    assert foretold(CASES["curve in space"][0](), "0.1") is None


def test_floors_that_are_high_already_are_not_raised():
    expected = foretold(narrow(mix(SURFACE, "cost,co2,water"), None, "co2=9000,water=900"), "0.01")
    assert expected.size.points > 10_000 and expected.smaller is None


def test_slow_queries_leave_the_number_of_cells(monkeypatch):
    monkeypatch.setattr(forecasting, "_WORK", 1000)
    assert str(foretold(mix(SURFACE, "cost,co2,water"), "0.1").size) == "up to about 29,000 points"
