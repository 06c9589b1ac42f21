"""A proof or a question, written step by step on a plane of named points."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction

from explorer.lessons.lesson import Choices, Claim, Exhibit
from explorer.lessons.prose import Words
from explorer.marks.shapes import Axis, Mark, Panel, Scene, Step
from explorer.scenes.frame import Frame, tip
from explorer.scenes.timeline import Drawing
from explorer.work.moving import moved_points
from explorer.work.recipes import Edited, Setup
from oneexact_core.families.table import Table
from oneexact_core.space.exact import Exact, exact_text, log, short
from oneexact_core.space.objectives import Objective, Solution

Span = tuple[Fraction | None, Fraction | None]
Number = Exact | str

OBJECTIVES = (Objective("f1"), Objective("f2"))
_ANYWHERE: Span = (None, None)


def listed(points: Mapping[str, tuple[Number, Number]]) -> Edited:
    rows = ((name, *(exact_text(Fraction(v)) for v in values)) for name, values in points.items())
    return Edited(OBJECTIVES, tuple(rows))


def missed_by(chosen: Sequence[Solution], points: Iterable[Solution], factor: Fraction) -> list[Solution]:
    return [y for y in points if not any(covers(x, y, factor) for x in chosen)]


def plane(across: tuple[Number, Number], up: tuple[Number, Number], linear: bool = False) -> list[Axis]:
    """f₂ is logarithmic, so that a factor has the same height everywhere."""
    (left, right), (low, high) = ([float(Fraction(end)) for end in ends] for ends in (across, up))
    return [
        Axis("f₁ (exact)", left, right),
        Axis("f₂" if linear else "f₂ (log scale)", low, high, not linear),
    ]


def dragged(points: Edited, axes: Sequence[Axis], choices: Choices) -> Edited:
    """The points where the viewer has put them, but within the axes: proofs need positive values."""
    if (moved := moved_points(points, choices)) is None:
        return points
    ends = [(Fraction(str(axis.low)), Fraction(str(axis.high))) for axis in axes]

    def inside(row: Sequence[str]) -> list[str]:
        return [exact_text(min(max(Fraction(v), a), b)) for v, (a, b) in zip(row, ends, strict=True)]

    return replace(moved, rows=tuple((name, *inside(row)) for name, *row in moved.rows))


def covers(x: Solution, y: Solution, factor: Fraction) -> bool:
    return x.f1 <= y.f1 and x.f2 <= factor * y.f2


class Board:
    """The marks of `step` last for that step, and those of `add` until `wipe`. Those of `hold` stay from
    the next step on, until replaced. A number that one caption was given is known to all later ones.

    With `choices`, the viewer can drag the points.
    """

    def __init__(
        self,
        words: Words,
        points: Edited,
        axes: Sequence[Axis],
        choices: Choices | None = None,
        named: bool = True,
    ) -> None:
        self.words, self.movable, self.frame = words, choices is not None, Frame(points.objectives, axes)
        self.recipe = dragged(points, axes, choices or {})
        table = self.recipe.build()
        assert isinstance(table, Table)
        self.table, self.points = table, [table.solution(index) for index in range(len(table))]
        self._drawing, self._beside = Drawing(), Drawing()
        # A second panel, for the marks of `beside`.
        self.side: Panel | None = None
        self._steps: list[Step] = []
        self._claims: list[Claim] = []
        self._added: list[str] = []
        self._numbers: dict[str, object] = {}
        self.hold("cloud", self.dots("cloud" if self.movable else "seen", self.points))
        if named:
            self.hold("names", *(self.tag(point) for point in self.points))

    def __getitem__(self, name: str) -> Solution:
        return next(point for point in self.points if self.name(point) == name)

    def name(self, point: Solution) -> str:
        return self.table.label(point.rows[0])

    def names(self, points: Iterable[Solution]) -> str:
        return ", ".join(map(self.name, points)) or "none"

    def dots(self, style: str, points: Iterable[Solution] | Solution) -> Mark:
        chosen = [points] if isinstance(points, Solution) else list(points)
        tips = [tip(self.name(point), self.recipe.objectives, point.values) for point in chosen]
        return Mark("points", style, [self.frame.place(point.values) for point in chosen], tips)

    def tag(self, point: Solution, text: str = "") -> Mark:
        return Mark("text", "name", [self.frame.place(point.values)], [text or self.name(point)])

    def note(self, f1: Fraction, f2: Fraction, text: str) -> Mark:
        return Mark("text", "name", [self.frame.place((f1, f2))], [text])

    def counting(self, points: Iterable[Solution], each: int = 1) -> Mark:
        """A running count beside the points."""
        places = [self.frame.place(point.values) for point in points]
        return Mark("text", "name", places, [f"#{each * k}" for k in range(1, len(places) + 1)])

    def counting_lines(self, heights: Sequence[Fraction]) -> Mark:
        """A running count along the left edge, thinned where it would be crowded."""
        left, stride = self.frame.axes[0].low, 1 + len(heights) // 24
        shown = [(k, y) for k, y in enumerate(heights, 1) if (len(heights) - k) % stride == 0]
        places = [(left, self.frame.at(1, y)) for _, y in shown]
        return Mark("text", "place", places, [f"#{k}" for k, _ in shown])

    def links(self, pairs: Iterable[tuple[Solution, Solution]]) -> Mark:
        return Mark("segments", "reach", [self.frame.place(end.values) for pair in pairs for end in pair])

    def box(self, style: str, f1: Span = _ANYWHERE, f2: Span = _ANYWHERE) -> Mark:
        return Mark("box", style, self.frame.box({0: f1, 1: f2}))

    def reach(self, point: Solution, factor: Fraction, style: str = "covered") -> Mark:
        return self.box(style, (point.f1, None), (point.f2 / factor, None))

    def empty(self, left_of: Fraction | None, below: Fraction | None) -> Mark:
        return self.box("empty", (None, left_of), (None, below))

    def line(self, value: Fraction, label: str, style: str = "budget", axis: int = 1) -> list[Mark]:
        ends = self.frame.level(axis, value)
        return [Mark("segments", style, ends), Mark("text", "flag", ends[1:], [label])]

    def edges(self, values: Iterable[Fraction], axis: int = 1, style: str = "stripe") -> Mark:
        return Mark("segments", style, [end for value in values for end in self.frame.level(axis, value)])

    def query(self, budget: Fraction, step: Fraction, label: str = "S") -> list[Mark]:
        """The budget, and the band that an answer may use."""
        band = [self.box("band", f2=(budget, budget * step))] if step > 1 else []
        return [*self.line(budget, label, "query"), *band]

    def ruler(self, at: Fraction, start: Fraction, end: Fraction, step: Fraction) -> list[Mark]:
        """An upright line beside `at`, numbered from `start` in factors of `step`."""
        origin, axis = self.frame.at(0, at), self.frame.axes[0]
        tick = (axis.high - axis.low) / 130
        # The right edge is where lines have their names.
        x = origin + (15 if origin + 30 * tick < axis.high else -15) * tick
        count, way = math.floor(abs(log(start / end)) / log(step) + 1e-9), 1 if end > start else -1
        heights = [self.frame.at(1, start * step ** (way * k)) for k in range(count + 1)]
        ticks = [place for y in heights for place in ((x - tick, y), (x + tick, y))]
        return [
            Mark("segments", "asked", [(origin, heights[0]), (x, heights[0])]),
            Mark("segments", "solution", [(x, heights[0]), (x, self.frame.at(1, end)), *ticks]),
            Mark("text", "place", [(x + tick, y) for y in heights], [*map(str, range(count + 1))]),
        ]

    def hold(self, slot: str, *marks: Mark) -> None:
        self._drawing.put(slot, len(self._steps), *map(copy, marks))

    def beside(self, slot: str, *marks: Mark) -> None:
        self._beside.put(slot, len(self._steps), *map(copy, marks))

    def add(self, key: str, /, *shown: Mark | Claim, **numbers: object) -> None:
        """A step whose marks stay."""
        self._added.append(f"step {len(self._steps)}")
        self.hold(self._added[-1], *(each for each in shown if isinstance(each, Mark)))
        self.step(key, *(each for each in shown if isinstance(each, Claim)), **numbers)

    def wipe(self, *slots: str) -> None:
        """All that was added, and these slots."""
        for slot in (*self._added, *slots):
            self.hold(slot)
        self._added.clear()

    def step(self, key: str, /, *shown: Mark | Claim, **numbers: object) -> None:
        """One caption, with its marks and its inequalities."""
        claims = [each for each in shown if isinstance(each, Claim)]
        self.hold("step", *(each for each in shown if isinstance(each, Mark)))
        self._claims += claims
        formulas = [(str(claim), claim.holds) for claim in claims]
        self._numbers |= numbers
        self._steps.append(Step(self.words(key, **self._numbers), formulas=formulas))

    def exhibit(
        self,
        facts: Mapping[str, object] | None = None,
        setup: Setup | None = None,
        broken: bool = False,
        **legend: str,
    ) -> Exhibit:
        panel = Panel(self.frame.axes, self._drawing.marks(), movable=self.movable)
        unnamed = {
            "query": "",
            "solution": "",
            "cloud": "",
            "seen": "",
            "answer": "",
            "witness": "not covered",
        }
        side = [replace(self.side, marks=[*self.side.marks, *self._beside.marks()])] if self.side else []
        scene = Scene([panel, *side], self._steps, legend=unnamed | legend, all_known=True)
        shown = [(n, short(v, 4) if isinstance(v, Fraction) else str(v)) for n, v in (facts or {}).items()]
        return Exhibit(scene, shown, setup, claims=self._claims, broken=broken)

    def question(self, **legend: str) -> Exhibit:
        """The first step asks, and each other is one answer, as "answer :: reply". The last is right.

        The answers are offered in the order of the Markdown file.
        """
        order = [caption.partition("::")[0].strip() for caption in self.words.captions.values()]
        answers = []
        for number, step in enumerate(self._steps[1:], 1):
            answer, _, reply = (text.strip() for text in step.say.partition("::"))
            step.say = f"“{answer}” is {'right' if step is self._steps[-1] else 'wrong'}. {reply}"
            answers.append((answer, number))
        answers.sort(key=lambda each: order.index(each[0]) if each[0] in order else len(order))
        for step in self._steps:
            step.choices = answers
        return self.exhibit(None, None, False, **legend)
