"""One column as numbers: its decimal mark, its unit and its gaps."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, filterfalse, islice
from typing import Any, cast

import numpy as np

from oneexact_core.formats.cells import Cells
from oneexact_core.formats.numerals import (
    Cell,
    Seconds,
    cell_text,
    exact_number,
    is_missing,
    is_number,
    numeral,
    plain_number,
)
from oneexact_core.formats.plain_numbers import may_tell_the_mark, plain_numbers
from oneexact_core.formats.vectors import Coded, coded, filled, in_order_of_rows, integers, is_long, taken
from oneexact_core.space.exact import Exact
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

MARK_NAMES = {".": "point", ",": "comma"}
_SAMPLE = 200
_NOT_WHOLE = re.compile(r"[^0-9 -]")
_QUICK_DIGITS = 18
_TIME = "h:mm"


@dataclass(frozen=True)
class Numbers:
    """`values` has 0 at the rows in `gaps`."""

    values: Sequence[Exact]
    gaps: Sequence[int] = ()
    notes: tuple[str, ...] = ()


def is_numeric(column: Sequence[Cell]) -> bool:
    """Whether at least half of the first values are numbers, so that one slip does not hide a column."""
    sample = list(islice(filterfalse(is_missing, filled(column)), _SAMPLE))
    others = [cell for cell in sample if not is_number(cell)]
    # "12 kg" is a quantity, but "4a" may well be a name.
    measured = [cell for cell in map(str, others) if " " in cell.strip() and numeral(cell)]
    if len({cell.split()[-1] for cell in measured}) == 1:
        return 2 * (len(others) - len(measured)) <= len(sample)
    return bool(sample) and 2 * len(others) <= len(sample)


def is_text(column: Sequence[Cell]) -> bool:
    """Whether the first values are names, and not numbers with or without a unit."""
    sample = [cell for cell in column[:_SAMPLE] if not is_missing(cell)]
    return bool(sample) and not is_numeric(sample) and not all(numeral(cell_text(cell)) for cell in sample)


def _evidence(column: Sequence[Cell]) -> tuple[str | None, str | None]:
    """The decimal mark that the first telling cell proves, or else a cell that the marks read differently."""
    doubt = None
    cells = chain(column[:_SAMPLE], chain.from_iterable(map(may_tell_the_mark, [column[_SAMPLE:]])))
    for text in (cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()):
        found = numeral(text)
        if found and len(found.readings) == 1:
            return next(iter(found.readings)), None
        if found and found.ambiguous and (doubt is None or ("," in text and "," not in doubt)):
            doubt = text
    return None, doubt


def _whole_numbers(column: Sequence[Any]) -> list[int] | None:
    kinds = set(map(type, column))
    if kinds == {int} and max(map(abs, column)) < 10**_QUICK_DIGITS:
        return list(column)
    if kinds == {str} and not _NOT_WHOLE.search("".join(column)) and max(map(len, column)) <= _QUICK_DIGITS:
        with suppress(ValueError):
            return list(map(int, column))
    return None


class NumberReader:
    """Reads the columns of one table, which lend each other evidence on the decimal mark."""

    def __init__(self, cells: Cells, names: Sequence[str], decimal: str | None) -> None:
        self._cells, self._names = cells, names
        marks = {name: mark for mark, name in MARK_NAMES.items()} | {"dot": ".", ".": ".", ",": ","}
        if decimal and decimal.lower() not in marks:
            raise InputError(f"--decimal is point or comma, not {decimal[:40]!r}.")
        self._given = marks[decimal.lower()] if decimal else None

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the table's numeric columns prove, unless the user gave one."""
        if self._given:
            return {self._given}
        proven = (_evidence(column)[0] for column in filter(is_numeric, self._cells.columns))
        return set(filter(None, proven))

    def read(self, index: int) -> Numbers:
        """Linear in the rows. A long column's plain numbers are read at once, and each other cell once."""
        column = self._cells.columns[index]
        if not is_long(len(column)) and (whole := _whole_numbers(column)) is not None:
            return Numbers(whole)
        mark, notes = (self._given, ()) if self._given else self._mark(index)
        plain = plain_numbers(column, mark)
        cells = in_order_of_rows(coded(taken(column, plain.odd) if plain else column))
        parsed, remarks = self._parse(index, cells.values, mark)
        gaps = np.flatnonzero(Coded(parsed, cells.codes).where(lambda value: value is None))
        values: Coded[Exact] = Coded([value or 0 for value in parsed], cells.codes)
        if plain:
            return Numbers(plain.completed(values), integers(plain.odd[gaps]), (*notes, *remarks))
        return Numbers(list(values), integers(gaps), (*notes, *remarks))

    def _parse(self, index: int, cells: list[Cell], mark: str) -> tuple[list[Exact | None], tuple[str, ...]]:
        values: list[Exact | None] = []
        units: dict[str, Cell] = {}
        notes: tuple[str, ...] = ()
        for count, cell in enumerate(cells):
            if not count % 2**14:
                clock.checkpoint()
            try:
                quick = plain_number(cell) if mark == "." and isinstance(cell, str) else None
                value, unit, has_spread = _value(cell, mark) if quick is None else (quick, "", False)
            except InputError as error:
                raise self._fault(index, cell, f"{error}{self._advice(cell, mark)}") from None
            values.append(value)
            if has_spread and not notes:
                example = cell_text(cell)[:40]
                notes = (f"In {self._names[index]!r}, the part after ± was left off, as in {example!r}.",)
            if unit not in units and value:
                units[unit] = cell
        return values, (*notes, *self._check_units(index, units))

    def _mark(self, index: int) -> tuple[str, tuple[str, ...]]:
        proven, doubt = _evidence(self._cells.columns[index])
        if doubt is None:
            return proven or ".", ()
        name = self._names[index]
        delimiter, readings = self._cells.delimiter, cast(Any, numeral(doubt)).readings
        if "," not in doubt and delimiter in (None, ",") and "," not in self.marks:
            return ".", ()
        # Between commas, 1.250 is likely a decimal even if some other column holds "64,32".
        if len(self.marks) == 1 and ("," in doubt or delimiter != ","):
            [mark] = self.marks
            note = f"In {name!r}, {doubt.strip()} means {readings[mark]}, going by the other columns."
            return mark, (f"{note} If not, give --decimal.",) if "," in doubt or mark == "," else ()
        if "," not in doubt and delimiter != ";" and not self.marks:
            return ".", (f"In {name!r}, {doubt.strip()} has a decimal point. If not, give --decimal comma.",)
        choices = " or ".join(f"--decimal {MARK_NAMES[m]} for {value}" for m, value in readings.items())
        raise self._fault(index, doubt, f"{doubt.strip()!r} is ambiguous. Give {choices}.")

    def _check_units(self, index: int, units: dict[str, Cell]) -> tuple[str, ...]:
        """Units are dropped, which is right only if they agree. A currency may be left off some cells."""
        named = [unit for unit in units if unit]
        if not named:
            return ()
        example = units[named[0]]
        optional = is_number(example) and named[0] not in ("%", "‰", _TIME)
        if len(named if optional else units) > 1:
            other = next(units[unit] for unit in (*named[1:], "") if unit in units)
            shown = "a time" if named[0] == _TIME else repr(cell_text(example)[:40])
            pair = f"{shown} and {cell_text(other)[:40]!r}"
            raise self._fault(index, example, f"{pair} are not in the same unit. Write them alike.")
        if named[0] == _TIME:
            return (f"In {self._names[index]!r}, times count in seconds.",)
        return (f"In {self._names[index]!r}, the unit {named[0]} was left off the numbers.",)

    def _advice(self, cell: Cell, mark: str) -> str:
        found = numeral(cell) if isinstance(cell, str) else None
        if found and mark not in found.readings:
            if self._given:
                return " Check --decimal."
            return f" Others in the column have a decimal {MARK_NAMES[mark]}. Write them alike."
        return "" if found or not isinstance(cell, str) else " Correct it, or choose other --objectives."

    def _fault(self, index: int, cell: Cell, problem: str) -> InputError:
        place = self._cells.place(self._cells.columns[index].index(cell))
        return InputError(f"{place}, column {self._names[index]!r}: {problem}")


def _value(cell: Cell, mark: str) -> tuple[Exact | None, str, bool]:
    """The number, its unit and whether it has a ±. Words are missing, but a garbled number is an error."""
    if not isinstance(cell, str):
        unit = _TIME if isinstance(cell, Seconds) else ""
        return None if cell is None or is_missing(cell) else exact_number(cell), unit, False
    found = numeral(cell)
    if found and mark in found.readings:
        return exact_number(found.readings[mark]), found.unit, found.has_spread
    if is_missing(cell) or not any(map(str.isdigit, cell)):
        return None, "", False
    if re.fullmatch(r"\d+(:\d\d){1,2}", cell.strip()):
        raise InputError(
            f"{cell.strip()[:40]!r} is a time written as text, not a number such as its minutes."
        )
    raise InputError(f"{cell.strip()[:40]!r} is not a number.")
