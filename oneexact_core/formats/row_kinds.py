"""What a row of a text or worksheet may be besides data: blank, a title, a comment or a rule."""

import re
from collections.abc import Sequence

from oneexact_core.formats.numerals import Cell, cell_text, is_blank, is_word

_SETTING = re.compile(r":(\s|$)|(^|\s)[:=]|=[^()]*$")
_RULE = re.compile(r"\s*(:?-{3,}:?|:-+:?|-+:|={3,})\s*")


def has_content(row: Sequence[Cell]) -> bool:
    return not all(map(is_blank, row))


def is_separators(blank_row: Sequence[Cell]) -> bool:
    """This is how pandas and spreadsheets write a row without values, so it has a position."""
    return len(blank_row) > 1


def fill_of(row: Sequence[Cell]) -> int:
    return len(row) - sum(map(is_blank, row))


def is_title(row: Sequence[Cell]) -> bool:
    return fill_of(row) == 1 and is_word(row[0])


def is_comment(row: Sequence[Cell]) -> bool:
    first = row[0]
    if not isinstance(first, str) or not first.startswith("#"):
        return False
    if first == "#" and is_setting(row[1:2]):
        return True
    return (first.startswith("# ") and not first.startswith("# of ")) or (len(row) == 1 and is_word(first))


def is_setting(comment: Sequence[Cell]) -> bool:
    """Whether this reads as "seed : 7" does, and so names no columns."""
    return any(_SETTING.search(cell_text(cell)) for cell in comment)


def is_rule(row: Sequence[Cell]) -> bool:
    """Whether this is the line that Markdown and reports draw under a header."""
    return all(is_blank(cell) or _RULE.fullmatch(str(cell)) for cell in row)
