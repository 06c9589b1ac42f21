"""Exact and dual-approximate answers to the multiple-choice problem."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from oneexact_core.solvers.multiple_choice.linear import Relaxation, branch_and_bound, relax
from oneexact_core.solvers.multiple_choice.model import Choices, Indices
from oneexact_core.solvers.multiple_choice.outlook import is_separable
from oneexact_core.solvers.multiple_choice.programme import Programme, Sweep
from oneexact_core.solvers.multiple_choice.shuffling import shuffled
from oneexact_core.support import limits

# The dynamic programme is the method for up to this many resources.
_FEW_RESOURCES = 4
_FIRST_WIDTH = 256
_WIDTHS_UNROUNDED = 3
_SHUFFLES = 40
_ROUNDS = 15
_WIDTH_FOR_MANY_RESOURCES = 16_384


def glance(choices: Choices, below: int | None = None, breadth: int = 1) -> Sweep:
    """One narrow sweep, which often proves its pick the cheapest, or that there is none."""
    if choices.is_hopeless(below):
        return Sweep(None, proven=True)
    return Programme(choices, _relaxation(choices)).sweep(below, breadth * _FIRST_WIDTH, _core(choices))


def cheapest(choices: Choices, below: int | None = None, *, or_any: bool = False) -> Indices | None:
    """The cheapest allowed pick, if it costs less than `below`. Pseudo-polynomial for few resources.

    Narrow sweeps find good picks, whose cost prunes the wider ones. HiGHS takes over when the
    states outgrow their limit. With `or_any`, the first pick under `below` will do.
    """
    if choices.is_hopeless(below):
        return None
    programme, best = Programme(choices, _relaxation(choices)), None
    for attempt, width in enumerate(_widths(choices)):
        if attempt and programme.look_ahead(below, _ROUNDS << attempt):
            return best
        sweep = programme.sweep(below, width, None if attempt else _core(choices))
        if sweep.pick is not None:
            best, below = sweep.pick, choices.cost(sweep.pick)
        if sweep.proven or (or_any and best is not None):
            return best
    better = branch_and_bound(choices, below, or_any=or_any)
    return best if better is None else better


def finish(choices: Choices, start: Sweep) -> Indices | None:
    """The cheapest allowed pick, or the start's if none is cheaper. A proven start is taken at its word."""
    if start.proven:
        return start.pick
    better = cheapest(choices, None if start.pick is None else choices.cost(start.pick))
    return start.pick if better is None else better


def cheapest_with_slack(choices: Choices, slacks: Sequence[int | Fraction]) -> Indices | None:
    """A pick that costs no more than any allowed one and passes each limit by at most its slack.

    Any pick within the slack will do once a bound shows that no allowed one is cheaper. Where none
    is found, rounding leaves O(groups × limit / slack) values for each resource with a slack.
    """
    if choices.is_hopeless(None):
        return None
    relaxation = _relaxation(choices)
    proving = Programme(choices, relaxation)
    if proving.rules_out(None):
        return None
    pairs = zip(choices.limits, slacks, strict=True)
    stretched = replace(choices, limits=tuple(limit + math.floor(slack) for limit, slack in pairs))
    best = None
    if is_separable(choices):
        steps = _SHUFFLES + len(choices.starts)
        best = shuffled(stretched, relaxation.shares, relaxation.prices[0, 1:], proving.least_cost(), steps)
    below = None if best is None else choices.cost(best)
    if proving.rules_out(below):
        return best
    seeking = Programme(stretched, _relaxation(stretched))
    for attempt, width in enumerate(_widths(choices)[:_WIDTHS_UNROUNDED]):
        for programme in (seeking, proving):
            if programme.look_ahead(below, _ROUNDS << attempt):
                return best
            sweep = programme.sweep(below, width)
            if sweep.pick is not None:
                best, below = sweep.pick, choices.cost(sweep.pick)
            if sweep.proven:
                return best
    return finish(choices.rounded(slacks), Sweep(best, proven=False))


def _relaxation(choices: Choices) -> Relaxation:
    if np.log(np.bincount(choices.groups)).sum() > math.log(_FIRST_WIDTH) and choices.limits:
        return relax(choices)
    return Relaxation(np.eye(1, choices.table.shape[1]), np.zeros(len(choices.table)))


def _core(choices: Choices) -> int:
    return 8 * (1 + len(choices.limits))


def _widths(choices: Choices) -> list[int]:
    successors = int(np.bincount(choices.groups).max()) * choices.table.shape[1]
    # A state is remembered at every stage, and has its successors' totals at one.
    widest = limits.PROGRAMME_CELLS // (len(choices.starts) + 8 * successors)
    if len(choices.limits) > _FEW_RESOURCES:
        widest = min(widest, _WIDTH_FOR_MANY_RESOURCES)
    widths = [_FIRST_WIDTH]
    while widths[-1] < widest:
        widths.append(min(8 * widths[-1], widest))
    return widths
