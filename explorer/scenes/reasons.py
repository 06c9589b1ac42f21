"""Why each line of the algorithms does what it does.

A reason ends the narrator's sentence. {f1} and {f2} are the objectives' names, {whole} is the tolerance,
and {x1} or {next2} is a variable's value in that objective.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from oneexact_core.algorithms import corners, descent
from oneexact_core.runs.results import Method
from oneexact_core.space.events import (
    Ask,
    Assign,
    Branch,
    Discard,
    Event,
    Keep,
    Stripes,
)

_PROBE = ", a factor (1+δ)² beyond x's {x2}, to see whether {f2} can be clearly improved at the same {f1}"
_LAST = ": nothing is clearly better in {f2}, so it covers all that was left"
_STRICT = ": x covers all from {f1} = {x1} on, so only a strictly better {f1} is still open"
_OPEN = "Some solutions are still uncovered, since left reaches {f1} = {left1} and x only {x1}"
_DONE = "x reaches the best {f1} there is, {left1}, so nothing is left uncovered"
_SLACK = ": an answer may overshoot its budget by this share, and "
_NEEDED = "next has {f1} = {next1}, not x's {x1}: improving {f2} further costs some {f1}, so x is needed"
_END = "Nothing meets the budget, and the kept points cover all that is worse, so the run ends"
_FIRST = ", the worst {f2} that matters, so the first query rules nothing out"
_LEFT = ", to learn where the front ends"

_COVERS_FOOT = "looser than x̃'s {anchor2}, so the answer will cover the best {f2} there is"
_NEAR_ZERO = ", the value nearest to x's 0, since no factor moves 0"
_SHARE = ": an answer may overshoot its budget by this share, which is small enough that "

_Key = tuple[type, int] | tuple[type, int, bool]

_GRID: dict[_Key, str] = {
    (Assign, 2): _SLACK + "the rest of {whole} pays for a stripe's height",
    (Stripes, 3): ", so narrow that one answer covers a whole stripe (Lemma 1)",
}
_REASONS: dict[str, dict[_Key, str]] = {
    "adaptive": {
        (Assign, 2): _SLACK + "four such factors make up {whole}",
        (Assign, 3): _FIRST,
        (Branch, 6, True): _END,
        (Assign, 7): _PROBE,
        (Keep, 9): _LAST,
        (Branch, 10, True): "next has the same {f1} as x, {x1}, and is better in {f2}, so x is not needed",
        (Branch, 10, False): _NEEDED,
        (Discard, 11): ": next dominates it and takes its place as x",
        (Assign, 12): _PROBE,
        (Keep, 14): _LAST,
        (Discard, 15): ": it was only a probe, and the next query starts where x's cover ends",
        (Assign, 16): ", which is x's {x2} improved by {whole}: x covers everything up to there",
    },
    "alternating": {
        (Ask, 1): ", to see whether anything is feasible",
        (Assign, 2): _SLACK + "three such factors make up {whole}",
        (Ask, 3): _LEFT,
        (Assign, 5): ", a factor 1+δ " + _COVERS_FOOT,
        (Assign, 7): _STRICT,
        (Branch, 10, True): _OPEN,
        (Branch, 10, False): _DONE,
        (Assign, 12): ", the loosest budget whose answer still covers the best open {f2}, about {anchor2}",
        (Assign, 14): _STRICT,
    },
    "greedy": {
        (Ask, 2): _LEFT,
        (Assign, 3): ", the answer to query 1 again: it has the best {f2} there is",
        (Assign, 4): ", the worst {f2} that still covers x̃'s {anchor2} within {whole}",
        (Assign, 6): _STRICT,
        (Branch, 9, True): _OPEN,
        (Branch, 9, False): _DONE,
        (Assign, 11): ", the worst {f2} that still covers x̃'s {anchor2} within {whole}",
        (Assign, 13): _STRICT,
    },
    "descent": {
        (Assign, 1): _FIRST,
        (Ask, 3): ", which is the best {f1} that is still uncovered",
        (Ask, 4): ", in case a solution ties with x in {f1} and is better in {f2}",
        (
            Keep,
            5,
        ): ": whatever covers it is as good in {f1}, and of those points none covers more",
        (Assign, 6): ", just beyond x's {x2} improved by {whole}: the kept points cover all that is worse",
    },
    "grid": _GRID,
    "grid4": _GRID,
    "grid3": _GRID,
    "grid2": _GRID | {(Discard, 8): ": the other points cover every stripe that it settled"},
    "stripes": {(Stripes, 3): ", each as wide as {whole} allows, so its best point in {f1} covers all of it"},
    "ordinary-grid": {(Assign, 2): ": Gap may say NO within this share of its budgets"},
    "corners": {(Assign, 1): _SLACK + "still covers the corner that it was asked for"},
    "refine": {(Discard, 4): ": fewer of the answers cover all that is not proven empty"},
}
# Where the tolerance is an amount, there are no factors to speak of.
_FOR_AMOUNTS = {
    _PROBE: _PROBE.replace("a factor (1+δ)²", "half of {whole}"),
    _REASONS["adaptive"][Assign, 2]: _SHARE + "it uses at most a quarter of {whole}",
    _REASONS["alternating"][Assign, 2]: _SHARE + "it uses at most a third of {whole}",
    _REASONS["alternating"][Assign, 5]: ", a third of {whole} " + _COVERS_FOOT,
}


def steps_named(method: Method) -> str:
    """A family may offer a general algorithm under a name of its own."""
    general = (descent.ALGORITHM, corners.ALGORITHM)
    return next((each.name for each in general if each.pseudocode == method.pseudocode), method.name)


def as_descent(event: Event, has_kept: bool) -> Event:
    """A run that began as a descent shows Algorithm 2's pseudocode, so those steps have lost their lines."""
    if isinstance(event, Assign):
        return replace(event, line=6 if has_kept else 1)
    return replace(event, line=5) if isinstance(event, Keep) else event


def reason_for(
    algorithm: str, event: Event, fields: Callable[[], Mapping[str, str]], at_zero: bool, amounts: bool
) -> str:
    """Empty where the event speaks for itself, or a saved run lacks what the reason refers to.

    `at_zero` says that x's last value is 0, and for a kept x that no query followed.
    """
    key: _Key = (Branch, event.line, event.holds) if isinstance(event, Branch) else (type(event), event.line)
    reason = _REASONS.get(algorithm, {}).get(key, "")
    if at_zero and reason == _LAST:
        reason = ": its {f2} is 0, which nothing can beat, so no further query is needed"
    elif at_zero and reason in (_PROBE, _REASONS["adaptive"][Assign, 16]):
        reason = _NEAR_ZERO
    elif amounts:
        reason = _FOR_AMOUNTS.get(reason, reason)
    try:
        return reason and reason.format_map(fields())
    except KeyError:
        return ""
