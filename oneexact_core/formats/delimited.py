"""CSV, TSV and pasted text."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from oneexact_core.formats import names
from oneexact_core.formats.cells import Block, Cells, Row
from oneexact_core.formats.layout import HEAD_ROWS, find_table
from oneexact_core.formats.numerals import is_missing, is_number, is_word
from oneexact_core.formats.pieces import Piece, pieces
from oneexact_core.formats.row_kinds import is_setting
from oneexact_core.formats.source import ReadOptions
from oneexact_core.formats.text import beginning, lines
from oneexact_core.support.errors import InputError

# In order of preference: a comma beside any of the others is more likely part of a number.
_DELIMITERS = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", " ": "space"}
_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.IGNORECASE)
_SAMPLE = 2**18
_LEADING_COMMENTS = re.compile(rb"(?:#.*+\n|[ \t]*+\n)*+")


def read_delimited(
    origin: str, text: bytes, options: ReadOptions, *, name_columns: int = 0, row_limit: int | None = None
) -> Cells:
    """Linear in the text, which is UTF-8. `row_limit` stops early, for a caller that wants the header."""
    hint = _EXCEL_HINT.match(beginning(text))
    if hint:
        text = text[len(hint[0].encode()) - 1 :]
    text = text if options.header_row else _plain_comments(text)
    delimiter = _given(options.delimiter) if options.delimiter else hint[1] if hint else None
    delimiter = delimiter or _detect(origin, text, options)
    rows = _rows(origin, pieces(text, delimiter, split=not row_limit), delimiter)
    rows = islice(rows, row_limit and row_limit + min(options.header_row or 0, len(text)))
    cells = find_table(origin, rows, options, name_columns=name_columns, delimiter=delimiter)
    name = f"{_DELIMITERS[delimiter]}s" if delimiter in _DELIMITERS else repr(delimiter)
    said = f"Fields are separated by {name}." if len(cells.columns) > 1 else "There is one column."
    return replace(cells, layout=(said, *cells.layout))


def _plain_comments(text: bytes) -> bytes:
    """Comments with tabs in them, written so that they cannot be taken for rows or for a header."""
    top = _LEADING_COMMENTS.match(text)
    if not top or b"#" not in top[0] or b"\t" not in top[0]:
        return text
    below = text[top.end() : top.end() + _SAMPLE].partition(b"\n")[0].decode(errors="ignore").split("\t")
    # Where every line begins with #, as a list of colours does, none is a comment.
    if not any(below):
        return text

    has_names = is_word(below[0]) and any(map(is_number, below))

    def plain(line: str, is_last: bool) -> str:
        cells = line.split("\t")
        if len(cells) < 2 or line.startswith("# ") or is_missing(cells[0]):
            return line
        if is_last and not any(map(is_number, cells)) and not is_setting(cells):
            # "#" heads the rows' numbers, or else is the mark before the names.
            if len(cells) == len(below) and (cells[0] != "#" or len(cells) > 2 or below[0] in ("0", "1")):
                return line
            if len(cells) == len(below) + 1 and cells[0] == "#" and all(map(is_number, below[1:])):
                return "# " + line[2:]
        elif has_names and len(cells) == len(below) and cells[0] != "#" and not is_setting(cells):
            return line  # A row whose name begins with #.
        return "# " + " ".join(line[1:].split())

    comments = top[0].decode().split("\n")
    last = max((i for i, line in enumerate(comments) if line.strip()), default=0)
    head = "\n".join(plain(line, i == last) for i, line in enumerate(comments))
    return head.encode() + text[top.end() :]


def _given(option: str) -> str:
    by_name = {name: delimiter for delimiter, name in _DELIMITERS.items()} | {r"\t": "\t", "pipe": "|"}
    delimiter = by_name.get(option.lower(), option)
    if len(delimiter) != 1 or delimiter in '"\r\n\0':
        raise InputError(f"--delimiter is one character or one of {', '.join(_DELIMITERS.values())}.")
    return delimiter


class _Split(NamedTuple):
    """How well a delimiter does: on how many lines it gives the usual width, and the numbers in those."""

    plausible: bool = False
    lines: int = 0
    numbers: int = 0


def _detect(origin: str, text: bytes, options: ReadOptions) -> str:
    """The delimiter that splits the most lines alike, and leaves numbers."""
    numbered = islice(enumerate(lines(text), 1), min(max(0, (options.header_row or 0) - 1), len(text)), None)
    head = list(islice((row for row in numbered if row[1].strip() and row[1][:2] != "# "), HEAD_ROWS))
    if options.header_row != 0 and _is_one_column(origin, head, options):
        return "\t"
    sample = "".join(line for _, line in head)[:_SAMPLE]
    splits = {delimiter: _split(sample, delimiter) for delimiter in _DELIMITERS}
    spaces = splits.pop(" ")
    delimiter = max(splits, key=lambda delimiter: (splits[delimiter].plausible, splits[delimiter].lines))
    best = splits[delimiter]
    # Spaces also occur in names and titles, so they count only where they do clearly better.
    better = spaces.lines > best.lines and spaces.numbers * best.lines > best.numbers * spaces.lines
    if spaces.plausible and (better or spaces.lines > 2 * best.lines):
        return " "
    return delimiter if best.lines else ","


def _is_one_column(origin: str, head: list[tuple[int, str]], options: ReadOptions) -> bool:
    """Whether these are a name and one number to a line, which may hold commas and spaces of its own."""
    if len(head) < 2 or head[1][0] > head[0][0] + 1 or re.search(r"[,;|\t]", head[0][1]):
        return False
    name, *values = (line.strip() for _, line in head)
    if not is_word(name) or not all(map(is_number, values)):
        return False
    wanted = [objective.name for objective in options.objectives or ()]
    commas = all("," in value for value in values)
    if not commas and not all(" " in value for value in values):
        return True
    if len(wanted) > 1 or (not commas and " " in name):
        return False
    if options.header_row or names.find([name], *wanted):
        return True
    raise InputError(
        f"{origin}, line {head[1][0]} is ambiguous: {values[0][:40]!r} may be one number or two. "
        "Give --delimiter tab for one column, or --header-row 0 for two columns under a title."
    )


def _split(sample: str, delimiter: str) -> _Split:
    rows = []
    with suppress(csv.Error):
        for row in csv.reader(
            _prepared(lines(sample), delimiter), delimiter=delimiter, skipinitialspace=True
        ):
            rows.append(row)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    [(width, count)] = widths.most_common(1) or [(0, 0)]
    if count <= sum(is_number(row[0]) for row in rows if len(row) == 1):
        return _Split()
    numbers = sum(is_number(cell) for row in rows if len(row) == width for cell in row)
    return _Split(numbers > 0 and 3 * count >= len(rows), count, numbers)


def _prepared(text: Iterable[str], delimiter: str) -> Iterable[str]:
    return map(_spaced, text) if delimiter == " " else text


def _spaced(line: str) -> str:
    line = re.sub(r"(?<! ) ++(±|\+/-) *+", r"\1", line) if "±" in line or "+/-" in line else line
    line = line.replace("\t", " ").strip() + "\n"
    # A comment's mark stays with its first word, so that "# a b" has as many fields as "1 2".
    return re.sub(r'^# +([^\s"]+)', r'"# \1"', line) if line[0] == "#" else line


def _rows(origin: str, parts: Iterator[Piece], delimiter: str) -> Iterator[Row | Block]:
    waiting: deque[str] = deque()
    spanned: list[str] = []

    def source() -> Iterator[str]:
        """A quoted field may run on into the next piece."""
        while waiting or (following := next(parts, None)):
            if not waiting and following:
                waiting.extend(_prepared(following.lines(), delimiter))
            spanned.append(waiting.popleft())
            yield spanned[-1]

    reader = csv.reader(source(), delimiter=delimiter, skipinitialspace=True)
    try:
        for piece in parts:
            if piece.block:
                yield from ((line, [""] * len(piece.block.columns)) for line in piece.empty)
                yield piece.block
                continue
            line = piece.line
            waiting.extend(_prepared(piece.lines(), delimiter))
            while waiting:
                spanned.clear()
                row = next(reader)
                if len(spanned) > 1:
                    # A stray quote would swallow the rows after it, so only proper quoting may span lines.
                    next(csv.reader(spanned, delimiter=delimiter, skipinitialspace=True, strict=True))
                yield line, row
                line += len(spanned)
    except csv.Error:
        raise InputError(
            f"{origin}, line {line}: a quote is not closed, or a field has more than "
            f'{csv.field_size_limit():,} characters. Write a quote inside a quoted field as "".'
        ) from None
