"""Exact numbers: reading, roots, scaling and printing."""

import math
import numbers
import re
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction

from oneexact_core.support import limits
from oneexact_core.support.errors import InputError

# Data columns keep whole numbers as int, which is far quicker. Points and budgets are Fractions.
Exact = int | Fraction
# What `to_fraction` reads.
Number = int | float | str | Decimal | Fraction

_NUMBER = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)
_PLAIN = re.compile(r"(-?\d+)\.?(\d*)", re.ASCII)
_LARGEST = 10**limits.NUMBER_EXPONENT
_LARGEST_DENOMINATOR = 100**limits.NUMBER_DIGITS
_ROOT_DIGITS = 6
# A text of fewer digits is within every limit.
_SHORT = 40


def to_fraction(value: object, what: str = "The value") -> Fraction:
    """Read a number exactly. A float means the decimal that it prints as: 0.1 is 1/10."""
    if type(value) is str and len(value) < _SHORT and (plain := _PLAIN.fullmatch(value)):
        return Fraction(int(plain[1] + plain[2]), 10 ** len(plain[2]))
    if isinstance(value, numbers.Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _parse(str(value).strip(), what)
    size = abs(number.numerator)
    if size > _LARGEST * number.denominator or 0 < size * _LARGEST < number.denominator:
        raise _out_of_range(what)
    return number


def to_exact(value: object, what: str) -> Exact:
    """Like `to_fraction`, but a whole number stays an int."""
    if type(value) is str and len(value) < _SHORT and value.isascii() and value.isdigit():
        return int(value)
    number = to_fraction(value, what)
    return number.numerator if number.denominator == 1 else number


def _parse(text: str, what: str) -> Fraction:
    if max(map(len, text.split("/"))) > limits.NUMBER_DIGITS:
        raise InputError(f"{what} has more than {limits.NUMBER_DIGITS} digits. Round it.")
    match = _NUMBER.fullmatch(text)
    if not match:
        raise InputError(f"{what} is not a finite number: {text[:40]!r}.")
    if abs(int(match[1] or 0)) > limits.NUMBER_EXPONENT + limits.NUMBER_DIGITS:
        raise _out_of_range(what)
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{what} divides by zero: {text[:40]!r}.") from None


def _out_of_range(what: str) -> InputError:
    limit = limits.NUMBER_EXPONENT
    return InputError(f"{what} has an exponent outside 1e-{limit} to 1e{limit}. Change its unit.")


def to_eps(value: object) -> Fraction:
    try:
        eps = to_fraction(value, "ε")
    except InputError as error:
        raise InputError(f"{error} For 5 %, give 0.05.") from None
    if not 0 < eps <= limits.EPS:
        raise InputError(f"ε must be above 0 and at most {limits.EPS}, not {short(eps)}. For 5 %, give 0.05.")
    return eps


def to_reached_eps(value: object) -> Fraction:
    """An ε that a set is said to reach, which may be 0 or very large."""
    if (eps := to_fraction(value, "ε")) < 0:
        raise InputError(f"ε must not be negative, and is {short(eps)}. For 5 %, give 0.05.")
    return eps


def magnitude(value: Exact) -> Exact:
    """`abs`, whose result type checkers lose for a union."""
    return -value if value < 0 else value


def _integer_root(value: int, degree: int) -> int:
    guess: int = 1 << -(-value.bit_length() // degree)
    while (better := ((degree - 1) * guess + value // guess ** (degree - 1)) // degree) < guess:
        guess = better
    return guess


def _bracket_root(value: Fraction, degree: int) -> tuple[Fraction, Fraction]:
    scale = 10 ** (_ROOT_DIGITS + len(str(math.floor(1 / (value - 1)))))
    below = _integer_root(math.floor(value * scale**degree), degree)
    return Fraction(below, scale), Fraction(below + 1, scale)


def root_below(value: Fraction, degree: int) -> Fraction:
    """The root of a value above 1 if it is rational, otherwise a short fraction just below it."""
    root = Fraction(_integer_root(value.numerator, degree), _integer_root(value.denominator, degree))
    return root if root**degree == value else _bracket_root(value, degree)[0]


def root_above(value: Fraction, degree: int) -> Fraction:
    """A short fraction clearly above the root of a value above 1, even if that root is rational."""
    below, above = _bracket_root(value, degree)
    return 2 * above - below


def log(value: Fraction) -> float:
    """The natural logarithm, also of values that no float holds or that lie very near 1."""
    if Fraction(1, 2) < value < 2:
        return math.log1p(value - 1)
    return math.log(value.numerator) - math.log(value.denominator)


def scale_to_integers(column: Sequence[Exact]) -> tuple[list[int], Fraction]:
    """Whole numbers and the largest unit such that column[i] == whole[i] * unit."""
    ratios = [value.as_integer_ratio() for value in column]
    denominator = 1
    for part in {part for _, part in ratios}:
        denominator = math.lcm(denominator, part)
        if denominator > _LARGEST_DENOMINATOR:
            raise InputError("A column's fractions have no common denominator of usable size. Round them.")
    whole = [numerator * (denominator // part) for numerator, part in ratios]
    common = math.gcd(*whole) or 1
    if common > 1:
        whole = [value // common for value in whole]
    return whole, Fraction(common, denominator)


def exact_text(value: Exact) -> str:
    """A finite decimal where there is one, otherwise "p/q"."""
    denominator = value.denominator
    if denominator == 1:
        return _digits(value.numerator)
    places = denominator.bit_length()
    if 10**places % denominator:
        return f"{_digits(value.numerator)}/{_digits(denominator)}"
    digits = _digits(abs(value.numerator) * 10**places // denominator).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _digits(whole: int) -> str:
    # str() refuses very long integers.
    return f"{Decimal(whole):f}"


def short(value: Exact | float, digits: int = 5) -> str:
    """A number for reading: 1.0241, not a 40-digit fraction. The whole part is not rounded."""
    if isinstance(value, float) and not math.isfinite(value):
        return "∞"
    number = Fraction(value)
    if 1 <= abs(number) < 10**12:
        digits = max(digits, len(str(abs(math.trunc(number)))))
    context = Context(prec=digits)
    rounded = context.divide(Decimal(number.numerator), Decimal(number.denominator)).normalize(context)
    return f"{rounded:f}" if -6 < rounded.adjusted() < max(12, digits) else f"{rounded:e}".replace("e+", "e")


def rounded(value: Fraction, digits: int, direction: Callable[[Fraction], int]) -> Fraction:
    """A positive value with so many significant digits, rounded by math.floor or math.ceil."""
    scale = Fraction(10) ** (digits - 1 - math.floor(log(value) / math.log(10)))
    return direction(value * scale) / scale


def short_above(eps: Fraction) -> str:
    """An ε for reading. A long one is rounded up, so that what is said of it stays true."""
    return short(eps if not eps or rounded(eps, 12, math.ceil) == eps else rounded(eps, 5, math.ceil), 12)


def show_point(values: Sequence[Exact], digits: int = 5) -> str:
    return f"({', '.join(short(value, digits) for value in values)})"


def told_apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Both numbers for reading, with as many digits as it takes to show that they differ."""
    digits = 5
    while first != second and short(first, digits) == short(second, digits):
        digits += 1 + digits // 10
    return short(first, digits), short(second, digits)
