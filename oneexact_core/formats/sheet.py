"""A table of named columns, however it was saved: the one way in for tables, edges, items and jobs."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from oneexact_core.formats import names
from oneexact_core.formats.cells import Cells, listing
from oneexact_core.formats.columns import MARK_NAMES, NumberReader, is_numeric, is_text
from oneexact_core.formats.found import Found
from oneexact_core.formats.guesses import guessed_objectives, is_identifier, left_out_notes, number_like
from oneexact_core.formats.layout import HEAD_ROWS
from oneexact_core.formats.numerals import Cell, cell_text, is_word
from oneexact_core.formats.selection import Selection, lacking, note_on_dropped, refusal_of_gap, unnamed_rows
from oneexact_core.formats.source import ReadOptions, Source
from oneexact_core.formats.tables import read_cells
from oneexact_core.formats.totals import without_totals
from oneexact_core.formats.trials import trials_in
from oneexact_core.formats.vectors import as_texts, filled, rows_where
from oneexact_core.space.dominance import Rows
from oneexact_core.space.objectives import Objective
from oneexact_core.support.errors import InputError

_LEADING_ZERO = re.compile(r"0\d")


class Sheet:
    """Columns become numbers only when selected, so a fault in an unused column does no harm."""

    def __init__(self, cells: Cells, options: ReadOptions, unnamed: Sequence[str] = ()) -> None:
        self.names = names.complete(cells.header, unnamed, lambda index: is_text(cells.columns[index]))
        self.row_count = cells.row_count
        self._cells, self._options, self._trials = cells, options, trials_in(cells)
        self.labels = self._trials.labels or cells.labels
        self._reader = NumberReader(cells, self.names, options.decimal)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """How the input was read, in full."""
        marks = [MARK_NAMES[mark] for mark in sorted(self._reader.marks)]
        decimal = [f"The decimal mark is a {' or a '.join(marks)}."] if marks else []
        return (*self._cells.layout, *decimal, *self._remarks)

    def find(self, *aliases: str) -> str | None:
        """The first alias's column, whatever its letter case, spaces or unit in brackets."""
        return names.find(self.names, *aliases)

    def require(self, *aliases: str) -> str:
        if name := self.find(*aliases):
            return name
        near = names.nearest(self.names, aliases[0])
        hint = f" Did you mean {near!r}?" if near else ""
        advice = "" if near else " If it was misread, check --header-row and --delimiter."
        raise InputError(
            f"{self._cells.origin} has no column {aliases[0][:60]!r}.{hint} "
            f"Its columns are: {listing(self.names, 30) or 'none'}.{advice if self._cells.lines else ''}"
        )

    def numeric_names(self) -> list[str]:
        """Without rows, any column may be numeric."""
        columns = zip(self.names, self._cells.columns, strict=True)
        return [name for name, column in columns if not self.row_count or is_numeric(column)]

    def objectives(self, options: ReadOptions, exclude: Iterable[str | None] = ()) -> tuple[Objective, ...]:
        """Those named; by default Optuna's values, or every numeric column that is no identifier."""
        if options.objectives:
            found = [
                replace(objective, name=self.require(objective.name)) for objective in options.objectives
            ]
            if len({objective.name for objective in found}) < len(found):
                raise InputError(f"Two of the objectives {listing(options.objectives)} are the same column.")
            return tuple(found)
        excluded = set(exclude)
        offered = [name for name in self._trials.values or self.numeric_names() if name not in excluded]
        chosen = [name for name in offered if not self._is_index(name) and not is_identifier(name)]
        return guessed_objectives(self._cells.origin, self.names, offered, chosen)

    def left_out(self, used: Iterable[str | None]) -> tuple[str, ...]:
        """Notes on the columns that a guess of the objectives passed over, though they look like numbers."""
        if self._trials.values:
            return ("Optuna's table does not say which values the study maximised. Check the directions.",)
        taken, numeric = set(used), set(self.numeric_names())
        unused = [name for name in self.names if name not in taken and not self._is_index(name)]
        texts = (name for name in unused if name not in numeric and not is_identifier(name))
        garbled = {name: example for name in texts if (example := number_like(self.cells(name)))}
        return left_out_notes([name for name in unused if name in numeric], garbled)

    def cells(self, name: str) -> Sequence[Cell]:
        return self._cells.columns[self._index(name)]

    def with_columns(self, columns: Mapping[str, Sequence[Cell]]) -> "Sheet":
        """These replace the columns of their names, or else are added."""
        named = dict(zip(self.names, self._cells.columns, strict=True)) | dict(columns)
        return Sheet(replace(self._cells, header=list(named), columns=list(named.values())), self._options)

    def positions(self, rows: Rows) -> Rows:
        return self._cells.positions(rows)

    def preview(self, count: int) -> list[list[str]]:
        """The first data rows as they were written, aligned with `names`."""
        rows = range(min(count, self.row_count))
        return [[cell_text(column[row]) for column in self._cells.columns] for row in rows]

    def place(self, position: int) -> str:
        """Where one of a selection's rows is, to begin a message: "cars.csv, line 7 (data row 4)"."""
        rows = range(self.row_count)
        return self._cells.place(bisect_left(rows, position, key=self._cells.position))

    def as_found(self, name: str) -> Found:
        """A column for showing: its numbers as such, and all other cells as text. It never fails."""
        cells = self.cells(name)
        # Postcodes and the like would lose their zeros.
        if is_numeric(cells) and not len(rows_where(cells, _has_leading_zero, b"0")):
            with suppress(InputError):
                read = self._reader.read(self._index(name))
                return Found.of(as_texts(cells), read.values, read.gaps)
        return Found(as_texts(cells))

    def select(self, numbers: Sequence[str], texts: Sequence[str] = (), *, blanks: bool = True) -> Selection:
        """Exact values in linear time. With `blanks` false, an empty text is a missing value too."""
        read = [self._reader.read(self._index(name)) for name in numbers]
        gaps = {name: column.gaps for name, column in zip(numbers, read, strict=True)}
        for name in () if blanks else texts:
            if unnamed := unnamed_rows(self.cells(name)):
                gaps[name] = unnamed
        for name in (name for name in numbers if len(gaps[name]) == self.row_count):
            if any(map(is_word, filled(self.cells(name)))):
                raise InputError(
                    f"{self._cells.place(0)}: the column {name!r} holds text, not numbers. "
                    f"The numeric columns are: {listing(self.numeric_names()) or 'none'}."
                )
        notes = [*self._remarks, *(note for column in read for note in column.notes)]
        if len(dropped := lacking(gaps, self._trials.left_out)):
            if not self._options.drop_missing:
                row = int(dropped[0])
                name = next(name for name, rows in gaps.items() if row in rows)
                raise refusal_of_gap(self._cells.place(row), name, self.cells(name)[row], len(dropped))
            notes.append(note_on_dropped(self._cells, dropped))
        rows, written = range(self.row_count), [as_texts(self.cells(name)) for name in texts]
        whole = Selection(rows, rows, [column.values for column in read], written, tuple(notes))
        return whole.without(self._cells, [*self._trials.left_out, *dropped.tolist()])

    def _index(self, name: str) -> int:
        return self.names.index(self.require(name))

    def _is_index(self, name: str) -> bool:
        """Whether this is an index, such as the unnamed first column that pandas and R write."""
        return name == self._cells.index or (
            name == self.names[0] and not self._cells.header[0] and any(self._cells.header)
        )

    @cached_property
    def _remarks(self) -> tuple[str, ...]:
        remarks = list(self._cells.remarks)
        renamed = [new for new, old in zip(self.names, self._cells.header, strict=True) if old and new != old]
        if renamed:
            remarks.append(f"Columns that repeat a name are called {listing(renamed)}.")
        return (*remarks, *self._trials.notes)


def _has_leading_zero(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LEADING_ZERO.match(cell_text(cell)))


def read_sheet(source: Source, options: ReadOptions, unnamed: Sequence[str] = ()) -> Sheet:
    """Linear in the input. Without a header, the columns are called by `unnamed`, then c1, c2, …."""
    cells = read_cells(source, options, len(unnamed), None)
    return Sheet(without_totals(cells, options.decimal, len(unnamed)), options, unnamed)


def read_header(source: Source, options: ReadOptions) -> Sequence[str]:
    """The columns' own names, "" where there is none, at the cost of the first rows only."""
    return read_cells(source, options, 0, 20 * HEAD_ROWS).header
