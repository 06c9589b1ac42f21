"""The queries of Algorithm 1 with skipping, beside the plain grid, for three objectives."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import oneexact_core
from benchmarks.harness import Comparison, measure, require
from oneexact_core import InputError, Problem, generate

EPS = "0.05"


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    """A file is a table with three numeric columns, or a saved instance with three objectives."""
    for shape in ("convex", "concave", "staircase", "clustered", "correlated"):
        for n in (200, 20_000):
            yield _compare(f"{n:,} {shape} points", generate(shape, n=n, objectives=3))
    yield _compare("paths in a 10×10 grid", generate("path-grid", side=10, objectives=3))
    for path in files:
        try:
            problem = oneexact_core.load(path)
            if len(problem.objectives) == 3:
                yield _compare(path.name, problem)
        except InputError:
            continue


def _compare(name: str, problem: Problem) -> Comparison:
    plain = oneexact_core.solve(problem, EPS, algorithm="grid", skip_settled=False)
    ours = measure(lambda: oneexact_core.solve(problem, EPS, algorithm="grid"))
    for result in (plain, ours.outcome):
        require(oneexact_core.verify(result), f"the grid's set covers {name}")
    return Comparison(
        f"Algorithm 1, three objectives, {name}, ε = {EPS}",
        "the plain grid",
        plain.queries,
        ours.outcome.queries,
        unit="queries",
        peak_mb=ours.peak_mb,
        note=f"{len(ours.outcome.points):,} points against {len(plain.points):,}",
    )
