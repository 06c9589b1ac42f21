"""A run's tolerance in words. The pseudocode knows one factor 1+ε, so anything else is said beside it."""

import math
from fractions import Fraction

from explorer.scenes.frame import symbol
from oneexact_core.runs.results import Result
from oneexact_core.space.events import LEAST_EPS, LEAST_SIZE, REACHED_EPS, Assign
from oneexact_core.space.exact import rounded, short, short_above
from oneexact_core.space.tolerance import Leeway


def question(result: Result) -> str:
    """What was asked, to follow the algorithm's title."""
    if result.size_limit:
        words = (
            f"looking for the least ε with at most {result.size_limit:,} point{'s' * (result.size_limit > 1)}"
        )
        words += "".join(f", {leeway.in_words()} in {leeway.objective.name}" for leeway in result.within)
    else:
        words = f"covering {result.tolerance}" if result.within else f"with ε = {short(result.eps)}"
    conditions = " and ".join(result.problem.conditions)
    return words + f", where {conditions}" * bool(conditions)


def began_as_descent(result: Result) -> bool:
    """Auto goes on with Algorithm 2 where exact queries prove hard. Its first budget then has no line."""
    first = result.events[0] if result.events else None
    return (
        result.algorithm == "adaptive" and isinstance(first, Assign) and (first.line, first.name) == (0, "S")
    )


def statement(result: Result, name: str, value: Fraction) -> str:
    """What it means that an algorithm sets one of the variables that state its outcome. Otherwise empty."""
    if not result.is_guaranteed:
        return ""
    if name == LEAST_SIZE:
        return f"It is now proven that no set of fewer than {short(value)} covers everything."
    if name == REACHED_EPS:
        return f"The least ε found for a size of {result.size_limit} is {short_above(value)}."
    if name == LEAST_EPS and value:
        below = short(rounded(value, 4, math.floor))
        return f"It is proven that no set of size {result.size_limit} reaches an ε below {below}."
    return "Nothing is proven about how much less ε could be." if name == LEAST_EPS and result.eps else ""


def size_of(leeway: Leeway) -> str:
    return f"{short(100 * leeway.size)} %" if leeway.relative and leeway.size else short(leeway.size)


def whole(result: Result) -> str:
    """All the room that the approximated objectives have."""
    leeways = result.tolerance.leeways[1:]
    if not result.within:
        return f"1+ε = {short(1 + result.eps)}"
    if len(leeways) == 1:
        return f"the tolerance of {size_of(leeways[0])}"
    return "each objective's own tolerance"


def has_amount(result: Result) -> bool:
    return any(leeway.size and not leeway.relative for leeway in result.within)


def footnotes(result: Result, negative: list[int]) -> list[str]:
    """How to read the pseudocode for this run. `negative` are the objectives with values below 0."""
    tolerance, notes = result.tolerance, []
    maximised = [symbol(i) for i, objective in enumerate(tolerance.objectives) if objective.maximize]
    if maximised:
        notes.append(
            f"Written for minimising; for {', '.join(maximised)}, factors and comparisons are reversed."
        )
    if turned := [symbol(i) for i in negative if tolerance[i].relative and tolerance[i].size]:
        notes.append(f"Below 0, as in {', '.join(turned)}, multiplying and dividing change places.")
    if has_amount(result) and any("ε" in line for line in result.method.pseudocode):
        notes.append(
            "For a tolerance that is an amount, 1+ε stands for adding it, and a root for a share of it."
        )
    return notes
