"""A table as its reader found it, before any cell is taken for a number."""

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any, cast

import numpy as np

from oneexact_core.formats.numerals import Cell
from oneexact_core.formats.vectors import as_rows, integers, joined
from oneexact_core.space.dominance import Rows
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError

# A row with its line in the file.
Row = tuple[int, Sequence[Cell]]

# So few rows die young. Longer batches make the garbage collector walk the columns again and again.
_BATCH = 200
_SHARED_TEXTS = 2**14


@dataclass(frozen=True)
class Block:
    """Rows by their columns, with the line of each. None is blank or a comment."""

    lines: Sequence[int]
    columns: Sequence[Sequence[Cell]]

    def __len__(self) -> int:
        return len(self.columns[0])


def single_rows(items: Iterable[Row | Block], needed: Callable[[Block], object]) -> Iterator[Row | Block]:
    """Rows are taken off the top of a block for as long as they are needed one by one."""
    for item in items:
        if not isinstance(item, Block):
            yield item
            continue
        block = item
        while block and needed(block):
            yield from zip(block.lines, zip(*(c[:_BATCH] for c in block.columns), strict=True), strict=False)
            block = Block(block.lines[_BATCH:], [column[_BATCH:] for column in block.columns])
        if block:
            yield block


@dataclass(frozen=True)
class Cells:
    """`header` has "" for each unnamed column. `lines` holds each row's line, if the input has lines.

    `layout` says how any such input was read; `remarks` are the guesses and omissions to tell the user of.
    `empty_lines` are those of nothing but separators: rows that hold no data but have a position.
    `labels` name the rows, where the input has names for them outside its columns.
    `index` is a column that only repeats them, and so is no objective unless it is named.
    """

    origin: str
    header: Sequence[str]
    columns: Sequence[Sequence[Cell]]
    lines: Sequence[int] | None = None
    line_word: str = "line"
    delimiter: str | None = None
    layout: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    empty_lines: Sequence[int] = ()
    labels: Sequence[str] | None = None
    index: str | None = None

    @property
    def row_count(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def position(self, row: int) -> int:
        """The row's position among the input's data rows."""
        return row + bisect(self.empty_lines, self.lines[row]) if self.lines else row

    def positions(self, rows: Rows) -> Rows:
        if not self.empty_lines or not self.lines:
            return rows
        return rows + np.searchsorted(self.empty_lines, as_rows(self.lines)[rows], "right")

    def place(self, row: int) -> str:
        if self.lines is None:
            return f"{self.origin}, data row {row + 1}"
        return f"{self.origin}, {self.line_word} {self.lines[row]} (data row {self.position(row) + 1})"


def check_shape(origin: str, rows: int, columns: int) -> None:
    if columns > limits.TABLE_COLUMNS:
        raise InputError(f"{origin} has more than {limits.TABLE_COLUMNS:,} columns. Keep those you need.")
    if rows * columns > limits.TABLE_CELLS:
        raise InputError(
            f"{origin} has more than {limits.TABLE_CELLS:,} cells. Keep the rows and columns you need."
        )


def to_columns(
    origin: str, items: Iterable[Row | Block], width: int
) -> tuple[list[Sequence[Cell]], Sequence[int]]:
    """The columns and the lines of rows that all have this width."""
    check_shape(origin, 0, width)
    parts: list[Sequence[Sequence[Cell]]] = []
    lines: list[Sequence[int]] = []
    total = 0
    for kind, run in groupby(cast(Iterable[Any], items), type):
        found = ((b.columns, b.lines) for b in run) if kind is Block else None
        for columns, numbers in found or [_turned(origin, run, width, total)]:
            parts.append(columns)
            lines.append(numbers)
            check_shape(origin, total := total + len(numbers), width)
    whole = [joined([part[i] for part in parts]) for i in range(width)]
    if lines and lines[-1][-1] - lines[0][0] == total - 1:
        return whole, range(lines[0][0], lines[0][0] + total)
    return whole, integers(np.concatenate(list(map(as_rows, lines)))) if lines else ()


def _turned(origin: str, rows: Iterator[Row], width: int, above: int) -> tuple[list[list[Cell]], list[int]]:
    """Equal texts share their memory."""
    columns: list[list[Cell]] = [[] for _ in range(width)]
    lines: list[int] = []
    shared: dict[Cell, Cell] = {}
    while batch := list(islice(rows, _BATCH)):
        clock.checkpoint()
        numbers, cells = zip(*batch, strict=True)
        lines.extend(numbers)
        check_shape(origin, above + len(lines), width)
        for column, part in zip(columns, zip(*cells, strict=True), strict=True):
            column.extend(map(shared.setdefault, part, part) if isinstance(part[0], str) else part)
        if len(shared) > _SHARED_TEXTS:
            shared.clear()
    return columns, lines


def listing(items: Sequence[object], most: int = 12) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(str(item)[:60] for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
