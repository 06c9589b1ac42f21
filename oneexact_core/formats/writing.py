"""Exact JSON, inert spreadsheet text, and files written whole or not at all."""

import json
import os
import shutil
from fractions import Fraction
from pathlib import Path
from typing import Any

from oneexact_core.space.exact import exact_text
from oneexact_core.support.errors import InputError


def write_whole(path: str | os.PathLike[str], data: str | bytes) -> None:
    """Write beside the target and rename, so that a failure leaves an older file as it was."""
    target, content = Path(path), data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    try:
        if target.exists() and not target.is_file() and not target.is_dir():
            # Renaming would replace a device or pipe such as /dev/stdout.
            target.write_bytes(content)
            return
        # Through a link, it is the linked file that is replaced.
        real = Path(os.path.realpath(target))
        draft = real.parent / f".oneexact-{os.urandom(6).hex()}.tmp"
        try:
            with draft.open("xb") as stream:
                if real.is_file():
                    shutil.copymode(real, draft)
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from error


def exact_json(value: Any) -> str:
    """JSON in which a Fraction is a number with all its digits, or "p/q" if it has no finite decimal."""
    if isinstance(value, Fraction):
        text = exact_text(value)
        return f'"{text}"' if "/" in text else text
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {exact_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        if set(map(type, value)) <= {int}:
            return json.dumps(value)
        return "[" + ", ".join(map(exact_json, value)) + "]"
    return json.dumps(value)


def inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return (
        f"'{text}"
        if text.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠"))
        or text.startswith(("\t", "\r"))
        else text
    )
