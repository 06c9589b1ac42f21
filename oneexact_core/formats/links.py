"""A table of edges: which columns are the ends, and what others say about direction."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats import names
from oneexact_core.formats.cells import listing
from oneexact_core.formats.edges import ENDS, Edges
from oneexact_core.formats.numerals import Cell, cell_text, is_missing
from oneexact_core.formats.sheet import Sheet
from oneexact_core.formats.source import ReadOptions
from oneexact_core.formats.vectors import as_texts, coded, integers, joined, taken
from oneexact_core.support.errors import InputError

Pairs = Sequence[tuple[str, str]]
Ways = NDArray[np.intp]

_GMNS_ENDS, _AB_ENDS = ("from_node_id", "to_node_id"), [("a_node", "b_node"), ("anode", "bnode")]
_EDGE_ENDS = [ENDS, ("from", "to"), ("tail", "head"), ("u", "v"), ("src", "dst"), ("src", "dest")]
_EDGE_ENDS += [("init_node", "term_node"), ("from_node", "to_node"), _GMNS_ENDS, *_AB_ENDS]
_EDGE_ENDS += [("node1", "node2"), ("node_1", "node_2"), ("node_a", "node_b"), ("FromNodeId", "ToNodeId")]
_EDGE_ENDS += [("from_id", "to_id"), ("source_id", "target_id"), ("start_node", "end_node")]
# Plain tables have such columns too, so these count only where a graph is asked for.
_POSSIBLE_ENDS = [("origin", "destination"), ("source", "destination"), ("start", "end"), ("left", "right")]
_POSSIBLE_ENDS += [("i", "j"), ("von", "nach"), ("worker", "task"), ("agent", "task")]

_BOTH, _FORWARD, _BACKWARD, _UNSAID, _UNKNOWN = range(5)
_DIRECTION = {"0": _BOTH, "1": _FORWARD, "-1": _BACKWARD}
_DIRECTED = dict.fromkeys(("true", "1", "t", "yes", "y", "wahr"), _FORWARD)
_DIRECTED |= dict.fromkeys(("false", "0", "f", "no", "n", "falsch"), _BOTH)
# GMNS's dir_flag is about the order of a link's shape points, not about travel.
_CODES = ("directed", "direction", "dir", "dir_flag", "oneway", "reversed")
# What GMNS and AequilibraE say of a link that does not add up along a route.
_LINK_PROPERTIES = {
    "capacity",
    "free_speed",
    "speed",
    "lanes",
    "grade",
    "row_width",
    "link_type",
    "facility_type",
}


def pair_in(header: Sequence[str], pairs: Pairs) -> tuple[str, str] | None:
    for pair in pairs:
        first, second = (names.find(header, name) for name in pair)
        if first and second:
            return first, second
    return None


def sure_ends(header: Sequence[str], options: ReadOptions) -> tuple[str, str] | None:
    """The end columns, if the user named them or only an edge list would have them."""
    named = options.from_column, options.to_column
    return pair_in(header, [(named[0], named[1])] if named[0] and named[1] else _EDGE_ENDS)


def _ends(sheet: Sheet, options: ReadOptions) -> tuple[str, str]:
    if options.from_column and options.to_column:
        ends = sheet.require(options.from_column), sheet.require(options.to_column)
        if ends[0] != ends[1]:
            return ends
    if options.from_column or options.to_column:
        raise InputError("Give both --from-column and --to-column, each with a column of its own.")
    try:
        return pair_in(sheet.names, _EDGE_ENDS + _POSSIBLE_ENDS) or (
            sheet.require(ENDS[0]),
            sheet.require(ENDS[1]),
        )
    except InputError as error:
        raise InputError(f"{error} To name the edges' ends, give --from-column and --to-column.") from None


def read_links(sheet: Sheet, options: ReadOptions) -> Edges:
    ends = _ends(sheet, options)
    ways, notes = _ways(sheet, ends, named=bool(options.from_column))
    no_costs = {sheet.find(code) for code in _CODES}
    if pair_in(ends, [_GMNS_ENDS, *_AB_ENDS]):
        no_costs |= {name for name in sheet.names if _stem(names.spelling(name)) in _LINK_PROPERTIES}
    edges = Edges(sheet, ends, no_costs=frozenset(filter(None, no_costs)), notes=notes)
    if ways is None:
        return edges
    two_way = integers(sheet.positions(np.flatnonzero(ways == _BOTH)))
    return _along_travel(replace(edges, two_way=two_way), ways)


def _ways(sheet: Sheet, ends: tuple[str, str], named: bool) -> tuple[Ways | None, tuple[str, ...]]:
    """Each row's direction, by GMNS's `directed`, AequilibraE's `direction` or Gephi's `type`."""
    direction = sheet.find("direction", "dir")
    is_coded = direction and _words(sheet, direction) <= {*_DIRECTION, ""}
    if direction and (pair_in(ends, _AB_ENDS) or (named and is_coded)):
        return _decoded(sheet, direction, _DIRECTION, "0 (both ways), 1 (forward) or -1 (backward)")
    if directed := sheet.find("directed"):
        return _decoded(sheet, directed, _DIRECTED, "true or false")
    if kind := sheet.find("type"):
        is_both = coded(as_texts(sheet.cells(kind))).where(lambda text: text.lower() == "undirected")
        ways = np.where(is_both, _BOTH, _FORWARD)
        if _BOTH in ways:
            return ways, ()
    if direction and is_coded:
        advice = "If 0 means both ways and -1 backward, name the ends with --from-column and --to-column."
        return None, (f"Edges go from {ends[0]!r} to {ends[1]!r}, whatever {direction!r} says. {advice}",)
    if (flag := sheet.find("dir_flag")) and {"0", "-1"} & _words(sheet, flag):
        return None, (
            f"All links go forward: {flag!r} is about their shape, and there is no column 'directed'.",
        )
    return None, ()


def _words(sheet: Sheet, name: str) -> set[str]:
    return set(coded(as_texts(sheet.cells(name))).values)


def _decoded(sheet: Sheet, name: str, codes: dict[str, int], legend: str) -> tuple[Ways, tuple[str, ...]]:
    def way(cell: Cell) -> int:
        text = cell_text(cell).lower().replace("−", "-").removesuffix(".0")
        return codes.get(text, _UNSAID if is_missing(cell) else _UNKNOWN)

    cells = coded(sheet.cells(name))
    ways = np.array(list(map(way, cells.values)), np.intp)[cells.codes]
    if len(unknown := np.flatnonzero(ways == _UNKNOWN)):
        place, found = sheet.place(int(sheet.positions(unknown)[0])), cell_text(cells[unknown[0]])[:40]
        raise InputError(f"{place}, column {name!r}: {found!r} is not {legend}.")
    kinds = {
        "go both ways": _BOTH,
        "go backward": _BACKWARD,
        "have no value and are taken to go forward": _UNSAID,
    }
    counts = {what: np.count_nonzero(ways == kind) for what, kind in kinds.items()}
    said = [f"{count:,} link(s) {what}" for what, count in counts.items() if count]
    notes = (f"By the column {name!r}, {listing(said)}.",) if said else ()
    return np.where(ways == _UNSAID, _FORWARD, ways), notes


def _stem(name: str) -> str:
    return name[:-3] if name[-3:].lower() in ("_ab", "_ba") else name


def _along_travel(edges: Edges, ways: Ways) -> Edges:
    """Backward links are turned round. `time_ab` and `time_ba` make `time`, by the way of travel."""
    sheet = edges.sheet

    def mixed(usual: str, other: str, way: int) -> Sequence[Cell]:
        both = joined([sheet.cells(usual), sheet.cells(other)])
        return taken(both, np.arange(len(ways)) + len(ways) * (ways == way))

    tail, head = edges.ends
    columns = (
        {tail: mixed(tail, head, _BACKWARD), head: mixed(head, tail, _BACKWARD)} if _BACKWARD in ways else {}
    )
    returns: dict[str, str] = {}
    no_costs = set(edges.no_costs)
    for ab in sheet.names:
        stem = _stem(ab)
        if ab[-3:].lower() == "_ab" and (ba := sheet.find(f"{stem}_ba")) and stem not in sheet.names:
            returns[stem] = back = f"{ba}, for the way back"
            columns |= {stem: mixed(ab, ba, _BACKWARD), back: mixed(ba, ab, _FORWARD)}
            no_costs |= {ab, ba, back, *([stem] if ab in no_costs else [])}
    if not columns:
        return edges
    return replace(edges, sheet=sheet.with_columns(columns), returns=returns, no_costs=frozenset(no_costs))
