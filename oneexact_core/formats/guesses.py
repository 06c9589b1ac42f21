"""Which columns can be objectives when none are named, and the words that say what was taken."""

import re
from collections.abc import Sequence
from itertools import filterfalse, islice

from oneexact_core.formats.cells import listing
from oneexact_core.formats.numerals import Cell, cell_text, is_missing
from oneexact_core.formats.vectors import filled
from oneexact_core.space.objectives import Objective
from oneexact_core.support import limits
from oneexact_core.support.errors import InputError

_TAKEN = "No objectives were named. Taken: "
_IDENTIFIER = re.compile(
    r"(?i:#|index|idx|key|no\.|nr\.?|unnamed: \d+(\.\d+)?|(osm|object|geo|link|node|edge|row|uu|[fgu])?id"
    r"|.*[\s_.-]id)|.*[a-z\d]I[dD]"
)
_LIKE_A_NUMBER = re.compile(r"[-+−~≈<>≤≥=(\[$€£ ]*[.,]?\d")
_DATE = re.compile(r"\d{4}-\d\d(-\d\d|$)|\d\d?([./-])\d\d?\2\d\d")
_SAMPLE = 200


def is_identifier(name: str) -> bool:
    return bool(_IDENTIFIER.fullmatch(name))


def guessed_objectives(
    origin: str, names: Sequence[str], offered: Sequence[str], chosen: Sequence[str]
) -> tuple[Objective, ...]:
    """`offered` are the numeric columns among `names`, and `chosen` those that identify nothing."""
    if offered and not chosen:
        raise InputError(
            f"{origin} has no column of numbers but identifiers: {listing(offered)}. "
            "If one is an objective, name it with --objectives."
        )
    if not chosen:
        raise InputError(
            f"{origin} has no column of numbers to use as an objective. Its columns are: "
            f"{listing(names) or 'none'}. If it was misread, check --delimiter and --header-row."
        )
    if len(chosen) > limits.OBJECTIVES:
        raise InputError(
            f"{origin} has {len(chosen)} numeric columns. "
            f"Choose at most {limits.OBJECTIVES} of them with --objectives."
        )
    return tuple(map(Objective, chosen))


def number_like(column: Sequence[Cell]) -> str | None:
    """A cell to show, if a third of the first ones begin as numbers do and are no dates."""
    sample = list(map(cell_text, islice(filterfalse(is_missing, filled(column)), _SAMPLE)))
    alike = [text for text in sample if _LIKE_A_NUMBER.match(text) and not _DATE.match(text)]
    if not alike or 3 * len(alike) < len(sample):
        return None
    return next((text for text in sample if text not in alike), alike[0])


def left_out_notes(numeric: Sequence[str], garbled: dict[str, str]) -> tuple[str, ...]:
    """`garbled` has an example for each column that only looks like numbers."""
    names, others = list(filter(is_identifier, numeric)), list(filterfalse(is_identifier, numeric))
    examples = [f"{name} ({example[:30]!r})" for name, example in garbled.items()]
    reasons = {
        "Left out as identifiers": names,
        "Numeric too, and left out": others,
        "Left out, as they look like numbers but cannot be read as such": examples,
    }
    return tuple(f"{reason}: {listing(columns)}." for reason, columns in reasons.items() if columns)


def directions(objectives: Sequence[Objective]) -> str:
    """ "price (minimised, exact), range (maximised)"."""
    return ", ".join(
        f"{o.name[:60]} ({'maximised' if o.maximize else 'minimised'}{', exact' * (not k)})"
        for k, o in enumerate(objectives)
    )


def spoken(objectives: Sequence[Objective]) -> tuple[str, ...]:
    """The first notes of a problem whose objectives the user did not name."""
    taken = f"{_TAKEN}{directions(objectives)}. Choose with --objectives, where NAME:max maximises."
    if len(objectives) > 1:
        return (taken,)
    return taken, (
        "Warning: with one objective there is no trade-off, and the answer is one best solution. "
        "If the file holds more, or is another kind of problem, see --objectives and --problem."
    )


def is_spoken_guess(note: str) -> bool:
    return note.startswith(_TAKEN)
