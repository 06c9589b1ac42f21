"""The formats of the 9th DIMACS Challenge: arcs (.gr) and coordinates (.co)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from oneexact_core.formats.cells import Block, Cells, Row, to_columns
from oneexact_core.formats.edges import ENDS, Edges, Positions, check_count, numbered_nodes, whole
from oneexact_core.formats.pieces import pieces
from oneexact_core.formats.sheet import Sheet
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.formats.text import as_utf8, lines
from oneexact_core.formats.vectors import Coded, coded, joined
from oneexact_core.space.decimals import floats_of
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError


@dataclass(frozen=True)
class _Listing:
    """The problem line's place and numbers, and the lines that follow it, without their letter."""

    line: int
    counts: list[int]
    cells: Cells


def _rows(numbered: Iterator[tuple[int, str]]) -> Iterator[tuple[int, list[str]]]:
    split = ((number, line.split()) for number, line in numbered)
    return (row for row in split if row[1] and row[1][0][0] != "c")


def _read(file: File, options: ReadOptions, problem: str, item: str) -> _Listing:
    """`problem` and `item` show the two kinds of line. Items may have more fields, if all do."""
    text, remarks = as_utf8(file, options)
    rows = _rows(enumerate(lines(text), 1))
    line, fields = next(rows, (1, []))
    pattern = problem.split()
    words = [word for word in pattern if word.islower()]
    if len(fields) != len(pattern) or fields[: len(words)] != words:
        raise InputError(f"{file.name}, line {line}: after any comments, a DIMACS file begins {problem!r}.")
    counts = [whole(field, file.name, line, "a count") for field in fields[len(words) :]]
    first = next(rows, None)
    width = max(len(first[1]) if first else 0, len(item.split()))

    def items() -> Iterator[Row | Block]:
        for piece in pieces(text, " "):
            block = piece.block
            if block and len(block.columns) == width and coded(block.columns[0]).values == [item[0]]:
                yield block
            else:
                yield from map(
                    checked, (row for row in _rows(enumerate(piece.lines(), piece.line)) if row[0] > line)
                )

    def checked(row: tuple[int, list[str]]) -> Row:
        if row[1][0] != item[0] or len(row[1]) != width:
            raise InputError(
                f"{file.name}, line {row[0]}: expected {item!r} with {width} fields, "
                f"not {' '.join(row[1])[:40]!r}."
            )
        return row

    columns, numbers = to_columns(file.name, items(), width)
    check_count(file.name, line, counts[-1], len(numbers), f"lines {item!r}")
    return _Listing(line, counts, Cells(file.name, [""] * (width - 1), columns[1:], numbers, remarks=remarks))


def read_dimacs(files: Sequence[File], options: ReadOptions) -> Edges:
    """The costs of all files are c1, c2, …. The files must list the same arcs in the same order."""
    listings = [_read(file, options, "p sp NODES ARCS", "a TAIL HEAD COST") for file in files]
    first = listings[0].cells
    ends = _ends(first)
    costs = list(first.columns[2:])
    for other in (listing.cells for listing in listings[1:]):
        _check_same_arcs(first, ends, other)
        # Read here, so that a bad cost is reported with its own file and line.
        sheet = Sheet(
            replace(other, header=_header(len(other.columns) - 2)), replace(options, drop_missing=False)
        )
        costs += sheet.select(sheet.names[2:]).numbers
    cells = replace(first, header=_header(len(costs)), columns=[*ends, *costs])
    sheet = Sheet(cells, options)
    return Edges(sheet, nodes=_nodes(listings[0], ends), default_objectives=sheet.names[2:])


def _header(costs: int) -> list[str]:
    return [*ENDS, *(f"c{number}" for number in range(1, costs + 1))]


def _ends(cells: Cells) -> list[Coded[str]]:
    return [numbered_nodes(cells.origin, column, cells.lines or ()) for column in cells.columns[:2]]


def _check_same_arcs(first: Cells, ends: list[Coded[str]], other: Cells) -> None:
    advice = "The files of one graph list the same arcs in the same order."
    if other.row_count != first.row_count:
        counts = f"{other.origin} has {other.row_count:,} arcs, but {first.origin} has {first.row_count:,}"
        raise InputError(f"{counts}. {advice}")
    both = (coded(joined(pair)).codes.reshape(2, -1) for pair in zip(ends, _ends(other), strict=True))
    for row in np.flatnonzero(np.any([mine != theirs for mine, theirs in both], axis=0))[:1].tolist():
        arc = f"{ends[0][row]} → {ends[1][row]}"
        raise InputError(f"{other.place(row)} is not the arc {arc} of {first.origin}. {advice}")


def _nodes(listing: _Listing, ends: list[Coded[str]]) -> list[str]:
    """1 to n as specified, or 0 to n-1 as some benchmark sets have it."""
    count, cells = listing.counts[0], listing.cells
    if count > 2 * cells.row_count + limits.ISOLATED_NODES:
        raise InputError(
            f"{cells.origin}, line {listing.line} announces {count:,} nodes, of which more than "
            f"{limits.ISOLATED_NODES:,} have no arc. Correct that line."
        )
    start = 0 if any("0" in column.values for column in ends) else 1
    nodes = list(map(str, range(start, start + count)))
    known = set(nodes)
    for column in ends:
        if not known.issuperset(column.values):
            row = next(row for row, node in enumerate(column) if node not in known)
            raise InputError(
                f"{cells.place(row)}: there is no node {column[row]}. "
                f"Line {listing.line} announces the nodes {start} to {start + count - 1}."
            )
    return nodes


def read_dimacs_positions(file: File, options: ReadOptions) -> Positions:
    cells = _read(file, options, "p aux sp co NODES", "v NODE X Y").cells
    xs, ys = Sheet(cells, replace(options, drop_missing=False), ("node", "x", "y")).select(["x", "y"]).numbers
    nodes = numbered_nodes(file.name, cells.columns[0], cells.lines or ())
    return dict(zip(nodes, zip(floats_of(xs).tolist(), floats_of(ys).tolist(), strict=True), strict=True))
