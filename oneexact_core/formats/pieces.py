"""Text in pieces of whole lines. Arrow splits those that hold nothing but ordinary rows, on every core.

It is given only what it reads just as Python's `csv` does. All other pieces are left to their reader.
"""

import codecs
import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats.cells import Block
from oneexact_core.space import arrow
from oneexact_core.space.strings import Strings
from oneexact_core.support import clock
from oneexact_core.support.threads import side_by_side

# In bytes. A text below the first size is split before Arrow would have been loaded.
_LONG_TEXT, _PIECE, _SMALL_PIECE = 2**18, 2**20, 2**15
_WIDEST = 1_000
_NEWLINE, _SPACE = b"\n "
_NOT_BETWEEN_SPACES = (b'"', b"#", b"+/-", b"\x0b", b"\x0c", b"\x1c", b"\x1d", b"\x1e", b"\x1f")

Span = tuple[int, int]


@dataclass(frozen=True)
class Piece:
    """`line` is the number of its first line. `block` has its rows, if they are ordinary."""

    line: int
    content: memoryview
    block: Block | None

    def lines(self) -> io.StringIO:
        return io.StringIO(str(self.content, "utf-8"))


def pieces(content: bytes, delimiter: str, *, split: bool = True) -> Iterator[Piece]:
    """Of UTF-8 with plain newlines. The delimiter " " stands for any run of spaces and tabs."""
    found: Iterator[tuple[Span, int, list[Strings] | None]]
    if split and len(content) >= _LONG_TEXT and delimiter.isascii():
        import pyarrow.csv  # noqa: F401  (Threads that import side by side can block each other.)

        spans = _spans(content, (0, len(content)), _PIECE)
        found = chain.from_iterable(side_by_side(partial(_parts, content, delimiter), spans))
    else:
        spans = _spans(content, (0, len(content)), _SMALL_PIECE)
        found = ((span, _line_count(content, span), None) for span in spans)
    line = 1
    for (start, end), count, columns in found:
        clock.checkpoint()
        yield Piece(line, memoryview(content)[start:end], Block(line, columns) if columns else None)
        line += count


def _spans(content: bytes, whole: Span, size: int) -> Iterator[Span]:
    start, stop = whole
    while start < stop:
        end = content.find(b"\n", start + size, stop) + 1 or stop
        yield start, end
        start = end


def _line_count(content: bytes, span: Span) -> int:
    data = np.frombuffer(content, np.uint8)[slice(*span)]
    return int(np.count_nonzero(data[:-1] == _NEWLINE)) + 1


def _parts(content: bytes, delimiter: str, whole: Span) -> list[tuple[Span, int, list[Strings] | None]]:
    """A piece with an odd line in it is cut up, so that only a little is left over."""

    def part(span: Span) -> tuple[Span, int, list[Strings] | None]:
        count = _line_count(content, span)
        return span, count, _columns(content, span, delimiter, count)

    found = part(whole)
    return [found] if found[2] else list(map(part, _spans(content, whole, _SMALL_PIECE)))


def _columns(content: bytes, span: Span, delimiter: str, count: int) -> list[Strings] | None:
    """None unless each line is one row that has content and is no comment, and all are equally wide."""

    def has(text: bytes) -> bool:
        # The search for a single byte is many times quicker.
        return content.find(text[:1], *span) >= 0 and content.find(text, *span) >= 0

    data = np.frombuffer(content, np.uint8)[slice(*span)]
    if content.startswith(codecs.BOM_UTF8, span[0]):
        return None
    if delimiter == " ":
        if data.max() > 127 or any(map(has, _NOT_BETWEEN_SPACES)):
            return None
        data = _single_spaces(data)
    columns = _split(data, delimiter, quoted=has(b'"'))
    if not columns or len(columns[0]) != count or any("\n" in column[-1].as_py() for column in columns):
        return None
    if max(np.diff(arrow.text_bytes(column)[1]).max() for column in columns) > csv.field_size_limit():
        return None
    if has(b" ") and any((_initials(column) == _SPACE).any() for column in columns):
        if has(b'" ') or (has(b'"') and has(b' "')):
            return None
        columns = [arrow.compute("ascii_ltrim", c, options="TrimOptions", characters=" ") for c in columns]
    if has(b"#") and arrow.matches(columns[0], "^#( |$)" if columns[1:] else "^#").any():
        return None
    blank = np.ones(count, bool)
    for initials in map(_initials, columns):
        blank &= (initials <= _SPACE) | (initials > 126)
        if not blank.any():
            return [Strings([column]) for column in columns]
    return None


def _single_spaces(data: NDArray[np.uint8]) -> NDArray[np.uint8]:
    data = np.append(data, np.uint8(_NEWLINE)) if data[-1] != _NEWLINE else data.copy()
    np.putmask(data, data == ord("\t"), _SPACE)
    for side in (-1, 1):  # Those before a gap, then those after one.
        is_space = data == _SPACE
        spare = is_space & np.roll(is_space | (data == _NEWLINE), side)
        data = data[~spare] if spare.any() else data
    return data


def _split(data: NDArray[np.uint8], delimiter: str, *, quoted: bool) -> list[Any]:
    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    first = data[:_SMALL_PIECE].tobytes().partition(b"\n")[0].decode(errors="replace")
    try:
        names = [str(place) for place, _ in enumerate(next(csv.reader([first], delimiter=delimiter)))]
        if not 0 < len(names) <= _WIDEST:
            return []
        table = arrow_csv.read_csv(
            pa.BufferReader(pa.py_buffer(data)),
            arrow_csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names),
            arrow_csv.ParseOptions(delimiter=delimiter, quote_char='"' if quoted else False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except (csv.Error, pa.ArrowInvalid):
        return []
    return [c.chunk(0) if c.num_chunks == 1 else pa.concat_arrays(c.chunks) for c in table.columns]


def _initials(texts: Any) -> NDArray[np.uint8]:
    """Each text's first byte, or 0."""
    data, starts = arrow.text_bytes(texts)
    initials: NDArray[np.uint8] = data.take(starts[:-1], mode="clip") * (starts[1:] > starts[:-1])
    return initials
