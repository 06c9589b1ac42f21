"""What calamine does not tell of an .xlsx file's sheets, from a quick look at their XML."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from xml.parsers import expat

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from oneexact_core.support import clock, limits
from oneexact_core.support.errors import InputError

_PIECE = 2**20
_EXCEL_ROWS = 2**20
_USUAL_CELL, _LONGEST_PLACE = b'<c r="', len('XFD1048576"')
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_TAG = re.compile(rb"<(?:[^\s<>:/]+:)?(row|c)(?=[\s>/])((?:[^<>\"']|\"[^\"<]*\"|'[^'<]*')*+)>")
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,20})""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s(?=[^<>]*\bhidden=["'](?:1|true))[^<>]*?\br=["'](\d{1,9})""")
# To calamine an error is an empty cell, and a whole number is a float, which has fewer digits.
_ERROR_OR_LONG = re.compile(rb"v>(#[^<]{1,30}|-?\d{16,300})<")
_TYPE = re.compile(rb"""\st=["'](\w+)""")


@dataclass
class Outline:
    """Rows and columns count from 1. `lost` holds the cells that calamine does not give as they are."""

    origin: str
    hidden: list[int] = field(default_factory=list)
    lost: dict[tuple[int, int], str | int] = field(default_factory=dict)
    # How far the values may reach, and the last cell seen.
    height: int = 0
    width: int = 0
    row: int = 0
    column: int = 0

    def read(self, xml: bytes) -> None:
        if b"!" in xml and b"<!DOCTYPE" in xml:
            raise ValueError("DOCTYPE")
        self.hidden += map(int, _HIDDEN_ROW.findall(xml) if b"hidden" in xml else ())
        for value in _ERROR_OR_LONG.finditer(xml):
            self._keep(xml, value)
        if not self._reach_at_once(xml):
            self._reach_by_cell(xml)

    def _keep(self, xml: bytes, value: re.Match[bytes]) -> None:
        """The value's cell is among the few tags before it."""
        start = value.start()
        for _ in range(4):
            start = max(0, xml.rfind(b"<", 0, start))
            if (tag := _TAG.match(xml, start)) and (place := _PLACE.search(tag[2])):
                kind, text = _TYPE.search(tag[2]), value[1].decode()
                if (kind[1] if kind else b"n") == (b"e" if text[0] == "#" else b"n"):
                    self.lost[int(place[2]), _column(place[1])] = text if text[0] == "#" else int(text)
                return

    def _reach_at_once(self, xml: bytes) -> bool:
        """Where each cell begins as Excel writes it, and even the empty ones stay within the limit."""
        data, size = np.frombuffer(xml + bytes(32), np.uint8), len(_USUAL_CELL)
        starts = np.flatnonzero((data[:-1] == ord("<")) & (data[1:] == ord("c")))
        tags = sliding_window_view(data, size + _LONGEST_PLACE)[starts[data[starts + 2] < ord("a")]].T.copy()
        if not tags.size or tags[:size].T.tobytes() != _USUAL_CELL * tags.shape[1]:
            return False
        rows, columns = np.zeros((2, tags.shape[1]), np.int64)
        is_open = np.ones(len(rows), bool)
        for signs in tags[size:]:
            is_open &= signs != ord('"')
            np.copyto(rows, 10 * rows + signs % 16, where=is_open & (signs < ord("A")))
            np.copyto(columns, 26 * columns + signs % 32, where=is_open & (signs >= ord("A")))
        height, width = max(self.height, int(rows.max())), max(self.width, int(columns.max()))
        # Far more cells than the XML has room for are a sign of formatting without values.
        is_sparse = (height - self.height) * width > len(xml) or width > self.width > 0
        if is_open.any() or is_sparse or not _fits(height, width) or _PREFIXED_CELL.search(xml):
            return False
        self.height, self.width, self.row, self.column = height, width, int(rows[-1]), int(columns[-1])
        return True

    def _reach_by_cell(self, xml: bytes) -> None:
        for tag in _TAG.finditer(xml):
            places = [(int(row), _column(letters)) for letters, row in _PLACE.findall(tag[2])]
            if len(places) > 1:
                raise ValueError("Two places")
            following = (self.row + 1, 0) if tag[1] == b"row" else (self.row, self.column + 1)
            self.row, self.column = places[0] if places else following
            if self.row > _EXCEL_ROWS:
                raise InputError(
                    f"{self.origin} goes on past row {_EXCEL_ROWS:,}, Excel's last. Save it as CSV."
                )
            if tag[1] == b"c" and not tag[2].endswith(b"/") and not xml.startswith(b"</", tag.end()):
                self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        if not _fits(self.height, self.width):
            raise InputError(
                f"{self.origin} has more than {limits.TABLE_CELLS:,} cells, as it reaches to row "
                f"{self.height:,} and column {self.width:,}. Keep the rows and columns you need."
            )


def _fits(height: int, width: int) -> bool:
    """calamine makes room for the whole rectangle, however few of its cells are filled."""
    return height <= _EXCEL_ROWS and height * width <= limits.TABLE_CELLS


def _column(letters: bytes) -> int:
    return sum(letter % 32 * 26**place for place, letter in enumerate(reversed(letters)))


def outline_of(origin: str, archive: zipfile.ZipFile, member: str) -> Outline:
    outline = Outline(origin)
    for xml in _whole_rows(archive, member):
        clock.checkpoint()
        outline.read(xml)
    return outline


def _whole_rows(archive: zipfile.ZipFile, member: str) -> Iterator[bytes]:
    waiting: list[bytes] = []
    with archive.open(member) as stream:
        for piece in iter(partial(stream.read, _PIECE), b""):
            rows, end, rest = piece.rpartition(b"row>")
            if end:
                yield b"".join([*waiting, rows, end])
                waiting.clear()
            waiting.append(rest)
    yield b"".join(waiting)


def sheet_members(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's file in the archive, by its title."""
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def links(part: str) -> Iterator[tuple[dict[str, str], str]]:
        folder, name = posixpath.split(part)
        listed = members.get(posixpath.join(folder, "_rels", f"{name}.rels"))
        for link in _elements(archive.read(listed), "Relationship") if listed else ():
            yield link, posixpath.normpath(posixpath.join("/", folder, link["Target"])).lstrip("/").lower()

    books = (target for link, target in links("") if link["Type"].endswith("/officeDocument"))
    book = next(books, "xl/workbook.xml")
    targets = {link["Id"]: members.get(target, "") for link, target in links(book)}
    return {
        s["name"]: targets.get(s.get("id", ""), "") for s in _elements(archive.read(members[book]), "sheet")
    }


def _elements(xml: bytes, name: str) -> list[dict[str, str]]:
    """The attributes of each element of this name, all without their prefixes."""
    found = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == name:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    parser = plain_parser()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return found


def plain_parser() -> expat.XMLParserType:
    """One that refuses definitions, whose entities could unfold without end."""

    def refuse(*_: object) -> None:
        raise ValueError("DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    return parser
