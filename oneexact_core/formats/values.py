"""Python's and worksheets' values as cells. Times, such as 3:30, count in seconds."""

import numbers
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

from oneexact_core.formats.numerals import Cell, Seconds

# A time of 24 hours or more under the format h:mm is a date just after Excel's day 0.
_DAY_ZERO = datetime(1899, 12, 31)
_LONGEST = timedelta(days=59)
CELL_TYPES = {str, int, float, Fraction, Decimal, type(None)}


def to_cell(value: Any) -> Cell:
    """Numbers stay numbers, a duration becomes its seconds, and all else becomes text."""
    if type(value) in CELL_TYPES:
        cell: Cell = value
        return cell
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        return str(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real):
        # Through its text, so that the float32 0.1 is 0.1 and not 0.10000000149.
        return Decimal(str(value))
    text = str(value)
    return None if text in ("<NA>", "NaT") and not isinstance(value, str) else text


def sheet_cell(value: Any) -> Cell:
    if type(value) is date:
        value = datetime.combine(value, time())
    elif isinstance(value, time):
        value = datetime.combine(_DAY_ZERO, value, None)
    if isinstance(value, datetime) and not value.tzinfo and timedelta() <= value - _DAY_ZERO <= _LONGEST:
        value -= _DAY_ZERO
    if not isinstance(value, timedelta):
        return to_cell(value)
    # A day's fraction in floating point is good for milliseconds.
    return Seconds(Decimal(round(value / timedelta(milliseconds=1))) / 1000)
