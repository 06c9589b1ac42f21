"""A column of Arrow's as cells. A long one of a usual type stays in arrays."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import time
from typing import Any

import numpy as np

from oneexact_core.formats.numerals import Cell
from oneexact_core.formats.values import sheet_cell, to_cell
from oneexact_core.formats.vectors import Coded, Stored, is_long, joined
from oneexact_core.space import arrow
from oneexact_core.space.decimals import FAITHFUL_DIGITS
from oneexact_core.space.strings import Strings

# Texts that are stored once are written out for each row only up to this size, in bytes.
_SHORT_TEXT = 200
_KINDS = {"double": "float64", "float": "float32"}
_KINDS |= {f"{sign}int{bits}": f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}


def column_from(chunks: Sequence[Any]) -> Sequence[Cell]:
    if is_long(sum(map(len, chunks))):
        return joined(list(map(_in_arrays, chunks)))
    return [cell for chunk in chunks for cell in _listed(chunk)]


def has_short_texts(encoded: Any) -> bool:
    """Whether a column can be written out without its dictionary of texts, if it has one."""
    if not str(encoded.type).startswith(("dictionary<values=string", "dictionary<values=large_string")):
        return True
    return bool(Strings([arrow.cast(encoded.dictionary, "string")]).sizes().max(initial=0) <= _SHORT_TEXT)


def _listed(values: Any) -> list[Cell]:
    from pyarrow import types

    if types.is_dictionary(values.type):
        encoded = values.indices.dictionary_encode()
        words = _listed(values.dictionary.take(encoded.dictionary))
        return [None if index is None else words[index] for index in encoded.indices.to_pylist()]
    if types.is_floating(values.type) and not types.is_float64(values.type):
        return list(map(to_cell, values.to_numpy(zero_copy_only=False)))
    cells: list[Any] = values.to_pylist()
    if types.is_integer(values.type) or types.is_floating(values.type):
        return cells
    return [sheet_cell(cell) if isinstance(cell, time) else to_cell(cell) for cell in cells]


def _in_arrays(values: Any) -> Sequence[Cell]:
    kind = str(values.type)
    if kind in _KINDS:
        return _numbers(values, _KINDS[kind])
    if kind == "bool":
        codes = np.where(_nulls(values), 2, arrow.to_numpy(values, bool))
        return Coded(["False", "True", None], codes)
    with suppress(ValueError):
        if kind.startswith("dictionary<values=string") and len(values.dictionary):
            if has_short_texts(values):
                return _texts(arrow.compute("take", values.dictionary, values.indices))
        elif kind in ("string", "large_string", "string_view", "date32[day]"):
            return _texts(arrow.cast(values, "string"))
        elif kind.startswith("timestamp") and values.type.tz in (None, "UTC"):
            texts = arrow.cast(arrow.cast(values, "timestamp[us]"), "string")
            zone = arrow.replaced_pattern(texts, "(.)$", r"\1+00:00") if values.type.tz else texts
            return _texts(arrow.replaced_pattern(zone, r"\.000000", ""))
    return _listed(values)


def _numbers(values: Any, kind: str) -> Sequence[Cell]:
    numbers = arrow.to_numpy(values, kind)
    if not values.null_count:
        return Stored(numbers)
    gaps = _nulls(values)
    if (
        numbers.dtype.kind != "f"
        and np.abs(numbers[~gaps].astype(float)).max(initial=0) >= 10**FAITHFUL_DIGITS
    ):
        return _listed(values)
    return Stored(np.where(gaps, np.nan, numbers))


def _texts(values: Any) -> Strings:
    if values.null_count:
        values = arrow.compute("coalesce", values, arrow.from_texts([""])[0])
    return Strings([values])


def _nulls(values: Any) -> Any:
    return arrow.to_numpy(arrow.compute("is_null", values), bool)
