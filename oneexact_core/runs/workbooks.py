"""Rows as an xlsx workbook in which text stays text. The XML is that of ECMA-376, part 1, chapter 18."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from html import escape
from itertools import chain, islice

from oneexact_core.space.exact import exact_text
from oneexact_core.support import clock
from oneexact_core.support.errors import InputError

Cell = str | Fraction
# A float is written as it is, which is quickest.
Row = Sequence[Cell | float]

# What a sheet, a row and a cell can hold.
MOST_ROWS, _MOST_COLUMNS, _MOST_LETTERS, MOST_DIGITS = 1_048_576, 16_384, 32_767, 15
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_PLAIN = re.compile("[\x00-\x1f&<>_\ud800-\udfff\ufffe\uffff]")
# A spreadsheet reads _x0041_ as A.
_LIKE_A_CODE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_MOST_BYTES = 2 * 10**9
_BATCH = 200
_NARROWEST, _WIDEST = 9, 70

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _LINKS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FONT = '<sz val="11"/><name val="Calibri"/>'
# The second format is the header's. Spreadsheets expect the two fills and the border.
_STYLES = (
    f'<styleSheet xmlns="{_MAIN}"><fonts count="2"><font>{_FONT}</font><font><b/>{_FONT}</font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


def workbook(sheets: Mapping[str, Iterable[Row]]) -> bytes:
    """Each sheet's first row is its header, and all its rows are equally long."""
    output, paths = io.BytesIO(), [f"worksheets/sheet{n + 1}.xml" for n in range(len(sheets))]
    parts: dict[str, Iterable[str]] = {name: [xml] for name, xml in _contents(list(sheets), paths).items()}
    parts |= {f"xl/{path}": _sheet(rows) for path, rows in zip(paths, sheets.values(), strict=True)}
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            size = 0
            with archive.open(name, "w") as member:
                for piece in chain([_DECLARATION], pieces):
                    clock.checkpoint()
                    data = piece.encode()
                    if (size := size + len(data)) > _MOST_BYTES:
                        raise InputError("A sheet would exceed 2 GB. Write CSV, or keep fewer columns.")
                    member.write(data)
    return output.getvalue()


def _contents(titles: Sequence[str], paths: Sequence[str]) -> dict[str, str]:
    """The parts that say where the sheets are."""
    parts = [*(("worksheet", path) for path in paths), ("styles", "styles.xml")]
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for kind, path in [("sheet.main", "workbook.xml"), *parts]
    )
    listed = "".join(
        f'<sheet name="{escape(title)}" sheetId="{n}" r:id="rId{n}"/>' for n, title in enumerate(titles, 1)
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _links(parts),
        "xl/styles.xml": _STYLES,
    }


def _links(parts: Sequence[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{path}"/>'
        for n, (kind, path) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _sheet(content: Iterable[Row]) -> Iterator[str]:
    rows = map(_fitted, content)
    first = list(islice(rows, _BATCH))
    longest = (max(map(_width, cells)) for cells in zip(*first, strict=True))
    widths = [min(max(_NARROWEST, 2 + width), _WIDEST) for width in longest]
    columns = (f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(widths, 1))
    yield f'<worksheet xmlns="{_MAIN}">{_FROZEN_HEADER}<cols>{"".join(columns)}</cols><sheetData>'
    letters = list(map(_letters, range(len(widths))))
    yield _row(letters, 1, first[0], ' s="1"')
    numbered = enumerate(chain(first[1:], rows), 2)
    while batch := [_row(letters, n, row) for n, row in islice(numbered, _BATCH)]:
        yield "".join(batch)
    yield "</sheetData></worksheet>"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _row(letters: Sequence[str], number: int, row: Row, style: str = "") -> str:
    end = f'{number}"{style}'
    cells = [
        f'<c r="{letter}{end}><v>{cell!r}</v></c>'
        if type(cell) is float
        else f'<c r="{letter}{end}{_rest(cell)}'
        for letter, cell in zip(letters, row, strict=True)
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'


def _rest(cell: Cell | float) -> str:
    """A cell's XML from the end of its place on."""
    value = cell if isinstance(cell, str) else _number(cell)
    if not isinstance(value, str):
        return f"><v>{value}</v></c>"
    if len(value) > _MOST_LETTERS:
        value = value[: _MOST_LETTERS - 1] + "…"
    if _NOT_PLAIN.search(value):
        value = _LIKE_A_CODE.sub("_x005F_", _NOT_IN_XML.sub("\ufffd", value))
        value = escape(value, quote=False).replace("\r", "&#13;")
    keep = ' xml:space="preserve"' * (value != value.strip())
    return f' t="inlineStr"><is><t{keep}>{value}</t></is></c>' if value else "/>"


def _width(cell: Cell | float) -> int:
    value = cell if isinstance(cell, str) else _number(cell)
    return len(value) if isinstance(value, str) else min(len(str(value)), 12)


def _fitted(row: Row) -> Row:
    return row if len(row) <= _MOST_COLUMNS else [*row[: _MOST_COLUMNS - 1], "… the CSV has more columns"]


def _number(cell: Fraction | float) -> str | float:
    if isinstance(cell, float) or cell.denominator != 1:
        return float(cell)
    # A spreadsheet would round away the last digits of an identifier or a timestamp.
    significant = len(exact_text(abs(cell)).rstrip("0"))
    return cell.numerator if significant <= MOST_DIGITS else exact_text(cell)
