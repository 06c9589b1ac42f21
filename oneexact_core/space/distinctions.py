"""Telling the solutions of a set apart by a few of their parts, as in "via Mill Lane"."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from oneexact_core.space.objectives import Solution
from oneexact_core.space.problem import Problem
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

# A solution's parts by kind. The better kind to name comes first, and within a kind the more telling part.
Parts = Sequence[Sequence[str]]

_MOST_PARTS = 3
# Only so many rivals are searched for a part that a solution lacks.
_RIVALS_SEARCHED = 4


@dataclass(frozen=True)
class Distinction:
    has: list[str]
    lacks: list[str]

    def words(self, having: str = "with", lacking: str = "without") -> str:
        sides = (having, self.has), (lacking, self.lacks)
        return ", ".join(f"{word} {_listed(parts)}".strip() for word, parts in sides if parts)


def told_apart(
    problem: Problem,
    solutions: Sequence[Solution],
    parts: Callable[[Solution], Parts],
    label: Callable[[Solution, Distinction], str],
    check: Callable[[Solution], object] | None = None,
) -> list[str]:
    """Distinct labels, numbered where a few parts do not suffice. An empty label means the usual caption.

    `check` raises InputError where `evaluate` would, but spares the sums.
    """
    feasible = [x for x in dict.fromkeys(solutions) if _is_feasible(problem, x, check)]
    listed = list(map(parts, feasible))
    holders: dict[str, int] = {}
    for position, kinds in enumerate(listed):
        clock.checkpoint()
        for part in (part for kind in kinds for part in kind):
            holders[part] = holders.get(part, 0) | 1 << position
    labels = {x: label(x, _distinction(position, listed, holders)) for position, x in enumerate(feasible)}
    return _numbered([labels.get(x) or problem.caption(x) for x in solutions])


def _distinction(position: int, listed: Sequence[Parts], holders: dict[str, int]) -> Distinction:
    """Greedily, the part whose presence or absence the fewest remaining rivals share. Sets are bits."""
    clock.checkpoint()
    found, rivals = Distinction([], []), (1 << len(listed)) - 1 ^ 1 << position
    while rivals and len(found.has) + len(found.lacks) < _MOST_PARTS:
        others = [listed[rival] for rival in _first_bits(rivals)]
        for kind, own in enumerate(listed[position]):
            options = [(rivals & holders[part], part, found.has) for part in own]
            if found.has or all(left == rivals for left, *_ in options):
                absent = (p for other in others for p in other[kind] if not holders[p] >> position & 1)
                options += [(rivals & ~holders[part], part, found.lacks) for part in absent]
            if options and (best := min(options, key=lambda option: option[0].bit_count()))[0] != rivals:
                rivals, part, side = best
                side.append(part)
                break
        else:
            break
    return found


def _first_bits(bits: int) -> list[int]:
    positions: list[int] = []
    while bits and len(positions) < _RIVALS_SEARCHED:
        positions.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return positions


def _is_feasible(problem: Problem, solution: Solution, check: Callable[[Solution], object] | None) -> bool:
    try:
        if check and solution.rows:
            check(solution)
            return True
        return problem.evaluate(solution) == solution.values or bool(solution.rows)
    except InputError:
        return False


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))


def _numbered(labels: Sequence[str]) -> list[str]:
    counts, taken, numbered = Counter(labels), set(labels), []
    last = Counter[str]()
    for label in labels:
        name = label
        while counts[label] > 1 and name in taken:
            last[label] += 1
            name = f"{label} ({last[label]})"
        taken.add(name)
        numbered.append(name)
    return numbered
