"""The sheets of .xlsx, .xls and .ods files, each through the library that tells most about it."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache, lru_cache, partial
from typing import Any

from oneexact_core.formats.cells import check_shape
from oneexact_core.formats.sheet_xml import Outline, outline_of, plain_parser, sheet_members
from oneexact_core.formats.source import File
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

_PIECE = 2**20
_DURATION = re.compile(r"(-?)P(?:(\d{1,6})D)?T(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]')


@dataclass(frozen=True)
class Worksheet:
    """`rows` start at the first, with "" for an empty cell. `hidden` counts from 1."""

    title: str
    visible: bool
    rows: Callable[[], list[list[Any]]]
    hidden: Callable[[], Sequence[int]]


@contextmanager
def xlsx_sheets(file: File) -> Iterator[list[Worksheet]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    @cache
    def outline(title: str) -> Outline:
        return outline_of(f"{file.name}, sheet {title!r}", archive, members[title])

    @lru_cache(maxsize=1)
    def rows(title: str) -> list[list[Any]]:
        lost = outline(title).lost
        found: list[list[Any]] = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        for (row, column), value in lost.items():
            if row <= len(found) and column <= len(found[0]):
                found[row - 1][column - 1] = value
        return found

    def hidden(title: str) -> list[int]:
        return outline(title).hidden

    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = sheet_members(archive)
        with closing(CalamineWorkbook.from_filelike(io.BytesIO(file.content))) as book:
            yield [
                Worksheet(
                    s.name,
                    s.visible == SheetVisibleEnum.Visible,
                    partial(rows, s.name),
                    partial(hidden, s.name),
                )
                for s in book.sheets_metadata
                if s.typ == SheetTypeEnum.WorkSheet and members[s.name]
            ]


@contextmanager
def xls_sheets(file: File) -> Iterator[list[Worksheet]]:
    """By xlrd, since calamine does not tell which rows are hidden."""
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            if re.search("[dy]", _LITERAL_IN_FORMAT.sub("", shown), re.IGNORECASE):
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
            return timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return "#N/A"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def rows(index: int) -> list[list[Any]]:
        return [list(map(value, row)) for row in book.sheet_by_index(index).get_rows()]

    def hidden(index: int) -> list[int]:
        return [row + 1 for row, info in book.sheet_by_index(index).rowinfo_map.items() if info.hidden]

    with xlrd.open_workbook(
        file_contents=file.content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    ) as book:
        yield [
            Worksheet(title, not book._sheet_visibility[i], partial(rows, i), partial(hidden, i))
            for i, title in enumerate(book.sheet_names())
        ]


@dataclass
class _OdsOutline:
    """The hidden rows of an .ods file's sheets, and a check of their size.

    A few bytes can repeat a cell a billion times, and calamine would make room for them all.
    """

    origin: str
    hidden: list[list[int]] = field(default_factory=list)
    # The cells of the sheets before, and how far this one's values reach.
    earlier: int = 0
    height: int = 0
    width: int = 0
    # The rows up to the end of this one, how many it stands for, and its cells so far.
    row: int = 0
    repeats: int = 1
    column: int = 0
    is_hidden: bool = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.hidden.append([])
            self.earlier += self.height * self.width
            self.height = self.width = self.row = 0
        elif tag == "table:table-row":
            clock.checkpoint()
            self.repeats = abs(int(attributes.get("table:number-rows-repeated", 1)))
            self.row, self.column = self.row + self.repeats, 0
            self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self.column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if any("value" in name or "formula" in name for name in attributes):
                self.height, self.width = self.row, max(self.width, self.column)
                check_shape(self.origin, self.earlier + self.height * self.width, 1)
                if self.is_hidden:
                    self.hidden[-1] += range(self.row - self.repeats + 1, self.row + 1)
                    self.is_hidden = False
        elif tag == "text:s" and int(attributes.get("text:c", 1)) > _PIECE:
            raise InputError(f"{self.origin} has a cell with over a million spaces. Save the sheet as CSV.")


def _ods_value(value: Any) -> Any:
    """calamine leaves a time as text if it is negative, or of 24 hours or more."""
    if isinstance(value, str) and (span := _DURATION.fullmatch(value)):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        return timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if span[1] else 1)
    return str(value) if type(value) is date else value


@contextmanager
def ods_sheets(file: File) -> Iterator[list[Worksheet]]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    def rows(index: int) -> list[list[Any]]:
        found = book.get_sheet_by_index(index).to_python(skip_empty_area=False)
        return [list(map(_ods_value, row)) for row in found]

    outline, parser = _OdsOutline(file.name), plain_parser()
    parser.StartElementHandler = outline.start
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive, archive.open("content.xml") as xml:
        parser.ParseFile(xml)
    with closing(CalamineWorkbook.from_filelike(io.BytesIO(file.content))) as book:
        yield [
            Worksheet(s.name, s.visible == SheetVisibleEnum.Visible, partial(rows, i), outline.hidden[i].copy)
            for i, s in enumerate(book.sheets_metadata)
        ]
