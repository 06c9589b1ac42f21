"""Fields of parsed JSON, held to their types: "false" is not true, and "12" is no list."""

from itertools import chain
from typing import Any, TypeVar

Kind = TypeVar("Kind")

_NAMES = {str: "text", int: "a whole number", bool: "true or false", list: "a list", dict: "an object"}
_LARGEST_POSITION = 2**62


def typed(kind: type[Kind], value: Any) -> Kind:
    if type(value) is not kind:
        raise TypeError(f"{_NAMES[kind]} belongs where it has {repr(value)[:40]}.")
    return value


def check_positions(value: Any) -> None:
    """Exact numbers are saved as text, so a bare whole number is a position, and must fit an array."""
    if type(value) is int and abs(value) > _LARGEST_POSITION:
        raise ValueError("a whole number is too large for a position. Put values in quotes.")
    if isinstance(value, dict) and value.get("rows") is not None:
        list_of(int, value["rows"])
    items = list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else []
    # Long lists hold texts, whole numbers or lists of those, and are checked without a call for each.
    while (kinds := set(map(type, items))) == {list}:
        items = list(chain.from_iterable(items))
    for item in () if kinds <= {str, float} else (min(items), max(items)) if kinds == {int} else items:
        check_positions(item)


def list_of(kind: type[Kind], values: Any) -> list[Kind]:
    if set(map(type, typed(list, values))) <= {kind}:
        return list(values)
    return [typed(kind, value) for value in values]
