"""Tables held as Python objects: rows, records, columns, NumPy arrays, and DataFrames of any library."""

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np

from oneexact_core.formats.arrow_columns import column_from
from oneexact_core.formats.cells import Cells, check_shape, listing
from oneexact_core.formats.columns import is_text
from oneexact_core.formats.frames import as_narwhals, index_columns, index_labels, values_of
from oneexact_core.formats.names import spelling
from oneexact_core.formats.numerals import Cell, cell_text, is_blank, is_word
from oneexact_core.formats.source import ReadOptions
from oneexact_core.formats.values import CELL_TYPES, to_cell
from oneexact_core.formats.vectors import Stored, as_texts, is_long
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError


def read_object(origin: str, data: Any, options: ReadOptions, row_limit: int | None = None) -> Cells:
    """Linear in the cells. Every row counts, even an empty one, so that positions index the data given."""
    if isinstance(data, Cells):
        return data
    if (foreign := as_narwhals(data, row_limit)) is not None:
        return _foreign_frame(origin, foreign)
    if hasattr(data, "iloc"):
        return _frame(origin, data.iloc[:row_limit], options)
    if hasattr(data, "__array__"):
        return _array(origin, data, options, row_limit)
    if isinstance(data, Mapping):
        return _mapping(origin, data, options)
    if not _is_row(data):
        raise InputError(
            f"{origin} is {'None' if data is None else 'of type ' + type(data).__name__}, not a table. "
            "Give a list of rows or dicts, a dict of columns, a NumPy array or a DataFrame."
        )
    if row_limit and isinstance(data, Iterator):
        return Cells(origin, [], [])  # A glance would use up its rows.
    rows = [_as_record(row) for row in islice(data, row_limit)]
    if not rows:
        header = [objective.name for objective in options.objectives or ()]
        return Cells(origin, header, [[] for _ in header])
    if isinstance(rows[0], Mapping):
        return read_records(origin, rows)
    return _rows(origin, [list(row) if _is_row(row) else [row] for row in rows], options)


def read_records(origin: str, records: Sequence[object]) -> Cells:
    """Keys in any order or spelling make the columns. {"a": {"b": 1}} gives the column a.b."""
    columns: dict[str, list[Cell]] = {}
    names: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for row, record in enumerate(records):
        if not isinstance(record, Mapping):
            raise InputError(f"{origin}, data row {row + 1} has no named fields, unlike the first row.")
        for key, value in _fields(origin, record):
            if key not in names:
                # The keys of the first record are distinct columns, however alike they are.
                name = spellings.setdefault(spelling(key), key)
                names[key] = name if row and name not in record else key
                check_shape(origin, len(records), len(columns) + 1)
                columns.setdefault(names[key], [None] * len(records))
            columns[names[key]][row] = to_cell(value)
    return Cells(origin, list(map(cell_text, columns)), list(columns.values()))


