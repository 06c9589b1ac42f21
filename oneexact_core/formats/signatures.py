"""How the files begin that hold a table and are not text."""

from oneexact_core.formats.source import File

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SIGNATURES = {
    b"PAR1\x15": "Parquet",
    b"ARROW1\0\0": "Arrow",
    b"FEA1\0": "Arrow",
    b"\xff\xff\xff\xff": "Arrow",
    b"\x93NUMPY": "NumPy",
}


def binary_format(file: File) -> str | None:
    return next((name for start, name in _SIGNATURES.items() if file.content.startswith(start)), None)
