"""A smallest one-exact set of a million points, beside moocore's exact front."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

import moocore
import numpy as np
from numpy.typing import NDArray

import oneexact_core
from benchmarks.harness import Comparison, measure, require
from oneexact_core.families.table import Table

EPS = Fraction(1, 100)
POINTS = 10**6


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    """A file is a table with two numeric columns. Both sides get it as an array of floats."""
    rng = np.random.default_rng(1)
    yield _compare("10⁶ uniform points", rng.random((POINTS, 2)))
    line = rng.permutation(np.linspace(1, 100, POINTS))
    yield _compare("10⁶ nondominated points, shuffled", np.column_stack([line, 101 - line]))
    for path in files:
        try:
            table = oneexact_core.load(path)
        except oneexact_core.InputError:
            continue
        if isinstance(table, Table) and len(table) and len(table.columns) == 2:
            yield _compare(path.name, np.column_stack([column.floats() for column in table.columns]))


def _compare(name: str, points: NDArray[np.float64]) -> Comparison:
    ours = measure(lambda: oneexact_core.solve(points, EPS), repeats=5)
    peer = measure(lambda: moocore.is_nondominated(points), repeats=5)
    rows = [point.rows[0] for point in ours.outcome.points]
    verdict = oneexact_core.verify(points[peer.outcome], points[rows], EPS)
    require(verdict.covered, f"the set covers moocore's front of {name}")
    require(len(rows) == verdict.smallest, f"the set for {name} is a smallest one")
    return Comparison(
        f"Table, {name}, ε = {float(EPS)}",
        "moocore.is_nondominated",
        peer.seconds,
        ours.seconds,
        peak_mb=ours.peak_mb,
        note=f"{len(rows):,} points for a front of {peer.outcome.sum():,}",
    )
