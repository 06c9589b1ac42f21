"""Machine code kept on disk, one file for each kernel, layout and processor."""

import hashlib
import os
import sys
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

from oneexact_core.solvers.compiled.language import Kernel, Layout, functions_of, globals_of, meaning_of

_HERE = Path(__file__).parent
_CHECKSUM_BYTES = 32


class Damaged(Exception):
    """A file's code does not match its checksum."""


def setting(name: str) -> str:
    """Whoever has set numba's variable of this name, as on a server, means it here too."""
    return os.environ.get(f"ONEEXACT_{name}") or os.environ.get(f"NUMBA_{name}", "")


def name_for(kernel: Kernel, layout: Layout, machine: str) -> str:
    """It changes with anything that the code depends on. The kernel counts as loaded, not as on disk."""
    parts: list[object] = [layout, machine, sys.version_info[:2], _translator()]
    for function in functions_of(kernel):
        constants = [value for value in globals_of(function) if isinstance(value, int)]
        parts += [meaning_of(function.__code__), constants]
    return f"{kernel.__name__}-{hashlib.sha256(repr(parts).encode()).hexdigest()[:32]}.code"


def read(name: str) -> bytes | None:
    """Code that another ordinary account has put there is not trusted."""
    for folder in _folders():
        try:
            with (folder / name).open("rb") as file:
                data, owner = file.read(), os.fstat(file.fileno()).st_uid
        except OSError:
            continue
        if sys.platform != "win32" and owner not in (0, os.geteuid()):
            continue
        code = data[_CHECKSUM_BYTES:]
        if data[:_CHECKSUM_BYTES] != _checksum(name, code):
            raise Damaged(folder)
        return code
    return None


def write(name: str, code: bytes) -> None:
    """Raises OSError if no folder takes it. Other processes see the whole file or none."""
    folders = _folders()
    for folder in folders:
        draft = folder / f"{uuid.uuid4().hex}.draft"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.touch(0o644)
            draft.write_bytes(_checksum(name, code) + code)
            draft.replace(folder / name)
            return
        except OSError:
            with suppress(OSError):
                draft.unlink()
            if folder is folders[-1]:
                raise


def _folders() -> list[Path]:
    """The user's cache, and the package's own for accounts that have none."""
    if chosen := setting("CACHE_DIR"):
        return [Path(chosen, "oneexact")]
    places = [Path(os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", ""))]
    with suppress(RuntimeError):
        places.append(Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache"))
    # A relative path would take code from whichever folder the command runs in.
    users = [place / "oneexact" for place in places if place.is_absolute()]
    return [*users[:1], _HERE / "__pycache__"]


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


@cache
def _translator() -> bytes:
    sources = [file.read_bytes() for file in sorted(_HERE.glob("*.py"))]
    return hashlib.sha256(b"".join(sources)).digest()
