"""Runs and still figures, as lessons show them."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from explorer.inside import steppable
from explorer.lessons.lesson import Control
from explorer.marks.shapes import Grip, Panel, Scene, Step
from explorer.scenes.build import scene_of
from explorer.scenes.frame import Frame
from explorer.scenes.handles import run_grips
from explorer.scenes.points import Cloud
from explorer.scenes.review import Review
from explorer.scenes.timeline import frozen_at
from explorer.work.moving import reviewed_quickly
from explorer.work.recipes import Recipe, Setup, Shipped, problem_of
from oneexact_core.algorithms.base import GridOptions
from oneexact_core.families.table import Table
from oneexact_core.runs.running import Settings, run
from oneexact_core.space.exact import to_eps

FREIGHT = Shipped("freight")


def setup_of(recipe: Recipe, eps: object, algorithm: str, oracle: str = "own", skip: bool = True) -> Setup:
    return Setup(recipe, Settings(to_eps(eps), algorithm, oracle, grid=GridOptions(skip_settled=skip)))


def reviewed(setup: Setup) -> Review:
    """Quickly enough to follow a slider. The main page checks the same run in full."""
    assert setup.settings
    result = run(problem_of(setup.recipe), setup.settings, endured=())
    return reviewed_quickly(setup.recipe, result)


def table_of(recipe: Recipe) -> tuple[Table, Frame]:
    table = problem_of(recipe)
    assert isinstance(table, Table)
    return table, Frame.around_points(table.objectives, [table.solution(i).values for i in range(len(table))])


def figure(panels: Sequence[Panel], say: str, **legend: str) -> Scene:
    return Scene(list(panels), [Step(say)], legend=legend)


def run_scene(review: Review, movable: bool = False, cloud: Cloud | None = None) -> Scene:
    """A run whose queries can be stepped into, with grips for the lesson's ε."""
    scene = steppable(review, cloud)
    scene.panels[0].grips = run_grips(scene, review.result, eps=True, budgets=False)
    scene.panels[0].movable = movable
    return scene


def grip(
    control: Control,
    symbol: str,
    value: Fraction,
    place: Callable[[Fraction], Fraction] = Fraction,
    axis: int = 1,
    along: float = 0.92,
) -> Grip:
    """A line that moves a slider, now at `value`. `place` says where the line lies for each value."""
    places = [float(place(Fraction(option))) for option in control.options]
    return Grip(control.name, control.label, symbol, float(place(value)), axis, places, along)


def outcome_panel(review: Review, title: str = "") -> Panel:
    """How a run ends, as a still figure."""
    scene = scene_of(review)
    return frozen_at(scene.panels[0], len(scene.steps) - 1, title)


def size_facts(review: Review) -> list[tuple[str, str]]:
    smallest = (
        [] if review.verdict.smallest is None else [("Smallest possible", f"{review.verdict.smallest:,}")]
    )
    return [("Points kept", f"{len(review.result.points):,}"), *smallest]
