"""Which of a table's first rows is its header, and where the data begins."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from oneexact_core.formats.names import spelling
from oneexact_core.formats.numerals import Cell, cell_text, is_blank, is_number, is_word
from oneexact_core.formats.row_kinds import fill_of, has_content, is_comment, is_setting, is_title
from oneexact_core.formats.source import ReadOptions

_UNIT = re.compile(
    r"\(\D*\)|\[\D*\]|[-%$€£¥]|eur|usd|gbp|chf|[kcmµn]?[mgs]|[km]?wh?|[kmgt]b|min|sec|h|t|l|mi|pcs|km/h|°c|",
    re.IGNORECASE,
)


def locate_header(
    head: list[Sequence[Cell]], lines: list[int], options: ReadOptions, name_columns: int
) -> tuple[int | None, int]:
    """The positions in the head of the header and of the first data row."""
    if options.header_row is None:
        header_at = _named_header(head, options)
        if header_at is None:
            header_at = _likely_header(head, lines, name_columns)
    else:
        header_at = 0 if options.header_row else None
    if header_at is None:
        wide = max(map(fill_of, head)) > 1
        data = (i for i, row in enumerate(head) if not is_comment(row) and not (wide and is_title(row)))
        return None, next(data, 0)
    below = head[header_at + 1 : header_at + 3]
    has_units = len(below) > 1 and _is_units(*below)
    return header_at, header_at + 1 + has_units


def _named_header(head: list[Sequence[Cell]], options: ReadOptions) -> int | None:
    """The fullest row that holds every objective that the user named."""
    wanted = {spelling(objective.name) for objective in options.objectives or ()}
    if all(map(is_number, wanted)):
        head = head[:1]
    elif all(re.fullmatch(r"c\d+", name) for name in wanted):
        return None  # These are also the names of unnamed columns, and may be those of nodes.
    width = usual(map(fill_of, head))
    found = [
        i
        for i, row in enumerate(head)
        if wanted and wanted <= set(map(spelling, names_in(row))) and (i == 0 or not any(map(is_number, row)))
        if 2 * fill_of(row) >= width and not is_comment(row)
    ]
    return max(found, key=lambda i: fill_of(head[i]), default=None)


def _likely_header(head: list[Sequence[Cell]], lines: list[int], name_columns: int) -> int | None:
    """The row above the data with the most names, among those that have words where the data has numbers."""
    plain = [row for row in head if not is_comment(row)] or head
    numeric = _numeric_columns(plain)
    numeric = [column for column in numeric if column >= name_columns] or numeric
    fill, width = usual(map(fill_of, plain)), usual(map(len, plain))
    if not numeric:
        return next((i for i, row in enumerate(head) if row in plain and (fill < 2 or not is_title(row))), 0)
    if _counts_columns(head):
        return 0
    ranks: dict[int, tuple[bool, int, int]] = {}
    block = 0
    for i, row in enumerate(head):
        block += i > 0 and lines[i] > lines[i - 1] + 1
        cells = [row[column] for column in numeric if column < len(row)]
        words, numbers = sum(map(is_word, cells)), sum(map(is_number, cells))
        if is_comment(row) and (len(row) != width or any(map(is_number, row)) or is_setting(row)):
            continue
        if not ranks and is_blank(row[0]) and _counts_columns(head[i:]):
            return i
        if numbers and not words and fill_of(row) >= fill:
            break
        is_label = cell_text(row[0]).endswith(":") or (fill > 1 and is_title(row))
        if words > numbers and not is_label:
            names = {cell_text(cell) for cell in row[:width] if is_word(cell)}
            ranks[i] = (len(row) >= width or not is_comment(row), len(names) - is_comment(row), block)
    return max(ranks, key=ranks.__getitem__, default=None)


def _numeric_columns(head: list[Sequence[Cell]]) -> list[int]:
    first = next((i for i, row in enumerate(head) if any(map(is_number, row))), len(head))
    balance: dict[int, int] = {}
    seen = set()
    for row in head[first:]:
        for column, cell in enumerate(row):
            if is_number(cell):
                seen.add(column)
            balance[column] = balance.get(column, 0) + is_number(cell) - is_word(cell)
    return sorted(column for column in seen if balance[column] >= 0)


def _counts_columns(head: list[Sequence[Cell]]) -> bool:
    """Whether the first row is the 0, 1, 2, … that pandas writes, or other numbers beside its index."""
    corner, *labels = list(map(cell_text, head[0]))
    while labels and not labels[-1]:
        labels.pop()
    if len(head) < 2 or not labels:
        return False
    if corner:
        is_count = [corner, *labels] == list(map(str, range(len(labels) + 1)))
        return is_count and not any(cell_text(cell).isdecimal() for row in head[1:] for cell in row)
    index = [cell_text(row[0]) for row in head[1:] if not is_comment(row)]
    if not all(index) or not all(map(is_number, labels)) or len(set(labels)) < len(labels):
        return False
    # Otherwise this may be a row of data that lacks its first value.
    return _counts_on(labels) or _counts_on(index)


def _counts_on(texts: list[str]) -> bool:
    """Whether these are whole numbers, each one more than the last."""
    texts = [text.removesuffix(".0") for text in texts]
    if not texts or not all(text.isascii() and text.isdecimal() and len(text) < 10 for text in texts):
        return False
    numbers = list(map(int, texts))
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def names_in(row: Sequence[Cell]) -> list[str]:
    # numpy.savetxt puts "# " before its header.
    return [re.sub(r"^# +(?!of )", "", cell_text(row[0])), *map(cell_text, row[1:])]


def usual(counts: Iterable[int]) -> int:
    """The most frequent count, and of those the largest."""
    frequency = Counter(counts)
    return max(frequency, key=lambda count: (frequency[count], count), default=1)


def _is_units(row: Sequence[Cell], below: Sequence[Cell]) -> bool:
    """Whether the row has nothing but units, and some of them stand over numbers."""
    over_numbers = [cell for cell, value in zip(row, below, strict=False) if is_number(value)]
    # A row of dashes may be missing values, unless it also lacks the names that the next row has.
    nameless = len(over_numbers) < fill_of(below) and not any(map(is_word, row))
    named = any(map(is_word, over_numbers)) or (nameless and has_content(over_numbers))
    return named and all(_UNIT.fullmatch(cell_text(cell)) for cell in row)
