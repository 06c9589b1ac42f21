"""The points of a run: the cloud behind it, and the answers as they are kept and discarded."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from explorer.marks.shapes import Mark, Position
from explorer.scenes.frame import Frame, tip
from explorer.scenes.own_code import has_moved_on
from explorer.scenes.timeline import Drawing, Timeline
from oneexact_core.checking.coverage import Coverage
from oneexact_core.runs.results import Result
from oneexact_core.space.events import Answer, Assign, Discard, Keep, Visit
from oneexact_core.space.objectives import Solution, Values
from oneexact_core.space.points import PointSet, listed_points

# Makes the mark for one point, given a style, its values and its hover text.
Pen = Callable[[str, Values, str], Mark]

_MOST_IN_PLANE, _MOST_ELSEWHERE = 100_000, 5_000


@dataclass(frozen=True)
class Cloud:
    """The listed points that are drawn. `covered_by` holds positions in the result's points, or -1."""

    values: list[Values]
    labels: list[str]
    covered_by: list[int]
    left_out: int = 0

    @classmethod
    def of(cls, result: Result, most: int = _MOST_IN_PLANE) -> "Cloud":
        table = listed_points(result.problem)
        if table is None:
            return cls([], [], [])
        coverage = Coverage(table, result.points, result.proven or result.tolerance)
        covered_by = coverage.nearest.copy()
        covered_by[coverage.uncovered()] = -1
        shown = _thinned(table, most if len(table.objectives) <= 2 else min(most, _MOST_ELSEWHERE))
        values = [table.solution(index).values for index in shown]
        labels = [
            table.label(index) if isinstance(result.problem, PointSet) else "a solution" for index in shown
        ]
        return cls(values, labels, covered_by[shown].tolist(), len(table) - len(shown))

    def mark(self, frame: Frame) -> Mark:
        tips = [tip(label, frame.objectives, v) for label, v in zip(self.labels, self.values, strict=True)]
        return Mark(
            "points", "cloud", [frame.place(v) for v in self.values], tips, covered_by=self.covered_by
        )


def _thinned(table: PointSet, most: int) -> list[int]:
    """Every point, or else an even share of the front and of the rest."""
    if len(table) <= most:
        return list(range(len(table)))
    front = np.arange(0) if table.front is None else table.front
    spread = np.linspace(0, len(table) - 1, most // 2).astype(int)
    return [int(index) for index in np.union1d(front[:: 2 * len(front) // most + 1], spread)]


def solutions_in(result: Result) -> list[Solution]:
    """Every solution that the run mentions."""
    found: list[Solution | None] = [call.answer for call in result.calls]
    found += [event.solution for event in result.events if isinstance(event, Keep | Discard)]
    return [solution for solution in dict.fromkeys(found) if solution]


def dot_pen(frame: Frame) -> Pen:
    return lambda style, values, text: Mark("points", style, [frame.place(values)], [text])


def anchors(result: Result, frame: Frame) -> list[tuple[Position, str]]:
    return [(frame.place(point.values), result.problem.caption(point)) for point in result.points]


def point_marks(
    result: Result, timeline: Timeline, pen: Pen, witnesses: Sequence[tuple[int, Values]], named: bool = False
) -> list[Mark]:
    """`witnesses` are shown at their steps. `named` writes each variable's name beside its point."""
    problem, drawing = result.problem, Drawing()
    holders: dict[str, Solution] = {}
    kept: set[Values] = set()

    tips: dict[Solution, str] = {}

    def mark(style: str, solution: Solution) -> Mark:
        text = tips.get(solution) or tip(problem.caption(solution), problem.objectives, solution.values)
        tips[solution] = text
        return pen(style, solution.values, text)

    def hold(name: str, step: int, solution: Solution | None) -> None:
        holders.pop(name, None)
        if solution is None:
            drawing.put(name, step)
            return
        holders[name], ring = solution, mark("answer", solution)
        drawing.put(name, step, ring, *([Mark("text", "name", ring.at, [name])] if named else []))
        if solution.values not in kept:
            drawing.put(solution.values, step, mark("seen", solution))

    def release(step: int, solution: Solution) -> None:
        for name in [name for name, held in holders.items() if held.values == solution.values]:
            hold(name, step, None)

    for moment in timeline.moments:
        step, event = moment.step, moment.event
        for name in [n for n, held in holders.items() if has_moved_on(result, moment.position, n, held)]:
            hold(name, step, None)
        match event:
            case Answer(call=call, name=name):
                hold(name, step, call.answer)
            case Assign(name=name, value=Solution() as solution):
                hold(name, step, solution)
            case Visit(found=found):
                hold("x", step, found)
            case Keep(solution=solution):
                release(step, solution)
                hold("x", step, None)
                kept.add(solution.values)
                drawing.put(solution.values, step, mark("kept", solution))
            case Discard(solution=solution, by=by):
                was_x = holders.get("x") == solution
                release(step, solution)
                if was_x and by and holders.get("next") == by:
                    release(step, by)
                    hold("x", step, by)
                kept.discard(solution.values)
                drawing.put(solution.values, step, mark("discarded", solution))
    for name in list(holders):
        hold(name, timeline.last, None)
    for step, values in witnesses:
        witness = pen("witness", values, tip("the witness", problem.objectives, values))
        witness.stop = step + 1
        drawing.add(step, witness)
    return drawing.marks()


def dots(frame: Frame, table: PointSet, indices: Iterable[int], style: str = "cloud") -> Mark:
    """Some of a table's points, with their hover texts."""
    chosen = [(table.label(index), table.solution(index).values) for index in indices]
    tips = [tip(label, table.objectives, values) for label, values in chosen]
    return Mark("points", style, [frame.place(values) for _, values in chosen], tips)


def name_tags(frame: Frame, table: PointSet, indices: Sequence[int]) -> Mark:
    places = [frame.place(table.solution(index).values) for index in indices]
    return Mark("text", "name", places, [table.label(index) for index in indices])
