"""One way in for every file of a linear model: MPS, LP and VLP."""

import re
from pathlib import PurePath
from typing import TYPE_CHECKING

from oneexact_core.formats.source import File, ReadOptions, Source
from oneexact_core.formats.text import opening

if TYPE_CHECKING:
    from oneexact_core.formats.model_files import ModelFile

_SUFFIXES = {".mop": "mps", ".mps": "mps", ".rew": "mps", ".vlp": "vlp", ".lp": "lp", ".rlp": "lp"}
# For pasted text, and for collections that call their LP files .mop.
_OPENINGS = {
    "vlp": r"(?:c.*+\s++)*+p[ \t]+vlp\s",
    "lp": r"(?:\\.*+\s++)*+(?:m(?:in|ax)imi[sz]e(?:[ \t]+multi-objectives)?[ \t]*\n"
    r"|m(?:in|ax)(?:imi[sz]e|imum)?\s(?s:.*?)\n[ \t]*(?:subject to|such that|s\.t\.|st)\s)",
    "mps": r"(?:(?:\*|NAME\b|OBJSENSE\b|MAX\b|MIN\b).*+\s++)*+ROWS\s++[NLGE][ \t]",
}


def _format(file: File, options: ReadOptions) -> str | None:
    start = opening(file, options)
    by_content = (name for name, pattern in _OPENINGS.items() if re.match(pattern, start, re.IGNORECASE))
    return next(by_content, _SUFFIXES.get(PurePath(file.name).suffix.lower()))


def is_model_file(source: Source, options: ReadOptions) -> bool:
    return isinstance(source, File) and _format(source, options) is not None


def read_model_file(file: File, options: ReadOptions) -> "ModelFile":
    """The readers are imported only here, since every file is asked whether it is a model."""
    from oneexact_core.formats import lp, mps, vlp

    readers = {"lp": lp.read_lp, "mps": mps.read_mps, "vlp": vlp.read_vlp}
    return readers[_format(file, options) or "mps"](file, options)
