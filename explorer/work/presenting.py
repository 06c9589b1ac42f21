"""Runs, comparisons and sweeps, made ready for a page."""

import hashlib
import pickle
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from explorer.inside import steppable
from explorer.marks.shapes import Scene
from explorer.player.page import to_html
from explorer.player.payload import to_json
from explorer.scenes.comparison import compared
from explorer.scenes.glimpses import tally
from explorer.scenes.handles import eps_slider, run_grips
from explorer.scenes.points import Cloud
from explorer.scenes.review import Review
from explorer.work.describing import EDITABLE_POINTS
from explorer.work.previews import RECEIVER, notes_on, watcher
from explorer.work.recipes import Setup, problem_of, saved_run
from explorer.work.stopping import stoppable
from oneexact_core.checking.verdict import Verdict
from oneexact_core.families.table import Table
from oneexact_core.runs.results import Method, Result
from oneexact_core.runs.running import run
from oneexact_core.runs.saved import dump
from oneexact_core.runs.sheets import result_csv
from oneexact_core.runs.sweeping import Measurement, measure
from oneexact_core.space.exact import exact_text
from oneexact_core.support import clock
from oneexact_core.support.errors import Interrupted

MOST_STEPS = 60_000
_LISTED = 5_000
_QUICK_BYTES, _QUICK_EVENTS, _QUICK_SECONDS = 500_000, 5_000, 3
_LISTED_VIOLATIONS = 10


@dataclass(frozen=True)
class Frozen:
    """A run that only a worker unpacks. The digest identifies it. A quick one can follow a drag."""

    pickled: bytes = field(repr=False)
    digest: str
    is_quick: bool = False


@dataclass(frozen=True)
class Tally:
    """`partial` is what a stopped run says of itself."""

    size: int
    queries: int
    oracle_calls: int
    query_bound: int | None
    seconds: float
    verdict: Verdict
    partial: str | None

    @classmethod
    def of(cls, review: Review) -> "Tally":
        result = review.result
        counts = len(result.points), result.queries, result.oracle_calls, review.query_bound
        return cls(*counts, result.seconds, review.verdict, result.stopped and review.partial_words)


@dataclass(frozen=True)
class Presentation:
    """A row has a label and the values, then its contents in `chosen` or its cover in `coverage`."""

    notes: tuple[str, ...]
    scene: str
    method: Method
    tally: Tally
    guarantee: str | None
    violations: list[str]
    refereed: bool
    chosen: list[list[str]]
    coverage: list[list[str]]
    csv: str
    run: Frozen


def reviewed(setup: Setup) -> Review:
    if setup.settings is None:
        return Review.of(saved_run(setup.recipe))
    problem = problem_of(setup.recipe)
    clock.report("Solving")
    with stoppable(setup.seconds):
        result = run(problem, setup.settings, max_steps=MOST_STEPS, watch=watcher(), warn=RECEIVER.get())
    clock.report("Checking the run")
    return Review.of(result)


def present(setup: Setup) -> Presentation:
    review = reviewed(setup)
    result, cloud = review.result, Cloud.of(review.result)
    clock.report("Drawing")
    labels = [result.problem.caption(point) for point in result.points]
    coverage = [
        [label, *map(exact_text, values), labels[by] if by >= 0 else "not covered"]
        for label, values, by in zip(cloud.labels[:_LISTED], cloud.values, cloud.covered_by, strict=False)
    ]
    pickled, scene = pickle.dumps(result), steppable(review, cloud)
    small = len(pickled) <= _QUICK_BYTES and len(result.events) <= _QUICK_EVENTS
    is_quick = small and result.complete and result.seconds <= _QUICK_SECONDS and setup.settings is not None
    if setup.settings and is_quick:
        scene = with_handles(scene, result, setup.settings.eps)
        scene.remark = tally(result, review.verdict.covered)
    return Presentation(
        notes_on(result),
        to_json(scene),
        result.method,
        Tally.of(review),
        review.guarantee,
        [violation.with_witness() for violation in review.violations[:_LISTED_VIOLATIONS]],
        review.refereed,
        [
            [label, *map(exact_text, point.values), result.problem.contents(point)]
            for label, point in zip(labels, result.points, strict=True)
        ],
        coverage,
        result_csv(result),
        Frozen(pickled, hashlib.sha256(pickled).hexdigest(), is_quick),
    )


def with_handles(scene: Scene, result: Result, start: Fraction | None) -> Scene:
    """The scene of a run that can follow a drag. `start` is the ε that the page asked for, if it did."""
    plane = scene.panels[0]
    start = start if result.tolerance.takes_eps else None
    # A search for a size is many runs, so no one query's budget can be changed.
    plane.grips = run_grips(scene, result, eps=start is not None, budgets=not result.size_limit)
    table = result.problem
    is_whole_table = isinstance(table, Table) and not table.conditions and len(table) <= EDITABLE_POINTS
    plane.movable = is_whole_table and len(result.problem.objectives) == 2
    return replace(scene, sliders=[eps_slider(result.eps, start)] if start else [])


def exported_page(frozen: Frozen) -> str:
    return to_html(pickle.loads(frozen.pickled))


def saved_text(frozen: Frozen, whole_run: bool) -> str:
    result: Result = pickle.loads(frozen.pickled)
    result.problem.suggested_eps = result.problem.suggested_eps if whole_run else result.eps
    return dump(result if whole_run else result.problem)


def compare(left: Setup, right: Setup, titles: tuple[str, str]) -> tuple[str, Tally, Tally]:
    reviews = reviewed(left), reviewed(right)
    return to_json(compared(*reviews, titles)), Tally.of(reviews[0]), Tally.of(reviews[1])


def sweep(
    setup: Setup, eps_values: tuple[Fraction, ...], seconds_each: float
) -> tuple[list[Measurement], bool]:
    """The runs made within the time limit, and whether those are all."""
    assert setup.settings
    rows: list[Measurement] = []
    problem = problem_of(setup.recipe)
    with suppress(Interrupted), stoppable(setup.seconds):
        for row in measure(problem, setup.settings, eps_values, None, seconds_each=seconds_each):
            rows.append(row)
        return rows, True
    return rows, False
