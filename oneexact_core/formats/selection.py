"""The columns that a problem uses, without the rows that lack a value in them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from oneexact_core.formats.cells import Cells, listing
from oneexact_core.formats.numerals import Cell, cell_text, is_missing
from oneexact_core.formats.vectors import as_rows, integers, is_long, rows_where, taken
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact
from oneexact_core.support.errors import InputError


@dataclass(frozen=True)
class Selection:
    """`numbers` and `texts` hold one sequence for each column asked for, aligned with `rows`.

    `places` are the rows among the sheet's cells, where a line of bare separators does not count.
    `notes` are what the user should hear of: guesses, and rows left out. A clean file has none.
    """

    rows: Sequence[int]
    places: Sequence[int]
    numbers: list[Sequence[Exact]]
    texts: list[Sequence[str]]
    notes: tuple[str, ...]

    def without(self, cells: Cells, gone: Sequence[int]) -> "Selection":
        if not gone and not cells.empty_lines:
            return self
        kept = np.delete(np.arange(cells.row_count), as_rows(gone))
        numbers, texts = [taken(c, kept) for c in self.numbers], [taken(c, kept) for c in self.texts]
        return Selection(integers(cells.positions(kept)), integers(kept), numbers, texts, self.notes)


def unnamed_rows(column: Sequence[Cell]) -> Sequence[int]:
    if is_long(len(column)):
        return integers(rows_where(column, lambda cell: not cell_text(cell)))
    return [row for row, cell in enumerate(column) if not cell_text(cell)]


def lacking(gaps: Mapping[str, Sequence[int]], left_out: frozenset[int]) -> Rows:
    """The rows with a gap in any column, in order."""
    rows = np.sort(np.concatenate([as_rows(()), *map(as_rows, gaps.values())]))
    rows = rows[np.diff(rows, prepend=-1) > 0]
    return rows[~np.isin(rows, list(left_out))] if left_out else rows


def refusal_of_gap(place: str, name: str, cell: Cell, count: int) -> InputError:
    kind = "missing or infinite" if is_missing(cell) else "not a number"
    found = f"{cell_text(cell)[:40]!r} is {kind}" if cell_text(cell) else "the value is missing"
    more = f" In all, {count:,} rows lack a value." if count > 1 else ""
    return InputError(
        f"{place}, column {name!r}: {found}.{more} Fill it in, or leave such rows out with --drop-missing."
    )


def note_on_dropped(cells: Cells, rows: Rows) -> str:
    lines = f" ({cells.line_word} {listing(taken(cells.lines, rows))})" if cells.lines else ""
    return (
        f"Dropped {len(rows):,} of {cells.row_count:,} rows for a missing or infinite value: "
        f"data row {listing(integers(cells.positions(rows) + 1))}{lines}."
    )
