"""Seeded 0/1 models with two objectives, and their LP files."""

import itertools
import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

Terms = Mapping[str, int]


@dataclass(frozen=True)
class BinaryModel:
    """Two objectives to minimise over 0/1 variables. A row is its terms, `<=` or `=`, and a number."""

    costs: tuple[Terms, Terms]
    rows: list[tuple[Terms, str, int]]

    def values(self, ones: Iterable[str]) -> tuple[int, ...] | None:
        """None if the variables that are 1 break a row."""
        chosen = set(ones)
        for terms, relation, side in self.rows:
            total = sum(terms[name] for name in chosen & terms.keys())
            if total > side or (relation == "=" and total < side):
                return None
        return tuple(sum(cost.get(name, 0) for name in chosen) for cost in self.costs)

    def write(self, path: Path, for_highs: bool = False) -> Path:
        """An LP file. HiGHS reads one objective, so for it the second becomes the last row."""
        first, second = map(_sum, self.costs)
        rows = [
            f" r{i}: {_sum(terms)} {relation} {side}" for i, (terms, relation, side) in enumerate(self.rows)
        ]
        if for_highs:
            head, rows = ["Minimize", f" f1: {first}"], [*rows, f" f2: {second} <= 1e9"]
        else:
            head = ["Minimize multi-objectives", " f1: Priority=2", first, " f2: Priority=1", second]
        path.write_text("\n".join([*head, "Subject To", *rows, "Binaries", *self.costs[0], "End", ""]))
        return path


def _sum(terms: Terms) -> str:
    return " " + " ".join(f"{value:+} {name}" for name, value in terms.items())


def set_packing(variables: int, rows: int, longest: int, seed: int) -> BinaryModel:
    """Independent profits from 1 to 100, negated. Each row allows one of two to `longest` variables."""
    rng, names = random.Random(seed), [f"x{j}" for j in range(variables)]
    first, second = ({name: -rng.randint(1, 100) for name in names} for _ in range(2))
    groups = (rng.sample(names, rng.randint(2, longest)) for _ in range(rows))
    return BinaryModel((first, second), [(dict.fromkeys(group, 1), "<=", 1) for group in groups])


def facility_location(sites: int, customers: int, seed: int) -> BinaryModel:
    """Each customer is served by one open site. Opening and serving have independent costs."""
    rng, pairs = random.Random(seed), list(itertools.product(range(sites), range(customers)))
    first, second = (
        {f"open{i}": rng.randint(100, 400) for i in range(sites)}
        | {f"x{i}_{j}": rng.randint(1, 100) for i, j in pairs}
        for _ in range(2)
    )
    served = [({f"x{i}_{j}": 1 for i in range(sites)}, "=", 1) for j in range(customers)]
    return BinaryModel(
        (first, second), [*served, *(({f"x{i}_{j}": 1, f"open{i}": -1}, "<=", 0) for i, j in pairs)]
    )
