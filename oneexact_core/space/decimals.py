"""A long column of exact decimal numbers, without an object for each."""

import math
from collections.abc import Iterator, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.space import arrow
from oneexact_core.space.dominance import Rows
from oneexact_core.space.exact import Exact, exact_text
from oneexact_core.space.strings import Strings

Whole = NDArray[np.int64]

# A decimal of at most so many digits is what its nearest float prints as.
FAITHFUL_DIGITS = 15
_PRINTED_DIGITS = 17
# Floats hold the powers of ten up to this one exactly.
_EXACT_POWER = 22
_EXACT_WHOLE = 2**53
_SAMPLE = 1_000
_SIEVE = 2**16
_PLAINEST = r"^(0|-?([1-9][0-9]*|(0|[1-9][0-9]*)\.[0-9]*[1-9]))$"


class Decimals(Sequence[Exact]):
    """`floats` has each number's nearest float, which is finite, and is 0 only for 0.

    A number is its text in `written`. Without that, it is the decimal that its float prints as.
    """

    def __init__(self, floats: NDArray[np.float64], written: Strings | None = None) -> None:
        self.floats, self.written = floats, written
        self._listed: list[Exact] | None = None

    def __len__(self) -> int:
        return len(self.floats)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return Decimals(self.floats[row], self.written and self.written[row])
        if self._listed:
            return self._listed[row]
        if self.written:
            return _exact(self.written[row])
        value = self.floats.item(row)
        return int(value) if value.is_integer() and abs(value) < _EXACT_WHOLE else _exact(repr(value))

    def __iter__(self) -> Iterator[Exact]:
        """Whoever goes through all the numbers tends to come back, so they are kept."""
        if self._listed is None and self.written:
            self._listed = list(map(_exact, self.written))
        elif self._listed is None:
            distinct, codes = np.unique(self.floats, return_inverse=True)
            numbers = [_exact(repr(value)) for value in distinct.tolist()]
            self._listed = list(map(numbers.__getitem__, codes.tolist()))
        return iter(self._listed)

    def take(self, rows: Rows) -> "Decimals":
        return Decimals(self.floats[rows], self.written and self.written.take(rows))

    def decimals(self) -> Iterator[Decimal]:
        return map(Decimal, self.written or map(repr, self.floats.tolist()))

    def compared(self, value: Fraction) -> NDArray[np.int8]:
        """The sign of each number less the value."""
        nearest = nearest_float(value)
        signs = (self.floats > nearest).astype(np.int8) - (self.floats < nearest)
        if len(close := np.flatnonzero(signs == 0)):
            texts, codes = self.written.take(close).coded() if self.written else ([repr(nearest)], 0)
            signs[close] = np.array([(x > value) - (x < value) for x in map(_exact, texts)])[codes]
        return signs

    def doubtful_ties(self) -> Rows:
        """All rows whose float also stands for another text, which may be another number."""
        none = np.zeros(0, np.intp)
        if not self.written:
            return none
        ordered = np.sort(self.floats)
        repeated = ordered[1:][ordered[1:] == ordered[:-1]]
        if not len(repeated):
            return none
        del ordered
        # A table of the floats' middle bits sifts out most rows that are alone.
        sieve = np.zeros(_SIEVE, bool)
        sieve[_hashed(repeated)] = True
        rows = np.flatnonzero(sieve[_hashed(self.floats)])
        rows = rows[np.argsort(self.floats[rows])]
        floats = self.floats[rows]
        is_tie = floats[1:] == floats[:-1]
        texts = self.written.take(rows)
        differs = texts[1:].differs_from(texts[:-1]) & is_tie
        groups = np.concatenate([[0], np.cumsum(~is_tie)])
        is_mixed = np.zeros(groups[-1] + 1, bool)
        is_mixed[groups[1:][differs]] = True
        return np.sort(rows[is_mixed[groups]])

    def scaled(self) -> tuple[Whole, Fraction] | None:
        """Whole numbers and the largest unit, as from `scale_to_integers`. None if 62 bits are too few."""
        if (found := self._short_digits()) is not None:
            whole, places = found
        elif self._spans_many_digits() or (parts := self.digits()) is None:
            return None
        else:
            places = int(parts[1].max())
            shifts = np.where(parts[0] == 0, 0, places - parts[1])
            if shifts.max() > 18 or (np.abs(parts[0]) * 10.0**shifts).max() >= 2.0**62:
                return None
            whole = parts[0] * 10**shifts
        common = int(np.gcd.reduce(whole[:_SAMPLE]))
        if common != 1 and (common := int(np.gcd.reduce(whole))) > 1:
            whole = whole // common
        return whole, common / Fraction(10) ** places if common else Fraction(1)

    def digits(self) -> tuple[Whole, Whole] | None:
        """Each number is digits / 10**places, where places may be negative. None if the digits overflow."""
        if (found := self._short_digits()) is not None:
            return found[0], np.full(len(self), found[1])
        texts = self.written or Strings.printed(self.floats)
        try:
            parts = np.concatenate([_digits(chunk) for chunk in texts.chunks], axis=1)
        except (ValueError, OverflowError):
            return None
        return parts[0], parts[1]

    def resolution(self) -> Fraction:
        """A unit of which every number is a multiple: the largest one, unless the numbers are long."""
        if found := self.scaled():
            return found[1]
        longest = int(self.written.sizes().max()) if self.written else _PRINTED_DIGITS
        least = np.abs(self.floats).min(where=self.floats != 0, initial=math.inf)
        return Fraction(10) ** (math.floor(math.log10(least)) - longest) if least < math.inf else Fraction(1)

    def texts(self) -> list[str]:
        """As `exact_text` writes them."""
        written = self.written or Strings.printed(self.floats)
        texts = list(written)
        for row in np.flatnonzero(~written.matching(_PLAINEST)).tolist():
            texts[row] = exact_text(_exact(texts[row]))
        return texts

    def _short_digits(self) -> tuple[Whole, int] | None:
        """The numbers times the least power of ten that makes them whole, if floats can prove that."""
        if self.written:
            return None
        largest, places = max(self.floats.max(initial=0), -self.floats.min(initial=0)), 0
        for floats in (self.floats[:_SAMPLE], self.floats):
            while True:
                if places > _EXACT_POWER or largest * 10**places >= 10**FAITHFUL_DIGITS:
                    return None
                whole = np.rint(floats * float(10**places))
                if (whole / float(10**places) == floats).all():
                    break
                places += 1
        return whole.astype(np.int64), places

    def _spans_many_digits(self) -> bool:
        """Whether a few of the numbers already show that no 62 bits hold them all at one scale."""
        some = [self[row] for row in range(0, len(self), len(self) // 64 + 1)]
        unit = Fraction(math.gcd(*(x.numerator for x in some)), math.lcm(*(x.denominator for x in some)))
        return bool(unit) and Fraction(max(self.floats.max(), -self.floats.min())) / unit >= 2**62


def total(numbers: Sequence[Exact], rows: Sequence[int]) -> Fraction:
    if not isinstance(numbers, Decimals):
        return Fraction(sum(numbers[row] for row in rows))
    with localcontext(prec=MAX_PREC):
        return Fraction(sum(numbers.take(np.sort(np.asarray(rows, np.intp))).decimals()))


def exact_texts(numbers: Sequence[Exact]) -> list[str]:
    return numbers.texts() if isinstance(numbers, Decimals) else list(map(exact_text, numbers))


def floats_of(numbers: Sequence[Exact]) -> NDArray[np.float64]:
    return numbers.floats if isinstance(numbers, Decimals) else np.array(list(map(float, numbers)))


def nearest_float(value: Fraction) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _hashed(floats: NDArray[np.float64]) -> NDArray[np.uint16]:
    # Adding 0 makes 0 of -0.
    return ((floats + 0.0).view(np.int64) >> 16).astype(np.uint16)


def _exact(text: str) -> Exact:
    numerator, denominator = Decimal(text).as_integer_ratio()
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def _digits(texts: Any) -> Whole:
    data, starts = arrow.text_bytes(texts)
    exponents = np.zeros(len(texts), np.int64)
    if (data[starts[0] : starts[-1]] > ord("9")).any():
        rows = np.flatnonzero(arrow.matches(texts, "[eE]"))
        exponents[rows] = [int(text.lower().partition("e")[2]) for text in Strings([texts]).take(rows)]
        texts = arrow.replaced_pattern(texts, "[eE].*", "")
    points = arrow.to_numpy(
        arrow.compute("find_substring", texts, options="MatchSubstringOptions", pattern="."), np.int32
    )
    places = np.where(points < 0, 0, np.diff(arrow.text_bytes(texts)[1]) - points - 1)
    digits = arrow.to_numpy(arrow.cast(arrow.translated(texts, deleted=b"."), "int64"), np.int64)
    return np.stack([digits, places - exponents])
