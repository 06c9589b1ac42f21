"""Small inputs whose exact queries are hard: `auto`, beside the quickest algorithm that one can name."""

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Comparison, require
from benchmarks.processes import covers, in_turns, solving

Rows = Iterable[Sequence[object]]


def related_machines(rng: random.Random) -> Rows:
    """Each machine is quicker than the one before, and dearer for the same job."""
    yield "job", "machine", "time", "cost"
    for job in range(20):
        size = rng.randrange(100, 2000)
        for machine, (speed, rate) in enumerate([(1, 1), (1.5, 2), (2, 3.5)]):
            yield f"J{job}", f"M{machine}", round(size / speed), round(size / speed * rate)


def chain(rng: random.Random) -> Rows:
    """Every path is nondominated, and Constrained is Subset Sum."""
    yield "source", "target", "x", "y"
    for link in range(30):
        weight = rng.randrange(10**6, 2 * 10**6)
        yield from ((link, link + 1, weight, 0), (link, link + 1, 0, weight))


def assignment(rng: random.Random) -> Rows:
    yield "source", "target", "x", "y", "z"
    for a, b in product(range(10), repeat=2):
        yield f"a{a}", f"b{b}", *(rng.randrange(1, 100) for _ in range(3))


_CASES = (
    ("20 jobs on 3 related machines", related_machines, "--problem scheduling --eps 0.05", "adaptive"),
    ("a chain of 60 arcs", chain, "--source 0 --target 30 --eps 0.1", "adaptive"),
    ("a 10×10 matching with three objectives", assignment, "--problem matching --eps 0.05", "corners"),
)


def run(files: Sequence[Path]) -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "input.csv")
        for name, rows, flags, algorithm in _CASES:
            path.write_text("".join(f"{','.join(map(str, row))}\n" for row in rows(random.Random(1))))
            auto = solving(path, *flags.split())
            ours, named = in_turns([auto, [*auto, "--algorithm", algorithm]], 2, warm_up=False)
            eps = Fraction(flags.split()[-1])
            require(covers(ours, named, eps) and covers(named, ours, eps), f"the sets for {name} agree")
            size, other = (len(side.printed["points"]) for side in (ours, named))
            note = f"{size} points against {other}; no set has fewer than {ours.printed['lower_bound']}"
            yield Comparison(
                f"Whole command, {name}",
                f"--algorithm {algorithm}",
                named.seconds,
                ours.seconds,
                peak_mb=ours.peak_mb,
                note=note,
            )
