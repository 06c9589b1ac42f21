"""Text in pieces of whole lines. Arrow splits those that hold nothing but ordinary rows, on every core.

It is given only what it reads just as Python's `csv` does. All other pieces are left to their reader.
"""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oneexact_core.formats.cells import Block
from oneexact_core.formats.vectors import integers
from oneexact_core.space import arrow
from oneexact_core.space.dominance import Rows
from oneexact_core.space.strings import Strings
from oneexact_core.support import clock
from oneexact_core.support.threads import side_by_side

# In bytes. A text below the first size is split before Arrow would have been loaded.
_LONG_TEXT, _PIECE, _SMALL_PIECE = 2**18, 2**20, 2**15
_WIDEST = 1_000
_NEWLINE, _SPACE, _QUOTE = b'\n "'
_REST_OF_QUOTE = re.compile(rb'[^"]*+"(?:[^"\n]++|"[^"]*+")*+\n')
_NOT_BETWEEN_SPACES = (b'"', b"#", b"+/-", b"\x0b", b"\x0c", b"\x1c", b"\x1d", b"\x1e", b"\x1f")

Span = tuple[int, int]


@dataclass(frozen=True)
class Piece:
    """`line` is the number of its first line. `block` has its rows, if they are ordinary.

    Rows of nothing but separators are not in the block. Their lines are in `empty`.
    """

    line: int
    content: memoryview
    block: Block | None
    empty: Sequence[int]

    def lines(self) -> io.StringIO:
        return io.StringIO(str(self.content, "utf-8"))


class _Part(NamedTuple):
    """A span with `length` lines. Its rows begin on the lines `starts`, from 0, or else on each."""

    span: Span
    length: int
    columns: Sequence[Any] = ()
    starts: Rows | None = None
    empty: Sequence[int] = ()


def pieces(content: bytes, delimiter: str, *, split: bool = True) -> Iterator[Piece]:
    """Of UTF-8 with plain newlines. The delimiter " " stands for any run of spaces and tabs."""
    found: Iterator[_Part]
    if split and len(content) >= _LONG_TEXT and delimiter.isascii():
        import pyarrow.csv  # noqa: F401  (Threads that import side by side can block each other.)

        spans = _spans(content, (0, len(content)), _PIECE)
        found = chain.from_iterable(side_by_side(partial(_parts, content, delimiter), spans))
    else:
        spans = _spans(content, (0, len(content)), _SMALL_PIECE)
        found = (_Part(span, _line_count(content, span)) for span in spans)
    line = 1
    for span, length, columns, starts, empty in found:
        clock.checkpoint()
        lines = range(line, line + length) if starts is None else integers(line + starts)
        block = Block(lines, [Strings([column]) for column in columns]) if columns else None
        yield Piece(line, memoryview(content)[slice(*span)], block, [line + at for at in empty])
        line += length


def _spans(content: bytes, whole: Span, size: int) -> Iterator[Span]:
    """Where it can, a span ends outside quotes. Only the speed depends on that."""
    start, stop = whole
    while start < stop:
        end = content.find(b"\n", start + size, stop) + 1 or stop
        if content.find(b'"', start, end) >= 0 and _count(content, (start, end), _QUOTE) % 2:
            closing = _REST_OF_QUOTE.match(content, end, min(stop, end + _SMALL_PIECE))
            end = closing.end() if closing else end
        yield start, end
        start = end


def _count(content: bytes, span: Span, byte: int) -> int:
    return int(np.count_nonzero(np.frombuffer(content, np.uint8)[slice(*span)] == byte))


def _line_count(content: bytes, span: Span) -> int:
    return _count(content, (span[0], span[1] - 1), _NEWLINE) + 1


def _parts(content: bytes, delimiter: str, whole: Span) -> list[_Part]:
    """A piece with an odd line in it is cut up, so that only a little is left over."""

    def part(span: Span) -> _Part:
        length, data = _line_count(content, span), np.frombuffer(content, np.uint8)[slice(*span)]
        data = _single_spaces(data) if delimiter == " " else data
        columns = _columns(content, span, data, delimiter)
        if not columns:
            return _Part(span, length)
        starts = None
        if len(columns[0]) < length or any("\n" in column[-1].as_py() for column in columns):
            starts = _row_starts(data, ord(delimiter))
            if starts is None or len(starts) != len(columns[0]):
                return _Part(span, length)
        return _without_blanks(_Part(span, length, columns, starts))

    found = part(whole)
    return [found] if found.columns else list(map(part, _spans(content, whole, _SMALL_PIECE)))


def _row_starts(data: NDArray[np.uint8], delimiter: int) -> Rows | None:
    """The lines that are neither empty nor inside quotes. None unless the quoting is proper."""
    ends, quotes = np.flatnonzero(data == _NEWLINE), np.flatnonzero(data == _QUOTE)
    if data[-1] != _NEWLINE or len(quotes) % 2:
        return None
    # Before the first byte, the last one stands in as a newline.
    if not np.isin(data[np.append(quotes[::2] - 1, quotes[1::2] + 1)], (delimiter, _NEWLINE, _QUOTE)).all():
        return None
    begins = np.append(0, ends[:-1] + 1)
    return np.flatnonzero((begins < ends) & (np.searchsorted(quotes, begins) % 2 == 0))


def _columns(content: bytes, span: Span, data: NDArray[np.uint8], delimiter: str) -> list[Any]:
    """Empty unless all rows are equally wide, and none is a comment."""

    def has(text: bytes) -> bool:
        # The search for a single byte is many times quicker.
        return content.find(text[:1], *span) >= 0 and content.find(text, *span) >= 0

    if content.startswith(codecs.BOM_UTF8, span[0]) or not len(data):
        return []
    if delimiter == " " and (data.max() > 127 or any(map(has, _NOT_BETWEEN_SPACES))):
        return []
    columns = _split(data, delimiter, quoted=has(b'"'))
    if not columns or max(np.diff(arrow.text_bytes(c)[1]).max() for c in columns) > csv.field_size_limit():
        return []
    if has(b" ") and any((arrow.initials(column) == _SPACE).any() for column in columns):
        if has(b'" ') or (has(b'"') and has(b' "')):
            return []
        columns = [arrow.compute("ascii_ltrim", c, options="TrimOptions", characters=" ") for c in columns]
    if has(b"#") and arrow.matches(columns[0], "^#( |$)" if columns[1:] else "^#").any():
        return []
    return columns


def _without_blanks(part: _Part) -> _Part:
    """It has no columns if a row may be blank without being plainly empty."""
    may_be_blank = np.ones(len(part.columns[0]), bool)
    for initials in map(arrow.initials, part.columns):
        may_be_blank &= (initials <= _SPACE) | (initials > 126)
        if not may_be_blank.any():
            return part
    if may_be_blank.all() or any(Strings([column]).sizes()[may_be_blank].any() for column in part.columns):
        return _Part(part.span, part.length)
    starts = np.arange(part.length) if part.starts is None else part.starts
    kept = np.flatnonzero(~may_be_blank)
    columns = [arrow.compute("take", column, arrow.from_numpy(kept)) for column in part.columns]
    return part._replace(columns=columns, starts=starts[kept], empty=starts[may_be_blank].tolist())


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

    head = io.StringIO(data[:_SMALL_PIECE].tobytes().decode(errors="replace").lstrip("\n"))
    try:
        names = [str(place) for place, _ in enumerate(next(csv.reader(head, delimiter=delimiter), ()))]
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
