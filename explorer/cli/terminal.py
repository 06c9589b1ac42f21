"""Text that any terminal or redirected stream can take."""

import codecs
import unicodedata
from typing import Any

BAD_INPUT, PARTIAL = 2, 3
_SPELLED = {"→": "->", "←": "<-", "↔": "<->", "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "±": "+/-", "×": "x"}
_SPELLED |= {"−": "-", "–": "-", "—": "--", "·": "*", "∞": "inf", "ε": "eps", "δ": "delta", "λ": "lambda"}
_SPELLED |= {
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "⁻": "^-",
    "⌈": "ceil(",
    "⌉": ")",
    "⌊": "floor(",
    "⌋": ")",
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"


def printable(text: str) -> str:
    """A label must not steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)


def spell_out(*streams: Any) -> None:
    """On Windows, redirected output is in a code page that lacks → and ε."""
    codecs.register_error("spelled", _spelled)
    for stream in streams:
        stream.reconfigure(errors="spelled")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character, before = error.object[error.start], error.object[error.start - 1 : error.start]
    plain = (
        _SPELLED.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    )
    if character in _RAISED and before not in _RAISED + "⁻":
        plain = f"^{plain}"
    return plain or character.encode("ascii", "backslashreplace").decode(), error.start + 1
