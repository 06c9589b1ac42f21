"""Rows that allow at most one of some 0/1 variables, widened by all variables that exclude each of them.

The wider rows allow the same whole solutions, and far fewer fractional ones.
"""

from collections.abc import Iterator

from oneexact_core.solvers.linear.system import System
from oneexact_core.support import effort

_MOST_COLUMNS = 3000


def widened(system: System) -> tuple[set[int], list[list[int]]]:
    """The positions of rows that can go, and the sets of columns whose rows take their place."""
    if system.columns > _MOST_COLUMNS:
        return set(), []
    binary = [system.whole[j] and system.spans[j] in ((0, 1), (0, 0)) for j in range(system.columns)]
    rivals, loose = [0] * system.columns, {}
    for position, terms in system.rows.items():
        low, high = system.spans[position]
        if high == 1 and len(terms) > 1 and all(value == 1 and binary[j] for j, value in terms.items()):
            members = sum(1 << j for j in terms)
            for j in terms:
                rivals[j] |= members ^ 1 << j
            if low is None or low <= 0:
                loose[position] = members
    cliques: list[list[int]] = []
    # By column, the cliques that hold it.
    holders = [0] * system.columns
    for position in sorted(loose, key=lambda position: -len(system.rows[position])):
        clique, holding, candidates = list(system.rows[position]), -1, -1
        for j in clique:
            holding, candidates = holding & holders[j], candidates & rivals[j]
        effort.spend(3 + len(clique) + candidates.bit_count() * (not holding))
        if not holding:
            for j in sorted(_members(candidates), key=lambda j: -(rivals[j] & candidates).bit_count()):
                if candidates >> j & 1:
                    clique.append(j)
                    candidates &= rivals[j]
            for j in clique:
                holders[j] |= 1 << len(cliques)
            cliques.append(clique)
    return set(loose), cliques


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (last := bits.bit_length() - 1)
        bits ^= 1 << last
