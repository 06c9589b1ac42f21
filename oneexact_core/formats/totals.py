"""The sums and averages that people put under a table. As data, they would distort the result."""

import re
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace

import numpy as np

from oneexact_core.formats.cells import Cells, listing
from oneexact_core.formats.columns import NumberReader, is_numeric
from oneexact_core.formats.numerals import cell_text, is_blank, is_number, is_word
from oneexact_core.space.decimals import floats_of
from oneexact_core.support.errors import InputError

_LABEL = re.compile(
    r"((grand )?total[se]?|sum|summe|gesamt|somme|suma|totaal|итого|合计|合計|average|avg|mean|mittelwert):?",
    re.IGNORECASE,
)
_MOST_ROWS = 3


def without_totals(cells: Cells, decimal: str | None, name_columns: int) -> Cells:
    """Drop the last rows of a file if they are labelled as totals, and their figures bear that out.

    `name_columns` is how many names a row of data has, as an edge has two.
    """
    if cells.lines is None:
        return cells
    end = cells.row_count
    while end > max(1, cells.row_count - _MOST_ROWS) and _is_labelled(cells, end - 1, name_columns):
        end -= 1
    if end == cells.row_count:
        return cells
    where = f"{cells.line_word} {listing(cells.lines[end:])}"
    if not _sums_up(cells, end, decimal):
        remark = f"Kept as data, though labelled like a total that does not add up: {where}."
        return replace(cells, remarks=(*cells.remarks, remark))
    return replace(
        cells,
        columns=[column[:end] for column in cells.columns],
        lines=cells.lines[:end],
        remarks=(*cells.remarks, f"A total or average, and skipped: {where}."),
    )


def _is_labelled(cells: Cells, row: int, name_columns: int) -> bool:
    """With a second name beside it, as in an edge to the node "sum", the word is no label."""
    if name_columns > 1 and not any(is_blank(column[row]) for column in cells.columns):
        return False  # The second name is there, and is a number.
    words = [column[row] for column in cells.columns if is_word(column[row])]
    return len(words) == 1 and bool(_LABEL.fullmatch(cell_text(words[0])))


def _sums_up(cells: Cells, end: int, decimal: str | None) -> bool:
    """Whether at least half of the row's figures are within 1 % of their column's sum or mean."""
    reader = NumberReader(cells, cells.header, decimal)
    agrees = []
    for index, column in enumerate(cells.columns):
        if is_number(column[end]) and is_numeric(column):
            with suppress(InputError), np.errstate(all="ignore"):
                read = reader.read(index)
                floats = floats_of(read.values)
                claimed, total = floats[end], floats[:end].sum()
                count = end - bisect_left(read.gaps, end)
                expected = total, total / max(1, count)
                agrees.append(any(abs(claimed - value) <= abs(value) / 100 for value in expected))
    return 2 * sum(agrees) >= len(agrees)
