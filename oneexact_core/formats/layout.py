"""Finding the table in a text or worksheet, among the titles, comments and footnotes around it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import cast

from oneexact_core.formats.cells import Block, Cells, Row, check_shape, listing, single_rows, to_columns
from oneexact_core.formats.headers import locate_header, names_in, usual
from oneexact_core.formats.numerals import Cell, is_blank, is_number
from oneexact_core.formats.row_kinds import has_content, is_comment, is_rule, is_separators, is_title
from oneexact_core.formats.source import ReadOptions
from oneexact_core.formats.vectors import filled
from oneexact_core.support.errors import InputError

HEAD_ROWS = 60


def find_table(
    origin: str,
    rows: Iterable[Row | Block],
    options: ReadOptions,
    *,
    name_columns: int,
    delimiter: str | None,
) -> Cells:
    """Linear in the rows; the header is sought among the first. A worksheet has no delimiter.

    The first `name_columns` columns hold names, so words in them are no sign of a header.
    """
    word = "line" if delimiter else "row"
    in_head = True
    rows = single_rows(rows, lambda _: in_head)
    skipped = []
    empty: list[int] = []
    head: list[Row] = []
    for row in cast(Iterator[Row], rows):
        if not has_content(row[1]):
            empty += [row[0]] * is_separators(row[1])
            continue
        check_shape(origin, 0, len(row[1]))
        if row[0] < (options.header_row or 0) or is_rule(row[1]):
            skipped.append(row[0])
        else:
            head.append(row)
        if len(head) >= HEAD_ROWS and not is_comment(head[-HEAD_ROWS // 2][1]):
            break
        if len(head) >= HEAD_ROWS:
            skipped.append(head.pop(0)[0])
    in_head = False
    if options.header_row and (not head or head[0][0] != options.header_row):
        raise InputError(f"{origin} has no header in {word} {options.header_row}. Check --header-row.")
    if not head:
        raise InputError(f"{origin} is empty: there is no table from {word} 1 on.")
    header_at, start = locate_header(
        [cells for _, cells in head], [line for line, _ in head], options, name_columns
    )
    skipped += [line for i, (line, _) in enumerate(head[:start]) if i != header_at]
    header = [] if header_at is None else names_in(head[header_at][1])
    if delimiter:
        width = len(header) or usual(len(cells) for _, cells in head[start:] if not is_comment(cells))
    else:
        width = max(len(cells) for _, cells in head)
    body = _body(origin, chain(head[start:], rows), width, skipped, empty, strict=bool(delimiter))
    columns, lines = to_columns(origin, body, width)
    header += [""] * (width - len(header))
    kept = [i for i in range(width) if header[i] or not _is_empty(columns[i])]
    remarks = [f"Not part of the table, and skipped: {word} {listing(sorted(skipped))}."] if skipped else []
    if header_at is None and options.header_row is None:
        remarks.append(
            f"No header was found. If {word} {head[start][0]} names the columns, give --header-row."
        )
    found = "There is no header." if header_at is None else f"The header is {word} {head[header_at][0]}."
    header, columns = [header[i] for i in kept], [columns[i] for i in kept]
    if header_at is not None and not options.header_row and header[1:] and all(map(is_number, header[1:])):
        at = f"{word} {head[header_at][0]}"
        remarks += [f"The numbers in {at} name the columns. If not, give --header-row 0."] * (not header[0])
    top = head[start if header_at is None else header_at][0]
    empty = sorted(line for line in empty if top < line < lines[-1]) if delimiter and lines else []
    return Cells(origin, header, columns, lines, word, delimiter, (found,), tuple(remarks), empty)


def _body(
    origin: str,
    rows: Iterable[Row | Block],
    width: int,
    skipped: list[int],
    empty: list[int],
    *,
    strict: bool,
) -> Iterator[Row | Block]:
    """The data rows, all of one width.

    The lines of comments and footnotes are added to `skipped`, and those of bare separators to `empty`.
    """
    footnotes: list[Row] = []
    previous = 0

    def needs_a_look(block: Block) -> bool:
        """A footnote follows a gap or another footnote, and only footnotes follow it."""
        misfit = len(block.columns) < width or (strict and not all(map(_is_empty, block.columns[width:])))
        has_gap = bool(footnotes) or previous + len(block) < block.lines[-1]
        return misfit or (has_gap and width > 1 and is_title([column[-1] for column in block.columns]))

    for row in single_rows(rows, needs_a_look):
        if isinstance(row, Block):
            yield from footnotes
            yield Block(row.lines, row.columns[:width])
            footnotes.clear()
            previous = row.lines[-1]
            continue
        line, cells = row
        # Most rows are told from blanks and comments by their first character: space and # come before $.
        if len(cells) == width and cells[-1] and not footnotes and "$" <= str(cells[0] or "") < "\x7f":
            yield row
        elif not has_content(cells):
            empty += [line] * is_separators(cells)
            continue
        elif is_comment(cells) or (cells[0] == "#" and not any(map(is_number, cells))):
            skipped.append(line)
        elif strict and has_content(cells[width:]):
            raise InputError(
                f"{origin}, line {line} has {len(cells)} fields, but the table has {width}. "
                "Put quotes around values that contain the separator, or check --delimiter and --header-row."
            )
        else:
            padded = line, [*cells[:width], *[None] * (width - len(cells))]
            if width > 1 and is_title(cells) and (footnotes or 0 < previous < line - 1):
                footnotes.append(padded)
                check_shape(origin, len(footnotes), width)
            else:
                yield from (*footnotes, padded)
                footnotes.clear()
        previous = line
    skipped += [line for line, _ in footnotes]


def _is_empty(column: Sequence[Cell]) -> bool:
    return all(map(is_blank, filled(column)))
