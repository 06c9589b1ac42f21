"""Tables of polars, Arrow and whatever else narwhals knows, and pandas' index. None is imported here."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from oneexact_core.formats.numerals import cell_text
from oneexact_core.support.errors import InputError

_READ_DIRECTLY = {"builtins", "numpy", "pandas"}


def as_narwhals(data: Any, row_limit: int | None = None) -> Any:
    """An eager narwhals DataFrame, or None if the data is no such table. A lazy one is computed."""
    kind = type(data)
    if any(base.__module__.partition(".")[0] in _READ_DIRECTLY for base in kind.__mro__[:-1]) or not (
        hasattr(kind, "columns") or hasattr(kind, "__arrow_c_stream__")
    ):
        return None
    import narwhals as nw

    try:
        frame = nw.from_native(data, pass_through=True, allow_series=True)
    except nw.exceptions.DuplicateError as error:
        raise InputError(f"Give each column its own name. {' '.join(str(error).split())}.") from error
    if isinstance(frame, nw.Series):
        frame = frame.to_frame()
    elif not isinstance(frame, nw.DataFrame | nw.LazyFrame):
        # Arrow's RecordBatch is taken this way. A mere stream is not, as a glance would use it up.
        if not hasattr(kind, "__arrow_c_stream__") or not hasattr(kind, "columns"):
            return None
        frame = nw.from_arrow(data, backend="pyarrow")
    frame = frame if row_limit is None else frame.head(row_limit)
    return frame.collect() if isinstance(frame, nw.LazyFrame) else frame


def values_of(series: Any) -> Any:
    """Floats as an array, since a list would widen float32. Whole numbers with gaps as a list."""
    is_whole = series.dtype.is_integer() and "128" not in str(series.dtype) and not series.null_count()
    return series.to_numpy() if is_whole or series.dtype.is_float() else series.to_list()


def index_columns(frame: Any) -> list[str]:
    """Those of an Arrow table that were a pandas index."""
    metadata = getattr(getattr(frame.to_native(), "schema", None), "pandas_metadata", None) or {}
    return [name for name in metadata.get("index_columns", ()) if name in frame.columns]


class IndexLabels(Sequence[str]):
    """Each label is made only when it is asked for, as there may be millions."""

    def __init__(self, index: Any) -> None:
        self._index = index

    def __len__(self) -> int:
        return len(self._index)

    def __iter__(self) -> Iterator[str]:
        return map(_label, self._index)

    def __getitem__(self, row: Any) -> Any:
        return IndexLabels(self._index[row]) if isinstance(row, slice) else _label(self._index[row])


def _label(entry: object) -> str:
    if isinstance(entry, tuple):
        return ", ".join(map(_label, entry))
    text = cell_text(str(entry))
    if not isinstance(entry, str) and text in ("nan", "None", "NaT", "<NA>"):
        return ""
    return text.removesuffix(" 00:00:00") if isinstance(entry, datetime) else text


def index_labels(index: Any, has_text: bool = False) -> IndexLabels | None:
    """A pandas index, unless it only counts the rows. What sorting leaves of that gives way to any text."""
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu":
        counts = index.is_monotonic_increasing and index.is_unique and list(index[-1:]) == [len(index) - 1]
        if has_text or (counts and index[0] == 0):
            return None
    return IndexLabels(index)
