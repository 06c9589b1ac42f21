"""Minimum set cover: the usual reductions, an LP bound, a local search, then HiGHS. Not polynomial."""

import math
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oneexact_core.solvers.highs import Program
from oneexact_core.support import clock, effort
from oneexact_core.support.errors import Interrupted

Covers = NDArray[np.bool_]

# An algorithm says this where its bound is `by_solver`, and the guarantee then says so too.
BY_SOLVER = "The linear relaxation leaves a gap, so that bound is the word of branch and cut in HiGHS."

_PATIENCE = 5 * effort.SECOND
_SWAPS = 1500
_DUAL_SCALE = 2**30


class Cover(NamedTuple):
    """No cover has fewer than `least` rows. That is proven exactly, unless it is `by_solver`."""

    chosen: list[int]
    least: int
    by_solver: bool = False


def smallest_cover(covers: Covers, patience: float = math.inf, enough: int | None = None) -> Cover:
    """Few rows that together have True in every column: the fewest, unless HiGHS outlasts the patience.

    That is counted work. With `enough`, it ends once it knows whether that many rows will do.
    """
    forced, rows, core = _reduced(covers)
    if not core.size:
        return Cover(sorted(forced), len(forced))
    least, by_solver = _lp_bound(core), False
    wanted = least if enough is None else enough - len(forced)
    picked = _local_search(core, wanted) if least <= wanted else list(range(len(core)))
    if least <= wanted < len(picked) and patience:
        # Without a limit the fewest are promised, so HiGHS giving up must be heard.
        best = None
        with nullcontext() if patience == math.inf else clock.at_most(math.inf):
            best = effort.within(patience, partial(_branch_and_cut, core))
        if best:
            picked, least, by_solver = best, len(best), len(best) > least
    return Cover(sorted([*forced, *rows[picked].tolist()]), len(forced) + least, by_solver)


def good_cover(covers: Covers) -> Cover:
    """The fewest rows, or after a few seconds a small cover with a bound."""
    return smallest_cover(covers, _PATIENCE)


def quick_cover(covers: Covers, enough: int = 1) -> Cover:
    """A small cover, with no bound on the least."""
    return Cover(sorted(_local_search(covers, enough, _SWAPS // 10)) if covers.size else [], 0)


def cover_bound(covers: Covers) -> Cover:
    """A bound on the least, with no small cover."""
    return smallest_cover(covers, enough=0)


def _reduced(covers: Covers) -> tuple[list[int], NDArray[np.intp], Covers]:
    """The rows that every cover can be taken to have, and the rows and the matrix that are left."""
    chosen: list[int] = []
    rows, shape = np.arange(len(covers)), None
    while covers.size and covers.shape != shape:
        clock.checkpoint()
        shape = covers.shape
        forced = covers[:, covers.sum(axis=0) == 1].any(axis=1)
        chosen += rows[forced].tolist()
        covers, rows = covers[~forced][:, ~covers[forced].any(axis=0)], rows[~forced]
        useful = ~_inside_another(covers)
        covers, rows = covers[useful], rows[useful]
        covers = covers[:, ~_inside_another(~covers.T)]
    return chosen, rows, covers


def _inside_another(sets: Covers) -> Covers:
    """Which rows are subsets of another; of equal rows, all but the first."""
    clock.checkpoint()
    counts = sets.astype(np.float32)
    inside = counts @ counts.T == counts.sum(axis=1)[:, None]
    redundant: Covers = (inside & (~inside.T | np.tri(len(sets), k=-1, dtype=bool))).any(axis=1)
    return redundant


def _program(covers: Covers, integer: bool) -> Program:
    count = len(covers)
    program = Program(np.zeros(count), np.full(count, 1 if integer else np.inf), range(count * integer))
    rows = [(np.flatnonzero(column), np.ones(column.sum())) for column in covers.T]
    program.add_rows(rows, np.ones(len(rows)), np.full(len(rows), np.inf))
    return program


def _lp_bound(covers: Covers) -> int:
    """HiGHS only proposes weights for the columns. A cover must carry them all, and no row carries much."""
    program = _program(covers, integer=False)
    program.minimise(np.ones(len(covers)))
    weights = (np.clip(program.row_duals(), 0, 1) * _DUAL_SCALE).astype(np.int64)
    return max(1, -(-int(weights.sum()) // max(1, int((covers @ weights).max()))))


def _branch_and_cut(covers: Covers) -> list[int]:
    found = _program(covers, integer=True).minimise(np.ones(len(covers)))
    if found is None or not covers[found > 0.5].any(axis=0).all():
        raise Interrupted("HiGHS found no set cover, though there is one.")
    return [int(row) for row in np.flatnonzero(found > 0.5)]


def _local_search(covers: Covers, wanted: int, swaps: int = _SWAPS) -> list[int]:
    """Greedy, then swaps with one row less, while the columns that stay open gain weight."""
    sets, weights = covers.astype(np.float32), np.ones(covers.shape[1], np.float32)
    counts, moved = np.zeros(covers.shape[1], np.int32), np.zeros(len(covers), np.int64)
    chosen: list[int] = []

    def add(step: int, rows: NDArray[np.intp]) -> None:
        left = np.flatnonzero(counts == 0)
        gains = sets[np.ix_(rows, left)] @ weights[left]
        chosen.append(row := int(rows[np.lexsort([moved[rows], -gains])[0]]))
        counts[covers[row]] += 1
        moved[row] = step

    def drop(step: int, spare_newest: bool) -> None:
        rows = chosen[:-1] if spare_newest and len(chosen) > 1 else chosen
        chosen.remove(row := rows[np.lexsort([moved[rows], sets[rows] @ (weights * (counts == 1))])[0]])
        counts[covers[row]] -= 1
        moved[row] = step

    while not counts.all():
        clock.checkpoint()
        add(0, np.arange(len(covers)))
    best = chosen.copy()
    for step in range(1, min(swaps, 8 * len(covers))):
        clock.checkpoint()
        while counts.all():
            best = chosen.copy()
            drop(step, spare_newest=False)
        if len(best) <= wanted or not chosen:
            break
        drop(step, spare_newest=True)
        left = np.flatnonzero(counts == 0)
        rows = np.flatnonzero(covers[:, left[step * 7919 % len(left)]])
        add(step, rows[moved[rows] < step] if (moved[rows] < step).any() else rows)
        weights[counts == 0] += 1
    return best
