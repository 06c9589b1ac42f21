"""What every graph reader delivers, before objectives are chosen."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from oneexact_core.formats.cells import Cells
from oneexact_core.formats.numerals import Cell, exact_number, is_missing
from oneexact_core.formats.sheet import Sheet
from oneexact_core.formats.source import ReadOptions
from oneexact_core.formats.vectors import Coded, coded
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

ENDS = ("source", "target")
DEGREES = (("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("longitude", "latitude"))
AXES = (("x", "y"), ("x_coord", "y_coord"), ("xcoord", "ycoord"), ("coord_x", "coord_y"), *DEGREES)
_PLAIN_NUMBERS = re.compile(r"(?:[1-9][0-9]{0,17}+\n)*+")

Positions = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Edges:
    """One row of `sheet` for each edge. `nodes` are those declared, with or without an edge.

    `two_way` holds the rows of the undirected edges; `zones` the nodes that no path may pass.
    `no_costs` are columns that a guess of the objectives passes over. `returns` has, for a column whose
    costs differ on the way back, the column that holds those.
    """

    sheet: Sheet
    ends: tuple[str, str] = ENDS
    nodes: Sequence[str] = ()
    two_way: Sequence[int] = ()
    zones: frozenset[str] = frozenset()
    positions: Positions = field(default_factory=dict)
    default_objectives: tuple[str, ...] = ()
    no_costs: frozenset[str] = frozenset()
    returns: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def objectives(self, options: ReadOptions) -> tuple[Objective, ...]:
        """Those named, or the format's usual ones, or else every column that can be a cost."""
        wanted = options.objectives or tuple(map(Objective, self.default_objectives or self._of_osmnx()))
        return self.sheet.objectives(replace(options, objectives=wanted), (*self.ends, *self.no_costs))

    def _of_osmnx(self) -> list[str]:
        find = self.sheet.find
        is_osmnx = find("length") and (find("osmid") or all(map(find, ("u", "v", "key"))))
        return list(filter(None, map(find, ("length", "travel_time")))) if is_osmnx else []


def attribute_sheet(ends: Sequence[Sequence[str]], attributes: Cells, options: ReadOptions) -> Sheet:
    """The columns source and target, then the edges' attributes."""
    header, columns = [*ENDS, *attributes.header], [*ends, *attributes.columns]
    return Sheet(
        Cells(attributes.origin, header, columns, attributes.lines, remarks=attributes.remarks), options
    )


def position(attributes: Mapping[str, Cell]) -> tuple[float, float] | None:
    """A node's x and y, or longitude and latitude, if it has them as numbers."""
    lowered = {name.lower(): value for name, value in attributes.items()}
    for axes in AXES:
        x, y = (lowered.get(axis) for axis in axes)
        if x is not None and y is not None and not is_missing(x) and not is_missing(y):
            try:
                return float(exact_number(x)), float(exact_number(y))
            except InputError:
                return None
    return None


def whole(text: str, origin: str, line: int, what: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) <= 18):
        raise InputError(f"{origin}, line {line}: {what} must be a whole number, not {text[:40]!r}.")
    return int(text)


def numbered_nodes(origin: str, column: Sequence[Cell], lines: Sequence[int]) -> Coded[str]:
    """The names of nodes that the format numbers, so that 007 is 7."""
    cells = coded(column)
    texts = list(map(str, cells.values))
    if not _PLAIN_NUMBERS.fullmatch("\n".join([*texts, ""])):
        try:
            texts = [str(whole(text, origin, 0, "a node")) for text in texts]
        except InputError:
            for cell, line in zip(column, lines, strict=True):
                whole(str(cell), origin, line, "a node")
    return Coded(texts, cells.codes)


def check_count(origin: str, line: int, declared: int, found: int, what: str) -> None:
    if declared != found:
        raise InputError(
            f"{origin}, line {line} announces {declared:,} {what}, but the file has {found:,}. "
            "If it is complete, correct that line."
        )
