"""Tables in Parquet, Arrow and NumPy's .npy files. Nothing in them is unpickled."""

import io
import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from oneexact_core.formats.arrow_columns import column_from, has_short_texts
from oneexact_core.formats.cells import Cells, check_shape
from oneexact_core.formats.numerals import Cell, cell_text
from oneexact_core.formats.signatures import binary_format
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.formats.text import check_size
from oneexact_core.formats.vectors import View, as_texts
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError, Interrupted

_PANDAS_INDEX = re.compile(r"__index_level_\d+__")
_BATCH_ROWS = 2**16
_REPEATING = {"DELTA_BYTE_ARRAY", "RLE_DICTIONARY", "PLAIN_DICTIONARY"}


def read_binary(file: File, options: ReadOptions, row_limit: int | None) -> Cells:
    kind = binary_format(file)
    check_size(file)
    if kind == "NumPy":
        from oneexact_core.formats.memory import read_object

        cells = read_object(file.name, read_array(file), options, row_limit)
    else:
        try:
            cells = _cells(file.name, *(_parquet if kind == "Parquet" else _arrow)(file), row_limit)
        except (InputError, Interrupted):
            raise
        except Exception as error:  # pyarrow raises its own classes and most of Python's.
            raise InputError(
                f"{file.name} is not a readable {kind} file: it is damaged or cut short."
            ) from error
    return replace(cells, layout=(f"The format is {kind}.",))


def read_array(file: File) -> Any:
    """A view of the file's bytes, so that a header cannot ask for memory that the file does not fill."""
    import numpy as np

    stream, npy = io.BytesIO(file.content), np.lib.format
    try:
        first_version = npy.read_magic(stream) == (1, 0)
        with warnings.catch_warnings(action="ignore"):  # About files from Python 2.
            shape, fortran, kind = (
                npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
            )(stream)
        if kind.hasobject:
            raise InputError(
                f"{file.name} holds pickled Python objects, which could run code and are not read. "
                "Save an array of numbers: numpy.save(path, array.astype(float))."
            )
        if min(shape, default=0) < 0:
            raise ValueError(shape)
        check_shape(file.name, math.prod(max(1, side) for side in shape), 1)
        array = np.frombuffer(file.content, kind, math.prod(shape), stream.tell())
        return array.reshape(shape, order="F" if fortran else "C").astype(kind.newbyteorder("="), copy=False)
    except InputError:
        raise
    except Exception as error:  # The header is a Python literal, and can fail in as many ways.
        raise InputError(f"{file.name} is not a readable NumPy file: it is damaged or cut short.") from error


def _check_unpacked(origin: str, size: int) -> None:
    if size > limits.UNPACKED_WORKBOOK_BYTES:
        raise InputError(
            f"{origin} unpacks to more than {limits.UNPACKED_WORKBOOK_BYTES // 2**20} MB. "
            "Leave out the rows or columns that you do not need."
        )


def _parquet(file: File) -> tuple[Any, Iterator[Any]]:
    import pyarrow as pa
    from pyarrow import parquet

    about = parquet.read_metadata(pa.BufferReader(file.content))
    check_shape(file.name, about.num_rows, about.num_columns)
    row_groups = list(map(about.row_group, range(about.num_row_groups)))
    _check_unpacked(file.name, sum(group.total_byte_size for group in row_groups))
    stored = [group.column(place) for group in row_groups for place in range(about.num_columns)]
    # Arrow cannot keep these encodings as dictionaries. In them a text may be as long as its whole group.
    deltas = [part for part in stored if any(name.endswith("BYTE_ARRAY") for name in part.encodings)]
    repeating = [part.total_uncompressed_size for part in deltas if _REPEATING.intersection(part.encodings)]
    at_once = min(_BATCH_ROWS, 1 + limits.UNPACKED_WORKBOOK_BYTES // max([1, *repeating]))
    in_deltas = {part.path_in_schema for part in deltas}
    fields = (field for field in about.schema.to_arrow_schema() if field.name not in in_deltas)
    texts = [field.name for field in fields if field.type in ("string", "large_string")]
    reader = partial(parquet.ParquetFile, metadata=about)
    # A long text that is stored once for many rows stays so. A group's first row brings all such texts.
    coded = reader(pa.BufferReader(file.content), read_dictionary=texts)
    groups = (coded.iter_batches(1, [group], texts, False) for group in range(about.num_row_groups))
    firsts = (batch for batches in groups if texts for batch in islice(batches, 1))
    is_short = all(has_short_texts(column) for batch in firsts for column in batch.columns)
    chosen = reader(pa.BufferReader(file.content)) if is_short else coded
    return chosen.schema_arrow, chosen.iter_batches(at_once)


def _arrow(file: File) -> tuple[Any, Iterator[Any]]:
    import pyarrow as pa
    from pyarrow import feather

    stream = pa.BufferReader(file.content)
    if file.content.startswith(b"FEA1"):
        table = feather.read_table(stream)
        return table.schema, iter(table.to_batches())
    if file.content.startswith(b"ARROW1"):
        reader = pa.ipc.open_file(stream)
        return reader.schema, map(reader.get_batch, range(reader.num_record_batches))
    reader = pa.ipc.open_stream(stream)
    return reader.schema, iter(reader)


def _cells(origin: str, schema: Any, batches: Iterator[Any], row_limit: int | None) -> Cells:
    """{"a": {"b": 1}} gives the column a.b, as in JSON."""
    import pyarrow as pa

    def flat(table: Any) -> Any:
        while any(map(pa.types.is_struct, table.schema.types)):
            table = table.flatten()
        return table

    names = flat(pa.Table.from_batches([], schema)).column_names
    chunks: list[list[Any]] = [[] for _ in names]
    rows = size = 0
    for batch in batches:
        clock.checkpoint()
        rows += batch.num_rows
        check_shape(origin, rows, len(names))
        batch.validate(full=True)
        for column, part in zip(
            chunks, flat(pa.Table.from_batches([batch[:row_limit]])).columns, strict=True
        ):
            for chunk in part.chunks:
                size += (chunk.indices if pa.types.is_dictionary(chunk.type) else chunk).nbytes
                _check_unpacked(origin, size)
                column.append(chunk)
        if row_limit and rows >= row_limit:
            break
    header, columns = list(map(cell_text, names)), list(map(column_from, chunks))
    # What was a DataFrame's index names the rows. Only the ends of edges, in two levels, stay columns.
    index = [
        names.index(name) for name in (schema.pandas_metadata or {}).get("index_columns", ()) if name in names
    ]
    if len(index) != 1:
        return Cells(origin, ["index" if _PANDAS_INDEX.fullmatch(name) else name for name in header], columns)
    title, labels = header.pop(index[0]), columns.pop(index[0])
    title = "index" if _PANDAS_INDEX.fullmatch(title) else title
    texts = View(labels, partial(_label, title))
    return Cells(origin, [*header, title], [*columns, as_texts(labels)], labels=texts, index=title)


def _label(title: str, cell: Cell) -> str:
    return cell_text(cell) if isinstance(cell, str) else f"{title} {cell_text(cell)}"
