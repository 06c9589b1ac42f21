"""Bytes to text, and text to names."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

import numpy as np

from oneexact_core.formats.foreign import refuse_foreign
from oneexact_core.formats.packing import unpacked
from oneexact_core.formats.source import File, ReadOptions
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError

_SAMPLE = 2**16
# UTF-32 comes first, because its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_NOT_TEXT = (b"\xd0\xcf\x11\xe0", b"PK\x03\x04", b"PAR1\x15", b"ARROW1\0", b"\x93NUMPY")
_WESTERN = "cp1252"
_CODE_PAGES = [_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_CODE_PAGES += ["cp932", "gb18030", "cp949", "cp950", "cp850", "mac_roman"]
_NOT_FOR_FILES = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined"}
_DECLARED = re.compile(rb"<\?xml[^>]{0,100}encoding=[\"']([\w-]{1,40})")
# Western words have few accents in a row, and cp1252 has next to no use for these bytes.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{4}|[\xa1-\xff]{5}|[\x81-\x83\x86-\x89\x8b\x8d\x8f\x90\x98\x9d]")
_STRAY_BYTES = {0xDC00 + byte: bytes([byte]).decode(_WESTERN, "replace") for byte in range(128, 256)}
_LEADING_MARKS = re.compile(rb"(?:\xef\xbb\xbf)++")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]")
_FENCED = re.compile(r"(\s*+)```[\w-]*+ *+(\n.*\n)```\s*+", re.DOTALL)


def check_size(file: File) -> None:
    if len(file.content) > limits.FILE_BYTES:
        raise InputError(
            f"{file.name} is larger than {limits.FILE_BYTES // 2**20} MB. "
            "Leave out the rows or columns that you do not need."
        )


def decode(file: File, options: ReadOptions) -> tuple[str, tuple[str, ...]]:
    content, notes = as_utf8(file, options)
    return content.decode(), notes


def as_utf8(file: File, options: ReadOptions) -> tuple[bytes, tuple[str, ...]]:
    """The text, with plain newlines, and a note if its encoding is not plain UTF-8. Mostly it is no copy.

    Lines keep their numbers. A Markdown code fence around the whole text is dropped.
    """
    check_size(file)
    file = unpacked(file)
    refuse_foreign(file)
    if file.content.startswith(_NOT_TEXT):
        raise InputError(f"{file.name} is a workbook, an archive or a binary table, where text is needed.")
    content = file.content
    notes: tuple[str, ...] = ()
    if options.encoding or _wide_encoding(content) or not _is_utf8(content):
        text, notes = _decode(file, options)
        content = text.encode(errors="replace")
    content = _plain(content)
    start = beginning(content)
    if len(_CONTROL.findall(start)) > 2 + len(start) // 50:
        raise InputError(f"{file.name} is not text, from line 1 on. Save it as CSV, or give --encoding.")
    if start.lstrip().startswith("```") and (fenced := _FENCED.fullmatch(content.decode())):
        content = (fenced[1] + fenced[2]).encode()
    return content, notes


def beginning(content: bytes) -> str:
    return content[: 4 * _SAMPLE].decode(errors="ignore")[:_SAMPLE]


def _is_utf8(content: bytes) -> bool:
    if content.isascii():
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for at in range(0, len(content), _SAMPLE):
            decoder.decode(content[at : at + _SAMPLE], final=at + _SAMPLE >= len(content))
    except UnicodeDecodeError:
        return False
    return True


def _plain(content: bytes) -> bytes:
    """Without byte order marks, zero bytes and carriage returns. At most one copy is made."""
    start = marks.end() if (marks := _LEADING_MARKS.match(content)) else 0
    content = content.rstrip(b"\x1a")
    if b"\r" not in content and b"\0" not in content:
        return content[start:]
    plain = io.BytesIO()
    while start < len(content):
        end = content.find(b"\n", start + _SAMPLE) + 1 or len(content)
        piece = content[start:end].replace(b"\0", b"")
        # Where each \r stands before a \n, as usual, it is quickest to delete them.
        data = np.frombuffer(piece, np.uint8)
        if piece.endswith(b"\r") or ((data[:-1] == 13) & (data[1:] != 10)).any():
            piece = piece.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        plain.write(piece.replace(b"\r", b""))
        start = end
    return plain.getvalue()


def opening(file: File, options: ReadOptions) -> str:
    """The first lines, without leading space: enough to tell the format. Empty if they are not text."""
    start = file.content[:_SAMPLE]
    try:
        text = start.decode(_wide_encoding(start) or _named(options.encoding or "utf-8"), "ignore")
    except (LookupError, ValueError):
        return ""
    return re.sub(r"\A[\s\ufeff]*(```[\w-]*\s*)?", "", text).replace("\r", "\n")


def _decode(file: File, options: ReadOptions) -> tuple[str, tuple[str, ...]]:
    if encoding := options.encoding or _wide_encoding(file.content):
        return _decode_as(file, encoding), (f"The encoding is {encoding}.",)
    try:
        return file.content.decode(), ()
    except UnicodeDecodeError as error:
        line = file.content.count(b"\n", 0, error.start) + 1
        sample = file.content[file.content.rfind(b"\n", 0, error.start) + 1 :][:_SAMPLE]
    declared = _DECLARED.match(file.content)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _decode_as(file, declared[1].decode()), ()
    advice = "If names look wrong, give --encoding."
    if _mostly_utf8(file.content):
        text = file.content.decode(errors="surrogateescape").translate(_STRAY_BYTES)
        return text, (f"Line {line} has bytes that are not UTF-8; they were read as {_WESTERN}. {advice}",)
    encoding = _code_page(file.content, sample, options)
    note = f"Line {line} is not UTF-8, so the encoding was guessed to be {encoding}. {advice}"
    return file.content.decode(encoding, "replace"), (note,)


def _named(encoding: str) -> str:
    name = codecs.lookup(encoding).name
    if name in _NOT_FOR_FILES:
        raise LookupError(name)
    return name


def _decode_as(file: File, encoding: str) -> str:
    try:
        return file.content.decode(_named(encoding))
    except UnicodeDecodeError as error:
        line = file.content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{file.name}, line {line} is not valid {encoding}. Give another --encoding, or save it as UTF-8."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{file.name}: the encoding {encoding[:40]!r} is not known. Try --encoding utf-8 or cp1252."
        ) from None


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with each digit and separator.
    even, odd = content[:_SAMPLE:2].count(0), content[1:_SAMPLE:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), min(len(content), _SAMPLE) // 8):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None


def _mostly_utf8(content: bytes) -> bool:
    valid = content.decode(errors="ignore")
    letters = len(valid) - len(valid.encode("ascii", "ignore"))
    strays = len(content) - len(valid.encode())
    return content.startswith(codecs.BOM_UTF8) or letters >= 2 * strays


def _code_page(content: bytes, sample: bytes, options: ReadOptions) -> str:
    """The page in which the user's own names occur, or else the likeliest one."""
    names = [*(objective.name for objective in options.objectives or ()), options.source, options.target]
    if telling := [name for name in names if name and not name.isascii()]:
        for page in _CODE_PAGES:
            text = content.decode(page, "replace").casefold()
            if all(name.casefold() in text for name in telling):
                return page
    if not _NOT_WESTERN.search(sample):
        return _WESTERN
    from charset_normalizer import from_bytes

    # Digits and separators would drown the few words that tell code pages apart.
    words = [word for word in re.split(rb"[\x00-\x2f;]+", sample)[:-1] or [sample] if not word.isascii()]
    best = from_bytes(b" ".join(words) or sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else _WESTERN


def lines(text: str | bytes) -> Iterator[str]:
    """Each line with its newline, a block at a time, so that a large text is not held twice."""

    def blocks() -> Iterator[io.StringIO]:
        start, at = 0, _SAMPLE
        while start < len(text):
            end = (text.find("\n", at) if isinstance(text, str) else text.find(b"\n", at)) + 1 or len(text)
            block = text[start:end]
            yield io.StringIO(block if isinstance(block, str) else block.decode())
            start, at = end, end + _SAMPLE

    return chain.from_iterable(blocks())


def tidy(name: str) -> str:
    """A name as it looks: no outer spaces, no invisible characters, one spelling of each accent."""
    if not (name.isascii() and name.isprintable()):
        name = unicodedata.normalize("NFC", _INVISIBLE.sub("", name)).replace("\xa0", " ")
    return name.strip()
