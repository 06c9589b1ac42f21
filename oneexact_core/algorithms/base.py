"""What the rest of the program knows about an algorithm."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from oneexact_core.oracles.access import Access
from oneexact_core.space.events import Event
from oneexact_core.space.objectives import Extent
from oneexact_core.space.points import PointSet
from oneexact_core.space.problem import Problem
from oneexact_core.space.subproblems import Subproblem
from oneexact_core.space.tolerance import Tolerance


@dataclass(frozen=True)
class GridOptions:
    filter_dominated: bool = True
    skip_settled: bool = True


@dataclass(frozen=True)
class Algorithm:
    """`run` yields the events; the set is what it keeps and does not discard again.

    `with_options` gives the variant for a choice of GridOptions, where the algorithm has any.
    `size_factor` bounds the set's size against the smallest one-exact set, with any legal oracle.
    `unfit` gives a reason, beyond a missing oracle, why the algorithm does not apply.
    `query_bound` is the most queries that it can ask, given the smallest size if that is known.
    With `any_tolerance` it also takes one that is inexact in f₁, or exact in another objective.
    `remark` qualifies what its oracles say of their running time.
    One that `descends` asks as `descent` does, so other workers can walk ahead of it.
    """

    name: str
    title: str
    summary: str
    pseudocode: tuple[str, ...]
    run: Callable[[Access, Tolerance], Iterator[Event]]
    needs: tuple[Subproblem, ...] = ()
    two_objectives: bool = False
    size_factor: int | None = None
    one_exact: bool = True
    unfit: Callable[[Problem, Tolerance], str | None] | None = None
    query_bound: Callable[[Sequence[Extent], Tolerance, int | None], int | None] | None = None
    with_options: Callable[[GridOptions], "Algorithm"] | None = None
    any_tolerance: bool = False
    remark: str = ""
    descends: bool = False


def unless_table(problem: Problem, tolerance: Tolerance) -> str | None:
    return None if isinstance(problem, PointSet) else "it needs every solution listed, as in a table"
