"""The network files of Transportation Networks for Research (TNTP)."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from oneexact_core.formats import names
from oneexact_core.formats.cells import Block, Cells, Row, to_columns
from oneexact_core.formats.edges import Edges, check_count, numbered_nodes, whole
from oneexact_core.formats.pieces import Piece, pieces
from oneexact_core.formats.sheet import Sheet
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.formats.text import as_utf8, lines
from oneexact_core.formats.vectors import coded
from oneexact_core.support.errors import InputError

_STANDARD_ORDER = ["init_node", "term_node", "capacity", "length", "free_flow_time"]
_STANDARD_ORDER += ["b", "power", "speed", "toll", "link_type"]
_SAMPLE = 50
_COUNTS = ("NUMBER OF LINKS", "FIRST THRU NODE")
_OLD_NAMES = {
    "fftt": "free_flow_time",
    "ftime": "free_flow_time",
    "speed_limit": "speed",
    "type": "link_type",
}
_FIRST_NAME = re.compile(r"init|from|tail|source|a$|a_?node", re.IGNORECASE)
_TAG = re.compile(r"<([^<>]*)>(.*)")


def read_tntp(file: File, options: ReadOptions) -> Edges:
    """Links are directed. Nodes below <FIRST THRU NODE> are zones."""
    text, remarks = as_utf8(file, options)
    stripped = ((number, line.strip()) for number, line in enumerate(lines(text), 1))
    rest = (row for row in stripped if row[1])
    tags: dict[str, tuple[int, str]] = {}
    comments: list[str] = []
    first: list[tuple[int, str]] = []
    for number, line in rest:
        if tag := _TAG.match(line):
            tags[" ".join(tag[1].upper().split())] = number, tag[2].partition("~")[0].strip()
        elif line.startswith("~"):
            comments.append(line[1:])
        else:
            first.append((number, line))
            break
    if "TOTAL OD FLOW" in tags:
        line_number = tags["TOTAL OD FLOW"][0]
        raise InputError(f"{file.name}, line {line_number}: this is a table of trips. Give the _net file.")
    if "END OF METADATA" not in tags:
        raise InputError(
            f"{file.name}, line {first[0][0] if first else 1}: a TNTP network begins with lines such as "
            "<NUMBER OF LINKS> 76, up to <END OF METADATA>. A node file needs its _net file beside it."
        )
    first += islice(rest, _SAMPLE)
    width = _width([line for _, line in first], comments)
    parts = pieces(text, " ") if first else ()
    links = (row for piece in parts for row in _links(file.name, piece, first[0][0], width))
    columns, numbers = to_columns(file.name, links, width)
    counts = {tag: whole(tags[tag][1], file.name, tags[tag][0], f"<{tag}>") for tag in _COUNTS if tag in tags}
    if "NUMBER OF LINKS" in counts:
        check_count(file.name, tags["NUMBER OF LINKS"][0], counts["NUMBER OF LINKS"], len(numbers), "links")
    ends = [numbered_nodes(file.name, column, numbers) for column in columns[:2]]
    through = counts.get("FIRST THRU NODE", 0)
    zones = frozenset(node for column in ends for node in column.values if int(node) < through)
    cells = Cells(file.name, _header(comments, width), [*ends, *columns[2:]], numbers, remarks=remarks)
    sheet = Sheet(cells, options)
    usual = tuple(name for name in ("length", "free_flow_time") if name in sheet.names)
    return Edges(sheet, (sheet.names[0], sheet.names[1]), zones=zones, default_objectives=usual)


def _fields(line: str) -> list[str]:
    return line.partition("~")[0].rstrip().removesuffix(";").split()


def _between_tabs(line: str) -> list[str]:
    """Only tabs can show that a cell is empty."""
    cells = line.partition("~")[0].rstrip().removesuffix(";").rstrip(" ").removesuffix("\t").split("\t")
    return [cell.strip() for cell in cells]


def _width(links: list[str], comments: list[str]) -> int:
    """The usual number of fields. Empty cells count if the header has names for them."""
    plain = Counter(len(fields) for fields in map(_fields, links) if fields)
    usual = max(3, max(plain, key=lambda count: (plain[count], count), default=len(_STANDARD_ORDER)))
    tabbed = {len(_between_tabs(line)) for line in links if _fields(line)}
    width = max(usual, *tabbed) if len(tabbed) == 1 else usual
    return width if _labels(comments, width) else usual


def _links(origin: str, piece: Piece, first: int, width: int) -> Iterator[Row | Block]:
    """Those from the line `first` on."""
    if piece.block and piece.line >= first and _is_plain(piece, piece.block, width):
        yield Block(piece.block.lines, piece.block.columns[:width])
        return
    stripped = enumerate(map(str.strip, piece.lines()), piece.line)
    for number, line in islice(stripped, max(0, first - piece.line), None):
        fields = _fields(line)
        if len(fields) == width:
            yield number, fields
        elif len(fields) < width == len(_between_tabs(line)):
            yield number, _between_tabs(line)
        elif fields:
            raise InputError(
                f"{origin}, line {number}: expected a link with {width} fields (two nodes, then numbers), "
                f"not {len(fields)}: {line[:40]!r}."
            )


def _is_plain(piece: Piece, block: Block, width: int) -> bool:
    """Whether there is no comment, and either no semicolon or one that stands alone at each line's end."""
    content = piece.content.tobytes()
    if b"~" in content or len(block.columns) != width + (b";" in content):
        return False
    return all(coded(column).values == [";"] for column in block.columns[width:])


def _labels(comments: list[str], width: int) -> list[str] | None:
    """The names in the last comment that has one for each field."""
    for comment in reversed(comments):
        for gap in (r"\t", r"\s{2,}|\t", r"\s"):
            labels = [label.strip() for label in re.split(gap, comment.replace(";", " ")) if label.strip()]
            # A second name "node" is half of the first one.
            if len(labels) == width and _FIRST_NAME.match(labels[0]) and labels[1].lower() != "node":
                return labels
    return None


def _header(comments: list[str], width: int) -> list[str]:
    if labels := _labels(comments, width):
        spelled = [names.spelling(names.without_unit(label)) for label in labels[2:]]
        return [*_STANDARD_ORDER[:2], *(_OLD_NAMES.get(name, name) for name in spelled)]
    return [*_STANDARD_ORDER, *[""] * width][:width]
