"""The plainly written numbers of a long column, all at once. Whatever is unusual is left to `numerals`."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats.numerals import Cell
from oneexact_core.formats.vectors import Coded, Stored, coded, filled, is_long, taken
from oneexact_core.space import arrow
from oneexact_core.space.decimals import FAITHFUL_DIGITS, Decimals
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact, exact_text, to_exact
from oneexact_core.space.strings import Strings

_SAMPLE = 200
# Well inside the limits on exponents and digits.
_SMALLEST, _LARGEST, _LONGEST = 1e-290, 1e290, 80
_BARE = r"^-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?$"
_DRESS = re.compile(
    r" *[-(]?([$€£¥] ?)?-?\d(?:[\d.,]|[ '\xa0\u202f]\d)*([ \xa0]?(?:[$€£%]|[A-Za-z]{1,8}))?\)? *", re.ASCII
)
_GROUP = re.compile(r"\d([.,' \xa0\u202f])(?=\d{3})", re.ASCII)
_HAS_MARK = "[.,．，]"
_AMBIGUOUS = "^[$€£]?-?[1-9][0-9]{0,2}[%s][0-9]{3}( ?[€%%])?$"


@dataclass(frozen=True)
class PlainNumbers:
    """The rows in `odd` are still to be read. One plain number is among them, to show its unit."""

    floats: NDArray[np.float64]
    written: Strings | None
    odd: Rows

    def completed(self, values: Coded[Exact]) -> Sequence[Exact]:
        """With the values of the odd rows."""
        texts = list(map(exact_text, values.values))
        if any("/" in text for text in texts):
            numbers = list(self.completed(Coded([0], np.zeros_like(values.codes))))
            for row, value in zip(self.odd.tolist(), values, strict=True):
                numbers[row] = value
            return numbers
        floats, written = self.floats, self.written
        floats[self.odd] = np.array(list(map(float, texts)))[values.codes]
        if not written and all(Decimal(text) == Decimal(repr(float(text))) for text in texts):
            return Decimals(floats)
        written = written or Strings.printed(floats)
        return Decimals(floats, written.with_rows(self.odd, Strings.of(texts).take(values.codes)))


def plain_numbers(column: Sequence[Cell], mark: str) -> PlainNumbers | None:
    """None for a short column, or one of other objects than texts, floats and whole numbers."""
    if not is_long(len(column)):
        return None
    if isinstance(column, Decimals):
        return PlainNumbers(column.floats, column.written, np.zeros(0, np.intp))
    if isinstance(column, Strings):
        return _of_texts(column, mark)
    if isinstance(column, Stored):
        return _of_array(column.numbers)
    cells: list[Any] = list(column)
    kinds = set(map(type, cells))
    if kinds <= {str, type(None)}:
        return _of_texts(Strings.of([cell or "" for cell in cells]), mark)
    if kinds & {Decimal, int}:
        texts = [
            str(c) if type(c) in (Decimal, float) or (type(c) is int and abs(c) < 1e70) else "" for c in cells
        ]
        return _of_texts(Strings.of(texts), ".", bare=True)
    if float in kinds:
        return _of_array(
            np.array(cells if len(kinds) == 1 else [c if type(c) is float else np.nan for c in cells])
        )
    return None


def _of_array(numbers: NDArray[Any]) -> PlainNumbers | None:
    if numbers.dtype.kind in "iu":
        is_short = max(int(numbers.max()), -int(numbers.min())) < 10**FAITHFUL_DIGITS
        floats = numbers.astype(np.float64)
        return _checked(floats, None if is_short else Strings.printed(numbers), np.zeros(len(floats), bool))
    if numbers.dtype.itemsize not in (4, 8):
        return None
    floats = numbers.copy() if numbers.dtype.itemsize == 8 else Strings.printed(numbers).each(_floats, float)
    return _checked(floats, None, np.zeros(len(floats), bool))


def _of_texts(column: Strings, mark: str, *, bare: bool = False) -> PlainNumbers:
    dress = ("", "", "") if bare else _usual_dress(column, mark)
    written = column.changed(partial(_undressed, mark, *dress)) if any(dress) or mark != "." else column
    floats, sizes = written.each(_floats, float), written.sizes()
    # A longer 0 may be 1e-999.
    odd = (sizes > _LONGEST) | ((floats == 0) & (sizes > 4))
    return _checked(floats, written if sizes.max() > FAITHFUL_DIGITS else None, odd)


def _checked(floats: NDArray[np.float64], written: Strings | None, odd: NDArray[np.bool_]) -> PlainNumbers:
    sizes = np.abs(floats)
    is_usual = (sizes > _SMALLEST) & (sizes < _LARGEST) & ~odd
    odd |= ~is_usual & (floats != 0)
    odd[is_usual.argmax()] = True
    return PlainNumbers(floats, written, np.flatnonzero(odd))


def _floats(texts: Any) -> NDArray[np.float64]:
    """NaN for a text that is no number."""
    with suppress(ValueError):
        return _cast(texts)
    floats, initials = np.full(len(texts), np.nan), arrow.initials(texts)
    is_digit = (initials >= ord("0")) & (initials <= ord("9"))
    is_negative = (initials == ord("-")) & (Strings([texts]).sizes() > 1)
    try:
        # The usual gaps, such as NA, show in their first letter, and a pattern takes longer than the rest.
        rows = np.flatnonzero(is_digit | is_negative | (initials == ord(".")))
        floats[rows] = _cast(arrow.compute("take", texts, arrow.from_numpy(rows)))
    except ValueError:
        rows = np.flatnonzero(arrow.matches(texts, _BARE))
        floats[rows] = _cast(arrow.compute("take", texts, arrow.from_numpy(rows)))
    return floats


def _cast(texts: Any) -> NDArray[np.float64]:
    # Arrow goes on after a failure, slowly, so a column of words is told by its beginning.
    arrow.cast(texts[:_SAMPLE], "double")
    return arrow.to_numpy(arrow.cast(texts, "double"), np.float64)


def _usual_dress(column: Strings, mark: str) -> tuple[str, str, str]:
    """What most of the first numbers have before them and after them, and between their thousands."""
    found = [match for cell in islice(filled(column), _SAMPLE) if (match := _DRESS.fullmatch(str(cell)))]
    [((before, after), _)] = Counter(match.groups("") for match in found).most_common(1) or [(("", ""), 0)]
    groups = [gap for match in found for gap in _GROUP.findall(match[0]) if gap != mark]
    is_padded = any(match[0] != match[0].strip(" ()") for match in found)
    return before, after, groups[0] if groups else " " * is_padded


def _undressed(mark: str, before: str, after: str, group: str, texts: Any) -> Any:
    """With a decimal point. A text that is not dressed as usual becomes one that is no number."""
    if not (before or after or group):
        return arrow.translated(texts, b".,", b"?.")
    group = group or ",."[mark == ","]
    digits = rf"([0-9]+|[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+)([{mark}][0-9]+)?"
    front, back = before.replace("$", "[$]"), digits + after.replace("$", "[$]")
    # Accountants write a loss in brackets.
    rows = np.flatnonzero(~arrow.matches(texts, rf"^ *((-{front}|{front}-?){back}|\({front}{back}\)) *$"))
    texts = arrow.translated(texts, f"({mark}".encode(), b"-.", f"{before}{after}{group} )".encode())
    return Strings([texts]).with_rows(rows, Strings.of([""] * len(rows))).chunks[0]


def saved_numbers(texts: Sequence[Any], what: str) -> Sequence[Exact]:
    """Numbers as `exact_texts` wrote them."""
    if not is_long(len(texts)) or set(map(type, texts)) != {str}:
        return [to_exact(text, what) for text in texts]
    plain = _of_texts(Strings.of(texts), ".", bare=True)
    odd = coded(taken(texts, plain.odd))
    return plain.completed(Coded([to_exact(text, what) for text in odd.values], odd.codes))


def may_tell_the_mark(column: Sequence[Cell]) -> Sequence[Cell]:
    """The cells in order, but for some that cannot show the decimal mark or add to the doubt about it."""
    if isinstance(column, Stored | Decimals):
        return ()
    if not isinstance(column, Strings):
        return column if any(issubclass(kind, str) for kind in set(map(type, column))) else ()
    if not any(map(_may_have_mark, map(arrow.all_bytes, column.chunks))):
        return ()
    rows = np.flatnonzero(column.matching(_HAS_MARK))
    marked, wanted = column.take(rows), np.ones(len(rows), bool)
    for mark in ".,":
        wanted[np.flatnonzero(marked.matching(_AMBIGUOUS % mark))[1:]] = False
    return marked.take(np.flatnonzero(wanted)).coded()[0]


def _may_have_mark(text: bytes) -> bool:
    return b"." in text or b"," in text or not text.isascii()
