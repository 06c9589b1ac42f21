"""One way in for every kind of graph: edge lists, DIMACS, TNTP, GraphML and networkx."""

import operator
import re
from collections.abc import Sequence

import numpy as np

from oneexact_core.formats import names
from oneexact_core.formats.cells import listing
from oneexact_core.formats.edges import Edges
from oneexact_core.formats.graph_files import read_edges
from oneexact_core.formats.numerals import is_missing
from oneexact_core.formats.source import ReadOptions, Source
from oneexact_core.formats.vectors import (
    Coded,
    View,
    as_rows,
    as_texts,
    coded,
    in_order_of_rows,
    integers,
    is_long,
    joined,
    taken,
)
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact
from oneexact_core.space.graph import Graph
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

_NAME_COLUMNS = ("name", "street", "street_name", "road", "road_name", "link_name", "edge_name", "label")
# OSMnx writes a list where an edge joins several streets.
_FIRST_OF_LIST = re.compile(r"""\[(["'])(.*?)\1[,\]]""")


def read_graph(sources: Sequence[Source], options: ReadOptions, *, for_routes: bool = False) -> Graph:
    """Linear in the input: one graph, and perhaps a file of node coordinates, in any order."""
    edges = read_edges(sources, options)
    objectives = edges.objectives(options)
    forth = [objective.name for objective in objectives]
    returns = [edges.returns.get(name, name) for name in forth]
    columns = list(dict.fromkeys(forth + returns))
    chosen = edges.sheet.select(columns, edges.ends, blanks=False)
    nodes, tails, heads = _numbered(edges.nodes, *chosen.texts)
    costs, rows, notes = chosen.numbers[: len(forth)], chosen.rows, (*chosen.notes, *edges.notes)
    costs_back = [chosen.numbers[columns.index(name)] for name in returns]
    for name, there, home in zip(forth, costs, costs_back, strict=True):
        if not for_routes and not _are_equal(there, home):
            raise InputError(
                f"{name!r} differs between the two ways of a link, which only a path tells apart. "
                "Choose other --objectives."
            )
    if not options.objectives:
        notes = (*edges.sheet.left_out([*forth, *edges.ends, *edges.returns.values()]), *notes)
    undirected = 0 < len(edges.two_way) == edges.sheet.row_count and all(map(_are_equal, costs, costs_back))
    places = chosen.places
    if edges.two_way and not undirected:
        back = np.flatnonzero(np.isin(as_rows(rows), as_rows(edges.two_way)))
        tails, heads = np.append(tails, heads[back]), np.append(heads, tails[back])
        costs = [joined([mine, taken(other, back)]) for mine, other in zip(costs, costs_back, strict=True)]
        rows, places = (integers(np.append(as_rows(r), as_rows(r)[back])) for r in (rows, places))
    unplaced = [node for node in nodes if node not in edges.positions] if edges.positions else []
    if unplaced:
        notes += (f"The coordinates are not used, because there are none for node {listing(unplaced, 5)}.",)
    coordinates = [edges.positions[node] for node in nodes] if edges.positions and not unplaced else None
    zones = (
        frozenset(i for i, node in enumerate(nodes) if node in edges.zones) if edges.zones else frozenset()
    )
    ends, named = (integers(tails), integers(heads)), _edge_names(edges, objectives, places)
    return Graph(objectives, nodes, *ends, costs, rows, undirected, zones, coordinates, notes, named)


def _numbered(
    declared: Sequence[str], tails: Sequence[str], heads: Sequence[str]
) -> tuple[list[str], Rows, Rows]:
    """The nodes, as declared or else as they first occur, and the edges' ends as places among them."""
    ends = coded(joined([tails, heads]))
    by_edge = ends.codes.reshape(2, -1).T.ravel()
    if declared:
        index = dict(zip(declared, range(len(declared)), strict=True))
        ends = Coded(list(declared), np.array(list(map(index.__getitem__, ends.values)), np.intp)[by_edge])
    else:
        ends = in_order_of_rows(Coded(ends.values, by_edge))
    return ends.values, ends.codes[0::2], ends.codes[1::2]


def _are_equal(first: Sequence[Exact], second: Sequence[Exact]) -> bool:
    return first is second or all(map(operator.eq, first, second))


def _edge_names(edges: Edges, objectives: Sequence[Objective], places: Sequence[int]) -> Sequence[str] | None:
    used = {*edges.ends, *(objective.name for objective in objectives)}
    column = names.find([name for name in edges.sheet.names if name not in used], *_NAME_COLUMNS)
    if column is None:
        return None
    texts = as_texts(edges.sheet.cells(column))
    named = View(texts if isinstance(places, range) else taken(texts, as_rows(places)), _street)
    return None if not any(named) else named if is_long(len(named)) else list(named)


def _street(text: str) -> str:
    return first[2] if (first := _FIRST_OF_LIST.match(text)) else "" if is_missing(text) else text


def graph_columns(edges: Edges) -> list[str]:
    """The numeric columns on offer as objectives, the format's usual ones first."""
    hidden = {*edges.ends, *edges.returns.values()}
    numeric = (name for name in edges.sheet.numeric_names() if name not in hidden)
    return list(dict.fromkeys((*edges.default_objectives, *numeric)))
