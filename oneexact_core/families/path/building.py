"""From a graph to its network, with no loop over the arcs where the graph is held in arrays."""

import math
from array import array
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

import numpy as np

from oneexact_core.families.path import kernels
from oneexact_core.families.path.network import LARGE_ARCS, Network
from oneexact_core.solvers.compiled import wide
from oneexact_core.solvers.compiled.runner import Runner
from oneexact_core.solvers.compiled.wide import Integers
from oneexact_core.space.decimals import Decimals
from oneexact_core.space.exact import Exact, scale_to_integers
from oneexact_core.space.graph import Graph

_SAMPLE = 100


def network_of(graph: Graph, source: int, target: int) -> tuple[Network, Integers, tuple[Fraction, ...]]:
    """The network, each arc's data row, and each objective's unit."""
    tails, heads, edges = usable_arcs(graph, source, target)
    columns, units = zip(*map(scaled_column, graph.costs), strict=True)
    network = Network(len(graph.nodes), source, target, tails, heads, [x.take(edges) for x in columns])
    return network, whole_numbers(graph.rows).take(edges), units


def usable_arcs(graph: Graph, source: int, target: int) -> tuple[Integers, Integers, Integers]:
    """Their tails, heads and edges. No loop is one, nor an arc at a zone that is not an end."""
    tails, heads = (whole_numbers(column).astype(np.int32) for column in (graph.tails, graph.heads))
    if graph.undirected:
        tails, heads = np.r_[tails, heads], np.r_[heads, tails]
    usable = (tails != heads) & (tails != target) & (heads != source)
    if graph.zones:
        closed = np.zeros(len(graph.nodes), bool)
        closed[list(graph.zones - {source, target})] = True
        usable &= ~(closed[tails] | closed[heads])
    arcs = np.flatnonzero(usable)
    return tails[usable], heads[usable], arcs % max(1, len(graph.rows)) if graph.undirected else arcs


def whole_numbers(column: Sequence[Exact]) -> Integers:
    """TypeError or OverflowError unless all are machine integers."""
    if isinstance(column, range):
        return np.arange(column.start, column.stop, column.step)
    return np.asarray(column if isinstance(column, array) else array("q", column), np.int64)  # type: ignore[type-var]


def scaled_column(column: Sequence[Exact]) -> tuple[Integers, Fraction]:
    """Whole numbers and the largest unit, as from `scale_to_integers`."""
    if isinstance(column, Decimals):
        if found := column.scaled() or _long_decimals(column):
            return found
    else:
        with suppress(TypeError, OverflowError):
            whole = whole_numbers(column)
            common = 1 if np.gcd.reduce(whole[:_SAMPLE]) == 1 else int(np.gcd.reduce(whole)) or 1
            return whole // common, Fraction(common)
    scaled, unit = scale_to_integers(column)
    return np.array(scaled, object), unit


def _long_decimals(column: Decimals) -> tuple[Integers, Fraction] | None:
    """For numbers whose digits fit a machine integer one by one, but not at a common scale."""
    if (parts := column.digits()) is None:
        return None
    digits, places = parts
    finest = int(places[digits != 0].max())
    shifts = np.where(digits == 0, 0, finest - places)
    # Where these have no common divisor, none have.
    unshifted = np.flatnonzero((shifts == 0) & (digits != 0))
    some = [*unshifted[:_SAMPLE].tolist(), *range(0, len(digits), 1 + len(digits) // _SAMPLE)]
    common = math.gcd(*(int(digits[row]) * 10 ** int(shifts[row]) for row in some))
    kind = wide.kind_for(64 + (10 ** int(shifts.max())).bit_length())
    if kind.hasobject or common > 1:
        return None
    scaled, powers = np.empty(len(digits), kind), [10**shift for shift in range(shifts.max() + 1)]
    runner = Runner(large=len(digits) >= LARGE_ARCS, kind=kind)
    runner.run(kernels.scale, np.ascontiguousarray(digits), shifts, wide.array(powers, kind), scaled)
    return scaled, 1 / Fraction(10) ** finest
