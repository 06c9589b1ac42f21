"""Seeded clouds of points, with fronts of different shapes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from oneexact_core.families.family import SEED, Generator, Parameter
from oneexact_core.families.table.table import Table
from oneexact_core.space.columns import ExactColumn
from oneexact_core.space.objectives import numbered_objectives

Cloud = NDArray[np.float64]
# In quotes, so that reading a table does not load numpy.random.
Shape = Callable[["np.random.Generator", int, int], Cloud]

_LOW, _SPAN = 1_000, 9_000


def _directions(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    points = np.abs(rng.normal(size=(count, objectives)))
    directions: Cloud = points / np.linalg.norm(points, axis=1, keepdims=True)
    return directions


def _behind(rng: np.random.Generator, front: Cloud) -> Cloud:
    """Leave a quarter of the points on the front and push the others back from it."""
    pushed = rng.random((len(front), 1)) > 0.25
    return front + pushed * rng.exponential(0.08, front.shape)


def _convex(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    return _behind(rng, 1 - _directions(rng, count, objectives))


def _concave(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    return _behind(rng, _directions(rng, count, objectives))


def _staircase(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    """Few values of f₁, so that many points tie in the exact objective."""
    cloud = _behind(rng, rng.dirichlet(np.ones(objectives), count))
    cloud[:, 0] = np.ceil(cloud[:, 0] * 8) / 8
    return cloud


def _clustered(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    centres = rng.dirichlet(np.ones(objectives), 5)
    return np.abs(centres[rng.integers(5, size=count)] + rng.normal(0.03, 0.015, (count, objectives)))


def _correlated(rng: np.random.Generator, count: int, objectives: int) -> Cloud:
    return 0.45 * rng.random((count, 1)) + 0.55 * rng.random((count, objectives))


def _build(shape: Shape, n: int, objectives: int, seed: int) -> Table:
    cloud = np.rint(_LOW + _SPAN * shape(np.random.default_rng(seed), n, objectives)).astype(np.int64)
    names = numbered_objectives(objectives)
    return Table(names, [ExactColumn(o, values.tolist()) for o, values in zip(names, cloud.T, strict=True)])


_PARAMETERS = (
    Parameter("n", "200", "The number of points.", low=1, high=1_000_000),
    Parameter("objectives", "2", "The number of objectives.", low=2, high=5),
    SEED,
)

GENERATORS = tuple(
    Generator(name, f"{name.capitalize()} points", summary, _PARAMETERS, partial(_build, shape))
    for name, shape, summary in (
        ("convex", _convex, "A front that bulges toward the ideal point."),
        ("concave", _concave, "A front that bends away from the ideal point."),
        ("staircase", _staircase, "Many points tie in the exact objective."),
        ("clustered", _clustered, "Five clumps with wide gaps between them."),
        ("correlated", _correlated, "Objectives that mostly agree, so the front is short."),
    )
)
