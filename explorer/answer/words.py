"""A result in a sentence, and a tolerance in a few words."""

import math
from fractions import Fraction

from explorer.scenes.review import counted
from oneexact_core.runs.results import Result
from oneexact_core.space.exact import exact_text, rounded, short
from oneexact_core.space.points import PointSet
from oneexact_core.space.tolerance import Leeway

_LONGEST_DECIMAL = 14
_NOUNS = {"table": "row", "path": "route", "tree": "tree", "scheduling": "schedule", "matching": "matching"}


def noun(result: Result) -> str:
    return _NOUNS.get(result.problem.family, "solution")


def reading(value: Fraction, computed: bool = False) -> str:
    """As the user wrote it, unless that is very long or a solver `computed` it."""
    text = exact_text(value)
    if (
        computed
        or "/" in text
        or (len(text) > _LONGEST_DECIMAL and "." in text)
        or len(text) > 2 * _LONGEST_DECIMAL
    ):
        return short(value, 6)
    return text


def percent(share: Fraction, digits: int = 3) -> str:
    """Rounded up, since a smaller tolerance than the true one would be a false promise."""
    return f"{short(share and rounded(100 * share, digits, math.ceil))} %"


def allowance(leeway: Leeway) -> str:
    if not leeway.size:
        return "exact"
    return f"within {percent(leeway.size) if leeway.relative else short(leeway.size, 12)}"


def headline(result: Result, holds: bool) -> str:
    problem, size = result.problem, len(result.points)
    if result.algorithm == "custom" and result.complete:
        return f"Your set has {counted(size, noun(result))}" if size else "Your set is empty"
    if not result.complete:
        proven = f", at ε = {percent(result.proven_eps)}" if result.proven_eps else ""
        return f"{counted(size, noun(result))} found so far{proven}"
    if not holds:
        return f"{counted(size, noun(result))}, without a guarantee"
    if not size:
        return (
            f"No {noun(result)} meets the conditions" if problem.conditions else f"There is no {noun(result)}"
        )
    others = f"all {len(problem):,}" if isinstance(problem, PointSet) else "all others"
    others += " that meet the conditions" if problem.conditions else ""
    return f"{counted(size, noun(result))} {'stands' if size == 1 else 'stand'} in for {others}"
