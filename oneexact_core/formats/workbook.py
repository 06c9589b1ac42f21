"""Workbooks (.xlsx, .xls, .ods). Formulas give their saved values; nothing is calculated or run."""

import io
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from typing import Any

from oneexact_core.formats import names
from oneexact_core.formats.cells import Block, Cells, Row, listing
from oneexact_core.formats.foreign import refusal
from oneexact_core.formats.layout import HEAD_ROWS, find_table
from oneexact_core.formats.numerals import Cell, is_number
from oneexact_core.formats.row_kinds import has_content
from oneexact_core.formats.signatures import COMPOUND
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.formats.text import check_size
from oneexact_core.formats.values import CELL_TYPES, sheet_cell
from oneexact_core.formats.vectors import is_long
from oneexact_core.formats.worksheets import Worksheet, ods_sheets, xls_sheets, xlsx_sheets
from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError, Interrupted

# Enough for the head of a table, whose rows are wanted with their own lengths.
_SINGLE_ROWS = 20 * HEAD_ROWS
_FEWEST_IN_BLOCK = 8
_PIECE = 2**20
# Other zip files, by the ending of a member's name.
_ARCHIVES = {
    ".npy": ("a NumPy archive (.npz)", "Save one array with numpy.save"),
    "xl/workbook.bin": ("a binary Excel workbook (.xlsb)", "Save it as .xlsx"),
    "word/document.xml": ("a Word document", "Copy its table into a spreadsheet"),
    "ppt/presentation.xml": ("a PowerPoint presentation", "Copy its table into a spreadsheet"),
    ".iwa": ("an Apple Numbers or Pages document", "Export it as .xlsx or CSV"),
}


