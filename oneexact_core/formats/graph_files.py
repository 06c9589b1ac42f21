"""Which of a graph's files is what, and the reader for each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import cast

from oneexact_core.formats.cells import listing
from oneexact_core.formats.delimited import read_delimited
from oneexact_core.formats.dimacs import read_dimacs, read_dimacs_positions
from oneexact_core.formats.edges import AXES, ENDS, Edges, Positions
from oneexact_core.formats.graph_signs import graph_format, names_edges
from oneexact_core.formats.graphml import read_graphml
from oneexact_core.formats.links import pair_in, read_links, sure_ends
from oneexact_core.formats.networks import read_network
from oneexact_core.formats.sheet import Sheet, read_header, read_sheet
from oneexact_core.formats.source import File, InMemory, ReadOptions, Source
from oneexact_core.formats.text import decode
from oneexact_core.formats.tntp import read_tntp
from oneexact_core.space.decimals import floats_of
from oneexact_core.support.errors import InputError

_NODE_COLUMNS = ("node", "node_id", "id", "osmid", "name", "label", "vertex")


def looks_like_graph(sources: Sequence[Source], options: ReadOptions) -> bool:
    """By suffix or content, or by the names of the columns."""
    if any(graph_format(source, options) != "table" for source in sources):
        return True
    for source in sources:
        try:
            header = read_header(source, options if len(sources) == 1 else _for_coordinates(options))
        except InputError:
            continue
        if names_edges(header, options):
            return True
    return False


def read_edges(sources: Sequence[Source], options: ReadOptions) -> Edges:
    """The graph before objectives are chosen. Its `sheet` has the preview and the notes on reading."""
    formats = [graph_format(source, options) for source in sources]
    places = _coordinate_file(sources, formats, options)
    graphs = [(source, formats[i]) for i, source in enumerate(sources) if i != places]
    if graphs and all(kind == "gr" for _, kind in graphs):
        edges = read_dimacs([cast(File, source) for source, _ in graphs], options)
    elif len(graphs) == 1:
        edges = _read_one(*graphs[0], options)
    else:
        raise InputError(
            "A graph is one file of edges, or one DIMACS .gr file for each objective, and at most one file "
            f"of coordinates (node, x, y). Given: {listing([source.name for source in sources])}."
        )
    if places is None:
        return edges
    return replace(edges, positions=_read_positions(sources[places], formats[places], options))


def _read_one(source: Source, kind: str, options: ReadOptions) -> Edges:
    if kind == "table":
        return read_links(read_sheet(source, options, ENDS), options)
    if isinstance(source, InMemory):
        return read_network(source, options)
    if kind == "co":
        return read_dimacs([source], options)
    return read_graphml(source, options) if kind == "graphml" else read_tntp(source, options)


def _for_coordinates(options: ReadOptions) -> ReadOptions:
    """The options that describe the edges' file do not hold for a second file."""
    return ReadOptions(encoding=options.encoding, decimal=options.decimal)


def _coordinate_file(sources: Sequence[Source], formats: list[str], options: ReadOptions) -> int | None:
    """The one that its format or header shows to be it, or else a last table without a header."""
    if len(sources) < 2:
        return None
    for i in reversed(range(len(sources))):
        if formats[i] in ("co", "tntp nodes"):
            return i
    tables = [i for i, kind in enumerate(formats) if kind == "table"]
    headers = {i: read_header(sources[i], _for_coordinates(options)) for i in reversed(tables)}
    named = (i for i, header in headers.items() if pair_in(header, AXES) and not sure_ends(header, options))
    bare = (i for i, header in headers.items() if len(header) == 3 and not any(header))
    return next(chain(named, bare), None)


def _read_positions(source: Source, kind: str, options: ReadOptions) -> Positions:
    options = replace(_for_coordinates(options), drop_missing=True)
    unnamed = ("node", "x", "y")
    if isinstance(source, File) and kind == "co":
        return read_dimacs_positions(source, options)
    if isinstance(source, File) and kind == "tntp nodes":
        text = re.sub(r"(?m)^~.*|;", "", decode(source, options)[0]).encode()
        sheet = Sheet(read_delimited(source.name, text, replace(options, delimiter=" ")), options, unnamed)
    else:
        sheet = read_sheet(source, options, unnamed)
    axes = pair_in(sheet.names, AXES) or (sheet.require("x"), sheet.require("y"))
    others = [name for name in sheet.names if name not in axes]
    chosen = sheet.select(axes, [sheet.find(*_NODE_COLUMNS, *others) or sheet.require("node")])
    positions: dict[str, tuple[float, float]] = {}
    points = zip(*(floats_of(axis).tolist() for axis in chosen.numbers), strict=True)
    for row, node, point in zip(chosen.rows, chosen.texts[0], points, strict=True):
        if positions.setdefault(node, point) != point:
            raise InputError(f"{sheet.place(row)}: the node {node[:40]!r} has other coordinates above.")
    return positions
