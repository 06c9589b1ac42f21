"""From any source of a table to its cells, by the reader of its format."""

import re
from dataclasses import replace

from oneexact_core.formats.cells import Cells
from oneexact_core.formats.delimited import read_delimited
from oneexact_core.formats.packing import unpacked
from oneexact_core.formats.signatures import COMPOUND, ZIP, binary_format
from oneexact_core.formats.source import InMemory, ReadOptions, Source
from oneexact_core.formats.text import as_utf8
from oneexact_core.support.errors import InputError

_JSON = re.compile(rb'\s*+(?:\{\s*+["}]|\[\s*+[\[{\]])')


def read_cells(source: Source, options: ReadOptions, name_columns: int, row_limit: int | None) -> Cells:
    """Only the reader that is needed is imported, for a quick start."""
    if (options.header_row or 0) < 0:
        raise InputError("--header-row is the header's line, counted from 1, or 0 for no header.")
    if isinstance(source, InMemory):
        from oneexact_core.formats.memory import read_object

        return read_object(source.name, source.data, options, row_limit)
    source = unpacked(source)
    if binary_format(source):
        from oneexact_core.formats.binary import read_binary

        return read_binary(source, options, row_limit)
    if source.content.startswith((ZIP, COMPOUND)):
        from oneexact_core.formats.workbook import read_workbook

        return read_workbook(source, options, name_columns=name_columns, row_limit=row_limit)
    text, remarks = as_utf8(source, options)
    if source.name.lower().endswith((".json", ".jsonl", ".ndjson")) or _JSON.match(text):
        from oneexact_core.formats.json_tables import read_json_table

        cells = read_json_table(source.name, text.decode(), options)
    else:
        cells = read_delimited(source.name, text, options, name_columns=name_columns, row_limit=row_limit)
    layout = cells.layout if remarks else ("The encoding is UTF-8.", *cells.layout)
    return replace(cells, layout=layout, remarks=(*remarks, *cells.remarks))