def read_workbook(file: File, options: ReadOptions, *, name_columns: int, row_limit: int | None) -> Cells:
    check_size(file)
    try:
        with _opener(file)(file) as sheets:
            return _read(file.name, sheets, options, name_columns, row_limit)
    except (InputError, Interrupted, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The libraries let through what zip and XML raise, and Rust's panics.
        why = "it may have a password" if file.content.startswith(COMPOUND) else type(error).__name__
        raise InputError(
            f"{file.name} is not a readable workbook ({why}). Save it again as .xlsx or CSV."
        ) from error


def _opener(file: File) -> Callable[[File], AbstractContextManager[list[Worksheet]]]:
    if file.content.startswith(COMPOUND):
        return xls_sheets
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = archive.namelist()
        for ending, (kind, advice) in _ARCHIVES.items():
            if any(member.endswith(ending) for member in members):
                raise refusal(file, kind, advice)
        if "[Content_Types].xml" not in members and "content.xml" not in members:
            raise refusal(file, "a zip archive", "Unpack it first; only gzip is unpacked here")
        _check_archive(file, archive)
    return xlsx_sheets if "[Content_Types].xml" in members else ods_sheets


def _check_archive(file: File, archive: zipfile.ZipFile) -> None:
    members = archive.infolist()
    # Only these two methods can be unpacked a piece at a time, and spreadsheets use no other.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(f"{file.name} is an archive, but no workbook. Save the table as .xlsx or CSV.")
    in_proportion = max(4 * _PIECE, limits.WORKBOOK_PACKING_RATIO * len(file.content))
    most = min(limits.UNPACKED_WORKBOOK_BYTES, in_proportion)
    if sum(member.file_size for member in members) > most:
        raise InputError(
            f"{file.name} unpacks to more than {most // 2**20} MB, the limit for a workbook of its size. "
            "Save the sheet that you need as CSV."
        )
    for member in members:
        # The libraries unpack some members in one go, so the declared sizes must be true.
        declared = member.file_size
        member.file_size += 1
        with archive.open(member) as stream:
            if sum(map(len, iter(partial(stream.read, _PIECE), b""))) != declared:
                raise zipfile.BadZipFile(member.filename)


def _read(
    name: str, sheets: list[Worksheet], options: ReadOptions, name_columns: int, limit: int | None
) -> Cells:
    sheet = _choose(name, sheets, options.sheet)
    origin = f"{name}, sheet {sheet.title!r}"
    first, values = (limit or _SINGLE_ROWS) + (options.header_row or 0), sheet.rows()
    rows = islice(_rows(values, 0, len(values)), first) if limit else _rows_and_blocks(values, first)
    cells = find_table(origin, rows, options, name_columns=name_columns, delimiter=None)
    if not limit and (hidden := sorted(set(sheet.hidden()).intersection(cells.lines or ()))):
        advice = "To leave rows out, delete them or give --where."
        remark = f"Hidden in the sheet, and read all the same: row {listing(hidden)}. {advice}"
        cells = replace(cells, remarks=(*cells.remarks, remark))
    said = f"The sheet {sheet.title!r} was read."
    others = [repr(other.title) for other in sheets if other is not sheet]
    if others and not options.sheet:
        return replace(cells, remarks=(f"{said} For {listing(others)}, give --sheet.", *cells.remarks))
    return replace(cells, layout=(said, *cells.layout))


def _choose(name: str, sheets: list[Worksheet], wanted: str | None) -> Worksheet:
    """The sheet of this name or number, or else the first visible one with several rows of numbers."""
    titles = [sheet.title for sheet in sheets]
    if not wanted:
        visible = [sheet for sheet in sheets if sheet.visible] or sheets
        counts: list[int] = []
        while 2 not in counts and len(counts) < len(visible) > 1:
            counts.append(_numeric_rows(visible[len(counts)].rows()))
        return visible[counts.index(max(counts)) if counts else 0]
    if title := names.find(titles, wanted):
        return sheets[titles.index(title)]
    if wanted in map(str, range(1, len(sheets) + 1)):
        return sheets[int(wanted) - 1]
    raise InputError(f"{name} has no sheet {wanted[:40]!r}. Its sheets are: {listing(titles)}.")


def _numeric_rows(values: list[list[Any]]) -> int:
    head = islice(_rows(values, 0, len(values)), HEAD_ROWS)
    return min(2, sum(any(map(is_number, cells)) for _, cells in head))


def _rows(values: list[list[Any]], start: int, stop: int) -> Iterator[Row]:
    """Those that are not empty, each up to its last value."""
    for number, row in enumerate(values[start:stop], start + 1):
        if row.count("") < len(row):
            width = next(width for width in range(len(row), 0, -1) if row[width - 1] != "")
            yield number, [None if value == "" else sheet_cell(value) for value in row[:width]]


def _rows_and_blocks(values: list[list[Any]], first: int) -> Iterator[Row | Block]:
    """After the first rows, all but those that may be blank or comments come in blocks."""
    if not is_long(len(values)) or len(set(map(len, values))) > 1:
        yield from _rows(values, 0, len(values))
        return
    start = 0
    for number, cells in islice(_rows(values, 0, len(values)), first):
        yield number, cells
        start = number
    odd = [at for at in range(start, len(values)) if not _is_ordinary(values[at])]
    for stop in (*odd, len(values)):
        clock.checkpoint()
        if stop - start >= _FEWEST_IN_BLOCK:
            yield Block(range(start + 1, stop + 1), list(map(_column, zip(*values[start:stop], strict=True))))
            start = stop
        yield from _rows(values, start, stop + 1)
        start = stop + 1


def _is_ordinary(row: list[Any]) -> bool:
    first = row[0]
    if type(first) is not str or "$" <= first < "\x7f":
        return True
    return not first.startswith("#") and row.count("") < len(row) and has_content(row)


def _column(values: Sequence[Any]) -> Sequence[Cell]:
    if set(map(type, values)) <= CELL_TYPES:
        return values
    converted = cache(sheet_cell)
    return [value if type(value) in CELL_TYPES else converted(value) for value in values]
