"""Between NumPy and Arrow by way of buffers, since pyarrow's own conversions import all of pandas."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray


@cache
def _kernels() -> Any:
    # The public module re-exports these names, after it has spent 40 ms on wrappers and their docstrings.
    return import_module("pyarrow._compute")


def compute(function: str, *arrays: Any, options: str | None = None, **settings: Any) -> Any:
    """One of Arrow's compute functions. `options` names the class that takes the settings."""
    chosen = getattr(_kernels(), options)(**settings) if options else None
    return _kernels().call_function(function, arrays, chosen)


def cast(array: Any, kind: str) -> Any:
    """ValueError if a value does not fit, or a text is no number."""
    import pyarrow as pa

    return compute("cast", array, options="CastOptions", target_type=pa.type_for_alias(kind))


def replaced_pattern(texts: Any, pattern: str, new: str) -> Any:
    return compute(
        "replace_substring_regex", texts, options="ReplaceSubstringOptions", pattern=pattern, replacement=new
    )


def matches(texts: Any, pattern: str) -> NDArray[np.bool_]:
    """Where a pattern in RE2's syntax is found."""
    return to_numpy(
        compute("match_substring_regex", texts, options="MatchSubstringOptions", pattern=pattern), bool
    )


def to_numpy(array: Any, kind: DTypeLike) -> NDArray[Any]:
    """A view, except of truth values. What stands at a null is arbitrary."""
    if not len(array):
        return np.zeros(0, kind)
    data, end = array.buffers()[1], array.offset + len(array)
    if kind is bool:
        return np.unpackbits(np.frombuffer(data, np.uint8), count=end, bitorder="little")[
            array.offset :
        ].view(bool)
    return np.frombuffer(data, kind, end)[array.offset :]


def from_numpy(values: NDArray[Any]) -> Any:
    import pyarrow as pa

    data = pa.py_buffer(np.ascontiguousarray(values))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, data])


def from_texts(texts: Sequence[str]) -> Any:
    import pyarrow as pa

    joined = "".join(texts)
    sized = texts if joined.isascii() else (text.encode(errors="replace") for text in texts)
    ends = np.zeros(len(texts) + 1, np.int32)
    np.cumsum(np.fromiter(map(len, sized), np.int32, len(texts)), out=ends[1:])
    buffers = [None, pa.py_buffer(ends), pa.py_buffer(joined.encode(errors="replace"))]
    return pa.Array.from_buffers(pa.string(), len(texts), buffers)


def text_bytes(texts: Any) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """All bytes, and where each text begins in them. The last place is where the last text ends."""
    _, starts, data = texts.buffers()
    places = np.frombuffer(starts, np.int32, texts.offset + len(texts) + 1)[texts.offset :]
    return np.frombuffer(data or b"\0", np.uint8), places


def initials(texts: Any) -> NDArray[np.uint8]:
    """Each text's first byte, or 0."""
    data, starts = text_bytes(texts)
    first: NDArray[np.uint8] = data.take(starts[:-1], mode="clip") * (starts[1:] > starts[:-1])
    return first


def all_bytes(texts: Any) -> bytes:
    data, starts = text_bytes(texts)
    return data[starts[0] : starts[-1]].tobytes()


def translated(texts: Any, old: bytes = b"", new: bytes = b"", deleted: bytes = b"") -> Any:
    """As by `bytes.translate`, and many times quicker than Arrow's replacing. Mind longer characters."""
    import pyarrow as pa

    data, starts = all_bytes(texts), text_bytes(texts)[1]
    starts = starts - starts[0]
    if deleted:
        marks = data.translate(bytes(byte in deleted for byte in range(256)))
        starts -= np.flatnonzero(np.frombuffer(marks, bool)).searchsorted(starts)
    buffers = [None, pa.py_buffer(starts), pa.py_buffer(data.translate(bytes.maketrans(old, new), deleted))]
    return pa.Array.from_buffers(pa.string(), len(texts), buffers)