def _fields(origin: str, record: Mapping[Any, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[str, Any]]:
    if len(path) > limits.JSON_NESTING:
        raise InputError(f"{origin} is nested more than {limits.JSON_NESTING} deep. Flatten its records.")
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _fields(origin, value, (*path, str(key)))
        else:
            yield ".".join((*path, str(key))) if path else str(key), value


def _is_row(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0
    )


def _as_record(row: Any) -> Any:
    if type(row) in (list, tuple, dict):
        return row
    if dataclasses.is_dataclass(row):
        return {field.name: getattr(row, field.name) for field in dataclasses.fields(row)}
    return row._asdict() if hasattr(row, "_asdict") else row


def _column(values: Any) -> Sequence[Cell]:
    dtype = getattr(values, "dtype", None)
    kind = getattr(dtype, "kind", None)
    is_array = isinstance(dtype, np.dtype) and values.ndim == 1 and not np.ma.isMaskedArray(values)
    if is_array and kind in ("i", "u", "f") and is_long(len(values)):
        return Stored(np.array(values))
    if getattr(dtype, "storage", None) == "pyarrow" and kind in ("O", "U") and is_long(len(values)):
        return column_from(values.array.__arrow_array__().chunks)
    if kind == "f" and getattr(values.dtype, "itemsize", 8) != 8 and hasattr(values, "to_numpy"):
        values = values.to_numpy()  # Iterating over a Series would widen float32.
    elif kind in ("i", "u") or (kind == "f" and getattr(values.dtype, "itemsize", 8) == 8):
        values = values.tolist()
    cells = list(values)
    return cells if set(map(type, cells)) <= CELL_TYPES else list(map(to_cell, cells))


def _rows(origin: str, rows: list[list[Any]], options: ReadOptions) -> Cells:
    width = len(rows[0])
    check_shape(origin, len(rows), width)
    for number, row in enumerate(rows, 1):
        if len(row) != width:
            raise InputError(f"{origin}, row {number} has {len(row)} values, but row 1 has {width}.")
    header_row = options.header_row
    if header_row is None:
        first = _column(rows[0])
        header_row = int(any(map(is_word, first)) and all(is_word(cell) or cell == "" for cell in first))
    if not 0 <= header_row <= len(rows):
        raise InputError(f"{origin} has no header in row {header_row}. Check --header-row.")
    header = list(map(cell_text, _column(rows[header_row - 1]))) if header_row else [""] * width
    body = rows[header_row:]
    return Cells(origin, header, [_column([row[i] for row in body]) for i in range(width)])


def _mapping(origin: str, data: Mapping[Any, Any], options: ReadOptions) -> Cells:
    values = list(data.values())
    if values and all(isinstance(value, Mapping) for value in values):
        # DataFrame.to_dict() keys each column by row number; anything else is one record for each name.
        if all(str(key).isdecimal() for value in values for key in value):
            rows = list(dict.fromkeys(key for value in values for key in value))
            check_shape(origin, len(rows), len(values))
            return _mapping(origin, {name: list(map(data[name].get, rows)) for name in data}, options)
        cells = read_records(origin, values)
        return Cells(origin, [*cells.header, "name"], [*cells.columns, list(map(str, data))])
    if not any(map(_is_row, values)):
        return read_records(origin, [data])
    columns = [_column(value) if _is_row(value) else [to_cell(value)] for value in values]
    if len(set(map(len, columns))) > 1:
        lengths = [f"{name} has {len(column)}" for name, column in zip(data, columns, strict=True)]
        raise InputError(f"{origin}: the columns differ in length ({listing(lengths)}).")
    return Cells(origin, [cell_text(str(name)) for name in data], columns)


def _array(origin: str, data: Any, options: ReadOptions, row_limit: int | None) -> Cells:
    array = np.asarray(data)
    if array.ndim not in (1, 2) or (array.dtype.names and array.ndim > 1):
        raise InputError(f"{origin} has {array.ndim} dimensions. Give one row for each solution.")
    array = array[:row_limit]
    if array.dtype.names:
        return _mapping(origin, {name: array[name] for name in array.dtype.names}, options)
    if np.ma.is_masked(data):
        array = np.where(np.ma.getmaskarray(data)[:row_limit], np.array(None), array)
    if array.dtype.kind in "OU" and len(array):
        return read_object(origin, array.tolist(), options)
    columns = array.T if array.ndim == 2 else [array]
    check_shape(origin, len(array), len(columns))
    return Cells(origin, [""] * len(columns), list(map(_column, columns)))


def _frame(origin: str, data: Any, options: ReadOptions) -> Cells:
    frame = data.to_frame() if data.ndim == 1 else data
    check_shape(origin, *frame.shape)
    parts = (label if isinstance(label, tuple) else (label,) for label in frame.columns)
    header = ["_".join(filter(None, (cell_text(str(part)) for part in label))) for label in parts]
    by_number = any(objective.name in header for objective in options.objectives or ())
    if list(frame.columns) == list(range(len(header))) and not by_number:
        header = [""] * len(header)
    columns = [_column(frame.iloc[:, i]) for i in range(len(header))]
    for level, name in enumerate(frame.index.names):
        index = frame.index.get_level_values(level)
        entries = _column(index)
        # An index of names is a column too, and so are named levels, such as source and target.
        if (frame.index.nlevels > 1 and name) or any(
            isinstance(x, str) and not is_blank(x) for x in entries[:1]
        ):
            header.append(str(name or "name"))
            columns.append(entries)
    return Cells(origin, header, columns, labels=index_labels(frame.index, any(map(is_text, columns))))


def _foreign_frame(origin: str, frame: Any) -> Cells:
    check_shape(origin, *frame.shape)
    header = [cell_text(str(name)) for name in frame.columns]
    columns = [_column(values_of(series)) for series in frame.iter_columns()]
    if len(index := index_columns(frame)) != 1:
        return Cells(origin, header, columns)
    position = frame.columns.index(index[0])
    return Cells(origin, header, columns, labels=as_texts(columns[position]), index=header[position])


def as_records(points: Any) -> Any:
    """A table of polars or Arrow as a dict for each row. Anything else stays as it is."""
    frame = as_narwhals(points)
    return points if frame is None else frame.rows(named=True)
