"""The quick columns and front functions against plain ones."""

import math
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from oneexact_core import InputError, Objective, load, solve, verify
from oneexact_core.formats import vectors
from oneexact_core.space import dominance as fronts
from oneexact_core.space.columns import ExactColumn, FloatColumn
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.long_columns import column_of
from oneexact_core.space.strings import Strings
from tests.core.truth import values

ARRAYS = {
    "decimals": np.array([0.1, 0.30000000000000004, 0.3, 115.0, 1e-5, 0.0, -0.0, 1 / 3, 0.1]),
    "wide": np.array([1e-280, 1e22, 1e23, 2.0**53, 2.0**53 + 2, 9e290, -1.5]),
    "float32": np.array([0.1, 0.2, 1.15, 16777216, 3e38, 1e-30], np.float32),
    "float16": np.array([0.1, 65504, 65472, 3], np.float16),
    "whole": np.array([0, -7, 3, 3, 2**53 - 1, 1 - 2**53]),
    "tied": np.array([2**62, 2**62 + 1, 2**62, 5, -(2**62) - 1, -(2**62)]),
    "tied and long": np.array(
        ["0.1", "0.10000000000000000000001", "1e-1", "7e30", "-0.0999999999999999999999"]
    ),
    "bytes": np.array([0, 255, 3], np.uint8),
}


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("array", ARRAYS.values(), ids=ARRAYS)
def test_array_columns_equal_exact_ones(array, maximize):
    objective, exact = Objective("c", maximize), [Fraction(str(value)) for value in array]
    texts = list(map(str, array))
    floats = np.array(list(map(float, texts)))
    quick = [column_of(objective, Decimals(floats, Strings.of(texts)))]
    if array.dtype.kind == "f":
        quick += [FloatColumn(objective, array), column_of(objective, Decimals(floats))]
    nudges = [0, Fraction(1, 10**30), Fraction(-1, 10**30), Fraction(1, 10**16), Fraction(-1, 10**7), 5]
    for column in (*quick, ExactColumn(objective, exact)):
        assert [column.value(row) for row in range(len(array))] == exact
        assert column.floats().tolist() == list(map(float, exact))
        assert (column.extent.low, column.extent.high) == (min(exact), max(exact))
        assert all(value % column.extent.resolution == 0 for value in exact)
        assert column.extent.least_positive <= min(value for value in exact if value > 0)
        for bound in [value * (1 + nudge) for value in exact for nudge in nudges] + [10**400, -(10**400)]:
            meeting = [value >= bound if maximize else value <= bound for value in exact]
            assert (column.keys <= column.limit(Fraction(bound))).tolist() == meeting


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int32])
def test_a_large_array_is_solved_like_its_text(kind, monkeypatch):
    array = np.random.default_rng(1).integers(0, 300, (5000, 2))
    array[:, 1] = array[:, 0] + array[:, 1] // 10
    array = (array if kind is np.int32 else array / 100).astype(kind)
    quick = load(array, objectives="c1,c2:max")
    monkeypatch.setattr(vectors, "_MANY_ROWS", math.inf)
    plain = load(array.astype(str), objectives="c1,c2:max")
    array[:] = 0
    assert type(quick.columns[0]) is not type(plain.columns[0])
    for name in ("greedy", "adaptive", "stripes", "cover", "scan"):
        result = solve(quick, "0.15", algorithm=name)
        assert values(result) == values(solve(plain, "0.15", algorithm=name))
        assert verify(quick, values(result), "0.15") == verify(result) == verify(plain, result.points, "0.15")


def test_a_large_frame_is_solved_like_a_small_one(monkeypatch):
    rng = np.random.default_rng(2)
    frame = pd.DataFrame({"a": rng.random(5000, np.float32), "b": rng.integers(900, size=5000), "c": np.nan})
    quick = load(frame, objectives="b:max,a")
    monkeypatch.setattr(vectors, "_MANY_ROWS", math.inf)
    plain = load(frame, objectives="b:max,a")
    assert type(quick.columns[1]) is not type(plain.columns[1])
    assert solve(quick, "0.1").points == solve(plain, "0.1").points


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e-320, 1e305])
def test_a_large_array_is_refused_like_a_small_one(bad):
    array = np.ones((5000, 2))
    array[17, 1] = bad
    with pytest.raises(InputError, match="18"):
        load(array)


@pytest.mark.parametrize("outlier", [2, 1e7, 1e299])
def test_a_long_front_is_sorted_however_its_keys_are_spread(outlier):
    first = np.append(np.random.default_rng(3).random(60_000), outlier)
    assert (fronts.front_of_two(first, -first)[0] == np.argsort(first)).all()


def plain_front(points):
    distinct = np.unique(points, axis=0)
    return {tuple(p) for p in distinct if (distinct <= p).all(axis=1).sum() == 1}


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_fronts(count, monkeypatch):
    # Small enough that the pivots for large tables come into play.
    monkeypatch.setattr(fronts, "_SMALL", 40)
    monkeypatch.setattr(fronts, "_SAMPLE", 20)
    for seed in range(25):
        rng, top = np.random.default_rng(seed), random.Random(seed).choice([3, 30, 1000])
        points = rng.integers(top, size=(rng.integers(1, 400), count))
        points[:, -1] -= seed % 3 * points[:, 0] * (count > 1)
        expected = plain_front(points)
        found = [fronts.front_of_many(list(points.T), len(expected))]
        if len(expected) > 1:
            assert fronts.front_of_many(list(points.T), len(expected) - 1) is None
        if count == 2:
            rows, keys = fronts.front_of_two(*points.T)
            found.append(rows)
            assert (keys == points[rows].T).all()
            assert (np.diff(points[found[-1], 0]) > 0).all()
        for rows in found:
            assert sorted(map(tuple, points[rows])) == sorted(expected)
